//! Handing cells to the library.

use super::arrays::{self, Output};
use super::cells::*;
use super::guard::guard;
use super::registry::{Lease, Registry};
use crate::base::{Result, ensure, error, memory, text};
use crate::io::grid::number_format::shows_date;
use crate::io::grid::origin::{Addressing, Origin};
use crate::io::grid::{Content, Grid, MAX_COLUMNS, MergedCells, RowMark};
use crate::io::read::Sheet;
use crate::io::role::Role;
use crate::io::text::date::from_1900;
use libc::c_char;

/// The most cells that a sheet may be given, empty ones included.
pub const PRV_MAX_SHEET_CELLS: i32 = 20_000_000;

/// Origin: the cells are an array, whose entries messages number from 1.
pub const PRV_ORIGIN_ARRAY: i32 = 1;
/// Origin: the rows that are added are the worksheet's columns, as for a list that runs across.
pub const PRV_ORIGIN_TURNED: i32 = 2;
/// Origin: the range is whole columns or rows, so any words above its first number are a heading.
pub const PRV_ORIGIN_WHOLE_LINES: i32 = 4;
/// Origin: the workbook counts its dates from 1904.
pub const PRV_ORIGIN_1904: i32 = 8;

/// Mark: the rows are hidden, by hand or by a filter. They still count, and a note says so.
pub const PRV_MARK_HIDDEN: i32 = 0;
/// Mark: the row is the header of an Excel table, or of a bill.
pub const PRV_MARK_HEADER: i32 = 1;
/// Mark: the row is the totals row of an Excel table.
pub const PRV_MARK_TOTALS: i32 = 2;
/// Mark: the cells are merged into the first of them.
pub const PRV_MARK_MERGED: i32 = 3;
/// Mark: the columns are hidden. One that is shown comes first, and none is used without a note.
pub const PRV_MARK_HIDDEN_COLUMNS: i32 = 4;

const MOST_CELLS: usize = PRV_MAX_SHEET_CELLS as usize;

pub(super) static SHEETS: Registry<OpenSheet> = Registry::new(|sheet| {
    error!(InvalidArgument, "sheet {sheet} does not exist: it was never created, or has been freed")
});

/// A sheet with what the ABI remembers about it.
#[derive(Default)]
pub(super) struct OpenSheet {
    pub sheet: Sheet,
    /// Those that have been added, empty ones included.
    rows: usize,
    cells: usize,
    counts_from_1904: bool,
    /// From the last reading.
    pub notes: Vec<String>,
}

/// Takes sheets once each and in rising order, so that no two calls wait for each other.
pub(super) fn leased(sheets: &[i32]) -> Result<Vec<(i32, Lease<OpenSheet>)>> {
    let mut order = memory::copied(sheets)?;
    order.sort_unstable();
    order.dedup();
    let mut leases = memory::reserved(order.len())?;
    for sheet in order {
        leases.push((sheet, SHEETS.lease(sheet)?));
    }
    Ok(leases)
}

/// Changes the cells of a sheet that was not joined from lists.
fn change(sheet: i32, edit: impl FnOnce(&mut OpenSheet) -> Result<()>) -> i32 {
    guard(|| {
        let mut open = SHEETS.lease(sheet)?;
        ensure!(
            !open.sheet.is_lists(),
            InvalidArgument,
            "sheet {sheet} was joined from lists, so its cells cannot change"
        );
        edit(&mut open)
    })
}

/// Creates an empty sheet: a grid of cells, from which prv reads a plan, a sequence or a bill as
/// the command reads a file. Its handle is above 0, and is good until prv_sheet_free.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_new(sheet: *mut i32) -> i32 {
    guard(|| {
        // SAFETY: the caller's pointer is null or valid.
        let handle = unsafe { Output::new(sheet, 1, 1, "sheet")? };
        handle.set(SHEETS.insert(OpenSheet::default())?);
        Ok(())
    })
}

/// Frees a sheet. A plan that was read from it lives on.
#[unsafe(no_mangle)]
pub extern "system" fn prv_sheet_free(sheet: i32) -> i32 {
    guard(|| SHEETS.remove(sheet))
}

