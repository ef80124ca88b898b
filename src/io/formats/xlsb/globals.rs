//! What the sheets of an xlsb workbook share.

use super::records::{next_record, string};
use crate::io::formats::binary::Bytes;
use crate::io::formats::package::Package;
use crate::io::formats::workbook::number_styles::NumberStyles;
use crate::io::formats::workbook::shared_texts::SharedTexts;
use crate::io::formats::workbook::sheets::{SheetList, Tab};
use anyhow::Result;

const SHARED_STRING: usize = 19;
const NUMBER_FORMAT: usize = 44;
const STYLE: usize = 47;
const PROPERTIES: usize = 153;
const SHEET: usize = 156;
const CALCULATION: usize = 157;
const CELL_STYLES_BEGIN: usize = 617;
const CELL_STYLES_END: usize = 618;

#[derive(Default)]
pub struct XlsbGlobals {
    pub sheets: SheetList<String>,
    pub strings: SharedTexts,
    pub styles: NumberStyles,
    /// It asks for a full calculation on loading, and shows no sign of ever having had one.
    pub is_in_doubt: bool,
}

impl XlsbGlobals {
    pub fn read(package: &Package) -> Result<Self> {
        let mut globals = XlsbGlobals::default();
        globals.read_workbook(package)?;
        if let Some(part) = package.part("sharedStrings") {
            globals.read_strings(Bytes(&package.archive.bytes(&part)?))?;
        }
        if let Some(part) = package.part("styles") {
            globals.read_styles(Bytes(&package.archive.bytes(&part)?))?;
        }
        globals.is_in_doubt &= package.part("calcChain").is_none();
        Ok(globals)
    }

    fn read_workbook(&mut self, package: &Package) -> Result<()> {
        let bytes = package.archive.bytes(&package.main)?;
        let mut part = Bytes(&bytes);
        while let Some((kind, mut record)) = next_record(&mut part)? {
            match kind {
                PROPERTIES => self.styles.counts_from_1904 = record.u8()? & 1 != 0,
                CALCULATION => self.is_in_doubt = record.skip(24)?.u8()? & 1 != 0,
                SHEET => {
                    let (is_visible, link_id) = (record.u32()? == 0, string(record.skip(4)?)?);
                    let tab = Tab::new(&string(&mut record)?, is_visible);
                    package.list(&mut self.sheets, &link_id, tab)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn read_strings(&mut self, mut part: Bytes) -> Result<()> {
        while let Some((kind, mut record)) = next_record(&mut part)? {
            if kind == SHARED_STRING {
                self.strings.add(&string(record.skip(1)?)?)?;
            }
        }
        Ok(())
    }

    fn read_styles(&mut self, mut part: Bytes) -> Result<()> {
        let mut is_for_cells = false;
        while let Some((kind, mut record)) = next_record(&mut part)? {
            match kind {
                NUMBER_FORMAT => self.styles.define(record.u16()?, &string(&mut record)?)?,
                CELL_STYLES_BEGIN => is_for_cells = true,
                STYLE if is_for_cells => self.styles.add_style(record.skip(2)?.u16()?)?,
                CELL_STYLES_END => break,
                _ => {}
            }
        }
        Ok(())
    }
}
