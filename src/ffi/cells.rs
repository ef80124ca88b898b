//! The kinds of cell that cross the ABI.

/// Cell: it holds nothing.
pub const PRV_CELL_EMPTY: i32 = 0;
/// Cell: it holds a text.
pub const PRV_CELL_TEXT: i32 = 1;
/// Cell: it holds a number.
pub const PRV_CELL_NUMBER: i32 = 2;

/// Cell, from a table only: it holds a product's name.
pub const PRV_CELL_PRODUCT: i32 = 10;
/// Cell, from a table only: it holds a time, in seconds from the midnight before the shift start.
pub const PRV_CELL_TIME: i32 = 11;
