//! Why a call failed.

use std::fmt::{self, Write};

/// The result of any call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call failed. The text names the product, slot or value, and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value makes no sense.
    #[error("{0}")]
    InvalidArgument(String),
    /// No sequence keeps every rule, or a given sequence breaks one.
    #[error("{0}")]
    Infeasible(String),
    /// An output array of a C caller is too short.
    #[error("{0}")]
    BufferTooSmall(String),
    /// A C caller's handle is not that of a live plan.
    #[error("plan {0} does not exist: it was never created, or has been freed")]
    InvalidPlan(i32),
    /// The input is past a stated limit.
    #[error("{0}")]
    TooLarge(String),
    /// A cost does not fit in a double.
    #[error("{0}")]
    Overflow(String),
    /// An allocation failed.
    #[error("not enough memory for this plan")]
    OutOfMemory,
    /// The time limit ran out.
    #[error("stopped at the time limit")]
    TimeLimit,
    /// The caller cancelled.
    #[error("cancelled")]
    Cancelled,
    /// A C caller's plan is in a long call, on this thread or another.
    #[error("plan {0} is being solved; until then it can only be cancelled or freed")]
    Busy(i32),
    /// A C caller asked for a result that the plan does not have.
    #[error("{0}")]
    NoResult(String),
    /// The settings are valid one by one, but cannot be combined.
    #[error("{0}")]
    Unsupported(String),
    /// No sequence that keeps every rule was found, and it is not proven that there is none.
    #[error("{0}")]
    NotFound(String),
    /// A fault in prv.
    #[error("internal error, please report it: {0}")]
    Internal(String),
}

impl Error {
    pub(crate) fn with_text(kind: fn(String) -> Error, words: fmt::Arguments) -> Error {
        formatted(words).map_or_else(|out_of_memory| out_of_memory, kind)
    }

    /// Puts the place of a bad value in front of the error about it.
    pub(crate) fn at(self, place: impl fmt::Display) -> Error {
        let (kind, cause): (fn(String) -> Error, _) = match &self {
            Error::InvalidArgument(cause) => (Error::InvalidArgument, cause),
            Error::Infeasible(cause) => (Error::Infeasible, cause),
            Error::TooLarge(cause) => (Error::TooLarge, cause),
            _ => return self,
        };
        Error::with_text(kind, format_args!("{place}: {cause}"))
    }
}

/// Writes to a string, and fails where a plain one would abort the process for want of memory.
pub(crate) struct Fallible<'a>(pub &'a mut String);

impl Write for Fallible<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.try_reserve(text.len()).map_err(|_| fmt::Error)?;
        self.0.write_str(text)
    }
}

pub(crate) fn formatted(words: fmt::Arguments) -> Result<String> {
    let mut text = String::new();
    Fallible(&mut text).write_fmt(words).map_err(|_| Error::OutOfMemory)?;
    Ok(text)
}

/// Stands in for `format!`, which aborts the process when memory is short.
macro_rules! text {
    ($($text:tt)+) => {
        $crate::base::error::formatted(format_args!($($text)+))
    };
}

impl From<std::collections::TryReserveError> for Error {
    fn from(_: std::collections::TryReserveError) -> Self {
        Error::OutOfMemory
    }
}

/// An [`Error`] of the given kind with a formatted message.
macro_rules! error {
    ($kind:ident, $($text:tt)+) => {
        $crate::base::error::Error::with_text($crate::base::error::Error::$kind, format_args!($($text)+))
    };
}

/// Returns an [`Error`] of the given kind unless the condition holds. NaN fails any comparison.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($text:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::base::error::error!($kind, $($text)+));
        }
    };
}

pub(crate) use {ensure, error, text};
