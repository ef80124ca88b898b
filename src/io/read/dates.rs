//! The dates, weeks and months in a table's cells. Each settles what another leaves open.

use super::date_cells::{DATE_SERIALS, bucket_in};
use super::sheet::{note, refusal};
use super::table::InputTable;
use super::values::{is_dash, text_of};
use crate::base::wording::quoted;
use crate::base::{Result, ensure};
use crate::io::grid::{Cell, GridRow, Kind};
use crate::io::options::BucketDue;
use crate::io::role::Role;
use crate::io::text::bucket::{Bucket, BucketSize, WrittenBucket};
use crate::io::text::date::{DateOrder, DateStyle, WrittenDate};
use crate::time::{DAY, Date};

#[derive(Clone, Copy)]
pub struct DateReader {
    pub style: DateStyle,
    /// What the options or the due dates' title say that a bare number counts.
    stated_size: Option<BucketSize>,
    /// That of a bucket such as 202710.
    size: BucketSize,
    /// The table has Jan 27 and Feb 27, which are months.
    has_short_years: bool,
}

impl DateReader {
    /// Learns from the titles of a grid, and from these rows' due and earliest dates.
    pub fn of<'a>(
        table: &InputTable<'a>,
        rows: impl Iterator<Item = GridRow<'a>> + Clone,
    ) -> Result<Self> {
        let cells =
            rows.flat_map(|row| [Role::Due, Role::Earliest].map(|role| table.cell(row, role)));
        let cells = cells.flatten().chain(table.header.days.iter().map(|day| day.1));
        let titled = table.column(Role::Due).and_then(|due| BucketSize::named_in(table.title(due)));
        let stated_size = table.options.bucket_size.or(titled);
        let survey = Survey::of(cells.clone(), stated_size);
        let mut style = table.options.calendar.style()?;
        if let Some(text) = survey.open_year {
            let dates = cells.filter_map(|cell| WrittenDate::of(cell.text));
            let guess =
                style.place_year(dates, text).map_err(|error| table.sheet.origin().blame(error))?;
            if let Some(order) = guess {
                let text = quoted(text);
                note!(
                    table.sheet,
                    "read {text} with the {order}; if that is wrong, use --date-order"
                )?;
            }
        }
        if style.order != Some(DateOrder::Year) {
            survey.settle_order(table, &mut style)?;
        }
        let size = stated_size.unwrap_or(if survey.passes_12 {
            BucketSize::Week
        } else {
            BucketSize::Month
        });
        let reader =
            DateReader { style, stated_size, size, has_short_years: survey.has_short_years() };
        survey.week_one.map_or(Ok(()), |cell| reader.check_week_one(table, cell))?;
        Ok(reader)
    }

    /// Weeks that are counted from 1 may be those of a month or of the plan.
    fn check_week_one(self, table: &InputTable, cell: Cell) -> Result<()> {
        let is_near =
            |first: Date| self.style.near.is_some_and(|near| first.since(near).abs() <= 7.0 * DAY);
        // Between days, they are more likely totals.
        let has_days = table.header.days.iter().any(|day| bucket_in(day.1).is_none());
        let has_year =
            table.header.days.iter().any(|day| table.header.heading.title(day.0).year().is_some());
        let is_sure =
            self.read(cell, None).is_ok_and(|week| week.is_some_and(|week| is_near(week.first)));
        if is_sure || has_days || has_year || self.style.near.is_none() {
            return Ok(());
        }
        Err(refusal!(
            table.sheet,
            "{} could be the first week of the year, of a month or of the plan; write dates, or weeks such as 2027-W10",
            quoted(cell.text)
        ))
    }

    /// The week or month that a cell names, as against a date.
    pub fn written_bucket(self, cell: Cell) -> Option<WrittenBucket> {
        match self.has_short_years {
            true if cell.kind == Kind::Text => WrittenBucket::of(cell.text),
            _ => bucket_in(cell),
        }
        .or_else(|| WrittenBucket::numbered(self.stated_size?, cell.text))
    }

    /// `year` is that of a title above the cell.
    pub fn read(self, cell: Cell, year: Option<i32>) -> Result<Option<Bucket>> {
        let Some(mut written) = self.written_bucket(cell) else {
            return Ok(read(cell, self.style)?.map(Bucket::from));
        };
        written.year = written.year.or(year);
        written.read(cell.text, self.size, self.style).map(Some)
    }

    /// As [`DateReader::read`], for a due date, which the options may stretch to a week or a month.
    pub fn read_due(
        self,
        table: &InputTable,
        cell: Cell,
        year: Option<i32>,
    ) -> Result<Option<Bucket>> {
        match (self.read(cell, year)?, table.options.bucket_size) {
            (Some(day), Some(size)) if day.first == day.last => size.at(day.first).map(Some),
            (bucket, _) => Ok(bucket),
        }
    }
}

pub fn due_date(table: &InputTable, bucket: Bucket) -> Date {
    if table.options.bucket_due == Some(BucketDue::Start) { bucket.first } else { bucket.last }
}

/// Shows by one example how weeks and months were taken.
pub fn note_bucket(table: &InputTable, cell: Cell, bucket: Bucket) -> Result<()> {
    let is_bare = bucket_in(cell).is_some_and(|written| written.size.is_none());
    let advice = match (table.options.bucket_due, is_bare && table.options.bucket_size.is_none()) {
        (None, true) => "; if that is wrong, use --buckets or --bucket-due",
        (None, false) => "; if that is wrong, use --bucket-due",
        (Some(_), true) => "; if that is wrong, use --buckets",
        (Some(_), false) => "",
    };
    let (text, Bucket { first, last }, due) = (quoted(cell.text), bucket, due_date(table, bucket));
    note!(table.sheet, "read {text} as {first} to {last}, due on {due}{advice}")
}

