//! The fields that records of xls and xlsb files are made of.

use crate::io::grid::Content;
use anyhow::{Context, Result};

/// What is left of a record.
#[derive(Clone, Copy)]
pub struct Bytes<'a>(pub &'a [u8]);

impl<'a> Bytes<'a> {
    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).context("a record is cut short")
    }

    pub fn skip(&mut self, count: usize) -> Result<&mut Self> {
        self.take(count)?;
        Ok(self)
    }

    pub fn array<const COUNT: usize>(&mut self) -> Result<[u8; COUNT]> {
        Ok(self.take(COUNT)?.try_into()?)
    }

    pub fn u8(&mut self) -> Result<usize> {
        Ok(self.take(1)?[0].into())
    }

    pub fn u16(&mut self) -> Result<usize> {
        Ok(u16::from_le_bytes(self.array()?).into())
    }

    pub fn u32(&mut self) -> Result<usize> {
        Ok(u32::from_le_bytes(self.array()?) as usize)
    }

    pub fn f64(&mut self) -> Result<f64> {
        Ok(f64::from_le_bytes(self.array()?))
    }

    /// An "RK" number: 30 bits of an integer or of a double, perhaps in hundredths.
    pub fn packed_number(&mut self) -> Result<f64> {
        let bits = u32::from_le_bytes(self.array()?);
        let number = match bits & 2 {
            0 => f64::from_bits(u64::from(bits & !3) << 32),
            _ => f64::from(bits as i32 >> 2),
        };
        Ok(if bits & 1 == 0 { number } else { number / 100.0 })
    }
}

pub fn utf16_units(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair))
}

pub fn error_coded(code: usize) -> Content<'static> {
    Content::Unusable(match code {
        0x00 => "the error #NULL!",
        0x07 => "the error #DIV/0!",
        0x0f => "the error #VALUE!",
        0x17 => "the error #REF!",
        0x1d => "the error #NAME?",
        0x24 => "the error #NUM!",
        0x2a => "the error #N/A",
        _ => "an error",
    })
}
