use crate::io::formats::tests::{UNSAVED, assert_refused, cells, cells_of, hidden_columns, utf16};
use encoding_rs::{EUC_KR, WINDOWS_1251};

pub const PAGE: &str = include_str!("../../../../fuzz/seeds/html/tables.html");
pub const PACKED: &str = include_str!("../../../../fuzz/seeds/mhtml/sheets.mht");
pub const SPREADSHEET: &str = include_str!("../../../../fuzz/seeds/xml/sheets.xml");

#[test]
fn tables_of_a_web_page() {
    let expected = [
        "A1=Model B1=Week 12",
        "B2=Qty",
        "A3=Sédan & a < b B3=#1200.4 Hidden",
        "A4=0123 B4=#5+ C4=12.03.27",
        "A6=End",
        "0..2x0..1",
        "0..1x1..3",
    ];
    assert_eq!(cells(PAGE), expected);
    assert_eq!(cells(utf16(PAGE)), expected);
}

#[test]
fn a_table_inside_a_layout_stands_on_its_own() {
    let page = "<table><tr><td>Plan<tr><td><table><tr><td>Model<td>Qty</table></table>";
    assert_eq!(cells(page), ["A1=Plan", "A4=Model B4=Qty"]);
}

#[test]
fn code_pages_are_declared_or_guessed() {
    let declared = "<meta content='text/html; charset=windows-1251'><table><tr><td>Да</table>";
    assert_eq!(cells(WINDOWS_1251.encode(declared).0), ["A1=Да"]);
    assert_eq!(
        cells(EUC_KR.encode("<table><tr><td>Model<td>수량</table>").0),
        ["A1=Model B1=수량"]
    );
    let xml = SPREADSHEET.replacen("?>", " encoding=\"windows-1251\"?>", 1).replace("Sé", "Да");
    assert_eq!(cells(WINDOWS_1251.encode(&xml).0)[0], "A1=Даdan C1=@2027-03-02");
}

#[test]
fn a_frameset_is_refused_and_a_title_in_brackets_is_not() {
    assert_refused("<html><frameset><frame src='plan_files/sheet001.htm'>", "this is a web page");
    assert_eq!(cells("<Plan>\nModel,Qty"), ["A1=<Plan>", "A2=Model B2=Qty"]);
}

#[test]
fn pages_packed_in_one_file() {
    let expected = ["A1=Model B1=Qty", "A2=Да B2=4"];
    assert_eq!(cells(PACKED), expected);
    assert_eq!(cells(utf16(&format!("\u{feff}{PACKED}"))), expected);
    assert_eq!(cells_of(PACKED.replace('\n', "\r\n"), "Monday"), expected);
    assert_eq!(cells_of(PACKED, "Page 3"), ["A1=é"]);
}

#[test]
fn an_xml_spreadsheet() {
    let expected = [
        "A1=Sédan C1=@2027-03-02",
        "A3=Model C3=Qty",
        "A4=#0123 B4=TRUE C4=!the error #N/A Hidden",
        &format!("C5={UNSAVED}+"),
        "0..2x0..2",
    ];
    assert_eq!(cells(SPREADSHEET), expected);
    assert_eq!(cells(utf16(&format!("\u{feff}{SPREADSHEET}"))), expected);
    let window = "<ExcelWorkbook><WindowHeight>9000</WindowHeight></ExcelWorkbook><Styles>";
    assert_eq!(cells(SPREADSHEET.replace("<Styles>", window))[3], "C5=#0+");
    assert_refused(SPREADSHEET.replace("</Table>", ""), "not a readable XML Spreadsheet 2003");
}

