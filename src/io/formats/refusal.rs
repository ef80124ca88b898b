//! Tells a file that is damaged from one that is sound but cannot be used.

use anyhow::{Error, anyhow};

/// Its words are shown as they are. Any other failure of a workbook's reader means damage.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub String);

/// `what` is as in "a PDF file".
pub fn unsupported(what: &str) -> Error {
    Refusal(format!("this is {what}, which prv cannot read; save the table as xlsx or CSV")).into()
}

/// `what` is as in "an xls workbook".
pub fn locked(what: &str) -> Error {
    Refusal(format!("this is {what} with a password; save it without one")).into()
}

/// `what` is as in "web page".
pub fn cut_off(what: &str) -> Error {
    Refusal(format!(
        "this {what} is cut off before its end, so rows may be missing; export it again"
    ))
    .into()
}

/// `what` is as in "sheets".
pub fn too_many(limit: usize, what: &str) -> Error {
    Refusal(format!("it holds more than {limit} {what}")).into()
}

/// Words a reader's failure.
pub fn damaged(format: &str, cause: Error) -> Error {
    if cause.is::<Refusal>() || cause.is::<crate::base::Error>() {
        return cause;
    }
    // A parser may quote the file.
    let cause: String = cause.to_string().chars().filter(|c| !c.is_control()).take(200).collect();
    anyhow!("this is not a readable {format} workbook; save it as xlsx or CSV ({cause})")
}
