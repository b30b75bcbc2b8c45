//! The checker accepts what the planner makes, and refuses what is wrong.
//!
//! The sweeps in the planner's tests put their transforms through it too.

mod accepted;
mod behaviour;
mod data;
mod limbs;
mod mutation;
mod programs;
mod ring_functions;
mod soundness;

use ntt_ir::plan::Plan;

pub(crate) fn kernel(spec: &str) -> Plan {
    let spec = spec.parse().unwrap_or_else(|error| panic!("`{spec}`: {error}"));
    ntt_gen::__private::plan(&spec).unwrap_or_else(|error| panic!("{error}"))
}

/// Set `NTT_SWEEP_ROUNDS` to repeat each sweep with more seeds.
pub(crate) fn seeds() -> impl Iterator<Item = fastrand::Rng> {
    let rounds = std::env::var("NTT_SWEEP_ROUNDS").map_or(1, |text| text.parse().unwrap());
    (0..rounds).map(fastrand::Rng::with_seed)
}
