//! Takes zip files apart and puts them together, for the tests and the fuzzer.

use std::io::{Cursor, Read, Write};

/// A damaged file could unpack to any size.
const MAX_PART_BYTES: u64 = 1 << 20;

/// Nothing is compressed.
pub fn zipped(parts: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    let stored = options.compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in parts {
        // Two damaged names may have become one.
        if zip.start_file(name.as_ref(), stored).is_ok() {
            zip.write_all(bytes.as_ref()).unwrap();
        }
    }
    zip.finish().unwrap().into_inner()
}

pub fn parts(bytes: &[u8]) -> Option<Vec<(String, Vec<u8>)>> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let indices = 0..zip.len();
    let part = |index| {
        let (part, mut bytes) = (zip.by_index(index).ok()?, Vec::new());
        let name = part.name().ok()?.into_owned();
        part.take(MAX_PART_BYTES).read_to_end(&mut bytes).ok()?;
        Some((name, bytes))
    };
    indices.map(part).collect()
}
