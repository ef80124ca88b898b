//! Plans read from xlsx workbooks.

use crate::reading::assert_clean;
use crate::run::{Folder, Run};
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};
use std::io::{Cursor, Read, Write};

/// The clean plan under a title, from cell B3, with 0123 as a number in a format with zeros.
fn add_plan<'b>(book: &'b mut Workbook, name: &str) -> &'b mut Worksheet {
    let sheet = book.add_worksheet().set_name(name).unwrap();
    sheet.merge_range(0, 1, 0, 3, "Line 2", &Format::new()).unwrap();
    sheet.write_row(2, 1, ["Model", "Qty", "Weight"]).unwrap();
    sheet.write(3, 1, "Sédan").unwrap();
    sheet.write_with_format(3, 2, 1200, &Format::new().set_num_format("#,##0")).unwrap();
    sheet.write_with_format(3, 3, 1.5, &Format::new().set_num_format("0")).unwrap();
    sheet.write_with_format(5, 1, 123, &Format::new().set_num_format("0000")).unwrap();
    sheet.write(5, 2, Formula::new("C4/2").set_result("599.9999999999999")).unwrap();
    sheet.write(5, 3, "1").unwrap();
    sheet.write(6, 1, "Total").unwrap().write(6, 2, Formula::new("SUM(C4:C6)")).unwrap()
}

fn saved(mut book: Workbook) -> Folder {
    Folder::new().and("book.xlsx", book.save_to_buffer().unwrap())
}

fn changed(change: impl FnOnce(&mut Worksheet)) -> Folder {
    let mut book = Workbook::new();
    change(add_plan(&mut book, "Monday"));
    saved(book)
}

fn bytes(folder: &Folder) -> Vec<u8> {
    std::fs::read(folder.path("book.xlsx")).unwrap()
}

#[track_caller]
fn same(run: Run) -> Run {
    assert_clean(run, ["Sédan", "0123"])
}

#[test]
fn a_sheet_as_planners_lay_it_out() {
    let folder = changed(|_| ());
    same(folder.prv("solve book.xlsx"));
    same(folder.prv_reading("solve -", &bytes(&folder)));
    same(Folder::with_plan(bytes(&folder)).prv("solve plan.csv"));
}

#[test]
fn a_stray_cell_far_away_costs_nothing() {
    let folder = changed(|sheet| _ = sheet.write(1_048_575, 16_383, "x").unwrap());
    same(folder.prv("solve book.xlsx")).says("row 1048576 (no demand)");
}

#[test]
fn codes_keep_what_their_format_shows() {
    for (number, format, code) in [
        (1234.0, "00\\-0000", "00-1234"),
        (1.1, "0.00", "1.10"),
        (4e12, "General", "4000000000000"),
    ] {
        let format = Format::new().set_num_format(format);
        let folder = changed(|sheet| _ = sheet.write_with_format(5, 1, number, &format).unwrap());
        assert_clean(folder.prv("solve book.xlsx"), ["Sédan", code]);
    }
}

#[test]
fn the_choice_of_sheet() {
    let book = |names: &[&str]| {
        let mut book = Workbook::new();
        book.add_worksheet().set_name("Notes").unwrap().write(0, 0, "Read me").unwrap();
        add_plan(&mut book, "Old").set_hidden(true).write(3, 2, 7).unwrap();
        add_plan(&mut book, names[0]);
        for name in &names[1..] {
            add_plan(&mut book, name).write(3, 2, 5).unwrap();
        }
        saved(book)
    };
    same(book(&["Monday"]).prv("solve book.xlsx")).says("read the sheet \"Monday\"");
    same(book(&["Plan", "Tuesday"]).prv("solve book.xlsx"));
    let two = book(&["Monday", "Tuesday"]);
    two.prv("solve book.xlsx").refuses("\"Monday\", \"Tuesday\" all fit; choose one with --sheet");
    same(two.prv("solve book.xlsx --sheet monday"));
    two.prv("solve book.xlsx#Tuesday").ok().says("605 slots");
    two.prv("solve book.xlsx --sheet Friday")
        .refuses("no sheet \"Friday\"; the sheets are \"Notes\"");
}

#[test]
fn one_workbook_holds_the_plan_and_what_was_built() {
    let with_built = |title: &str| {
        let mut book = Workbook::new();
        add_plan(&mut book, "Plan");
        let built = book.add_worksheet().set_name("Built").unwrap();
        built
            .write_row(0, 0, ["Time", title])
            .unwrap()
            .write_column(1, 1, ["0123", "0123"])
            .unwrap();
        saved(book).prv("solve book.xlsx --built book.xlsx")
    };
    assert_eq!(
        with_built("Model").ok().says("2 built").column("product")[..3],
        ["0123", "0123", "Sédan"]
    );
    // The plan's own sheet must not pass for what was built.
    with_built("Car").refuses("sheet \"Built\": no row is a header");
}

