//! Rounds of bidding, which mend prices that are too far out for the exact search.
//!
//! A row takes its best slot from whoever holds it, and lowers the price until the slot is worse
//! than its next best by a margin. When all rows are served the prices are right to about that
//! margin, so each round starts over with a smaller one. Only the prices are kept.

use super::costs::Cost;
use super::lanes::{Lanes, Number, WIDTH, each_lane};
use super::market::{Least, Market, NOBODY};
use super::scan::Visitor;
use crate::control::Watch;
use crate::{Error, Result, memory};
use std::collections::VecDeque;

/// How much smaller each round's margin is than the last's. Larger steps mean fewer rounds but more
/// bids in each. Empirical, as are the three below.
const SHRINK: f64 = 5.0;
/// The most margins by which one bid lowers a price; a row with one slot would go to infinity.
const LARGEST_BID: f64 = 1000.0;
/// A first round that takes more bids a slot than this began with too small a margin.
const PATIENCE: usize = 30;
/// A row with a larger supply bids for all that it lacks at once, which repays the selection that
/// this takes.
const LARGEST_SUPPLY_ONE_BY_ONE: u32 = 12;

pub struct Auction {
    /// The next round's.
    pub margin: f64,
    rounds: usize,
    /// The rows that are short of slots, each once.
    waiting: VecDeque<u32>,
    /// Net costs and slots, for one bid: the best that the row does not hold, and those that it does.
    wanted: Vec<(f64, u32)>,
    held: Vec<(f64, u32)>,
}

impl Auction {
    pub fn new(margin: f64, rows: usize) -> Result<Self> {
        let waiting = VecDeque::from(memory::reserved(rows + 1)?);
        Ok(Auction { margin, rounds: 0, waiting, wanted: Vec::new(), held: Vec::new() })
    }

    /// Holds rounds until the margin is down to `goal`, and leaves every slot free.
    pub fn run<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        market: &mut Market<'a, C, L>,
        goal: f64,
        watch: &mut Watch,
    ) -> Result<()> {
        loop {
            market.reopen(watch)?;
            if self.margin <= goal {
                return Ok(());
            }
            L::run(
                #[inline(always)]
                || self.round(market, watch),
            )?;
            self.rounds += 1;
            self.margin /= SHRINK;
            // The number of rounds is not known, so progress nears 0.9 ever more slowly.
            watch.set_done(0.9 - 0.8 * 6.0 / (6 + self.rounds) as f64);
        }
    }

    #[inline(always)]
    fn round<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        market: &mut Market<'a, C, L>,
        watch: &mut Watch,
    ) -> Result<()> {
        self.waiting.extend(0..market.rows.len() as u32);
        let mut bids = 0;
        while let Some(row) = self.waiting.pop_front() {
            let row = row as usize;
            while market.rows[row].missing > 0 {
                let before = market.work;
                if market.class(row).supply <= LARGEST_SUPPLY_ONE_BY_ONE {
                    bids += 1;
                    self.bid_for_one(market, row);
                } else {
                    bids += market.rows[row].missing as usize;
                    self.bid_for_all(market, row)?;
                }
                watch.spend((market.work - before) as usize)?;
                market.keep_fit();
            }
            if self.rounds == 0 && bids > PATIENCE * market.holders.len() {
                (bids, self.margin) = (0, self.margin * SHRINK);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn win<'a, C: Cost<'a>, L: Lanes>(
        waiting: &mut VecDeque<u32>,
        market: &mut Market<'a, C, L>,
        slot: usize,
        row: usize,
    ) {
        let loser = market.give(slot, row);
        if loser != NOBODY && loser as usize != row && market.rows[loser as usize].missing == 1 {
            waiting.push_back(loser);
        }
    }

    #[inline(always)]
    fn bid_for_one<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        market: &mut Market<'a, C, L>,
        row: usize,
    ) {
        let (scan, mut least) = (market.full_scan(row), Least::<L, true>::new());
        market.work += scan.run(&market.prices, &mut least).work as u64;
        let slot = least.slot().unwrap_or(scan.from);
        let advantage = (least.costs.1 - least.costs.0).lesser(self.margin * LARGEST_BID);
        market.prices.lower(slot, advantage + self.margin);
        Self::win(&mut self.waiting, market, slot, row);
    }

    /// Takes the best slots that the row lacks, and prices all its slots a margin worse than the next.
    #[inline(always)]
    fn bid_for_all<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        market: &mut Market<'a, C, L>,
        row: usize,
    ) -> Result<()> {
        let missing = market.rows[row].missing as usize;
        self.wanted.clear();
        self.held.clear();
        let mut gather = Gather {
            auction: self,
            holders: &market.holders,
            row: row as u32,
            keep: missing + 1,
            worst: f64::INFINITY,
            out_of_memory: false,
        };
        let work = market.full_scan(row).run::<L>(&market.prices, &mut gather).work;
        if gather.out_of_memory {
            return Err(Error::OutOfMemory);
        }
        gather.trim();
        market.work += (work + missing) as u64;
        let common_net =
            self.wanted.iter().fold(f64::NEG_INFINITY, |most, slot| most.max(slot.0)) + self.margin;
        self.wanted.truncate(missing);
        // In order, so that the outcome does not depend on how the selection shuffled them.
        self.wanted.sort_unstable_by_key(|wanted| wanted.1);
        for &(net, slot) in self.held.iter().chain(&self.wanted) {
            market.prices.lower(slot as usize, (common_net - net).greater(0.0));
        }
        for &(_, slot) in &self.wanted {
            Self::win(&mut self.waiting, market, slot as usize, row);
        }
        Ok(())
    }
}

/// Keeps the `keep` best slots that a row does not hold, and notes those that it does.
struct Gather<'s> {
    auction: &'s mut Auction,
    holders: &'s [u32],
    row: u32,
    keep: usize,
    /// The worst net cost kept, once there are enough.
    worst: f64,
    out_of_memory: bool,
}

impl Gather<'_> {
    fn trim(&mut self) {
        let wanted = &mut self.auction.wanted;
        if wanted.len() >= self.keep {
            let by_cost = |a: &(f64, u32), b: &(f64, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
            self.worst = wanted.select_nth_unstable_by(self.keep - 1, by_cost).1.0;
            wanted.truncate(self.keep);
        }
    }
}

impl<L: Lanes> Visitor<L> for Gather<'_> {
    #[inline(always)]
    fn limit(&self) -> f64 {
        self.worst + self.auction.margin
    }

    #[inline(always)]
    fn visit(&mut self, leaf: usize, net: L) {
        let costs = net.store();
        for lane in each_lane(net.below(L::splat(self.worst + self.auction.margin))) {
            let slot = leaf * WIDTH + lane;
            let is_own = self.holders[slot] == self.row;
            if is_own || costs[lane] < self.worst {
                let list = if is_own { &mut self.auction.held } else { &mut self.auction.wanted };
                self.out_of_memory |= memory::push(list, (costs[lane], slot as u32)).is_err();
            }
        }
        // Trimming when the list has doubled takes constant time for each slot that is added.
        let full = if self.worst == f64::INFINITY { self.keep } else { 2 * self.keep + 4 };
        if self.auction.wanted.len() >= full {
            self.trim();
        }
    }
}
