//! The titles of a table's columns, from one row or from two.

use crate::base::wording::{ShortText, joined, quoted, written};
use crate::base::{Result, memory};
use crate::io::grid::origin::{Origin, column_lettered};
use crate::io::grid::{Cell, GridRow, Kind};
use crate::io::read::date_cells::{DATE_SERIALS, bucket_in};
use crate::io::read::words::{Caseless, key, key_of};
use crate::io::text::date::WrittenDate;
use crate::time::day_of;
use std::fmt::Display;

#[derive(Clone, Copy, Default)]
pub struct Title<'a> {
    /// The cell nearest to the values.
    own: Option<Cell<'a>>,
    /// The cell above that one, which may span several columns.
    group: Option<Cell<'a>>,
}

impl<'a> Title<'a> {
    pub fn own(self) -> &'a str {
        self.own.map_or("", |cell| cell.text)
    }

    pub fn group(self) -> &'a str {
        self.group.map_or("", |cell| cell.text)
    }

    /// Its own cell, and then that of its group.
    pub fn cells(self) -> impl Iterator<Item = Cell<'a>> {
        self.own.into_iter().chain(self.group)
    }

    /// The year that the cell above gives to a week or a month.
    pub fn year(self) -> Option<i32> {
        let bare = self.group().trim_end_matches(['年', '년']).parse().ok();
        let of_month = || bucket_in(self.group?)?.year;
        bare.filter(|year| (2000..2100).contains(year)).or_else(of_month)
    }

    /// Both, if there are two and they are short enough to be a title.
    pub fn joined(self) -> Option<ShortText<128>> {
        ShortText::formatted(format_args!("{} {}", self.group?.text, self.own()))
    }

    pub fn shown(self) -> impl Display {
        written(move |out| match self.joined() {
            Some(both) => quoted(&both).fmt(out),
            None => quoted(self.own()).fmt(out),
        })
    }

    /// How well what was typed names it: 0 is best.
    fn match_with(self, typed: &str, date: Option<WrittenDate>) -> Option<u8> {
        let is =
            |cell: Option<Cell>| cell.is_some_and(|cell| Caseless(cell.text) == Caseless(typed));
        let is_on = |cell: Option<Cell>| {
            date.is_some_and(|date| cell.is_some_and(|cell| is_on(cell, date)))
        };
        let is_both = || {
            let (typed, [own, group]) = (key(typed), [self.own(), self.group()].map(str::chars));
            let orders = [own.clone().chain(group.clone()), group.chain(own)];
            !typed.is_empty() && orders.into_iter().any(|both| *key_of(both) == *typed)
        };
        match () {
            () if is(self.own) => Some(0),
            () if self.group.is_some() && is_both() => Some(1),
            () if is_on(self.own) => Some(2),
            () if is(self.group) || is_on(self.group) => Some(3),
            () => None,
        }
    }
}

/// Whether a cell may be that date.
pub fn is_on(cell: Cell, date: WrittenDate) -> bool {
    let day = day_of(cell.number)
        .filter(|_| cell.kind == Kind::Number && DATE_SERIALS.contains(&cell.number));
    let own = day.map(WrittenDate::from).or_else(|| WrittenDate::of(cell.text));
    own.is_some_and(|own| own.may_be(date))
}

pub struct Heading<'a> {
    pub origin: &'a Origin,
    /// One for each column up to the last that has one.
    titles: Vec<Title<'a>>,
}

impl<'a> Heading<'a> {
    pub fn none(origin: &'a Origin) -> Self {
        Heading { origin, titles: Vec::new() }
    }

    /// A title in the upper row heads the lower ones from its own column to the next title or gap,
    /// which is how a merged cell looks in any format. Above a blank, it is the column's own.
    pub fn of(origin: &'a Origin, upper: Option<GridRow<'a>>, lower: GridRow<'a>) -> Result<Self> {
        let ends = upper.into_iter().chain([lower]).filter_map(|row| row.cells().next_back());
        let columns = ends.map(|cell| cell.column + 1).max().unwrap_or(0);
        let mut titles = memory::filled(Title::default(), columns)?;
        lower.cells().for_each(|cell| titles[cell.column].own = Some(cell));
        let mut group = None;
        for (column, title) in titles.iter_mut().enumerate() {
            match (upper.and_then(|row| row.cell(column)), title.own) {
                (above, None) => (title.own, group) = (above, None),
                (above, Some(_)) => {
                    group = above.or(group);
                    title.group = group;
                }
            }
        }
        Ok(Heading { origin, titles })
    }

    pub fn width(&self) -> usize {
        self.titles.len()
    }

    /// Whether it is made of two rows.
    pub fn is_tiered(&self) -> bool {
        self.titles.iter().any(|title| title.group.is_some())
    }

    pub fn title(&self, column: usize) -> Title<'a> {
        self.titles.get(column).copied().unwrap_or_default()
    }

    /// The columns that a typed title or date names best.
    pub fn titled(&self, typed: &str) -> Result<Vec<usize>> {
        let date = WrittenDate::of(typed);
        let matches =
            memory::collected(self.titles.iter().map(|title| title.match_with(typed, date)))?;
        let best = matches.iter().flatten().min();
        memory::gathered(
            (0..self.width()).filter(|&at| best.is_some() && matches[at].as_ref() == best),
        )
    }

    pub fn has(&self, typed: &str) -> bool {
        let date = WrittenDate::of(typed);
        self.titles.iter().any(|title| title.match_with(typed, date).is_some())
    }

    /// The column with a typed letter.
    pub fn lettered(&self, typed: &str) -> Option<usize> {
        column_lettered(typed.trim())
            .filter(|_| !self.origin.is_turned)?
            .checked_sub(self.origin.corner.1)
    }

    /// A column as messages name it.
    pub fn describe(&self, column: usize) -> impl Display {
        written(move |out| write!(out, "{}{}", self.origin.column(column), self.bracketed(column)))
    }

    /// A column's title in brackets after a space, if it has one.
    pub fn bracketed(&self, column: usize) -> impl Display {
        let title = self.title(column);
        written(move |out| title.own.map_or(Ok(()), |_| write!(out, " ({})", title.shown())))
    }

    pub fn listed(&self) -> impl Display {
        joined(self.titles.iter().filter(|title| title.own.is_some()).map(|title| title.shown()))
    }
}
