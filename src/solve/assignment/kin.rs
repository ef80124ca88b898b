//! Rows with the same cost in every slot, which only their ranges keep from being merged.
//!
//! Thousands of such *kin* can tie in thousands of columns, and each would scan them all. So the
//! scans of one search are noted here, and a row whose scan could add nothing to those of its kin is
//! passed by.

use crate::base::{Result, memory};

/// The kin of a row that has none.
pub const NO_KIN: u32 = u32::MAX;

/// What a scan has to offer: the slots that it spans, and what is added to its net costs.
#[derive(Clone, Copy)]
pub struct Offer {
    pub first: f64,
    pub last: f64,
    pub base: f64,
}

/// For each set of kin, a span in which every column has been offered at some base or lower.
pub struct Covers {
    /// With the number of the search in which each was noted.
    list: Vec<(u64, Offer)>,
    search: u64,
}

impl Covers {
    pub fn new(count: usize) -> Result<Self> {
        let nothing = Offer { first: 0.0, last: 0.0, base: 0.0 };
        Ok(Covers { list: memory::filled((0, nothing), count)?, search: 1 })
    }

    /// Forgets every scan.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.search += 1;
    }

    /// Whether a scan could add to those of its kin. If so it is noted, and must be made.
    #[inline(always)]
    pub fn admits(&mut self, kin: u32, offer: Offer, tolerance: f64) -> bool {
        let Some((search, cover)) = self.list.get_mut(kin as usize) else { return true };
        if *search != self.search {
            (*search, *cover) = (self.search, offer);
            return true;
        }
        if cover.first <= offer.first && offer.last <= cover.last {
            return offer.base < cover.base - tolerance;
        }
        if offer.first <= cover.last + 1.0 && cover.first <= offer.last + 1.0 {
            *cover = Offer {
                first: cover.first.min(offer.first),
                last: cover.last.max(offer.last),
                base: cover.base.max(offer.base),
            };
        } else {
            *cover = offer;
        }
        true
    }
}
