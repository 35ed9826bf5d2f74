//! Keeps a library's panic from the user, and lets every other panic through.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static IS_IN_LIBRARY: Cell<bool> = const { Cell::new(false) };
}

/// The result of a call into a library, or `None` if it panicked. The panic hook that was set before the first call
/// still hears of panics anywhere else.
pub fn quietly<T>(call: impl FnOnce() -> T) -> Option<T> {
    static WRAP_HOOK: Once = Once::new();
    WRAP_HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_IN_LIBRARY.get() {
                previous(panic);
            }
        }));
    });
    IS_IN_LIBRARY.set(true);
    // Whatever the call was changing is dropped with it.
    let result = panic::catch_unwind(AssertUnwindSafe(call));
    IS_IN_LIBRARY.set(false);
    result.ok()
}
