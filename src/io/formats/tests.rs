//! What holds for every format, and the helpers of each format's own tests.

pub use super::zip_parts::zipped;
use super::{Request, composed, markup, read, xlsb};
use crate::io::grid::origin::letters;
use crate::io::grid::{Cell, Grid, Kind, MAX_COLUMNS, RowMark};
use crate::io::read::MERIT_STEP;
use std::io::{Cursor, Write};

pub const XLS: &[u8] = include_bytes!("../../../tests/cli/files/calc.xls");
pub const ODS: &[u8] = include_bytes!("../../../tests/cli/files/calc.ods");
pub const XLSX: &[u8] = include_bytes!("../../../tests/cli/files/calc.xlsx");
pub const UNSAVED: &str = "!a formula with no saved result; open the workbook in Excel and save it";

fn merit(grid: &Grid) -> usize {
    let is_title = |cell: &Cell| ["Model", "Qty", "Stück", "수량"].contains(&cell.text);
    let most = grid.rows().map(|row| row.cells().filter(is_title).count()).max();
    most.filter(|&titles| titles > 1).map_or(0, |titles| MERIT_STEP + titles)
}

pub fn request() -> Request<'static> {
    Request {
        file: "plan",
        sheet: None,
        encoding: None,
        separator: None,
        usual_sheets: &["Plan"],
        is_plan: true,
        wanted: "a model and a quantity",
        merit: &merit,
        note: &|_| {},
    }
}

/// A line for each row, with its marks, and one for each merge. A number has # before it, a date
/// @ and an unusable cell !. A sum of its column has + after it.
pub fn shown(grid: &Grid) -> Vec<String> {
    let rows = grid.rows().map(|row| {
        let marks = [RowMark::Hidden, RowMark::Header, RowMark::Totals];
        let marks = marks.into_iter().filter(|&mark| row.is(mark)).map(|mark| format!("{mark:?}"));
        let cells = row.cells().map(|cell| {
            let kind = match cell.kind {
                Kind::Text => "",
                Kind::Number => "#",
                Kind::Date => "@",
                Kind::Unusable => "!",
            };
            let sum = if cell.adds_column { "+" } else { "" };
            format!("{}{}={kind}{}{sum}", letters(cell.column), row.index() + 1, cell.text)
        });
        cells.chain(marks).collect::<Vec<_>>().join(" ")
    });
    let merges = grid.merges().iter().map(|merge| format!("{:?}x{:?}", merge.rows, merge.columns));
    rows.chain(merges).collect()
}

#[track_caller]
pub fn cells(bytes: impl AsRef<[u8]>) -> Vec<String> {
    shown(&read(bytes.as_ref(), &request()).unwrap())
}

#[track_caller]
pub fn cells_of(bytes: impl AsRef<[u8]>, sheet: &str) -> Vec<String> {
    shown(&read(bytes.as_ref(), &Request { sheet: Some(sheet), ..request() }).unwrap())
}

#[track_caller]
pub fn hidden_columns(bytes: impl AsRef<[u8]>) -> Vec<usize> {
    let grid = read(bytes.as_ref(), &request()).unwrap();
    (0..MAX_COLUMNS).filter(|&column| grid.is_column_hidden(column)).collect()
}

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    let message = format!("{:#}", read(bytes.as_ref(), &request()).err().expect("a refusal"));
    assert!(message.contains(words), "{message}");
}

pub fn unzipped(bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    super::zip_parts::parts(bytes).unwrap()
}

/// The zip with a text replaced in one of its parts.
#[track_caller]
pub fn edited(bytes: &[u8], part: &str, old: &str, new: &str) -> Vec<u8> {
    let mut parts = unzipped(bytes);
    let (_, bytes) = parts.iter_mut().find(|(name, _)| name.ends_with(part)).unwrap();
    let text = str::from_utf8(bytes).unwrap();
    assert!(text.contains(old), "{text}");
    *bytes = text.replace(old, new).into_bytes();
    zipped(&parts)
}

pub fn compound(stream: &str, bytes: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(stream).unwrap().write_all(bytes).unwrap();
    file.into_inner().into_inner()
}

pub fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn find(bytes: &[u8], wanted: &[u8]) -> Vec<usize> {
    (0..bytes.len()).filter(|&at| bytes[at..].starts_with(wanted)).collect()
}

#[test]
fn one_workbook_gives_the_same_cells_in_each_format() {
    // LibreOffice keeps only some of what marks a table.
    for (bytes, header, totals) in
        [(XLSX, " Header", " Totals"), (ODS, " Header", ""), (XLS, "", "")]
    {
        let grid = read(bytes, &request()).unwrap();
        assert_eq!(grid.origin.name, "plan: sheet \"Monday\"");
        let expected = [
            "A1=Line 2 C1=@2027-03-02",
            &format!("A3=Model B3=Qty{header}"),
            "A4=Sédan B4=#1200",
            "A5=#0123 B5=#0",
            "A6=轿车 B6=#2.5 Hidden",
            "A7=P17 B7=#P00-17",
            &format!("A8=Total B8=#1219.5+{totals}"),
            "A10=!the error #DIV/0! B10=#1200+",
            "IV65536=far",
            "0..1x0..2",
        ];
        assert_eq!(shown(&grid), expected);
        assert_eq!(cells_of(bytes, " old"), ["A1=Model B1=Qty"]);
        // In the xls file these run over several records.
        let note = |n: usize| format!("A{}={}", n + 1, format!("Note {n} 注").repeat(9));
        assert_eq!(cells_of(bytes, "Notes"), (0..150).map(note).collect::<Vec<_>>());
    }
}

