//! How the parts of an xlsx or xlsb workbook point at each other.

use super::archive::Archive;
use super::limits::check_definitions;
use super::refusal::unsupported;
use super::workbook::sheets::{SheetList, Tab};
use super::xml::Xml;
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;

pub struct Package<'a> {
    pub archive: Archive<'a>,
    /// The name of the workbook's own part.
    pub main: String,
    /// Those of the workbook's own part.
    links: BTreeMap<String, Relationship>,
}

struct Relationship {
    /// The last word of its type, such as "worksheet".
    kind: String,
    part: String,
}

impl<'a> Package<'a> {
    pub fn open(archive: Archive<'a>) -> Result<Self> {
        let stated =
            links(&archive, "")?.into_values().filter(|link| link.kind == "officeDocument");
        let usual = ["xl/workbook.xml", "xl/workbook.bin"].map(str::to_owned);
        let Some(main) = stated.map(|link| link.part).chain(usual).find(|part| archive.has(part))
        else {
            ensure!(!archive.has("[Content_Types].xml"), "it has no list of sheets");
            return Err(unsupported("a zip archive"));
        };
        Ok(Package { links: links(&archive, &main)?, archive, main })
    }

    pub fn is_binary(&self) -> bool {
        self.main.ends_with(".bin")
    }

    /// The workbook's one part of a kind such as "styles". Some writers leave out the link.
    pub fn part(&self, kind: &str) -> Option<String> {
        let stated = self.links.values().filter(|link| link.kind == kind);
        let usual = format!("{kind}.{}", if self.is_binary() { "bin" } else { "xml" });
        let mut parts = stated.map(|link| link.part.clone()).chain([resolved(&self.main, &usual)]);
        parts.find(|part| self.archive.has(part))
    }

    /// Lists a sheet with the name of its part.
    pub fn list(&self, sheets: &mut SheetList<String>, link_id: &str, mut tab: Tab) -> Result<()> {
        // Old macro modules are listed as sheets, with no part.
        if link_id.is_empty() {
            return Ok(());
        }
        let link = self.links.get(link_id).context("a sheet is missing")?;
        tab.is_offered &= link.kind == "worksheet";
        sheets.add(tab, link.part.clone())
    }

    /// The parts that define the Excel tables of a sheet.
    pub fn tables(&self, sheet: &str) -> Result<Vec<String>> {
        let tables = links(&self.archive, sheet)?.into_values().filter(|link| link.kind == "table");
        Ok(tables.map(|link| link.part).filter(|part| self.archive.has(part)).collect())
    }
}

/// The links that start at a part, by their ids.
fn links(archive: &Archive, part: &str) -> Result<BTreeMap<String, Relationship>> {
    let (folder, file) = part.rsplit_once('/').unwrap_or(("", part));
    let text = archive.optional_xml(&format!("{folder}/_rels/{file}.rels"))?;
    let (mut xml, mut links) = (Xml::new(&text), BTreeMap::new());
    while let Some(link) = xml.next_named("Relationship")? {
        let kind = link.text("Type").rsplit('/').next().unwrap_or_default().to_owned();
        let part = resolved(part, &link.text("Target"));
        links.insert(link.text("Id").into_owned(), Relationship { kind, part });
        check_definitions(links.len(), "links")?;
    }
    Ok(links)
}

fn resolved(from: &str, target: &str) -> String {
    let mut path: Vec<&str> = from.split('/').collect();
    path.pop();
    if target.starts_with(['/', '\\']) || target.starts_with("xl/") {
        path.clear();
    }
    for step in target.split(['/', '\\']) {
        match step {
            "" | "." => {}
            ".." => _ = path.pop(),
            _ => path.push(step),
        }
    }
    path.join("/")
}
