//! Turns the outcome of a call, a panic included, into a status and this thread's last message.

use super::constants::{PRV_OK, status_of};
use super::fpu::Restore;
use super::per_thread::{is_in_call, set_last_message, while_in_call};
use crate::base::{Result, error};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// Runs the body of an exported function.
pub fn guard(body: impl FnOnce() -> Result<()>) -> i32 {
    guard_with_host(|_| body())
}

/// As [`guard`], for a body that calls back into the host and so needs its floating-point settings.
pub fn guard_with_host(body: impl FnOnce(&Restore) -> Result<()>) -> i32 {
    let host = Restore::standard();
    contain(|| body(&host))
}

/// Never inlined, so that no arithmetic is moved across the change of floating-point settings.
#[inline(never)]
fn contain(body: impl FnOnce() -> Result<()>) -> i32 {
    let outcome = while_in_call(|| {
        panic::catch_unwind(AssertUnwindSafe(|| {
            silence_panics();
            body()
        }))
    });
    let outcome = outcome.unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        Err(error!(Internal, "{}", text.or(panic.downcast_ref().copied()).unwrap_or("a panic")))
    });
    let Err(error) = outcome else { return PRV_OK };
    set_last_message(&error);
    status_of(&error)
}

/// Keeps a contained panic off the host's console. Any other panic is printed, since a Rust
/// program that links prv statically shares the hook.
fn silence_panics() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        // Kept in a static, so that the hook captures nothing and setting it allocates nothing.
        type Hook = Box<dyn Fn(&panic::PanicHookInfo) + Send + Sync>;
        static PREVIOUS: std::sync::OnceLock<Hook> = std::sync::OnceLock::new();
        PREVIOUS.get_or_init(panic::take_hook);
        panic::set_hook(Box::new(|info| {
            if !is_in_call()
                && let Some(previous) = PREVIOUS.get()
            {
                previous(info);
            }
        }));
    });
}
