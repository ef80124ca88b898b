//! Whether the formulas of an xlsx workbook were ever worked out.
//!
//! XlsxWriter and its relatives store 0 and ask for a full calculation on loading; they give their
//! name as Microsoft Excel. Apache POI gives its own name. A missing calculation chain proves
//! nothing, since the part is optional and LibreOffice writes none, but a cell that is in the chain
//! has been calculated.

use crate::io::formats::package::Package;
use crate::io::formats::workbook::address::{Place, place_of};
use crate::io::formats::xml::{Element, Xml};
use anyhow::Result;
use std::collections::{HashMap, HashSet};

/// NPOI is Apache POI for .NET.
const LIBRARIES: [&str; 2] = ["Apache POI", "NPOI"];
/// XlsxWriter claims to be this build of Excel 2007.
const XLSXWRITER_ENGINE: usize = 124_519;

/// Any further formulas stay in doubt.
const MAX_CHAINED: usize = 3_000_000;

#[derive(Default)]
pub struct Calculation {
    is_in_doubt: bool,
    /// What the chain calls each sheet, by the name of its part.
    pub sheet_ids: HashMap<String, usize>,
    chain: HashSet<(usize, Place)>,
}

impl Calculation {
    pub fn read_settings(&mut self, settings: &Element) {
        // In manual mode XlsxWriter asks for no calculation, and still stores 0.
        let is_manual_script = settings.text("calcMode") == "manual"
            && settings.count("calcId") == Some(XLSXWRITER_ENGINE);
        self.is_in_doubt |= settings.is("fullCalcOnLoad") || is_manual_script;
    }

    pub fn read_signs(&mut self, package: &Package) {
        // These parts hold no cells, so damage to them is no reason to refuse the workbook.
        let writer = application(package).unwrap_or_default();
        self.is_in_doubt |= LIBRARIES.iter().any(|library| writer.starts_with(library));
        if let Some(part) = package.part("calcChain").filter(|_| self.is_in_doubt) {
            self.chain = chain(package, &part).unwrap_or_default();
        }
    }

    pub fn has_reached(&self, sheet_part: &str, place: Place) -> bool {
        let is_chained = |&id: &usize| self.chain.contains(&(id, place));
        !self.is_in_doubt || self.sheet_ids.get(sheet_part).is_some_and(is_chained)
    }
}

fn application(package: &Package) -> Result<String> {
    let text = package.archive.optional_xml("docProps/app.xml")?;
    let mut xml = Xml::new(&text);
    let Some(element) = xml.next_named("Application")? else { return Ok(String::new()) };
    Ok(xml.text(&element)?.into_owned())
}

fn chain(package: &Package, part: &str) -> Result<HashSet<(usize, Place)>> {
    let text = package.archive.xml(part)?;
    let (mut xml, mut chain, mut sheet) = (Xml::new(&text), HashSet::new(), 0);
    while let Some(cell) = xml.next_named("c")?.filter(|_| chain.len() < MAX_CHAINED) {
        sheet = cell.count("i").unwrap_or(sheet);
        chain.extend(place_of(&cell.text("r")).map(|place| (sheet, place)));
    }
    Ok(chain)
}
