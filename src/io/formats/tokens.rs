//! Formulas of xls and xlsb files, which are stored as tokens. Only sums of one range are written
//! out, since the grid looks for nothing else.

use super::binary::Bytes;
use super::limits::check_definitions;
use super::workbook::address::{Place, address};
use super::workbook::grid_builder::GridBuilder;
use anyhow::Result;
use std::collections::HashMap;

const SHARED: usize = 0x01;
const ATTRIBUTE: usize = 0x19;
const INTEGER: usize = 0x1e;
const REAL: usize = 0x1f;
const FUNCTION: usize = 0x22;
const AREA: usize = 0x25;
/// Its relative ends count from the formula's cell.
const OFFSET_AREA: usize = 0x2d;
const SUM_ATTRIBUTE: usize = 0x10;
const SUM: usize = 4;
const SUBTOTAL: usize = 344;
const MAX_SUM_BYTES: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Biff {
    /// Excel 5 and 95.
    Five,
    /// Excel 97 to 2003.
    Eight,
    /// xlsb.
    Twelve,
}

/// Follows the formulas of a sheet in the order of their records.
pub struct TokenReader<'a> {
    biff: Biff,
    /// The tokens of shared formulas, by the cell that those who share them point at.
    shared: HashMap<Place, &'a [u8]>,
    /// The last cell with a shared formula, and the cell that it points at.
    sharing: Option<(Place, Place)>,
}

impl<'a> TokenReader<'a> {
    pub fn new(biff: Biff) -> Self {
        TokenReader { biff, shared: HashMap::new(), sharing: None }
    }

    /// Reads the formula that ends a cell's record.
    pub fn cell(
        &mut self,
        place: Place,
        mut record: Bytes<'a>,
        sheet: &mut GridBuilder,
    ) -> Result<()> {
        let mut tokens = self.tokens(&mut record)?;
        let mut pointer = Bytes(tokens);
        if pointer.u8().ok() == Some(SHARED) {
            let first = match self.biff {
                Biff::Twelve => (pointer.u32()?, record.skip(4)?.u32()?),
                _ => (pointer.u16()?, pointer.u16()?),
            };
            self.sharing = Some((place, first));
            tokens = self.shared.get(&first).copied().unwrap_or_default();
        }
        self.tell(place, tokens, sheet)
    }

    /// Reads a shared formula, whose record follows the first cell that uses it.
    pub fn share(&mut self, mut record: Bytes<'a>, sheet: &mut GridBuilder) -> Result<()> {
        let tokens = self.tokens(&mut record)?;
        if let Some((place, first)) = self.sharing.take() {
            self.shared.insert(first, tokens);
            check_definitions(self.shared.len(), "shared formulas")?;
            self.tell(place, tokens, sheet)?;
        }
        Ok(())
    }

    fn tokens(&self, record: &mut Bytes<'a>) -> Result<&'a [u8]> {
        let length = if self.biff == Biff::Twelve { record.u32()? } else { record.u16()? };
        record.take(length)
    }

    fn tell(&self, place: Place, tokens: &[u8], sheet: &mut GridBuilder) -> Result<()> {
        // A long formula is no sum of one range, and many cells may share it.
        let sum = (tokens.len() <= MAX_SUM_BYTES).then(|| self.sum(place, Bytes(tokens)).ok());
        sum.flatten().flatten().map_or(Ok(()), |formula| sheet.formula(place, &formula))
    }

    /// Operands come before their function.
    fn sum(&self, place: Place, mut tokens: Bytes) -> Result<Option<String>> {
        let (mut number, mut area) = (None, None);
        let function = loop {
            // Two bits of the higher tokens only say how a value is passed.
            match tokens.u8().map(|token| if token < 0x20 { token } else { token & 0x1f | 0x20 })? {
                INTEGER if number.is_none() => number = Some(tokens.u16()? as f64),
                REAL if number.is_none() => number = Some(tokens.f64()?),
                AREA if area.is_none() => area = Some(self.area(&mut tokens, (0, 0))?),
                OFFSET_AREA if area.is_none() => area = Some(self.area(&mut tokens, place)?),
                FUNCTION => break tokens.skip(1)?.u16()?,
                ATTRIBUTE => {
                    if tokens.take(3)?[0] as usize & SUM_ATTRIBUTE != 0 {
                        break SUM;
                    }
                }
                _ => return Ok(None),
            }
        };
        Ok(match (function, number, area.filter(|_| tokens.0.is_empty())) {
            (SUM, None, Some(area)) => Some(format!("SUM({area})")),
            (SUBTOTAL, Some(kind), Some(area)) => Some(format!("SUBTOTAL({kind},{area})")),
            _ => None,
        })
    }

    fn area(&self, tokens: &mut Bytes, from: Place) -> Result<String> {
        let (rows, columns, size) = match self.biff {
            Biff::Five => ([tokens.u16()?, tokens.u16()?], [tokens.u8()?, tokens.u8()?], (14, 8)),
            Biff::Eight => {
                ([tokens.u16()?, tokens.u16()?], [tokens.u16()?, tokens.u16()?], (16, 8))
            }
            _ => ([tokens.u32()?, tokens.u32()?], [tokens.u16()?, tokens.u16()?], (20, 14)),
        };
        let [first, last] = [0, 1].map(|end| {
            let flags = if self.biff == Biff::Five { rows[end] } else { columns[end] };
            let offset = |flag: usize, by: usize| if flags & flag == 0 { 0 } else { by };
            // Offsets wrap around the sheet, which is how they point up and to the left.
            let row = rows[end].wrapping_add(offset(0x8000, from.0)) % (1 << size.0);
            address((row, columns[end].wrapping_add(offset(0x4000, from.1)) % (1 << size.1)))
        });
        Ok(format!("{first}:{last}"))
    }
}
