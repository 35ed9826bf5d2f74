//! Ctrl-C and SIGTERM. Neither ends the program while a file is being written.

use std::process;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use lotsize_io::between_writes;

use crate::console;
use crate::exit::INTERRUPTED;

static STOP: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static IS_SEARCHING: AtomicBool = AtomicBool::new(false);

/// Set by the first Ctrl-C during a search.
pub fn stop_flag() -> Arc<AtomicBool> {
    Arc::clone(&STOP)
}

pub fn is_stopping() -> bool {
    STOP.load(Ordering::Relaxed)
}

pub fn set_searching(is_searching: bool) {
    IS_SEARCHING.store(is_searching, Ordering::Relaxed);
}

/// For a command whose files are its last step. Once it has written one it finishes, so that an exit by a signal means
/// that every file is as it was. During a search, the first Ctrl-C only stops the search.
pub fn quit_only_before_writing() {
    on_termination(|has_written| !has_written);
    on_ctrl_c(|| {
        if !IS_SEARCHING.load(Ordering::Relaxed) || STOP.swap(true, Ordering::Relaxed) {
            between_writes(|has_written| {
                if !has_written {
                    process::exit(INTERRUPTED.into());
                }
            });
        }
    });
}

/// For a command that writes many files, and can be run again.
pub fn quit_between_writes() {
    on_termination(|_| true);
    on_ctrl_c(|| between_writes(|_| process::exit(INTERRUPTED.into())));
}

/// For a study, which ends by itself once this flag is set.
pub fn stop_on_ctrl_c() -> Arc<AtomicBool> {
    on_termination(|_| true);
    on_ctrl_c(|| STOP.store(true, Ordering::Relaxed));
    stop_flag()
}

fn on_ctrl_c(handler: fn()) {
    if let Err(error) = ctrlc::set_handler(handler) {
        console::say(format_args!("note: Ctrl-C will end the program at once: {error}"));
    }
}

/// Lets SIGTERM take its course between two writes, if `may_quit` agrees. That is told whether a file was written.
#[cfg(unix)]
fn on_termination(may_quit: fn(bool) -> bool) {
    use signal_hook::consts::SIGTERM;
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    let Ok(mut signals) = Signals::new([SIGTERM]) else { return };
    std::thread::spawn(move || {
        for signal in &mut signals {
            between_writes(|has_written| may_quit(has_written).then(|| emulate_default_handler(signal)));
        }
    });
}

#[cfg(not(unix))]
fn on_termination(_: fn(bool) -> bool) {}
