use crate::io::formats::tests::{
    UNSAVED, assert_refused, cells, edited, hidden_columns, request, unzipped, zipped,
};
use crate::io::formats::workbook::grid_builder::{GridBuilder, Portion};
use crate::io::formats::{Request, container, read};
use crate::io::grid::Grid;
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

fn written(write: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    write(workbook.add_worksheet());
    workbook.save_to_buffer().unwrap()
}

/// As a library leaves it, asking for a calculation.
fn with_rows(rows: &str) -> Vec<u8> {
    let data = format!("<sheetData>{rows}</sheetData>");
    edited(&written(|_| ()), "sheet1.xml", "<sheetData/>", &data)
}

fn calculated(bytes: &[u8]) -> Vec<u8> {
    edited(bytes, "workbook.xml", " fullCalcOnLoad=\"1\"", "")
}

#[test]
fn a_placeholder_is_not_a_result() {
    let workbook = with_rows(
        r#"<row><c><f>2+2</f><v>0</v></c><c><f>1+2</f><v>3</v></c><c><v>0</v></c></row>
        <row><c t="str"><f>""</f><v></v></c></row>
        <row><c><f>SUM(A1:A2)</f></c><c><f>1</f><v/></c></row>"#,
    );
    let never = format!("A3={UNSAVED}+ B3={UNSAVED}");
    let doubted = [format!("A1={UNSAVED} B1=#3 C1=#0"), format!("A2={UNSAVED}"), never.clone()];
    assert_eq!(cells(&workbook), doubted);
    assert_eq!(cells(calculated(&workbook)), ["A1=#0 B1=#3 C1=#0", &never]);
    assert_eq!(
        cells(edited(&calculated(&workbook), "app.xml", "Microsoft Excel", "Apache POI")),
        doubted
    );

    let mut parts = unzipped(&workbook);
    parts.push(("xl/calcChain.xml".into(), br#"<calcChain><c r="A1" i="1"/></calcChain>"#.into()));
    assert_eq!(cells(zipped(&parts))[..2], ["A1=#0 B1=#3 C1=#0", &doubted[1]]);
}

#[test]
fn an_array_formula_has_a_placeholder_in_each_cell() {
    let workbook = written(|sheet| {
        sheet
            .write_array_formula(0, 0, 1, 0, Formula::new("B1:B2"))
            .unwrap()
            .write(2, 0, 0)
            .unwrap();
    });
    assert_eq!(cells(workbook), [&format!("A1={UNSAVED}"), &format!("A2={UNSAVED}"), "A3=#0"]);
}

#[test]
fn shared_sums_move_with_their_cells() {
    let workbook = with_rows(
        r#"<row r="4"><c><f t="shared" si="0">SUM(A$1:A3)</f><v>1</v></c>
        <c><f t="shared" si="0"/><v>0</v></c></row>
        <row><c><f t="shared" si="1">SUM($A1:$A3)</f><v>1</v></c>
        <c><f t="shared" si="1"/><v>2</v></c></row>"#,
    );
    assert_eq!(cells(workbook), [&format!("A4=#1+ B4={UNSAVED}+"), "A5=#1+ B5=#2"]);
}

#[test]
fn cells_as_other_writers_spell_them() {
    let workbook = with_rows(
        r#"<x:row r="2"><x:c t="inlineStr"><x:is><x:r><x:t xml:space="preserve">R&amp;D </x:t></x:r>
        <x:r><x:t>a_x000A_b_x005F_x0041_</x:t></x:r><x:rPh><x:t>no</x:t></x:rPh></x:is></x:c></x:row>
        <row r="1"><c t="d"><v>2027-03-02T06:00:00Z</v></c><c t="b"><v>1</v></c><c><v> 7 </v></c>
        <c><v>seven</v></c><c t="e"><v>#SPILL!</v></c></row>"#,
    );
    let expected =
        ["A1=@2027-03-02 B1=TRUE C1=#7 D1=seven E1=!the error #SPILL!", "A2=R&D a b_x0041_"];
    assert_eq!(cells(&workbook), expected);
    assert_eq!(read(&workbook, &request()).unwrap().row(0).cell(0).unwrap().number, 46448.25);

    let leaning = |(name, bytes): (String, _)| (name.replace('/', "\\").to_uppercase(), bytes);
    assert_eq!(
        cells(zipped(&unzipped(&workbook).into_iter().map(leaning).collect::<Vec<_>>())),
        expected
    );
    assert_refused(edited(&workbook, "sheet1.xml", "</sheetData>", "<a>"), "not a readable xlsx");
}

#[test]
fn a_format_tells_a_date_from_a_number() {
    for (format, shown) in [
        ("d-mmm", "@2027-03-02"),
        ("[$-411]ggge\"年\"", "@2027-03-02"),
        ("[h]", "@2027-03-02"),
        ("[Red]#,##0 \"days\"", "#46448 days"),
        ("0\\d", "#46448d"),
        ("0.00E+00", "#46448"),
        ("000000", "#046448"),
    ] {
        let format = Format::new().set_num_format(format);
        let workbook = written(|sheet| _ = sheet.write_with_format(0, 0, 46448, &format).unwrap());
        assert_eq!(cells(workbook), [format!("A1={shown}")]);
    }
}

#[test]
fn the_choice_among_sheets_that_fit() {
    let workbook = |names: [&str; 2]| {
        let mut workbook = Workbook::new();
        for name in names {
            let sheet = workbook.add_worksheet().set_name(name).unwrap();
            sheet.write_row(0, 0, ["Model", "Qty", name]).unwrap();
        }
        workbook.save_to_buffer().unwrap()
    };
    assert_eq!(cells(workbook(["Monday", "plan"])), ["A1=Model B1=Qty C1=plan"]);
    let days = workbook(["Monday", "Tuesday"]);
    assert_refused(&days, "the sheets \"Monday\", \"Tuesday\" all fit; choose one with --sheet");
    let missing = read(&days, &Request { sheet: Some("Friday"), ..request() }).err().unwrap();
    assert!(missing.to_string().starts_with("there is no sheet \"Friday\"; the sheets are \"Mon"));
}

#[test]
fn manual_calculation_hides_no_placeholder() {
    let workbook = with_rows("<row><c><f>2+2</f><v>0</v></c></row>");
    let manual = r#"calcMode="manual" calcOnSave="0""#;
    let workbook = edited(&workbook, "workbook.xml", r#"fullCalcOnLoad="1""#, manual);
    assert_eq!(cells(&workbook), [format!("A1={UNSAVED}")]);
    assert_eq!(cells(edited(&workbook, "workbook.xml", "124519", "191029")), ["A1=#0"]);
}

#[test]
fn a_style_with_an_alternative_counts_once() {
    let workbook = with_rows(r#"<row><c s="1"><v>7</v></c><c s="2"><v>46448</v></c></row>"#);
    let styles = r#"<mc:AlternateContent><mc:Choice Requires="hs"><xf numFmtId="2"/></mc:Choice>
        <mc:Fallback><xf numFmtId="2"/></mc:Fallback></mc:AlternateContent>
        <xf numFmtId="14"/></cellXfs>"#;
    let workbook = edited(&workbook, "styles.xml", "</cellXfs>", styles);
    assert_eq!(cells(workbook), ["A1=#7.00 B1=@2027-03-02"]);
}

#[test]
fn escapes_pair_up_and_stay_within_a_run() {
    let workbook = with_rows(
        r#"<row><c t="inlineStr"><is><t>_xD842__xDFB7_田</t></is></c>
        <c t="inlineStr"><is><r><t>P_x00</t></r><r><t>41_</t></r></is></c></row>"#,
    );
    assert_eq!(cells(workbook), ["A1=𠮷田 B1=P_x0041_"]);
}

#[test]
fn columns_are_hidden_or_have_no_width() {
    let columns = r#"<cols><col min="1" max="1" width="9"/><col min="2" max="3" hidden="1"/>
        <col min="5" max="5" width="0"/></cols><sheetData>"#;
    let workbook = edited(&with_rows(""), "sheet1.xml", "<sheetData>", columns);
    assert_eq!(hidden_columns(workbook), [1, 2, 4]);
}

#[test]
fn cells_out_of_order_are_sorted_and_the_later_of_two_counts() {
    let cell = |at, text| format!(r#"<c r="{at}" t="str"><v>{text}</v></c>"#);
    let row =
        |r: usize| format!(r#"<row r="{r}">{}</row>"#, format!("<c><v>{r}</v></c>").repeat(100));
    let again = [cell("B1", "old"), cell("A1", ""), cell("B1", "new")].concat();
    let rows = format!("{}<row>{again}</row>", (1..=200).rev().map(row).collect::<String>());
    let grid = read(&with_rows(&rows), &request()).unwrap();
    assert_eq!(grid.cell_count(), 19_999);
    assert_eq!(grid.row(0).cells().next().map(|cell| (cell.column, cell.text)), Some((1, "new")));
    assert!(
        grid.rows()
            .skip(1)
            .all(|row| row.cells().all(|cell| cell.number == (row.index() + 1) as f64))
    );
}

#[test]
fn texts_and_spans_have_limits() {
    let text = format!(r#"<row><c t="str"><v>{}</v></c></row>"#, "x".repeat((1 << 20) + 1));
    assert_refused(with_rows(&text), "more than 1 MB in one text");
    let array = r#"<c r="A1"><f t="array" ref="A1:XFD1"/></c>"#.repeat(12_500);
    assert_refused(with_rows(&format!("<row>{array}</row>")), "merged or spanned cells");
}

#[test]
fn a_sheet_with_too_many_cells_is_refused_before_it_is_read() {
    let reading = |rows: &str, top| {
        let bytes = with_rows(rows);
        let workbook = container::open(&bytes, None).unwrap().unwrap();
        let portion = Portion::new(top, 1, 3);
        let grid = GridBuilder::run(Grid::default, portion, |sheet| workbook.fill(0, sheet));
        grid.map(|grid| grid.cell_count()).map_err(|cause| cause.to_string())
    };
    let (row, refusal) =
        ("<row><c><v>1</v></c></row>", Err("it holds more than 3 filled cells".into()));
    assert_eq!(reading(&row.repeat(3), usize::MAX), Ok(3));
    assert_eq!(reading(&row.repeat(4), 1), Ok(2));
    assert_eq!(
        reading(&format!(r#"<row><c r="bad"/></row>{}"#, row.repeat(4)), usize::MAX),
        refusal
    );
    assert_eq!(reading(&row.replace("v>", "x:v>").repeat(4), usize::MAX), refusal);
}