/// Says where the cells come from, so that a message can name one as "Plan!B4 (demands)".
///
/// `name` is the worksheet's; for an array it is "", or a name for its only value. `purpose` may be
/// "". `first_row` and `first_column` place the sheet's first cell on the worksheet. `flags` is 0
/// or a sum of PRV_ORIGIN constants. Call it before adding rows.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_set_origin(
    sheet: i32,
    name: *const c_char,
    purpose: *const c_char,
    first_row: i32,
    first_column: i32,
    flags: i32,
) -> i32 {
    change(sheet, |open| {
        // SAFETY: each text is null or ends with a zero.
        let (name, purpose) =
            unsafe { (arrays::read_text(name, "name")?, arrays::read_text(purpose, "purpose")?) };
        let all = PRV_ORIGIN_ARRAY | PRV_ORIGIN_TURNED | PRV_ORIGIN_WHOLE_LINES | PRV_ORIGIN_1904;
        ensure!(
            flags & !all == 0,
            InvalidArgument,
            "flags is {flags}; it must be a sum of PRV_ORIGIN constants"
        );
        let corner = (
            arrays::count(first_row, "first_row", MOST_CELLS)?,
            arrays::count(first_column, "first_column", MAX_COLUMNS)?,
        );
        let addressing = match () {
            () if flags & PRV_ORIGIN_ARRAY != 0 => Addressing::List,
            () if name.is_empty() => Addressing::File,
            () => Addressing::Range,
        };
        open.counts_from_1904 = flags & PRV_ORIGIN_1904 != 0;
        open.sheet.grid.origin = Origin {
            addressing,
            name: text!("{name}")?,
            purpose: text!("{purpose}")?,
            corner,
            is_turned: flags & PRV_ORIGIN_TURNED != 0,
            is_whole: flags & PRV_ORIGIN_WHOLE_LINES != 0,
        };
        Ok(())
    })
}

/// Adds a block of rows below those that the sheet has. Its cells come row by row.
///
/// `kinds` has a PRV_CELL constant for each cell, and `numbers` an entry for each, which counts for
/// a number or a date. `texts` has `text_size` bytes: for each PRV_CELL_TEXT and PRV_CELL_FORMATTED
/// in turn, a text and a zero. If `kinds` is NULL every cell is a text, and `numbers` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_add_rows(
    sheet: i32,
    row_count: i32,
    column_count: i32,
    kinds: *const i32,
    numbers: *const f64,
    texts: *const c_char,
    text_size: i32,
) -> i32 {
    change(sheet, |open| {
        let rows = arrays::count(row_count, "row_count", MOST_CELLS)?;
        let columns = arrays::count(column_count, "column_count", MAX_COLUMNS)?;
        // Even a row with no columns counts, so that row numbers stay small.
        let cells = open.cells as u64 + rows as u64 * columns.max(1) as u64;
        ensure!(
            cells <= MOST_CELLS as u64,
            TooLarge,
            "the sheet would have {cells} cells; the limit is {MOST_CELLS}"
        );
        let (count, text_size) =
            (rows * columns, arrays::count(text_size, "text_size", usize::MAX)?);
        // SAFETY: the caller's pointers are null or valid for the stated lengths.
        let (kinds, numbers, texts) = unsafe {
            let kinds = arrays::read_optional(kinds, count)?;
            let numbers = arrays::read(numbers, kinds.as_ref().map_or(0, Vec::len), "numbers")?;
            (kinds, numbers, arrays::read(texts.cast::<u8>(), text_size, "texts")?)
        };
        let block = CellBlock {
            first_row: open.rows,
            columns,
            count,
            kinds,
            numbers,
            counts_from_1904: open.counts_from_1904,
        };
        open.sheet.grid.add_whole(|grid| block.add_to(grid, &texts))?;
        (open.rows, open.cells) = (open.rows + rows, cells as usize);
        Ok(())
    })
}

/// A block of the caller's cells.
struct CellBlock {
    first_row: usize,
    columns: usize,
    count: usize,
    kinds: Option<Vec<i32>>,
    numbers: Vec<f64>,
    counts_from_1904: bool,
}

impl CellBlock {
    fn date(&self, at: usize) -> Content<'static> {
        Content::Date(from_1900(self.numbers[at], self.counts_from_1904))
    }

    fn add_to(&self, grid: &mut Grid, texts: &[u8]) -> Result<()> {
        let mut texts = texts.split_inclusive(|&byte| byte == 0);
        for at in 0..self.count {
            let mut text = || {
                let bytes = texts.next().and_then(|text| text.strip_suffix(&[0]));
                let bytes = bytes.ok_or_else(|| {
                    error!(InvalidArgument, "texts ends before that of cell {at}")
                })?;
                str::from_utf8(bytes)
                    .map_err(|_| error!(InvalidArgument, "the text of cell {at} is not UTF-8"))
            };
            let content = match self.kinds.as_ref().map_or(PRV_CELL_TEXT, |kinds| kinds[at]) {
                PRV_CELL_EMPTY => continue,
                PRV_CELL_TEXT => Content::Text(text()?),
                PRV_CELL_NUMBER => Content::Number(self.numbers[at], ""),
                PRV_CELL_FORMATTED => match text()? {
                    format if shows_date(format) => self.date(at),
                    format => Content::Number(self.numbers[at], format),
                },
                PRV_CELL_DATE => self.date(at),
                PRV_CELL_ERROR => Content::Unusable("an error value"),
                other => {
                    return Err(error!(
                        InvalidArgument,
                        "cell {at} has the kind {other}, which no sheet takes"
                    ));
                }
            };
            grid.push(self.first_row + at / self.columns, at % self.columns, content)?;
        }
        Ok(())
    }
}

