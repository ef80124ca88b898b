use crate::io::formats::tests::{UNSAVED, cells, hidden_columns, utf16, zipped};
use calamine::{Data, Reader};

fn record(kind: usize, fields: &[&[u8]]) -> Vec<u8> {
    let varying =
        |n: usize| if n < 128 { vec![n as u8] } else { vec![n as u8 | 128, (n >> 7) as u8] };
    [varying(kind), varying(fields.concat().len()), fields.concat()].concat()
}

fn words(numbers: &[i32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn string(text: &str) -> Vec<u8> {
    [words(&[text.chars().count() as i32]), utf16(text)].concat()
}

fn links(links: &[(&str, &str)]) -> Vec<u8> {
    let link = |(kind, target): &(&str, &str)| {
        let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(r#"<Relationship Id="{kind}" Type="{schema}/{kind}" Target="{target}"/>"#)
    };
    format!("<Relationships>{}</Relationships>", links.iter().map(link).collect::<String>()).into()
}

fn sheet() -> Vec<u8> {
    let row = |index, flags| record(0, &[&words(&[index, 0]), &[44, 1, 0, flags, 0], &[0; 4]]);
    let shares = |column, result: f64| {
        let pointer = [&[0, 0, 5, 0, 0, 0, 1][..], &words(&[3, 4, 1])].concat();
        record(9, &[&words(&[column, 0]), &result.to_le_bytes(), &pointer])
    };
    // The two cells above, summed.
    let sum = [&[0x2d][..], &words(&[-2, -1]), &[0, 0xc0, 0, 0xc0, 0x19, 0x10, 0, 0]].concat();
    let records = [
        record(129, &[]),
        record(148, &[&words(&[0, 3, 0, 2])]),
        record(60, &[&words(&[0, 0, 900, 0]), &[2, 0]]),
        record(60, &[&words(&[1, 2, 900, 0]), &[3, 0]]),
        record(60, &[&words(&[4, 4, 0, 0]), &[2, 0]]),
        record(145, &[]),
        row(0, 0),
        record(7, &[&words(&[0, 0, 0])]),
        record(6, &[&words(&[1, 0]), &string("Qty")]),
        record(5, &[&words(&[2, 2]), &44986_f64.to_le_bytes()]),
        row(1, 0x10),
        record(2, &[&words(&[0, 1, 123 << 2 | 2])]),
        record(13, &[&words(&[0, 250 << 2 | 3])]),
        row(2, 0),
        record(3, &[&words(&[0, 0]), &[0x2a]]),
        record(4, &[&words(&[1, 0]), &[1]]),
        row(3, 0),
        shares(1, 2.5),
        record(427, &[&words(&[3, 3, 1, 2, 17]), &sum, &[0; 4]]),
        shares(2, 0.0),
        record(146, &[]),
        record(176, &[&words(&[5, 6, 0, 1])]),
        record(130, &[]),
    ];
    records.concat()
}

pub fn workbook(asks_to_calculate: bool) -> Vec<u8> {
    let workbook = [
        record(153, &[&words(&[1, 0, 0])]),
        record(156, &[&words(&[0, 1]), &string("worksheet"), &string("Monday")]),
        record(144, &[]),
        record(157, &[&[0; 24], &[asks_to_calculate.into(), 0]]),
        record(132, &[]),
    ];
    let style = |format| record(47, &[&[0, 0, format, 0], &[0; 12]]);
    let formats = [record(615, &[&words(&[1])]), record(44, &[&[164, 0], &string("0000")])];
    let styles = [style(9), record(617, &[&words(&[3])]), style(0), style(164), style(14)];
    let strings = [record(159, &[&words(&[1, 1])]), record(19, &[&[0], &string("Model")])];
    zipped(&[
        ("_rels/.rels", links(&[("officeDocument", "xl/workbook.bin")])),
        ("xl/workbook.bin", workbook.concat()),
        ("xl/_rels/workbook.bin.rels", links(&[("worksheet", "worksheets/sheet1.bin")])),
        ("xl/styles.bin", [formats.concat(), styles.concat(), record(618, &[])].concat()),
        ("xl/sharedStrings.bin", [strings.concat(), record(160, &[])].concat()),
        ("xl/worksheets/sheet1.bin", sheet()),
        ("xl/worksheets/_rels/sheet1.bin.rels", links(&[("table", "../tables/table1.bin")])),
        ("xl/tables/table1.bin", record(343, &[&words(&[0, 3, 0, 2, 0, 1, 1, 1])])),
    ])
}

#[test]
fn cells_marks_and_sums() {
    let expected = [
        "A1=Model B1=Qty C1=@2027-03-02 Header",
        "A2=#0123 B2=#2.5 Hidden",
        "A3=!the error #N/A B3=TRUE",
        "B4=#2.5+ C4=#0+ Totals",
        "5..7x0..2",
    ];
    assert_eq!(cells(workbook(false)), expected);
    assert_eq!(hidden_columns(workbook(false)), [1, 2, 4]);
    assert_eq!(cells(workbook(true))[3], format!("B4=#2.5+ C4={UNSAVED}+ Totals"));
}

/// The test's workbook is assembled here, so it needs a second opinion.
#[test]
fn another_reader_agrees() {
    let mut workbook = calamine::Xlsb::new(std::io::Cursor::new(workbook(false))).unwrap();
    let range = workbook.worksheet_range("Monday").unwrap();
    assert_eq!(range[(0, 0)], Data::String("Model".into()));
    assert!(matches!(range[(0, 2)], Data::DateTime(_)));
    assert_eq!([&range[(1, 1)], &range[(3, 1)]], [&Data::Float(2.5); 2]);
    let formulas = workbook.worksheet_formula("Monday").unwrap();
    assert_eq!(formulas.get_value((3, 2)).unwrap(), "SUM(C2:C3)");
}