/// What one pass over the cells shows, each with the first cell that does.
#[derive(Default)]
struct Survey<'a> {
    has_real_dates: bool,
    /// As 25/03 does.
    shown_order: Option<(DateOrder, &'a str)>,
    is_mixed: bool,
    /// Such as 03/04.
    two_meanings: Option<&'a str>,
    /// Such as 27-03-29.
    open_year: Option<&'a str>,
    /// A bucket such as 202713 is no month.
    passes_12: bool,
    week_one: Option<Cell<'a>>,
    /// Such as Mar 27, and whether the others differ from it in their month, and whether in their number.
    month_and_number: Option<(WrittenBucket, bool, bool)>,
}

impl<'a> Survey<'a> {
    fn of(cells: impl Iterator<Item = Cell<'a>>, stated_size: Option<BucketSize>) -> Self {
        let (mut survey, mut first_bucket) = (Survey::default(), None);
        for cell in cells {
            survey.has_real_dates |= cell.kind == Kind::Date;
            if cell.kind == Kind::Date {
                continue;
            }
            match WrittenDate::of(cell.text).filter(|_| cell.kind == Kind::Text) {
                Some(date) => survey.add_date(date, cell.text),
                None => {
                    let numbered = || WrittenBucket::numbered(stated_size?, cell.text);
                    let Some(bucket) = bucket_in(cell).or_else(numbered) else { continue };
                    survey.passes_12 |= bucket.size.is_none() && bucket.number > Some(12);
                    first_bucket.get_or_insert((bucket, cell));
                }
            }
        }
        let is_week_one = |WrittenBucket { size, year, number, .. }| {
            (size, year, number) == (Some(BucketSize::Week), None, Some(1))
        };
        Survey {
            week_one: first_bucket.filter(|first| is_week_one(first.0)).map(|first| first.1),
            ..survey
        }
    }

    fn add_date(&mut self, date: WrittenDate, text: &'a str) {
        match date.order() {
            Some(order) => {
                self.is_mixed |= self.shown_order.get_or_insert((order, text)).0 != order
            }
            None if date.has_two_meanings() => self.two_meanings = self.two_meanings.or(Some(text)),
            None => {}
        }
        if date.has_open_year() {
            self.open_year = self.open_year.or(Some(text));
        }
        if !date.has_year() && date.is_sure() {
            let Some(month) = WrittenBucket::of(text) else {
                return self.month_and_number =
                    self.month_and_number.map(|seen| (seen.0, seen.1, true));
            };
            let (first, other_month, other_number) =
                self.month_and_number.get_or_insert((month, false, false));
            *other_month |= first.number != month.number;
            // After Dec 26 comes Jan 27, but a week after Jan 27 is no other month.
            *other_number |= first.year != month.year
                && (month.year != first.year.map(|year| year + 1) || month.number >= first.number);
        }
    }

    fn has_short_years(&self) -> bool {
        matches!(self.month_and_number, Some((_, true, false)))
    }

    /// One date such as 25/03 settles 03/04, unless another says otherwise.
    fn settle_order(&self, table: &InputTable, style: &mut DateStyle) -> Result<()> {
        let Some((order, proof)) = self.shown_order else { return Ok(()) };
        let proof = quoted(proof);
        // Excel turns 03/04 into a date by its own country's order, and leaves 25/03 as text.
        if self.has_real_dates {
            note!(
                table.sheet,
                "some dates are text, such as {proof}, and others are not; check that Excel has not swapped days and months"
            )?;
        }
        let Some(doubtful) = self.two_meanings.filter(|_| style.order.is_none() && !self.is_mixed)
        else {
            return Ok(());
        };
        style.order = Some(order);
        note!(table.sheet, "read {} with the {order}, as in {proof}", quoted(doubtful))
    }
}

/// `None` for a dash, and for what ERP systems write in place of no date.
pub fn read(cell: Cell, style: DateStyle) -> Result<Option<Date>> {
    // A text file has a date as Excel's number if its cell had lost its format.
    let serial = match cell.kind {
        Kind::Date => Some(cell.number),
        Kind::Number => Some(cell.number).filter(|number| DATE_SERIALS.contains(number)),
        _ => cell.text.parse().ok().filter(|number| DATE_SERIALS.contains(number)),
    };
    if is_dash(cell) || (is_no_date(cell.text) && (serial.is_none() || cell.kind == Kind::Date)) {
        return Ok(None);
    }
    let Some(serial) = serial else { return style.read(text_of(cell)?).map(Some) };
    let date = Date::from_serial(serial).ok().filter(|date| !date.is_numbered());
    ensure!(
        date.is_some(),
        InvalidArgument,
        "it holds {}, which is no date from 1950 to 2199",
        cell.text
    );
    Ok(date)
}

/// All zeros, or the last day of the year 9999.
fn is_no_date(text: &str) -> bool {
    let before_time = text.split(':').next().unwrap_or(text);
    let mut numbers = before_time.split(|c: char| !c.is_ascii_digit());
    let is_last_year =
        |number: &str| matches!(number, "9999" | "99991231" | "31129999" | "12319999");
    (text.contains('0') && text.chars().all(|c| "0./-: ".contains(c)))
        || (numbers.any(is_last_year) && before_time.contains("31"))
}