/// Tells of cells that have been added: `mark` is one of the PRV_MARK constants. The columns matter
/// only for PRV_MARK_MERGED and PRV_MARK_HIDDEN_COLUMNS.
#[unsafe(no_mangle)]
pub extern "system" fn prv_sheet_mark(
    sheet: i32,
    mark: i32,
    first_row: i32,
    first_column: i32,
    row_count: i32,
    column_count: i32,
) -> i32 {
    change(sheet, |open| {
        let span = |first, count, [first_name, count_name]: [&str; 2]| {
            let first = arrays::count(first, first_name, MOST_CELLS)?;
            Result::Ok(first..first + arrays::count(count, count_name, MOST_CELLS)?)
        };
        let rows = span(first_row, row_count, ["first_row", "row_count"])?;
        let columns = span(first_column, column_count, ["first_column", "column_count"])?;
        let grid = &mut open.sheet.grid;
        match mark {
            PRV_MARK_HIDDEN => grid.mark(rows, RowMark::Hidden),
            PRV_MARK_HEADER => grid.mark(rows, RowMark::Header),
            PRV_MARK_TOTALS => grid.mark(rows, RowMark::Totals),
            PRV_MARK_MERGED => grid.merge(MergedCells { rows, columns })?,
            PRV_MARK_HIDDEN_COLUMNS => grid.hide_columns(columns)?,
            _ => return Err(error!(InvalidArgument, "there is no mark {mark}")),
        }
        Ok(())
    })
}

/// Tells of the formula in a cell that has been added, such as "=SUM(B2:B9)". It is never worked
/// out, but a SUM or SUBTOTAL of the cell's own column is a sign of a total.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_set_formula(
    sheet: i32,
    row: i32,
    column: i32,
    formula: *const c_char,
) -> i32 {
    change(sheet, |open| {
        let (row, column) =
            (arrays::count(row, "row", MOST_CELLS)?, arrays::count(column, "column", MAX_COLUMNS)?);
        // SAFETY: the text is null or ends with a zero.
        open.sheet.grid.set_formula(row, column, unsafe { arrays::read_text(formula, "formula")? });
        Ok(())
    })
}

/// Gives the sheet one of the command's options, as it is typed there: such as "--where Line=2",
/// "--column demand=Week 12" or "--objective max-absolute". A plan that is read from the sheet has
/// them all. With one for a calendar, such as "--shift 06:00-14:00", the rows are read as orders with
/// their dates. One such as "--ratio Sunroof=1/3" may name the sheet's columns.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_set_option(sheet: i32, option: *const c_char) -> i32 {
    guard(|| {
        // SAFETY: the text is null or ends with a zero.
        let option = unsafe { arrays::read_text(option, "option")? };
        SHEETS.lease(sheet)?.sheet.options.set(option)
    })
}

/// Creates a sheet from lists that stand apart, such as names and demands in two ranges. Each of
/// `lists` is a sheet whose first column is copied. `roles` says what each is for, with commas
/// between: "product,demand,weight". The roles are those of the command's --column.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_join(
    list_count: i32,
    lists: *const i32,
    roles: *const c_char,
    sheet: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        let handle = Output::new(sheet, 1, 1, "sheet")?;
        let lists =
            arrays::read(lists, arrays::count(list_count, "list_count", Role::COUNT)?, "lists")?;
        let roles = arrays::read_text(roles, "roles")?.split(',');
        let (given, wanted) = (roles.clone().count(), lists.len());
        ensure!(given == wanted, InvalidArgument, "there are {given} roles for {wanted} lists");
        let leases = leased(&lists)?;
        let mut columns = memory::reserved(lists.len())?;
        for (role, list) in roles.zip(&lists) {
            columns.push((
                Role::named(role)?,
                &leases[leases.partition_point(|other| other.0 < *list)].1.sheet.grid,
            ));
        }
        handle.set(
            SHEETS.insert(OpenSheet { sheet: Sheet::joined(&columns)?, ..OpenSheet::default() })?,
        );
        Ok(())
    })
}
