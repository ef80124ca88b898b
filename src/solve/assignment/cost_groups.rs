//! Rows with the same cost in every slot, which only their ranges keep from being merged.
//!
//! Such rows form a *cost group*. Thousands of them can tie in thousands of columns, and each would
//! scan them all. So the scans of one search are noted here, and a row whose scan could add nothing
//! to those of its group is passed by.

use crate::base::{Result, memory};

/// For a row that shares its cost with no other.
pub const NO_COST_GROUP: u32 = u32::MAX;

/// The slots that a scan covers, and what is added to its net costs.
#[derive(Clone, Copy)]
pub struct ScanExtent {
    pub first: f64,
    pub last: f64,
    pub base: f64,
}

/// For each cost group, a stretch in which every column has been scanned at some base or lower.
pub struct ScanLog {
    /// With the number of the search in which each was noted.
    list: Vec<(u64, ScanExtent)>,
    search: u64,
}

impl ScanLog {
    pub fn new(count: usize) -> Result<Self> {
        let nothing = ScanExtent { first: 0.0, last: 0.0, base: 0.0 };
        Ok(ScanLog { list: memory::filled((0, nothing), count)?, search: 1 })
    }

    /// Forgets every scan.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.search += 1;
    }

    /// Whether a scan could add to those of its cost group. If so it is noted, and must be made.
    #[inline(always)]
    pub fn admits(&mut self, cost_group: u32, extent: ScanExtent, tolerance: f64) -> bool {
        let Some((search, logged)) = self.list.get_mut(cost_group as usize) else { return true };
        if *search != self.search {
            (*search, *logged) = (self.search, extent);
            return true;
        }
        if logged.first <= extent.first && extent.last <= logged.last {
            return extent.base < logged.base - tolerance;
        }
        if extent.first <= logged.last + 1.0 && logged.first <= extent.last + 1.0 {
            *logged = ScanExtent {
                first: logged.first.min(extent.first),
                last: logged.last.max(extent.last),
                base: logged.base.max(extent.base),
            };
        } else {
            *logged = extent;
        }
        true
    }
}
