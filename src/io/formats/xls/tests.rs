use crate::io::formats::tests::{
    UNSAVED, assert_refused, cells, compound, hidden_columns, request, shown,
};
use crate::io::formats::{Request, read};
use encoding_rs::{EUC_KR, WINDOWS_1251};
use std::cell::RefCell;

fn record(kind: u16, numbers: &[u16], rest: &[u8]) -> Vec<u8> {
    let head = [kind, (2 * numbers.len() + rest.len()) as u16];
    head.iter().chain(numbers).flat_map(|n| n.to_le_bytes()).chain(rest.iter().copied()).collect()
}

fn part(version: u16, kind: u16, records: &[Vec<u8>]) -> Vec<u8> {
    [record(0x809, &[version, kind], &[]), records.concat(), record(0xa, &[], &[])].concat()
}

fn workbook(globals: &[Vec<u8>], sheet: &[Vec<u8>]) -> Vec<u8> {
    let head =
        |start| part(0x600, 5, &[globals.concat(), record(0x85, &[start, 0, 0], b"\x01\0S")]);
    compound("Workbook", &[head(head(0).len() as u16), part(0x600, 0x10, sheet)].concat())
}

fn formula(row: u16, column: u16, stored: [u8; 8], tokens: &[u8]) -> Vec<u8> {
    record(6, &[row, column, 0], &[&stored, &[0; 6][..], &[tokens.len() as u8, 0], tokens].concat())
}

#[test]
fn a_placeholder_is_not_a_result() {
    let empty = [3, 0, 0, 0, 0, 0, 0xff, 0xff];
    let stored = [[0; 8], empty, 4_f64.to_le_bytes()];
    let sheet = [0, 1, 2].map(|row| formula(row, 0, stored[row as usize], &[0x1e, 4, 0]));
    let doubted = [&format!("A1={UNSAVED}"), &format!("A2={UNSAVED}"), "A3=#4"];
    assert_eq!(cells(workbook(&[], &sheet)), doubted);
    let engine = record(0x1c1, &[0x1c1, 0, 0xea35, 2], &[]);
    assert_eq!(cells(workbook(&[engine], &sheet)), ["A1=#0", "A3=#4"]);
}

#[test]
fn a_table_with_shared_sums_and_a_chart() {
    let shares = |column| formula(2, column, 1_f64.to_le_bytes(), &[1, 2, 0, 0, 0]);
    // The two cells above, summed.
    let sum = [0x2d, 0xfe, 0xff, 0xff, 0xff, 0, 0xc0, 0, 0xc0, 0x42, 1, 4, 0];
    let table = [&[5, 0, 0, 0, 0, 0, 0, 1][..], &[0; 23], &[1, 0, 0, 0, 1, 0, 0, 0]].concat();
    let sheet = [
        record(0x205, &[0, 0, 0], &[1, 0]),
        record(0xbd, &[1, 0, 0, 7 << 2 | 2, 0, 0, 0, 0x3ff8, 1], &[]),
        shares(0),
        record(0x4bc, &[2, 2, 0x100, 0x200, 13], &sum),
        shares(1),
        part(0x600, 0x20, &[record(0x203, &[0, 0, 0], &9_f64.to_le_bytes())]),
        record(0x872, &[0x872, 1, 0, 2, 0, 1], &table),
    ];
    let expected = ["A1=TRUE Header", "A2=#7 B2=#1.5", "A3=#1+ B3=#1+ Totals"];
    assert_eq!(cells(workbook(&[], &sheet)), expected);
}

fn label(row: u16, column: u16, text: &[u8]) -> Vec<u8> {
    record(0x204, &[row, column, 0, text.len() as u16], text)
}

