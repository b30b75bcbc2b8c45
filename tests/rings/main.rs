//! Kernels for any ring: linear products, any modulus and any length, on each back end of this CPU.
//!
//! Each spec costs a run of the compiler, so most run only with `--ignored`. `NTT_SWEEP_ROUNDS`
//! multiplies the number of random ones, and `NTT_TARGET` runs them on another target: see `target.rs`.

#[allow(dead_code, reason = "other tests use the rest")]
#[path = "../kernels/backend.rs"]
mod backend;
mod catalogue;
mod check;
mod known;
mod program;
mod ring;
mod ring_functions;
mod sweep;
mod target;

use libtest_mimic::{Arguments, Failed, Trial};

const RANDOM_SPECS: u64 = 35;
const RANDOM_RING_FUNCTIONS: u64 = 14;

/// A failure quotes the `spec`.
fn check_and_name(spec: &str) -> Result<(), Failed> {
    let outcome =
        std::panic::catch_unwind(|| check::check(spec)).unwrap_or_else(|_| Err("a panic".into()));
    outcome.map_err(|failure| format!("`{spec}`: {}", failure.message().unwrap_or_default()).into())
}

fn main() {
    let rounds = std::env::var("NTT_SWEEP_ROUNDS").map_or(1, |text| text.parse().unwrap());
    let named = |&spec: &&'static str| Trial::test(spec, move || check::check(spec));
    let random = (0..rounds * RANDOM_SPECS).map(|seed| {
        Trial::test(format!("random::{seed}"), move || check_and_name(&sweep::spec(seed)))
    });
    let random_ring_functions = (0..rounds * RANDOM_RING_FUNCTIONS).map(|seed| {
        let check = move || check_and_name(&ring_functions::with_all(&sweep::spec(seed)));
        Trial::test(format!("random::ring_functions::{seed}"), check)
    });
    let refusals = || {
        sweep::refusals_are_true();
        Ok(())
    };
    let mut trials = vec![
        Trial::test("refusals_are_true", refusals),
        Trial::test("known::linear_family", known::linear_family),
        Trial::test("known::signed_convolution", known::signed_convolution),
        Trial::ignorable_test("known::wrong_lengths", known::wrong_lengths),
        Trial::ignorable_test(
            "ring_functions::misuse",
            ring_functions::misuse_panics_before_any_write,
        ),
    ];
    trials.extend(catalogue::QUICK.iter().map(named));
    trials.extend(
        catalogue::OTHERS
            .iter()
            .map(named)
            .chain(random)
            .chain(random_ring_functions)
            .map(|trial| trial.with_ignored_flag(true)),
    );
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
