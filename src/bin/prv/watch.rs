//! Long work: its time limit, its progress bar and Ctrl-C.

use crate::exit::Exit;
use indicatif::{ProgressBar, ProgressStyle};
use prv::Control;
use prv::io::options::RunOptions;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, Instant};

/// Work that ends sooner shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(500);
/// Finer than the bar or its percentage can show.
const BAR_STEPS: f64 = 1000.0;

static WORKING: AtomicBool = AtomicBool::new(false);
static CANCEL: AtomicBool = AtomicBool::new(false);

/// Makes the first Ctrl-C during long work stop that work. Any other ends the command.
pub fn catch_ctrl_c() {
    // Without a handler, Ctrl-C still ends the command.
    let _ = ctrlc::set_handler(|| {
        if !WORKING.load(SeqCst) || CANCEL.swap(true, SeqCst) {
            let _no_more_writing = crate::destination::discard_unfinished();
            std::process::exit(Exit::Interrupted as i32);
        }
    });
}

/// Runs `work` under the options' time limit, with a bar and Ctrl-C.
pub fn watched<T>(options: &RunOptions, quiet: bool, work: impl FnOnce(Control) -> T) -> T {
    let (began, mut bar) = (Instant::now(), None);
    let mut progress = |done: f64| {
        if !quiet && began.elapsed() >= BAR_DELAY {
            bar.get_or_insert_with(new_bar).set_position((done * BAR_STEPS) as u64);
        }
        ControlFlow::Continue(())
    };
    WORKING.store(true, SeqCst);
    let outcome = work(Control {
        time_limit: options.time_limit,
        cancel: Some(&CANCEL),
        progress: Some(&mut progress),
    });
    WORKING.store(false, SeqCst);
    bar.inspect(ProgressBar::finish_and_clear);
    outcome
}

/// It draws only in a terminal.
fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("[{bar:30}] {percent}% {elapsed}  Ctrl-C stops early");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    ProgressBar::new(BAR_STEPS as u64).with_style(style).with_elapsed(BAR_DELAY)
}
