//! Catches the panics that a check provokes, without printing them.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

use libtest_mimic::Completion;

pub const CAN_BE_CAUGHT: bool = cfg!(panic = "unwind");

thread_local! {
    static IS_EXPECTED: Cell<bool> = const { Cell::new(false) };
}

/// The end of a trial that needs `CAN_BE_CAUGHT`.
pub fn ignored() -> Completion {
    Completion::ignored_with("a panic aborts on this target")
}

/// Keeps the panics inside `message_of` off stderr. Any other prints as usual.
pub fn silence_expected() {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !IS_EXPECTED.get() {
            print(info);
        }
    }));
}

/// What `call` panics with, if it does.
pub fn message_of<T>(call: impl FnOnce() -> T) -> Option<String> {
    IS_EXPECTED.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(call));
    IS_EXPECTED.set(false);
    let payload = result.err()?;
    let literal = payload.downcast_ref::<&str>().map(|&literal| literal.to_owned());
    Some(literal.or_else(|| payload.downcast_ref().cloned()).unwrap_or_default())
}
