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
    let declared = "<meta content='text/html; charset=windows-1251'><table><tr><td>Да";
    assert_eq!(cells(WINDOWS_1251.encode(declared).0), ["A1=Да"]);
    assert_eq!(cells(EUC_KR.encode("<table><tr><td>Model<td>수량").0), ["A1=Model B1=수량"]);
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
    assert_refused(&SPREADSHEET[..SPREADSHEET.len() - 40], "not a readable XML Spreadsheet 2003");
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
