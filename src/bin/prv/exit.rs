//! Exit codes. They are part of the interface: scripts depend on the numbers.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    Failed = 1,
    /// Also what clap exits with.
    BadInput = 2,
    Infeasible = 3,
    StoppedWithResult = 4,
    StoppedWithout = 5,
    NotProven = 6,
    NotFound = 7,
    Interrupted = 130,
}

pub const HELP: &str = "\
Exit codes:
  0  done
  1  the output could not be written, or the solver ran out of memory
  2  bad input or options
  3  no sequence keeps the rules, or the given one breaks a rule
  4  stopped by --time-limit or Ctrl-C; the best found so far was written
  5  stopped before anything was found
  6  verify: the prices do not prove the sequence optimal
  7  no sequence that meets the dates and the hard line rules was found, though there may be one";

/// Marks an error as being about the output and not the input.
#[derive(Debug)]
pub struct CannotWrite(pub String);

impl fmt::Display for CannotWrite {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "cannot write {}", self.0)
    }
}

impl From<&anyhow::Error> for Exit {
    fn from(error: &anyhow::Error) -> Self {
        match error.downcast_ref() {
            Some(prv::Error::Infeasible(_)) => Exit::Infeasible,
            Some(prv::Error::NotFound(_)) => Exit::NotFound,
            Some(prv::Error::TimeLimit | prv::Error::Cancelled) => Exit::StoppedWithout,
            Some(prv::Error::OutOfMemory | prv::Error::Internal(_)) => Exit::Failed,
            _ if error.is::<CannotWrite>() => Exit::Failed,
            _ => Exit::BadInput,
        }
    }
}
