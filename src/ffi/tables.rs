//! Reading and freeing tables.

use super::arrays::Output;
use super::cells::{
    PRV_CELL_DATE, PRV_CELL_EMPTY, PRV_CELL_NUMBER, PRV_CELL_PRODUCT, PRV_CELL_TEXT, PRV_CELL_TIME,
};
use super::guard::guard;
use super::registry::Registry;
use crate::base::{ensure, error};
use crate::report::{Stored, StoredTable, Table};
use libc::c_char;

pub(super) static TABLES: Registry<StoredTable> = Registry::new(|table| {
    error!(InvalidArgument, "table {table} does not exist: it was never made, or has been freed")
});

fn code_of(kind: Stored) -> i32 {
    match kind {
        Stored::Empty => PRV_CELL_EMPTY,
        Stored::Text => PRV_CELL_TEXT,
        Stored::Count | Stored::Number => PRV_CELL_NUMBER,
        Stored::Product => PRV_CELL_PRODUCT,
        Stored::Time => PRV_CELL_TIME,
        Stored::Date | Stored::Stamp => PRV_CELL_DATE,
    }
}

/// Gives a table's size, and the bytes that prv_table_get_texts needs. Any pointer may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_table_get_size(
    table: i32,
    row_count: *mut i32,
    column_count: *mut i32,
    text_size: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid.
    guard(|| unsafe {
        let cells = TABLES.lease(table)?;
        Output::single(row_count).set(cells.row_count() as i32);
        Output::single(column_count).set(cells.column_count() as i32);
        Output::single(text_size).set(cells.texts().len() as i32);
        Ok(())
    })
}

/// Gives all of a table's texts, end to end and each closed by a zero. They are never cut to fit.
/// However many cells hold a text, it is here once.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_table_get_texts(
    table: i32,
    texts: *mut c_char,
    capacity: i32,
) -> i32 {
    guard(|| {
        let cells = TABLES.lease(table)?;
        // SAFETY: the pointer is null or valid for `capacity` bytes.
        let output = unsafe { Output::new(texts.cast(), capacity, cells.texts().len(), "texts")? };
        output.fill(cells.texts().bytes());
        Ok(())
    })
}

/// Gives the cells of `row_count` rows from `first_row` on, row by row: a PRV_CELL_ constant for
/// each in `kinds`, and its value in `numbers`. Both have room for `capacity` cells.
///
/// The value of a text is its place among those of prv_table_get_texts, counting from 0. The value
/// of a product is both its number and the place of its name. That of an empty cell is 0.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_table_get_rows(
    table: i32,
    first_row: i32,
    row_count: i32,
    kinds: *mut i32,
    numbers: *mut f64,
    capacity: i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        let cells = TABLES.lease(table)?;
        let (rows, end) = (cells.row_count(), i64::from(first_row) + i64::from(row_count));
        ensure!(
            first_row >= 0 && row_count >= 0 && end <= rows as i64,
            InvalidArgument,
            "there are not {row_count} rows from row {first_row} on; the table has {rows}, counting from 0"
        );
        let (stored, values) = cells.cells(first_row as usize..end as usize);
        let kinds = Output::new(kinds, capacity, stored.len(), "kinds")?;
        let numbers = Output::new(numbers, capacity, values.len(), "numbers")?;
        kinds.fill(stored.iter().copied().map(code_of));
        numbers.fill(values.iter().copied());
        Ok(())
    })
}

/// Frees a table. A handle that is not that of a live table gives PRV_INVALID_ARGUMENT, here and above.
#[unsafe(no_mangle)]
pub extern "system" fn prv_table_free(table: i32) -> i32 {
    guard(|| TABLES.remove(table))
}
