//! One way to read the top of a table, with how well each column would then fit each role.

use super::heading::{Heading, Title};
use crate::base::{Result, memory};
use crate::io::grid::{Cell, Grid, GridRow, Kind};
use crate::io::options::{HiddenColumns, Options};
use crate::io::read::titles::{self, Fit};
use crate::io::read::values::{is_dash, is_number};
use crate::io::read::words::MAX_LABEL_BYTES;
use crate::io::role::{Form, Role};

/// A column is judged by its cells in this many rows.
pub const SAMPLED_ROWS: usize = 30;

/// What is looked for, and where.
#[derive(Clone, Copy)]
pub struct HeaderQuery<'a> {
    pub grid: &'a Grid,
    pub form: Form,
    pub options: &'a Options,
    /// An option's text may be the letter of a plan's column. Titles come first: B may well be one.
    pub takes_letters: bool,
}

impl HeaderQuery<'_> {
    pub fn has_calendar(self) -> bool {
        self.form == Form::Plan && self.options.calendar.is_calendar()
    }

    pub fn skips_hidden(self, column: usize) -> bool {
        self.options.hidden_columns == Some(HiddenColumns::Skip)
            && self.grid.is_column_hidden(column)
    }
}

/// A column whose title fits a role, though another has it.
pub struct PassedOver {
    pub column: usize,
    pub role: Role,
    /// Follows "since it".
    pub cause: &'static str,
}

pub struct Proposal<'a> {
    pub query: HeaderQuery<'a>,
    pub heading: Heading<'a>,
    /// The place in the grid of the first row below the header.
    pub body: usize,
    fits: Vec<[Option<Fit>; Role::COUNT]>,
    pub passed_over: Vec<PassedOver>,
}

impl<'a> Proposal<'a> {
    /// With `groups_count`, a title in the upper row can give a column its role.
    pub fn new(
        query: HeaderQuery<'a>,
        heading: Heading<'a>,
        body: usize,
        groups_count: bool,
    ) -> Result<Self> {
        let below =
            (body..query.grid.row_count()).take(SAMPLED_ROWS).map(|at| query.grid.row(at).width());
        let fits = memory::filled([None; Role::COUNT], below.fold(heading.width(), usize::max))?;
        let mut proposal = Proposal { query, heading, body, fits, passed_over: Vec::new() };
        for column in 0..proposal.heading.width() {
            proposal.judge_title(column, groups_count);
        }
        proposal.obey_options()?;
        Ok(proposal)
    }

    fn judge_title(&mut self, column: usize, groups_count: bool) {
        let title = self.heading.title(column);
        let is_long = title.own().len().max(title.group().len()) >= MAX_LABEL_BYTES;
        if is_long || (!title.own().contains(char::is_alphabetic) && title.group().is_empty()) {
            return;
        }
        let dated = Role::WITH_CALENDAR.into_iter().take(if self.query.has_calendar() {
            Role::COUNT
        } else {
            0
        });
        for role in
            self.query.form.roles().chain([Role::Order, Role::Part, Role::Amount]).chain(dated)
        {
            let own = titles::fit(role, title.own());
            let above = [title.joined().as_deref(), Some(title.group())]
                .map(|text| titles::fit(role, text.filter(|_| groups_count)?));
            let fit = above.into_iter().chain([own]).flatten().min();
            // A mere word is not enough: the cells below must agree.
            let is_borne_out = || role != Role::Demand || self.holds_numbers(column);
            self.fits[column][role as usize] =
                fit.filter(|&fit| fit < Fit::Likely || is_borne_out());
        }
    }

    fn obey_options(&mut self) -> Result<()> {
        let HeaderQuery { form, options, .. } = self.query;
        for (column, _) in self.left_out()?.into_iter().enumerate().filter(|found| found.1) {
            self.fits[column] = [None; Role::COUNT];
        }
        // The options describe the plan. Another file may be laid out otherwise.
        let binds = form == Form::Plan;
        let mut asked = Vec::new();
        for (role, typed) in &options.columns {
            let mut columns = self.named(typed)?;
            // "Week 9" may head a quantity and its hours.
            let own_fit = |column: usize| titles::fit(*role, self.heading.title(column).own());
            if let Some(best) = columns.iter().filter_map(|&column| own_fit(column)).min() {
                columns.retain(|&column| own_fit(column) == Some(best));
            }
            if binds {
                self.fits.iter_mut().for_each(|fits| fits[*role as usize] = None);
                columns.iter().for_each(|&column| self.fits[column] = [None; Role::COUNT]);
            }
            memory::push(&mut asked, (*role, columns))?;
        }
        for (role, columns) in asked {
            columns.into_iter().for_each(|column| self.give(column, role, Fit::Asked));
        }
        Ok(())
    }