#[test]
fn with_no_code_page_it_is_asked_for_or_guessed_with_a_note() {
    let labels = [label(0, 0, b"Model"), label(0, 1, &EUC_KR.encode("수량").0)];
    let notes = RefCell::new(Vec::new());
    let note = |words: std::fmt::Arguments| notes.borrow_mut().push(words.to_string());
    let cells = |records: &[Vec<u8>], encoding| {
        let request = Request { encoding, note: &note, ..request() };
        shown(&read(&part(0x500, 0x10, records), &request).unwrap())
    };
    assert_eq!(cells(&labels, Some(WINDOWS_1251)), ["A1=Model B1=јц·®"]);
    let named = [record(0x42, &[949], &[]), labels.concat()];
    assert_eq!(cells(&named, Some(WINDOWS_1251)), ["A1=Model B1=수량"]);
    assert_eq!(cells(&labels[..1], None), ["A1=Model"]);
    assert!(notes.borrow().is_empty());
    assert_eq!(cells(&labels, None), ["A1=Model B1=수량"]);
    assert!(notes.borrow()[0].contains("read as EUC-KR, giving \"수량\""));
}

#[test]
fn bare_records_in_a_code_page_and_in_any_order() {
    let records = [
        record(0x42, &[1251], &[]),
        label(1, 0, b"\xc4\xe0"),
        label(0, 1, b"B"),
        label(0, 0, b"A"),
    ];
    assert_eq!(cells(part(0x500, 0x10, &records)), ["A1=A B1=B", "A2=Да"]);
}

#[test]
fn a_password_is_named() {
    assert_refused(workbook(&[record(0x2f, &[1], &[])], &[]), "an xls workbook with a password");
}

/// A formula in column A whose stored result is 0.
fn zero(kind: u16, row: u16, flags: u16) -> Vec<u8> {
    record(kind, &[row, 0, 0, 0, 0, 0, 0, flags, 0, 0, 3], &[0x1e, 0, 0])
}

#[test]
fn in_a_sheet_with_an_index_each_formula_tells_for_itself() {
    let sheet = [record(0x20b, &[0; 8], &[]), zero(6, 0, 0), zero(6, 1, 2)];
    let expected = ["A1=#0", &format!("A2={UNSAVED}")];
    // Excel 97 names no engine, and a library keeps the one that its template names.
    assert_eq!(cells(workbook(&[], &sheet)), expected);
    assert_eq!(cells(workbook(&[record(0x1c1, &[0x1c1, 0, 0xea35, 2], &[])], &sheet)), expected);
    assert_eq!(cells(part(0x500, 0x10, &sheet)), expected);
    assert_eq!(cells(part(0x500, 0x10, &[zero(6, 0, 3)])), [format!("A1={UNSAVED}")]);
    let signed = record(0x5c, &[], b"\x04Calc");
    assert_eq!(cells(part(0x500, 0x10, &[signed, zero(6, 0, 2)])), ["A1=#0"]);
}

#[test]
fn a_formula_under_its_old_id_is_read() {
    assert_eq!(cells(workbook(&[], &[record(0x20b, &[0; 8], &[]), zero(0x406, 0, 0)])), ["A1=#0"]);
}

#[test]
fn only_a_built_in_format_may_be_garbled() {
    let workbook = |id| {
        let globals = [record(0x41e, &[id, 9], b"\0m/d/yy"), record(0xe0, &[0, id], &[])];
        workbook(&globals, &[record(0x203, &[0, 0, 0], &46448_f64.to_le_bytes())])
    };
    assert_eq!(cells(workbook(14)), ["A1=@2027-03-02"]);
    assert_refused(workbook(164), "a text is cut short");
}

#[test]
fn columns_are_hidden_or_have_no_width() {
    let columns = [[0, 0, 900, 0, 2, 0], [1, 2, 900, 0, 3, 0], [4, 4, 0, 0, 2, 0]];
    let sheet = columns.map(|fields| record(0x7d, &fields, &[]));
    assert_eq!(hidden_columns(workbook(&[], &sheet)), [1, 2, 4]);
}