#[test]
fn cells_that_cannot_be_trusted() {
    let (date, shown) =
        (ExcelDateTime::from_ymd(2026, 1, 2).unwrap(), Format::new().set_num_format("d-mmm"));
    changed(|sheet| _ = sheet.write_with_format(3, 1, &date, &shown).unwrap())
        .prv("solve book.xlsx")
        .refuses("sheet \"Monday\": row 4, column B (\"Model\"): it holds a date");
    changed(|sheet| _ = sheet.write(3, 3, Formula::new("1/0").set_result("#DIV/0!")).unwrap())
        .prv("solve book.xlsx")
        .refuses("row 4, column D (\"Weight\"): it holds the error #DIV/0!");
    changed(|sheet| _ = sheet.write(3, 3, "1,200").unwrap())
        .prv("solve book.xlsx")
        .refuses("1.2 or 1200");
}

/// The workbook with its first sheet's XML changed.
fn with_xml(folder: &Folder, change: impl Fn(String) -> String) -> Folder {
    let mut old = zip::ZipArchive::new(Cursor::new(bytes(folder))).unwrap();
    let mut new = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..old.len() {
        let (mut part, mut xml) = (old.by_index(index).unwrap(), String::new());
        part.read_to_string(&mut xml).unwrap();
        let name = part.name().unwrap().into_owned();
        let xml = if name.ends_with("sheet1.xml") { change(xml) } else { xml };
        new.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        new.write_all(xml.as_bytes()).unwrap();
    }
    Folder::new().and("book.xlsx", new.finish().unwrap().into_inner())
}

#[test]
fn a_formula_that_was_never_worked_out_is_not_an_empty_cell() {
    let folder =
        changed(|sheet| _ = sheet.write(3, 3, Formula::new("3/2").set_result("77")).unwrap());
    for unsaved in ["", "<v></v>", "<v/>"] {
        with_xml(&folder, |xml| xml.replace("<v>77</v>", unsaved))
            .prv("solve book.xlsx")
            .refuses("row 4, column D (\"Weight\"): it holds a formula with no saved result");
    }
}

#[test]
fn damaged_and_oversized_workbooks() {
    let folder = changed(|_| ());
    let cut = with_xml(&folder, |xml| xml[..xml.find("<row r=\"6\"").unwrap()].to_owned());
    cut.prv("solve book.xlsx").refuses("not a readable xlsx");
    // The unpacked size stands 24 bytes into an entry of the zip's directory.
    let mut swollen = bytes(&folder);
    let entry = swollen.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    swollen[entry + 24..entry + 28].copy_from_slice(&(1_u32 << 31).to_le_bytes());
    Folder::with_plan(swollen).prv("solve plan.csv").refuses("larger than the limit of 512 MB");
}

#[test]
fn a_placeholder_result_is_not_a_demand_of_none() {
    changed(|sheet| _ = sheet.write(3, 2, Formula::new("600*2")).unwrap())
        .prv("solve book.xlsx")
        .refuses("row 4, column C (\"Qty\"): it holds a formula with no saved result");
}

#[test]
fn hidden_rows_count_aloud_and_a_filtered_total_adds_up() {
    let folder = changed(|sheet| {
        sheet.set_row_hidden(5).unwrap();
        sheet.write(6, 2, Formula::new("SUBTOTAL(109,C4:C6)").set_result("1200")).unwrap();
    });
    same(folder.prv("solve book.xlsx")).says("counted though hidden or filtered out: row 6");
}

#[test]
fn merged_cells_and_a_sum_show_what_rows_are() {
    let mut book = Workbook::new();
    let (sheet, plain) = (book.add_worksheet(), &Format::new());
    sheet.merge_range(0, 0, 1, 0, "Model", plain).unwrap();
    sheet.merge_range(0, 1, 0, 2, "Week", plain).unwrap().write_row(1, 1, [9, 12]).unwrap();
    sheet
        .merge_range(2, 0, 3, 0, "Sedan", plain)
        .unwrap()
        .write_column(4, 0, ["Wagon", "Kokku"])
        .unwrap();
    sheet.write_column(2, 1, [9, 9, 9, 27]).unwrap().write_column(2, 2, [1, 1, 1]).unwrap();
    sheet.write(5, 2, Formula::new("SUM(C3:C5)").set_result("3")).unwrap();
    let run = saved(book).prv("solve book.xlsx --column 'demand=Week 12'").ok();
    assert_eq!(run.says("row 6 (a total)").column("product"), ["Sedan", "Wagon", "Sedan"]);
}

#[test]
fn a_sheet_that_could_be_a_plan_does_not_compete_with_one_that_is() {
    let mut book = Workbook::new();
    let other = book.add_worksheet().set_name("Plan").unwrap();
    other
        .write_row(0, 0, ["Item", "Total"])
        .unwrap()
        .write(1, 0, "Oil")
        .unwrap()
        .write(1, 1, 3)
        .unwrap();
    add_plan(&mut book, "Monday");
    same(saved(book).prv("solve book.xlsx")).says("read the sheet \"Monday\"");
}

#[test]
fn other_formats_give_the_same_plan() {
    let folder = Folder::with_files("tests/cli/files", "");
    for file in ["calc.xls", "calc.ods", "calc.xlsx"] {
        let run = folder.prv(&format!("solve {file} --where Model=Sédan --where Model=P17 -q"));
        assert_eq!(run.ok().column("product").len(), 1217, "{file}");
    }
    let page = "<html><table><tr><th>Model<th>Qty<tr><td>A<td>2<tr><td>B<td>1</table>";
    let run = Folder::new().and("export.xls", page).prv("solve export.xls");
    assert_eq!(run.ok().column("product"), ["A", "B", "A"]);
}
