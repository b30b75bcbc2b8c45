//! Runs one check on one kernel.

use std::{panic, thread};

use libtest_mimic::{Completion, Failed, Trial};

use crate::checks::{self, Check};
use crate::dispatch;
use crate::kernel::Kernel;

/// Every kernel must run within this, even unoptimised.
const STACK_BYTES: usize = 512 * 1024;

/// A line of the catalogue.
pub struct Entry {
    pub name: &'static str,
    pub kernels: &'static [fn() -> Kernel],
    pub further_checks: &'static [Check],
}

impl Entry {
    pub fn trials(&self) -> Vec<Trial> {
        let mut trials = Vec::new();
        for &kernel in self.kernels {
            let spec = kernel().spec;
            let backend = spec.forced().map_or("dispatched", |backend| backend.name);
            for &check in checks::implied_by(&spec).iter().chain(self.further_checks) {
                let name = format!("{}::{backend}::{}", self.name, check.name);
                trials.push(Trial::ignorable_test(name.clone(), move || {
                    on_small_stack(name, move || run(&kernel(), check))
                }));
            }
        }
        trials
    }
}

fn run(kernel: &Kernel, check: Check) -> Result<Completion, Failed> {
    // Also where the CPU lacks the forced back end: the kernel must then fall back.
    let (chosen, accepted) = ((kernel.backend)(), dispatch::accepted(&kernel.spec));
    if !accepted.contains(&chosen) {
        return Err(format!("backend() is {chosen}, not {}", accepted.join(" or ")).into());
    }
    match kernel.spec.forced() {
        Some(forced) if !(forced.is_available)() => {
            Ok(Completion::ignored_with(format!("this CPU lacks {}", forced.name)))
        }
        _ => (check.run)(kernel).map(|()| Completion::Completed),
    }
}

/// An overflow aborts the whole process, so the thread has the trial's name for the last message.
fn on_small_stack<T: Send + 'static>(name: String, work: impl FnOnce() -> T + Send + 'static) -> T {
    if cfg!(target_family = "wasm") {
        // There are no threads.
        return work();
    }
    let thread = thread::Builder::new().name(name).stack_size(STACK_BYTES).spawn(work);
    thread.expect("a new thread").join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}
