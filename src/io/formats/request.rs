//! What is wanted from a file.

use crate::io::grid::Grid;
use crate::io::grid::origin::Origin;
use crate::io::options::Separator;
use encoding_rs::Encoding;

pub struct Request<'a> {
    /// The file, as messages name it.
    pub file: &'a str,
    pub sheet: Option<&'a str>,
    pub encoding: Option<&'static Encoding>,
    pub separator: Option<Separator>,
    /// Among several sheets that fit, one with such a name is taken.
    pub usual_sheets: &'a [&'a str],
    pub is_plan: bool,
    /// The header that is looked for, as in "a product column and a demand column".
    pub wanted: &'a str,
    /// How well the first [`Request::TOP_ROWS`] rows of a grid hold that header: 0 if they do not.
    /// It settles the encoding, the separator and the sheet.
    pub merit: &'a dyn Fn(&Grid) -> usize,
    /// Tells of a guess.
    pub note: &'a dyn Fn(std::fmt::Arguments),
}

impl Request<'_> {
    pub const TOP_ROWS: usize = crate::io::read::SEARCHED_ROWS;

    /// An empty grid whose messages name the file, and the sheet if there is one.
    pub fn grid(&self, sheet: Option<&str>) -> Grid {
        let quoted = crate::base::wording::quoted;
        let sheet = sheet.map(|sheet| format!(": sheet {}", quoted(sheet))).unwrap_or_default();
        Grid::new(Origin { name: format!("{}{sheet}", self.file), ..Origin::default() })
    }
}
