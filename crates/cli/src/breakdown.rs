//! What the user is told of a panic, in this program or in a library: one plain sentence, on whichever thread it was.

use std::env;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use anyhow::Result;
use lotsize_lib::Error;

/// Runs the program's `work`. The text of a panic is shown only to those who ask for it with `LOTSIZE_DEBUG`.
pub fn guarded<Answer>(work: impl FnOnce() -> Result<Answer>) -> Result<Answer> {
    static HUSH: Once = Once::new();
    HUSH.call_once(|| {
        if env::var_os("LOTSIZE_DEBUG").is_none_or(|asked| asked == "0") {
            panic::set_hook(Box::new(|_| {}));
        }
    });
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Error::Panicked("the command").into()))
}

#[cfg(test)]
mod tests {
    use std::process::Command;
    use std::thread;

    use super::*;

    /// The hook belongs to the whole process, so the test runs itself again in one of its own.
    #[test]
    fn a_panic_is_shown_only_on_request() {
        if env::var_os("BREAK_DOWN").is_some() {
            let fault = guarded(|| {
                thread::scope(|scope| drop(scope.spawn(|| panic!("singular matrix"))));
                Ok(())
            });
            return eprintln!("{}", fault.unwrap_err());
        }
        for (debug, is_shown) in [("0", false), ("1", true)] {
            let mut again = Command::new(env::current_exe().unwrap());
            again.args(["a_panic_is_shown_only_on_request", "--nocapture"]).env("BREAK_DOWN", "1");
            let said = String::from_utf8(again.env("LOTSIZE_DEBUG", debug).output().unwrap().stderr).unwrap();
            assert!(said.contains("internal fault: the command broke down"), "{said}");
            assert_eq!([said.contains("singular matrix"), said.contains("panicked")], [is_shown; 2], "{said}");
        }
    }
}
