//! Real kernels with the keys that provers use: families, columns, cosets, threads and wide primes.
//!
//! The generator's own tests run the same schedule on far more rings, interpreted. Trials named
//! `long` go to n = 2^24 and are for optimised builds, so they run only with `--ignored`. The one
//! named `longest` needs 5 GiB, and runs only when asked for by that name.

#[path = "../kernels/allocations.rs"]
mod allocations;
#[allow(dead_code, reason = "other tests use the rest")]
#[path = "../kernels/backend.rs"]
mod backend;
mod catalogue;
mod kernel;
mod long;
mod misuse;
#[path = "../kernels/panics.rs"]
mod panics;
mod results;
#[path = "../kernels/stack.rs"]
mod stack;

use libtest_mimic::Arguments;

fn main() {
    panics::silence_expected();
    let (arguments, mut trials) = (Arguments::from_args(), catalogue::trials());
    trials.retain(|trial| {
        !trial.name().contains("longest") || arguments.filter.as_deref() == Some("longest")
    });
    libtest_mimic::run(&arguments, trials).exit();
}
