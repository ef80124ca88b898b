//! The workbook's colours and cell formats.

use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder};

/// A pale fill that black text reads on, and a strong line of the same hue, for each product.
const PALETTE: [(u32, u32); 12] = [
    (0x9DC3E6, 0x1F6FB5),
    (0xF8BE8A, 0xE0750F),
    (0xA9D8A0, 0x2E8B3D),
    (0xF2A0A0, 0xC9302C),
    (0xC7B3E5, 0x7A4FB5),
    (0xFFE380, 0xB89400),
    (0x8FDCD5, 0x12908A),
    (0xF5B8DC, 0xC93F94),
    (0xD2B79E, 0x85583A),
    (0xD5E58A, 0x7D9416),
    (0xB4BCF5, 0x4150C4),
    (0xC9C9C9, 0x6B6B6B),
];
pub const DARK: Color = Color::RGB(0x24384F);
pub const FAINT: Color = Color::RGB(0xD9D9D9);
/// In characters. One long name must not push the other columns off the page.
const WIDEST_COLUMN: usize = 50;

pub struct ProductStyles {
    pub name: Format,
    pub card: Format,
    pub part_filled_card: Format,
}

pub struct Styles {
    pub text: Format,
    pub label: Format,
    pub figure: Format,
    pub time: Format,
    pub date: Format,
    pub stamp: Format,
    pub text_header: Format,
    pub number_header: Format,
    products: Vec<ProductStyles>,
}

impl Styles {
    pub fn new() -> Self {
        // The text format keeps a name as text even after someone edits its cell.
        let text = Format::new().set_num_format("@").set_align(FormatAlign::Left).set_indent(1);
        let header = |format: Format| {
            format.set_bold().set_font_color(Color::White).set_background_color(DARK)
        };
        let products = PALETTE.iter().map(|&(fill, _)| {
            let card = pigeonhole().set_background_color(fill);
            ProductStyles {
                name: text.clone().set_background_color(fill),
                part_filled_card: card.clone().set_bold().set_num_format("0\"*\""),
                card,
            }
        });
        Styles {
            products: products.collect(),
            label: text.clone().set_bold(),
            figure: Format::new().set_num_format("0.0000"),
            time: Format::new().set_num_format("hh:mm:ss"),
            date: Format::new().set_num_format("yyyy-mm-dd"),
            stamp: Format::new().set_num_format("yyyy-mm-dd hh:mm:ss"),
            text_header: header(text.clone()),
            number_header: header(Format::new().set_align(FormatAlign::Right)),
            text,
        }
    }

    pub fn of(&self, product: usize) -> &ProductStyles {
        &self.products[product % PALETTE.len()]
    }
}

/// An empty cell of the heijunka box.
pub fn pigeonhole() -> Format {
    let centred = Format::new().set_align(FormatAlign::Center).set_font_size(9).set_shrink();
    centred.set_border(FormatBorder::Thin).set_border_color(FAINT)
}

pub fn line_colour(index: usize) -> Color {
    Color::RGB(PALETTE[index % PALETTE.len()].1)
}

/// Roughly, in digits; East Asian characters take two.
pub fn width_of(text: &str) -> usize {
    let widths = text.chars().take(WIDEST_COLUMN).map(|c| if c >= '\u{1100}' { 2 } else { 1 });
    widths.sum::<usize>().min(WIDEST_COLUMN)
}