fn spreadsheet_with(rows: &str) -> String {
    let start = SPREADSHEET.split_once("<Styles>").unwrap().0;
    format!(r#"{start}<Worksheet ss:Name="S"><Table>{rows}</Table></Worksheet></Workbook>"#)
}

#[test]
fn an_error_saved_as_text_is_an_error() {
    let data = r#"<Data ss:Type="String">#N/A</Data>"#;
    let row = format!(r#"<Row><Cell ss:Formula="of:=NA()">{data}</Cell><Cell>{data}</Cell></Row>"#);
    assert_eq!(cells(spreadsheet_with(&row)), ["A1=!the error #N/A B1=#N/A"]);
}

#[test]
fn a_cell_may_not_slide_under_a_merge() {
    let workbook = |start: &str| {
        let below = format!(r#"<Row>{start}<Data ss:Type="Number">7</Data></Cell></Row>"#);
        spreadsheet_with(&format!(r#"<Row><Cell ss:MergeDown="1"/></Row>{below}"#))
    };
    for start in [r#"<Cell ss:Index="2">"#, "<Cell/><Cell>"] {
        assert_eq!(cells(workbook(start)), ["B2=#7", "0..2x0..1"]);
    }
    assert_refused(workbook("<Cell>"), "the cell A2 lies under a merged one");
}

#[test]
fn columns_are_hidden_or_have_no_width() {
    let columns = r#"<Column ss:Index="2" ss:Span="1" ss:Hidden="1"/><Column ss:Width="9"/>
        <Column ss:Width="0"/>"#;
    assert_eq!(hidden_columns(spreadsheet_with(columns)), [1, 2, 4]);
    let row = "<tr><td>a<td>b<td>c<td>d<td>e";
    for columns in [
        "<col><col span=2 style='display:none'><col width=64><col width=0>",
        "<colgroup></colgroup><colgroup hidden span=9><col><col></colgroup><col><colgroup hidden>",
    ] {
        assert_eq!(hidden_columns(format!("<table>{columns}{row}</table>")), [1, 2, 4]);
    }
    let rows = "<tr><td hidden>a<td>b".repeat(2);
    assert_eq!(hidden_columns(format!("<table><td>Plan</table><table>{rows}</table>")), [0]);
}

#[test]
fn a_page_that_is_cut_off_anywhere_in_its_table_is_refused() {
    let page = "<html><table><tr><th>Model</th><th>Qty</th></tr><tr><td>歯車<td>14</tr></table>";
    let packed = format!("MIME-Version: 1.0\nContent-Type: text/html\n\n{page}");
    let xml =
        spreadsheet_with(r#"<Row><Cell><Data ss:Type="String">Model 歯車</Data></Cell></Row>"#);
    for whole in [page, &packed, &xml] {
        let first = whole.find("Model").unwrap();
        (first..whole.len()).for_each(|end| assert_refused(&whole.as_bytes()[..end], "is cut off"));
        let wide = utf16(whole);
        (2 * first..wide.len()).for_each(|end| assert_refused(&wide[..end], "is cut off"));
    }
    for lost in ["Content-Location: file:///C:/plan_files/sheet", "<td>4", "DqTwv"] {
        assert_refused(PACKED.split(lost).next().unwrap(), "this web page is cut off");
    }
    assert_refused("<table><tr><td><table><tr><td>Model<td>Qty</table>", "is cut off");
}

#[test]
fn a_whole_page_may_leave_out_end_tags() {
    for end in ["</table>", "</body>", "</html>", "</table><p>Printed on"] {
        assert_eq!(cells(format!("<table><tr><td>Model<td>Qty{end}")), ["A1=Model B1=Qty"]);
    }
    assert_eq!(cells(PACKED.replace("--cut--", "")), cells(PACKED));
}

#[test]
fn what_a_cell_hides_is_not_its_value() {
    let sheet =
        "<!-- /* .a {display:none} */ @import 'b'; .key, td i#old {DISPLAY: none !important}
        .key.on {display:inline} @media print {.a {display:none}} .b {color:red}
        @media screen {.c {mso-hide:all}} .shut .b {display:none} .a:hover {display:none} -->";
    for cell in [
        "<span style='color:red; display : none'>0<span>0</span>0</span>14",
        "1<b hidden>0</b><img hidden><span hidden/>4",
        "<span style='mso-hide:all'>0</span>14<i style='visibility:hidden'>0",
        "<span class='a key'>0</span><span class='key on'>1</span><i id=old>0</i><b id=old>4</b>",
        "<b class='a b'>1</b><b class=c>0</b><u class=shut>4<b class=b>0</b></u>",
        "<b class=key style='display:inline'>14</b>",
        "<p hidden>0<p>1<br hidden>4",
        "<ruby>1<rp>(<rt>one<rp>)<rb>4<rt>four</ruby>",
        "14<table hidden><td>0</table><div hidden><table><td>0</table></div>",
    ] {
        let (style, table) =
            (format!("<style>{sheet}</style>"), format!("<table><td>{cell}<td>x</table>"));
        assert_eq!(cells(format!("<html>{style}{table}")), ["A1=14 B1=x"], "{cell}");
        assert_eq!(cells(format!("<html>{table}{style}")), ["A1=14 B1=x"], "{cell}");
    }
}

#[test]
fn classes_hide_rows_and_columns() {
    let table = "<table><tr><td>Model<td class=off>Id<tr class=off><td>A<td class=off>7</table>";
    let packed = format!(
        "MIME-Version: 1.0\nContent-Type: multipart/related; boundary=b\n\n--b\n\
         Content-Type: text/html\n\n{table}\n--b\nContent-Type: text/css\n\n.off{{display:none}}\n--b--"
    );
    assert_eq!(cells(&packed), ["A1=Model B1=Id", "A2=A B2=7 Hidden"]);
    assert_eq!(hidden_columns(&packed), [1]);
    assert!(
        hidden_columns(format!("<style media=print>.off{{display:none}}</style>{table}"))
            .is_empty()
    );
}

#[test]
fn letters_that_excel_cuts_off_in_a_narrow_column_are_kept() {
    let page = "<html><meta name=Generator content='Microsoft Excel 15'><table><td>Brack<span
        style='display:none'>et</span><td><ruby>歯車<span style='display:none'><rt>はぐるま</table>";
    assert_eq!(cells(page), ["A1=Bracket B1=歯車"]);
}

#[test]
fn a_formula_that_is_only_a_text_is_that_text() {
    let fields = [r#"="0123""#, r#" =T("0124")"#, r#"=("0125")"#, r#"="3"" pipe""#, r#"="a"&"b""#];
    let expected = [r#"A1=0123 B1=0124 C1=0125 D1=3" pipe E1=="a"&"b""#];
    assert_eq!(cells(format!("<table><tr><td>{}</table>", fields.join("<td>"))), expected);
    assert_eq!(cells(fields.join(",")), expected);
    assert_eq!(cells(r#""=""0123""",4"#), ["A1=0123 B1=4"]);
}

#[test]
fn tables_and_parts_have_limits() {
    let nested =
        |depth| format!("{}x{}", "<table><tr><td>".repeat(depth), "</table>".repeat(depth));
    assert_eq!(cells(nested(100)), ["A1=x"]);
    assert_refused(nested(101), "nests its tables more than 100 deep");
    assert_refused(
        PACKED.replace("--cut--", &"--cut\n\n".repeat(100_000)),
        "more than 100000 parts",
    );
}
