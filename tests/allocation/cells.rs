//! Lines of text as the arguments of `prv_sheet_add_rows`.

use prv::ffi::*;

#[derive(Default)]
pub struct Cells {
    rows: i32,
    columns: i32,
    kinds: Vec<i32>,
    numbers: Vec<f64>,
    texts: Vec<u8>,
}

impl Cells {
    /// As a text file holds them.
    pub fn texts(lines: &str) -> Self {
        Cells::of(lines, |text| (PRV_CELL_TEXT, 0.0, Some(text)))
    }

    /// As Excel holds them once they are typed. `104@00000` is a number with its format.
    pub fn typed(lines: &str) -> Self {
        Cells::of(lines, |text| match (text.parse(), text.split_once('@'), serial(text)) {
            _ if text.is_empty() => (PRV_CELL_EMPTY, 0.0, None),
            _ if text == "#N/A" => (PRV_CELL_ERROR, 0.0, None),
            (Ok(number), ..) if !text.starts_with("00") => (PRV_CELL_NUMBER, number, None),
            (_, Some((number, format)), _) => {
                (PRV_CELL_FORMATTED, number.parse().unwrap(), Some(format))
            }
            (.., Some(day)) => (PRV_CELL_DATE, day, None),
            _ => (PRV_CELL_TEXT, 0.0, Some(text)),
        })
    }

    fn of(lines: &str, read: fn(&str) -> (i32, f64, Option<&str>)) -> Self {
        let columns = lines.lines().map(|line| line.split(',').count()).max().unwrap_or(0);
        let rows = lines.lines().count() as i32;
        let mut cells = Cells { rows, columns: columns as i32, ..Cells::default() };
        for line in lines.lines() {
            for cell in line.split(',').chain(std::iter::repeat("")).take(columns) {
                let (kind, number, text) = read(cell);
                cells.kinds.push(kind);
                cells.numbers.push(number);
                cells.texts.extend(text.into_iter().flat_map(|text| text.bytes().chain([0])));
            }
        }
        cells
    }

    pub fn add_to(&self, sheet: i32) -> i32 {
        let (kinds, numbers) = (self.kinds.as_ptr(), self.numbers.as_ptr());
        let (texts, size) = (self.texts.as_ptr().cast(), self.texts.len() as i32);
        unsafe { prv_sheet_add_rows(sheet, self.rows, self.columns, kinds, numbers, texts, size) }
    }
}

/// Excel's number for a day in March 2027, the month that the grids use.
fn serial(text: &str) -> Option<f64> {
    Some(46_446.0 + text.strip_prefix("2027-03-")?.parse::<f64>().ok()?)
}