    /// The columns that an option's text names.
    pub fn named(&self, typed: &str) -> Result<Vec<usize>> {
        let mut columns = self.heading.titled(typed)?;
        let letter = self.heading.lettered(typed).filter(|&column| column < self.width());
        if let Some(column) = letter.filter(|_| {
            self.query.takes_letters && self.query.form == Form::Plan && columns.is_empty()
        }) {
            memory::push(&mut columns, column)?;
        }
        Ok(columns)
    }

    /// Whether an option's text is none of the titles, and so may be a letter.
    pub fn lacks_a_named_column(&self) -> bool {
        let options = self.query.options;
        let mut texts = options.columns.iter().map(|named| &named.1).chain(&options.ignored);
        texts.any(|typed| self.heading.lettered(typed).is_some() && !self.heading.has(typed))
    }

    pub fn width(&self) -> usize {
        self.fits.len()
    }

    pub fn title(&self, column: usize) -> Title<'a> {
        self.heading.title(column)
    }

    pub fn give(&mut self, column: usize, role: Role, fit: Fit) {
        if let Some(fits) = self.fits.get_mut(column) {
            fits[role as usize] = Some(fit);
        }
    }

    /// Gives a column a role, and takes that role from all others.
    pub fn give_only(&mut self, column: usize, role: Role) {
        self.fits.iter_mut().for_each(|fits| fits[role as usize] = None);
        self.give(column, role, Fit::Own);
    }

    /// Takes a role from a column whose title alone spoke for it.
    pub fn pass_over(&mut self, column: usize, role: Role, cause: &'static str) -> Result<()> {
        self.fits[column][role as usize] = None;
        memory::push(&mut self.passed_over, PassedOver { column, role, cause })
    }

    /// For each column, whether the options leave it out.
    pub fn left_out(&self) -> Result<Vec<bool>> {
        let mut is_left_out =
            memory::collected((0..self.width()).map(|at| self.query.skips_hidden(at)))?;
        for typed in &self.query.options.ignored {
            self.named(typed)?.into_iter().for_each(|column| is_left_out[column] = true);
        }
        Ok(is_left_out)
    }

    pub fn fit(&self, column: usize, role: Role) -> Option<Fit> {
        self.fits.get(column)?[role as usize]
    }

    pub fn best(&self, role: Role) -> Option<Fit> {
        self.fits.iter().filter_map(|fits| fits[role as usize]).min()
    }

    pub fn columns(&self, role: Role, fit: Fit) -> impl Iterator<Item = usize> + Clone {
        (0..self.width()).filter(move |&column| self.fit(column, role) == Some(fit))
    }

    /// The first of the columns that fit a role best.
    pub fn first(&self, role: Role) -> Option<usize> {
        self.columns(role, self.best(role)?).next()
    }

    /// Whether its title fits no role at all.
    pub fn is_free(&self, column: usize) -> bool {
        self.query.form.roles().chain([Role::Order]).all(|role| self.fit(column, role).is_none())
    }

    /// Those below the header.
    pub fn rows(&self) -> impl Iterator<Item = GridRow<'a>> + Clone + use<'a> {
        let grid = self.query.grid;
        (self.body..grid.row_count()).map(move |place| grid.row(place))
    }

    /// The first cells under a column's title, dashes aside.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = Cell<'a>> + Clone + use<'a> {
        let rows = self.rows().take(SAMPLED_ROWS);
        rows.filter_map(move |row| row.cell(column)).filter(|&cell| !is_dash(cell))
    }

    /// Whether at least half of a column's first cells pass a test, and it has any.
    pub fn mostly(&self, column: usize, test: impl Fn(Cell) -> bool) -> bool {
        let passing = self.sample(column).filter(|&cell| test(cell)).count();
        passing > 0 && 2 * passing >= self.sample(column).count()
    }

    pub fn holds_numbers(&self, column: usize) -> bool {
        self.mostly(column, |cell| is_number(cell) || cell.kind == Kind::Unusable)
    }
}
