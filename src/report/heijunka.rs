//! The heijunka box: a row for each product, a column for each period, and units where they meet.

use super::paging::{BoxRow, Pager};
use super::periods::{Periods, Pitch};
use super::schedule::Schedule;
use super::table::{StoredTable, check_size};
use super::value::Value;
use crate::base::{Result, memory};
use crate::time::Moment;
use std::num::NonZeroUsize;
use std::ops::Range;

/// The products that have a row in a band.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoxProducts {
    All,
    WithDemand,
    InTheBand,
}

#[derive(Clone, Copy, Debug)]
pub struct BoxLayout {
    pub pitch: Pitch,
    /// Wraps the box into bands of this many periods, one below the other, so that it prints.
    pub band: Option<NonZeroUsize>,
    /// Lays the bands out on pages of this many rows. Their headings then give the calendar's days,
    /// and periods with no slots are left out between them.
    pub page_rows: Option<usize>,
    pub products: BoxProducts,
    /// Later slots are left out.
    pub most_slots: usize,
    /// A first column of the keys that the planning workbook colours rows by.
    pub has_keys: bool,
    /// A row of the times at which each period's first slot starts, if the plan has a clock.
    pub has_starts: bool,
    /// A row of each period's units, or "break".
    pub has_totals: bool,
}

/// One band of a box. An empty row or a page break parts it from the next.
pub struct Band {
    /// The row of the cells in which it starts.
    pub top: usize,
    pub rows: Vec<BoxRow>,
    slots: Range<usize>,
    periods: Range<usize>,
}

// Only a workbook, which colours the cells, reads more than them.
#[cfg_attr(not(feature = "files"), expect(dead_code))]
pub struct HeijunkaBox<'a> {
    pub bands: Vec<Band>,
    pub cells: StoredTable,
    periods: Periods<'a>,
}

impl<'a> HeijunkaBox<'a> {
    pub fn new(schedule: &'a Schedule<'a>, layout: BoxLayout) -> Result<Self> {
        let periods =
            Periods::new(schedule, layout.most_slots, layout.pitch, layout.page_rows.is_some())?;
        let maker = BoxMaker { schedule, layout, periods };
        let bands = maker.bands()?;
        let height = bands.last().map_or(0, |last| last.top + last.rows.len());
        let mut cells =
            StoredTable::with_names(height, maker.width(), schedule.outline.product_names())?;
        let mut row_of = memory::filled(0, schedule.plan().product_count())?;
        let idle = maker.periods.idle()?;
        for band in &bands {
            maker.write_labels(band, &mut row_of, &mut cells)?;
            maker.write_units(band, &row_of, &mut cells);
            maker.write_periods(band, &idle, &mut cells)?;
        }
        Ok(HeijunkaBox { bands, cells, periods: maker.periods })
    }

    /// The slots in each of a band's periods.
    #[cfg(feature = "files")]
    pub fn columns(&self, band: &Band) -> impl Iterator<Item = Range<usize>> {
        band.periods.clone().map(|period| self.periods.slots_in(period..period + 1))
    }
}

struct BoxMaker<'a> {
    schedule: &'a Schedule<'a>,
    layout: BoxLayout,
    periods: Periods<'a>,
}

