//! The zip file around an xlsx, xlsb or ods workbook.

use super::refusal::{Refusal, locked};
use super::xml;
use anyhow::{Context, Result, ensure};
use std::cell::Cell;
use std::collections::HashMap;
use std::io::{Cursor, Read};
use zip::ZipArchive;
use zip::read::ZipReadOptions;

/// A small zip can unpack to more than the machine holds.
const MAX_UNPACKED_MEGABYTES: u64 = 512;
/// A sheet is read for its top and as a whole, and each twice if it needs sorting.
const MAX_READINGS: u64 = 5;

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The index of each part, by its [`key`].
    parts: HashMap<String, usize>,
    /// The bytes of all readings so far.
    unpacked: Cell<u64>,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let zip = ZipArchive::new(Cursor::new(bytes))?;
        let (mut parts, mut unpacked) = (HashMap::new(), 0_u64);
        for index in 0..zip.len() {
            let entry = zip.by_index_data(index)?;
            ensure!(!entry.encrypted(), locked("a zip archive"));
            unpacked = unpacked.saturating_add(entry.size());
            parts.insert(key(&String::from_utf8_lossy(entry.name_raw())), index);
        }
        ensure!(
            unpacked <= MAX_UNPACKED_MEGABYTES << 20,
            Refusal(format!(
                "unpacked, the workbook is larger than the limit of {MAX_UNPACKED_MEGABYTES} MB"
            ))
        );
        Ok(Archive { zip, parts, unpacked: Cell::new(0) })
    }

    pub fn has(&self, name: &str) -> bool {
        self.parts.contains_key(&key(name))
    }

    pub fn bytes(&self, name: &str) -> Result<Vec<u8>> {
        let index = *self.parts.get(&key(name)).with_context(|| format!("{name} is missing"))?;
        // Tools that patch a workbook often leave a part's own header at odds with the directory.
        // The directory is believed, and its checksum still finds real damage.
        let options = ZipReadOptions::new().enforce_header_consistency(false);
        let mut zip = self.zip.clone();
        let part = zip.by_index_with_options(index, options)?;
        let (size, mut bytes) = (part.size(), Vec::new());
        self.unpacked.set(self.unpacked.get() + size);
        ensure!(
            self.unpacked.get() <= MAX_READINGS * (MAX_UNPACKED_MEGABYTES << 20),
            "its parts point at each other too often"
        );
        // Left to grow, the buffer would take up to twice the room.
        bytes.try_reserve_exact(size as usize + 1).map_err(crate::base::Error::from)?;
        part.take(size + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= size, "{name} is larger than it says");
        Ok(bytes)
    }

    pub fn xml(&self, name: &str) -> Result<String> {
        xml::decoded(self.bytes(name)?)
    }

    /// The XML of a part, or nothing if there is no such part.
    pub fn optional_xml(&self, name: &str) -> Result<String> {
        if self.has(name) { self.xml(name) } else { Ok(String::new()) }
    }
}

/// Excel minds neither the case of a name nor which way its slashes lean.
fn key(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}
