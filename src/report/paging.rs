//! Stacks the bands of a heijunka box on pages, so that every page opens with a heading.

use crate::base::{Result, ensure, memory};

/// A heading, the starts, one product and the totals.
const FEWEST_ROWS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoxRow {
    /// A page break goes above one that turns the page.
    Heading {
        turns_page: bool,
    },
    Starts,
    Product(usize),
    Totals,
}

pub(super) struct Pager {
    page_rows: usize,
    has_starts: bool,
    has_totals: bool,
    /// The rows so far, and those of them on the last page.
    height: usize,
    used: usize,
}

impl Pager {
    pub fn new(page_rows: usize, has_starts: bool, has_totals: bool) -> Result<Self> {
        ensure!(
            page_rows >= FEWEST_ROWS,
            InvalidArgument,
            "a page of the box needs at least {FEWEST_ROWS} rows, not {page_rows}"
        );
        Ok(Pager { page_rows, has_starts, has_totals, height: 0, used: 0 })
    }

    /// The first row of the next band, and its rows. Only a band longer than a page is split.
    pub fn place(&mut self, mut products: &[usize]) -> Result<(usize, Vec<BoxRow>)> {
        let (head, foot) = (1 + usize::from(self.has_starts), usize::from(self.has_totals));
        let (whole, gap) = (head + products.len() + foot, usize::from(self.height > 0));
        let needed = if whole <= self.page_rows { whole } else { head + 1 + foot };
        let mut turns_page = self.used + gap + needed > self.page_rows;
        let top = if turns_page { self.height } else { self.height + gap };
        self.used = if turns_page { 0 } else { self.used + gap };
        let mut rows = Vec::new();
        loop {
            let room = self.page_rows - self.used - head;
            let is_last = products.len() + foot <= room;
            // The totals never stand alone on a page.
            let count = if is_last { products.len() } else { room.min(products.len() - 1) };
            rows.try_reserve(head + count)?;
            rows.push(BoxRow::Heading { turns_page });
            rows.extend(self.has_starts.then_some(BoxRow::Starts));
            rows.extend(products[..count].iter().map(|&product| BoxRow::Product(product)));
            if is_last {
                self.used += head + count + foot;
                break;
            }
            (products, turns_page, self.used) = (&products[count..], true, 0);
        }
        if self.has_totals {
            memory::push(&mut rows, BoxRow::Totals)?;
        }
        self.height = top + rows.len();
        Ok((top, rows))
    }
}
