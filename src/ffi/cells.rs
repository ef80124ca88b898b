//! The kinds of cell that cross the ABI.

/// Cell: it holds nothing.
pub const PRV_CELL_EMPTY: i32 = 0;
/// Cell: it holds a text.
pub const PRV_CELL_TEXT: i32 = 1;
/// Cell: it holds a number.
pub const PRV_CELL_NUMBER: i32 = 2;
/// Cell, to a sheet only: it holds an error value, such as #N/A.
pub const PRV_CELL_ERROR: i32 = 3;
/// Cell: it holds a date or a time, in days as Excel counts them from 1900.
pub const PRV_CELL_DATE: i32 = 4;
/// Cell, to a sheet only: it holds a number, and its text is its number format. So 123 with the
/// format 0000 is the code 0123, and a number with the format d-mmm is a date.
pub const PRV_CELL_FORMATTED: i32 = 5;

/// Cell, from a table only: it holds a product's name.
pub const PRV_CELL_PRODUCT: i32 = 10;
/// Cell, from a table only: it holds a time, in seconds from the midnight before work starts.
pub const PRV_CELL_TIME: i32 = 11;
