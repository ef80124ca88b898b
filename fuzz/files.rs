//! The fuzz targets for files and dates, which `files.c` hands to libFuzzer.

use super::zip_parts::{parts, zipped};
use super::{Request, container, planner_sheets, read};
use crate::io::grid::{Content, Grid, MAX_COLUMNS};
use crate::io::options::Options;
use crate::io::read::{MERIT_STEP, Sheet};
use crate::io::text::date::typed_date;
use std::slice;

/// libFuzzer's own mutation: it takes a buffer, the bytes in use and the room, and gives the first.
type Mutate = unsafe extern "C" fn(*mut u8, usize, usize) -> usize;

/// The most that one mutation adds to a part.
const GROWTH: usize = 256;

/// Reads a file of any format, and gives the number of its cells.
fn read_file(bytes: &[u8]) -> usize {
    let request = Request {
        file: "plan",
        sheet: None,
        encoding: None,
        separator: None,
        usual_sheets: &["Monday"],
        is_plan: true,
        wanted: "any cells",
        merit: &|grid| grid.row_count().min(1) * MERIT_STEP,
        note: &|_| {},
    };
    let planner = planner_sheets(bytes).ok().flatten().unwrap_or_default();
    planner.iter().chain(&read(bytes, &request)).map(checked_cells).sum()
}

/// Counts the cells, and checks what the reader takes for granted.
fn checked_cells(grid: &Grid) -> usize {
    assert!(grid.rows().map(|row| row.index()).is_sorted_by(|above, below| above < below));
    assert!(grid.merges().iter().all(|merge| !merge.rows.is_empty() && !merge.columns.is_empty()));
    for row in grid.rows() {
        assert!(row.cells().is_sorted_by(|left, right| left.column < right.column));
        for cell in row.cells() {
            assert!(cell.column < row.width() && row.width() <= MAX_COLUMNS);
            assert!(cell.number.is_finite() && !cell.text.is_empty());
        }
    }
    grid.cell_count()
}

/// Reads each line as an option's date, and all of them as the due dates of an order list and as
/// the titles of a grid. Gives the number of readings that succeed.
fn read_dates(bytes: &[u8]) -> usize {
    let text = String::from_utf8_lossy(bytes);
    let dates: Vec<&str> = text.lines().take(8).collect();
    let orders = dates.iter().map(|date| vec!["A", "1", date]);
    let list = [vec!["Product", "Quantity", "Due"]].into_iter().chain(orders).collect();
    let grid = vec![[&["Product"], &dates[..]].concat(), vec!["1"; dates.len() + 1]];
    let orders =
        ["", "--date-order dmy", "--date-order mdy", "--date-order ymd", "--buckets months"];
    let order = orders[bytes.len() % orders.len()];
    let plans = [list, grid].into_iter().filter(|rows| is_plan(rows, order));
    plans.count() + dates.iter().filter(|date| typed_date(date).is_ok()).count()
}

fn is_plan(rows: &[Vec<&str>], option: &str) -> bool {
    let (mut grid, mut options) = (Grid::default(), Options::default());
    for typed in ["--from 2027-03-01", "--takt 1h", option] {
        assert!(typed.is_empty() || options.set(typed).is_ok());
    }
    for (row, cells) in rows.iter().enumerate() {
        for (column, text) in cells.iter().enumerate() {
            grid.push(row, column, Content::Text(text)).unwrap();
        }
    }
    Sheet::new(grid, options).read_plan().is_ok()
}

/// Changes what is inside a container, since a change to the container mostly fails its checks.
fn mutated(file: &[u8], seed: usize, mutate: impl Fn(&mut Vec<u8>)) -> Vec<u8> {
    let is_inside = !seed.is_multiple_of(16);
    if is_inside && let Some(mut parts) = parts(file).filter(|parts| !parts.is_empty()) {
        let index = seed / 16 % parts.len();
        mutate(&mut parts[index].1);
        return zipped(&parts);
    }
    // The records of an xls workbook are read without their container too.
    let stream = is_inside.then(|| container::workbook_stream(file).ok()).flatten();
    let mut bytes = stream.unwrap_or_else(|| file.to_vec());
    mutate(&mut bytes);
    bytes
}

/// # Safety
/// `bytes` points at `count` bytes.
#[unsafe(no_mangle)]
unsafe extern "C" fn fuzz_read(bytes: *const u8, count: usize, is_dates: bool) {
    // SAFETY: as the caller promises.
    let bytes = unsafe { slice::from_raw_parts(bytes, count) };
    _ = if is_dates { read_dates(bytes) } else { read_file(bytes) };
}

/// # Safety
/// `bytes` has room for `room` bytes, and holds `count`.
#[unsafe(no_mangle)]
unsafe extern "C" fn fuzz_mutate(
    bytes: *mut u8,
    count: usize,
    room: usize,
    seed: u32,
    mutate: Mutate,
) -> usize {
    // SAFETY: as the caller promises.
    let buffer = unsafe { slice::from_raw_parts_mut(bytes, room) };
    let file = mutated(&buffer[..count], seed as usize, |part| {
        let used = part.len();
        part.resize((used + GROWTH).min(room.max(used)), 0);
        // SAFETY: the part has this much room.
        let used = unsafe { mutate(part.as_mut_ptr(), used, part.len()) };
        part.truncate(used);
    });
    let Some(start) = buffer.get_mut(..file.len()) else { return count };
    start.copy_from_slice(&file);
    file.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::formats::tests::{ODS, XLS, XLSX};
    use std::fs;

    #[test]
    fn every_seed_gets_through_its_parser() {
        for target in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/seeds")).unwrap() {
            let target = target.unwrap().path();
            let read = if target.ends_with("dates") { read_dates } else { read_file };
            for seed in fs::read_dir(&target).unwrap().map(|seed| seed.unwrap().path()) {
                assert!(read(&fs::read(&seed).unwrap()) > 0, "{seed:?}");
            }
        }
    }

    #[test]
    fn a_mutation_reaches_the_cells() {
        let rename = |part: &mut Vec<u8>| {
            if let Some(at) = part.windows(3).rposition(|text| text == b"far") {
                part[at..at + 3].fill(b' ');
            }
        };
        for file in [XLSX, ODS, XLS] {
            let cells = |part: usize| read_file(&mutated(file, 16 * part + 1, rename));
            assert!((0..30).any(|part| cells(part) + 1 == read_file(file)));
        }
    }
}
