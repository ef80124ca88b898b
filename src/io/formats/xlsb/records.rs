//! The records of an xlsb part, as [MS-XLSB] defines them.

use crate::io::formats::binary::{Bytes, utf16_units};
use crate::io::formats::limits::check_value;
use crate::io::formats::workbook::address::Place;
use anyhow::Result;

/// Takes the next record off a part, and gives its type and its fields.
pub fn next_record<'a>(part: &mut Bytes<'a>) -> Result<Option<(usize, Bytes<'a>)>> {
    if part.0.is_empty() {
        return Ok(None);
    }
    let (kind, length) = (varying(part, 2)?, varying(part, 4)?);
    Ok(Some((kind, Bytes(part.take(length)?))))
}

/// A number in seven bits a byte, where the eighth says that more follow.
fn varying(part: &mut Bytes, most_bytes: usize) -> Result<usize> {
    let mut number = 0;
    for index in 0..most_bytes {
        let byte = part.u8()?;
        number |= (byte & 0x7f) << (7 * index);
        if byte < 0x80 {
            break;
        }
    }
    Ok(number)
}

pub fn string(record: &mut Bytes) -> Result<String> {
    const ABSENT: usize = u32::MAX as usize;
    let length = record.u32()?;
    let bytes = record.take(if length == ABSENT { 0 } else { length.saturating_mul(2) })?;
    check_value(bytes.len())?;
    Ok(String::from_utf16_lossy(&utf16_units(bytes).collect::<Vec<_>>()))
}

/// The first and last cell of a range.
pub fn corners(record: &mut Bytes) -> Result<(Place, Place)> {
    let (top, bottom) = (record.u32()?, record.u32()?);
    Ok(((top, record.u32()?), (bottom, record.u32()?)))
}