impl BoxMaker<'_> {
    fn label_column(&self) -> usize {
        usize::from(self.layout.has_keys)
    }

    fn periods_a_band(&self) -> usize {
        self.layout.band.map_or(self.periods.count, NonZeroUsize::get)
    }

    fn width(&self) -> usize {
        self.periods_a_band().saturating_add(self.label_column() + 1)
    }

    fn column_of(&self, band: &Band, period: usize) -> usize {
        self.label_column() + 1 + period - band.periods.start
    }

    fn bands(&self) -> Result<Vec<Band>> {
        let BoxLayout { page_rows, has_starts, has_totals, .. } = self.layout;
        let has_starts = has_starts && self.schedule.times().is_some();
        let mut pager = Pager::new(page_rows.unwrap_or(usize::MAX), has_starts, has_totals)?;
        let (mut bands, mut products) = (Vec::new(), self.listed_products()?);
        let mut add = |(periods, slots): (Range<usize>, Range<usize>)| {
            if self.layout.products == BoxProducts::InTheBand {
                products = self.schedule.products_in(slots.clone())?;
            }
            let (top, rows) = pager.place(&products)?;
            check_size(top + rows.len(), self.width())?;
            memory::push(&mut bands, Band { top, rows, slots, periods })
        };
        let (count, step) = (self.periods.count, self.periods_a_band());
        if page_rows.is_some() && count > 0 {
            self.periods.busy(step).try_for_each(add)?;
        } else {
            // A box of no slots still has its labels.
            for first in (0..count.max(1)).step_by(step.max(1)) {
                let periods = first..count.min(first + step);
                add((periods.clone(), self.periods.slots_in(periods)))?;
            }
        }
        Ok(bands)
    }

    fn listed_products(&self) -> Result<Vec<usize>> {
        let products = &self.schedule.plan().products;
        let mut listed = memory::collected(0..products.len())?;
        listed.retain(|&at| self.layout.products == BoxProducts::All || products[at].units > 0);
        Ok(listed)
    }

    /// Notes each product's row in `row_of` too.
    fn write_labels(
        &self,
        band: &Band,
        row_of: &mut [usize],
        cells: &mut StoredTable,
    ) -> Result<()> {
        let (column, title) = (self.label_column(), self.periods.title(band.periods.start)?);
        for (row, &kind) in (band.top..).zip(&band.rows) {
            let mut label = |text, key| cells.set(row, column, Value::Text(text)).map(|()| key);
            let key = match kind {
                BoxRow::Heading { turns_page: false } => label(&title, Value::HEADING_KEY)?,
                BoxRow::Heading { turns_page: true } => label(&title, Value::PAGE_KEY)?,
                BoxRow::Starts => label("Start", Value::HEADING_KEY)?,
                BoxRow::Totals => label("Total", Value::TOTAL_KEY)?,
                BoxRow::Product(product) => {
                    cells.set_product(row, column, product);
                    row_of[product] = row;
                    Value::key_of(product)
                }
            };
            if self.layout.has_keys {
                cells.set(row, 0, key)?;
            }
        }
        Ok(())
    }

    fn write_units(&self, band: &Band, row_of: &[usize], cells: &mut StoredTable) {
        for slot in band.slots.clone() {
            // Rounding may put the start of a very short slot a hair before that of the last.
            let period = self.periods.of(slot).clamp(band.periods.start, band.periods.end - 1);
            let (column, units) =
                (self.column_of(band, period), self.schedule.quantities[slot].into());
            cells.add(row_of[self.schedule.product(slot)], column, units);
            if self.layout.has_totals {
                cells.add(band.top + band.rows.len() - 1, column, units);
            }
        }
    }

    fn write_periods(&self, band: &Band, idle: &[bool], cells: &mut StoredTable) -> Result<()> {
        let rows = (band.top..).zip(&band.rows);
        for (row, kind) in rows.filter(|row| !matches!(row.1, BoxRow::Product(_))) {
            for period in band.periods.clone() {
                let column = self.column_of(band, period);
                match kind {
                    BoxRow::Heading { .. } => {
                        self.periods.write_heading(period, cells, row, column)?;
                    }
                    BoxRow::Starts => {
                        if let Some(first) = self.periods.slots_in(period..period + 1).next() {
                            let start = Moment(self.schedule.times[first].start);
                            cells.set(row, column, Value::Time(start))?;
                        }
                    }
                    _ if idle[period] => cells.set(row, column, Value::Text("break"))?,
                    _ => {}
                }
            }
        }
        Ok(())
    }
}
