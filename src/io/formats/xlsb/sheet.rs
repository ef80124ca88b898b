//! The cells of one sheet of an xlsb workbook.

use super::globals::XlsbGlobals;
use super::records::{corners, next_record, string};
use crate::io::formats::binary::{Bytes, error_coded};
use crate::io::formats::tokens::{Biff, TokenReader};
use crate::io::formats::workbook::address::Place;
use crate::io::formats::workbook::contents::{result, truth};
use crate::io::formats::workbook::grid_builder::GridBuilder;
use crate::io::grid::Content;
use anyhow::{Context, Result};

const ROW: usize = 0;
const BLANK: usize = 1;
const PACKED_NUMBER: usize = 2;
const ERROR: usize = 3;
const TRUTH: usize = 4;
const NUMBER: usize = 5;
const TEXT: usize = 6;
const SHARED_TEXT: usize = 7;
const TEXT_FORMULA: usize = 8;
const NUMBER_FORMULA: usize = 9;
const TRUTH_FORMULA: usize = 10;
const ERROR_FORMULA: usize = 11;
/// From here the types from `BLANK` to `SHARED_TEXT` repeat, for a cell in the next column.
const NEXT_BLANK: usize = 12;
const NEXT_SHARED_TEXT: usize = 18;
const COLUMNS: usize = 60;
const RICH_TEXT: usize = 62;
const SHEET_END: usize = 130;
const MERGE: usize = 176;
const TABLE: usize = 343;
const SHARED_FORMULA: usize = 427;
const HIDDEN_FLAG: usize = 0x10;
const HIDDEN_COLUMN_FLAG: usize = 0x01;

pub fn read(part: &[u8], globals: &XlsbGlobals, sheet: &mut GridBuilder) -> Result<()> {
    let (mut part, mut tokens) = (Bytes(part), TokenReader::new(Biff::Twelve));
    let (mut row, mut next_column) = (0, 0);
    while !sheet.is_full() {
        let (kind, mut record) = next_record(&mut part)?.context("the sheet is cut short")?;
        match kind {
            ROW => {
                (row, next_column) = (record.u32()?, 0);
                if record.skip(7)?.u8()? & HIDDEN_FLAG != 0 {
                    sheet.hide(row..row + 1)?;
                }
            }
            BLANK..=ERROR_FORMULA | RICH_TEXT => {
                let column = record.u32()?;
                cell(kind, &mut record, (row, column), globals, sheet)?;
                if is_formula(kind) {
                    tokens.cell((row, column), *record.skip(2)?, sheet)?;
                }
                next_column = column + 1;
            }
            NEXT_BLANK..=NEXT_SHARED_TEXT => {
                cell(kind - NEXT_BLANK + BLANK, &mut record, (row, next_column), globals, sheet)?;
                next_column += 1;
            }
            COLUMNS => {
                let (first, last, width) = (record.u32()?, record.u32()?, record.u32()?);
                if width == 0 || record.skip(4)?.u8()? & HIDDEN_COLUMN_FLAG != 0 {
                    sheet.hide_columns(first..last.saturating_add(1))?;
                }
            }
            SHARED_FORMULA => tokens.share(*record.skip(16)?, sheet)?,
            MERGE => corners(&mut record).and_then(|(first, last)| sheet.merge(first, last))?,
            SHEET_END => break,
            _ => {}
        }
    }
    Ok(())
}

fn is_formula(kind: usize) -> bool {
    (TEXT_FORMULA..=ERROR_FORMULA).contains(&kind)
}

fn cell(
    kind: usize,
    record: &mut Bytes,
    place: Place,
    globals: &XlsbGlobals,
    sheet: &mut GridBuilder,
) -> Result<()> {
    let style = record.u32()? & 0xff_ffff;
    let stored = match kind {
        PACKED_NUMBER => globals.styles.content(record.packed_number()?, style),
        NUMBER | NUMBER_FORMULA => globals.styles.content(record.f64()?, style),
        ERROR | ERROR_FORMULA => error_coded(record.u8()?),
        TRUTH | TRUTH_FORMULA => truth(record.u8()? != 0),
        TEXT | TEXT_FORMULA => Content::Text(&string(record)?),
        RICH_TEXT => Content::Text(&string(record.skip(1)?)?),
        SHARED_TEXT => globals.strings.content(record.u32()?)?,
        _ => return Ok(()),
    };
    sheet.put(place, result(stored, !(is_formula(kind) && globals.is_in_doubt)))
}

/// Reads the part that defines an Excel table.
pub fn read_table(part: &[u8], sheet: &mut GridBuilder) -> Result<()> {
    let mut part = Bytes(part);
    while let Some((kind, mut record)) = next_record(&mut part)? {
        if kind == TABLE {
            let (first, last) = corners(&mut record)?;
            sheet.table(first.0..last.0 + 1, record.skip(8)?.u32()? > 0, record.u32()? > 0)?;
        }
    }
    Ok(())
}
