//! Chooses the auxiliary primes of a product over the integers, which the CRT then recombines.

use std::iter::successors;

use ntt_ir::Lane;
use ntt_spec::number::ntt_prime_above;
use ntt_spec::{Backend, Spec};
use num_bigint::BigUint;

use super::strategy::FIXED_BYTES;

/// The widest auxiliary prime. Up to this width, 64-bit lanes can use IFMA or double precision.
pub(super) const MOST_BITS: u32 = 50;

/// From this length the scratch is on the heap with either kind of prime. Below it, narrow primes could give
/// a released spec with `no_alloc` a `multiply` that it lacks, which could clash with the user's own.
const LEAST_ON_HEAP: usize = 1024;

/// The time of a product in 64-bit lanes, where 16-bit lanes would take 10.
///
/// All back ends share the primes. With IFMA, and data that fits a cache, two wide primes beat three
/// narrow ones by about a quarter. In double precision they take 1.4 to 1.8 times as long, on Zen 3.
fn wide_cost(spec: &Spec) -> u32 {
    let has_ifma = spec.backends.as_ref().is_none_or(|all| all.contains(&Backend::Avx512Ifma));
    let is_short = !spec.is_family && spec.n * Lane::W64.bytes() <= FIXED_BYTES;
    if (has_ifma && is_short) || spec.n < LEAST_ON_HEAP { 30 } else { 40 }
}

/// The cheapest set of primes that have a root of this `order` and whose product exceeds `bound`,
/// with the one of `lanes` that they use. Smaller primes are preferred, as they leave more spare
/// bits.
pub(super) fn choose(spec: &Spec, bound: &BigUint, order: u64, lanes: &[Lane]) -> (Lane, Vec<u64>) {
    let candidate = |lane: Lane, count: u32| {
        // A narrower prime would take narrower lanes.
        let least = u64::try_from(bound.nth_root(count)).ok()?.max(1 << (lane.bits() / 2));
        let primes = successors(Some(least), |&below| ntt_prime_above(below, order));
        let primes: Vec<u64> = primes.skip(1).take(count as usize).collect();
        // The time of one product, where 16-bit lanes would take 10. Garner's digit adds 3.
        let each = match (lane, primes.get(count as usize - 1)?.ilog2() + 1) {
            (Lane::W32, ..=30) => 20,
            (Lane::W32, 31) => 23,
            (Lane::W64, ..=MOST_BITS) => wide_cost(spec),
            _ => return None,
        };
        Some((count * (each + 3), lane, primes))
    };
    let all =
        lanes.iter().flat_map(|&lane| (1..=4).filter_map(move |count| candidate(lane, count)));
    let (_, lane, primes) = all.min().expect("four primes hold any product of words");
    assert!(
        primes.iter().map(|&p| BigUint::from(p)).product::<BigUint>() > *bound,
        "too few primes"
    );
    (lane, primes)
}
