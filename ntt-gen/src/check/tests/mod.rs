//! The checker accepts what the planner makes, and refuses what is wrong.
//!
//! The sweeps in `kernel::tests` put their transforms through it too.

mod accepted;
mod behaviour;
mod data;
mod limbs;
mod mutation;
mod programs;
mod soundness;

use crate::kernel::Kernel;

fn kernel(spec: &str) -> Kernel {
    let spec = spec.parse().unwrap_or_else(|error| panic!("`{spec}`: {error}"));
    Kernel::new(&spec).unwrap_or_else(|error| panic!("{error}"))
}
