//! Time limits, cancelling and progress.

use super::error::{Error, Result};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// How a long call may be stopped and watched. The default runs to the end.
#[derive(Default)]
pub struct Control<'a> {
    /// Stop once this much time has passed.
    pub time_limit: Option<Duration>,
    /// Stop once another thread sets this flag.
    pub cancel: Option<&'a AtomicBool>,
    /// Called on the calling thread with the share of the work done, from 0 to 1: once when a
    /// first sequence is in hand, and about every 25 ms. Breaking cancels.
    pub progress: Option<&'a mut dyn FnMut(f64) -> ControlFlow<()>>,
}

/// Why a solve ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The time limit ran out.
    TimeLimit,
    /// The cancel flag was set, or the progress callback asked for it.
    Cancelled,
}

impl Stop {
    /// The stop that `error` reports; any other error is handed back.
    pub(crate) fn from_error(error: Error) -> Result<Stop> {
        match error {
            Error::TimeLimit => Ok(Stop::TimeLimit),
            Error::Cancelled => Ok(Stop::Cancelled),
            other => Err(other),
        }
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::TimeLimit => Error::TimeLimit,
            Stop::Cancelled => Error::Cancelled,
        }
    }
}

/// Steps of work between looks at the clock. A step takes from a few to a few hundred ns, so the
/// clock costs next to nothing and is still read about every millisecond.
const STEPS_PER_LOOK: usize = 4096;
/// Often enough for a bar to move smoothly, and seldom enough for a callback written in VBA.
const REPORT_EVERY: Duration = Duration::from_millis(25);

/// A [`Control`] in use. Every long loop tells it of the work spent, and unwinds with `?` when it says to stop.
pub(crate) struct Watch<'a> {
    control: Control<'a>,
    /// When the call began; `None` when nothing can stop it, which spares small calls the clock.
    began: Option<Instant>,
    reported: Duration,
    steps: usize,
    done: f64,
    /// Where the present piece of work starts in the whole, and its share of it.
    piece: (f64, f64),
    /// The share of the call that pieces are measured against.
    whole: f64,
}

impl<'a> Watch<'a> {
    pub fn new(control: Control<'a>) -> Self {
        let stoppable =
            control.time_limit.is_some() || control.cancel.is_some() || control.progress.is_some();
        let began = stoppable.then(Instant::now);
        Watch {
            control,
            began,
            reported: Duration::ZERO,
            steps: 0,
            done: 0.0,
            piece: (0.0, 1.0),
            whole: 1.0,
        }
    }

    pub fn can_stop(&self) -> bool {
        self.began.is_some()
    }

    /// Records the share of the work done, which never goes back.
    pub fn set_done(&mut self, done: f64) {
        self.done = self.done.max((self.piece.0 + self.piece.1 * done).min(1.0));
    }

    /// Makes [`Watch::set_done`] measure a piece of work that starts now and is `share` of the whole.
    pub fn begin_piece(&mut self, share: f64) {
        self.piece = (self.done, share * self.whole);
    }

    /// Runs work that takes itself for the whole, as `share` of it.
    pub fn within<T>(&mut self, share: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, end) = (self.whole, self.done + share * self.whole);
        self.whole *= share;
        self.begin_piece(1.0);
        let result = work(self);
        (self.whole, self.done) = (outer, self.done.max(end.min(1.0)));
        result
    }

    /// Counts steps of work, and fails if it is time to stop.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps < STEPS_PER_LOOK { Ok(()) } else { self.look(false) }
    }

    /// Runs a piece of work whose own progress says nothing about the whole.
    pub fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let piece = self.piece;
        self.begin_piece(0.0);
        let result = work(self);
        self.piece = piece;
        result
    }

    /// Counts a plain loop over so many slots, which gets through about 16 of them in a step.
    pub fn spend_on_loop(&mut self, slots: usize) -> Result<()> {
        self.spend(slots / 16)
    }

    /// Reports progress and checks for a stop, however little work has been done.
    pub fn report(&mut self) -> Result<()> {
        self.look(true)
    }

    #[cold]
    fn look(&mut self, report: bool) -> Result<()> {
        self.steps = 0;
        let Some(began) = self.began else { return Ok(()) };
        if self.control.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::Cancelled);
        }
        let elapsed = began.elapsed();
        if self.control.time_limit.is_some_and(|limit| elapsed >= limit) {
            return Err(Error::TimeLimit);
        }
        if let Some(progress) = &mut self.control.progress
            && (report || elapsed >= self.reported + REPORT_EVERY)
        {
            if progress(self.done).is_break() {
                return Err(Error::Cancelled);
            }
            // Read again, so that a slow callback cannot starve the solver.
            self.reported = began.elapsed();
        }
        Ok(())
    }
}