#[test]
fn other_files_are_refused_by_name() {
    let odt = "<document-content><body><text/></body></document-content>";
    let manifest = "<manifest:encryption-data/>";
    for (bytes, words) in [
        (b"%PDF-1.7\n".to_vec(), "this is a PDF file"),
        (zipped(&[("word/document.xml", "")]), "this is a Word document (docx)"),
        (zipped(&[("Index/Document.iwa", "")]), "Apple Numbers"),
        (zipped(&[("plan.csv", "Model,Qty")]), "this is a zip archive"),
        (zipped(&[("content.xml", odt)]), "(odt)"),
        (zipped(&[("META-INF/manifest.xml", manifest)]), "OpenDocument file with a password"),
        (compound("EncryptedPackage", b"secret"), "Office file with a password"),
        (compound("WordDocument", b"words"), "this is a Word document (doc)"),
        (b"<?xml version=\"1.0\"?><orders/>".to_vec(), "this is XML other than"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\x02".to_vec(), "neither text nor a workbook"),
        (b"PK\x03\x04 cut short".to_vec(), "not a readable xlsx workbook"),
        (XLS[..3000].to_vec(), "not a readable xls workbook"),
    ] {
        assert_refused(bytes, words);
    }
}

#[test]
fn a_zip_is_read_by_its_directory() {
    for bytes in [XLSX, ODS, &xlsb::tests::workbook(false)] {
        let (sound, expected) = (zipped(&unzipped(bytes)), cells(bytes));
        // In a part's own header: the version, the flags, the time, the date, the checksum, sizes.
        for (field, bits) in [(4, 1), (6, 8), (7, 8), (10, 1), (12, 1), (14, 1), (18, 1), (22, 1)] {
            let mut changed = sound.clone();
            find(&sound, b"PK\x03\x04").into_iter().for_each(|at| changed[at + field] ^= bits);
            assert_eq!(cells(changed), expected, "{field}");
        }
    }
}

#[test]
fn a_changed_figure_fails_the_checksum() {
    let mut bytes = zipped(&unzipped(XLSX));
    let at = find(&bytes, b">2.5<")[0];
    bytes[at + 1] = b'3';
    assert_refused(bytes, "not a readable xlsx workbook");
}

#[test]
fn every_zip_has_a_limit() {
    for bytes in [XLSX, ODS, &xlsb::tests::workbook(false)] {
        // The unpacked size stands 24 bytes into an entry of the directory.
        let with_sizes = |size: u32| {
            let mut changed = bytes.to_vec();
            for at in find(bytes, b"PK\x01\x02") {
                changed[at + 24..at + 28].copy_from_slice(&size.to_le_bytes());
            }
            changed
        };
        assert_refused(with_sizes(1 << 29), "larger than the limit of 512 MB");
        assert_refused(with_sizes(5), "not a readable");
    }
}

fn mutate(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..bytes.len().max(1));
        let end = bytes.len().min(at + 4);
        match random.u8(..12) {
            0 => bytes.truncate(at),
            1 | 2 => bytes[at..end].fill(0xff),
            3 => bytes[at..end].fill(0),
            4 | 5 => _ = bytes.splice(at..at, *b"999999999"),
            _ => bytes[at..end].iter_mut().take(1).for_each(|byte| *byte = random.u8(..)),
        }
    }
}

#[test]
fn damage_gives_cells_or_an_error() {
    let (binary, mut random) = (xlsb::tests::workbook(false), fastrand::Rng::with_seed(1));
    let pages = [markup::tests::PAGE, markup::tests::PACKED, markup::tests::SPREADSHEET];
    for sound in [XLS, XLSX, ODS, &binary].into_iter().chain(pages.map(str::as_bytes)) {
        let parts = sound.starts_with(b"PK").then(|| unzipped(sound));
        let sheet = (sound != pages[0].as_bytes()).then_some("Monday");
        let request = Request { sheet, encoding: Some(encoding_rs::WINDOWS_1252), ..request() };
        let mut outcomes = [0, 0];
        for round in 0..150 {
            let mut bytes = sound.to_vec();
            // A checksum would keep damage to the zip from reaching the reader of its parts.
            match parts.clone().filter(|_| round % 4 > 0) {
                Some(mut parts) => {
                    mutate(&mut random.choice(&mut parts).unwrap().1, &mut random);
                    bytes = zipped(&parts);
                }
                None => mutate(&mut bytes, &mut random),
            }
            outcomes[usize::from(read(&bytes, &request).is_ok())] += 1;
        }
        assert!(outcomes[0] > 0 && outcomes[1] > 0, "{outcomes:?}");
    }
}

#[test]
fn accents_are_composed() {
    assert_eq!(composed("Se\u{301}dan \u{1112}\u{1161}\u{11ab}"), "Sédan 한");
    assert_eq!(composed("e\u{200b}\u{301}"), "é");
    assert_eq!(cells("Se\u{301}dan"), ["A1=Sédan"]);
}
