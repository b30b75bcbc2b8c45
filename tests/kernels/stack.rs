//! Holds a trial to a small stack. The `provers` test shares this file.

use std::{panic, thread};

/// Every kernel must run within this, even unoptimised.
const STACK_BYTES: usize = 512 * 1024;

/// An overflow aborts the whole process, so the thread has the trial's name for the last message.
pub fn on_small_stack<T: Send + 'static>(
    name: String,
    work: impl FnOnce() -> T + Send + 'static,
) -> T {
    if cfg!(target_family = "wasm") {
        // There are no threads, so the linker sets the limit: see `.ci/cross-env`.
        return work();
    }
    let thread = thread::Builder::new().name(name).stack_size(STACK_BYTES).spawn(work);
    thread.expect("a new thread").join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}
