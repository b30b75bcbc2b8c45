//! The passes around auxiliary primes, for moduli of every size and parity.

use fastrand::Rng;
use ntt_ir::interpret::{self, hold};
use ntt_ir::{Entry, Lane, Primitive};
use ntt_spec::number::big::{BigModulus, to_word};
use ntt_spec::number::ntt_prime_below;
use ntt_spec::{Backend, Elem, Input, Variant};
use num_bigint::{BigInt, BigUint};

use super::seeds;
use crate::arith::Range;
use crate::codelet::crt::{self, Term};
use crate::codelet::{Context, Pass};
use crate::planner::passes::Request;
use crate::planner::{inner, passes};

const LENGTH: usize = 16;

/// Interprets `request` on each back end, with a slice in each of the `ranges`.
fn check(
    q: &BigModulus,
    lane: Lane,
    request: (Primitive, Request),
    ranges: &[Range],
    expected: impl Fn(&[i128]) -> BigInt,
    rng: &mut Rng,
) {
    let outer =
        crate::Spec::builder(2, 1, Variant::Cyclic).backends(Backend::PREFERRED).resolve().unwrap();
    let spec = inner::over(
        &outer,
        q.clone(),
        if lane == Lane::W32 { Elem::U32 } else { Elem::U64 },
        Input::Any,
    );
    if !spec.suits_lanes(lane.bits()) {
        return;
    }
    let mut value = |range: &Range, i| {
        [range.high, range.low, rng.i128(range.low..=range.high)]
            [if i < 2 { i } else { rng.usize(..6).min(2) }]
    };
    let columns: Vec<Vec<i128>> =
        (0..LENGTH).map(|i| ranges.iter().map(|range| value(range, i)).collect()).collect();
    let expected: Vec<u64> =
        columns.iter().map(|column| to_word(&q.reduce(&expected(column)))).collect();
    let passes = passes::plan(&spec, lane, &[request.1]).unwrap_or_else(|error| panic!("{error}"));
    for implementation in passes.unwrap().implementations {
        let slices =
            (0..ranges.len()).map(|k| columns.iter().map(|column| hold(lane, column[k])).collect());
        let results =
            interpret::run(&implementation.program, Entry::Primitive(request.0), slices.collect());
        assert_eq!(
            results[0], expected,
            "{:?} on {:?} modulo {q}",
            request.0, implementation.backend
        );
    }
}

fn named<'a>(
    primitive: Primitive,
    plan: impl Fn(Context) -> Pass + Sync + 'a,
) -> (Primitive, Request<'a>) {
    (primitive, Request::new(primitive, plan))
}

/// The lanes, with the bound of their primes.
const LANES: [(Lane, u64); 2] = [(Lane::W32, 1 << 31), (Lane::W64, 1 << 50)];

#[test]
#[ignore = "slow; `.ci/run` runs it"]
fn digits_combine_modulo_anything() {
    for mut rng in seeds() {
        let edges = [2, 16, 31, 32, 50, 51, 52, 62, 63, 64]
            .into_iter()
            .flat_map(|bits| [-2, -1, 0, 1].map(|offset| (1i128 << bits) + offset));
        let others: Vec<i128> = (2..=64).map(|bits| rng.i128(1 << (bits - 1)..1 << bits)).collect();
        for q in edges.chain(others).map(|q| BigModulus::new(q as u128)) {
            for (lane, bound) in LANES {
                let mut residue =
                    || [q.minus_one(), rng.u64(..) % q.value()][rng.usize(..2)].clone();
                let weights = [1u32.into(), residue(), residue(), residue()];
                let (constant, terms) =
                    (residue(), weights.clone().map(|weight| Term { prime: bound - 1, weight }));
                let sum = |x: &[i128]| {
                    x[1..]
                        .iter()
                        .zip(&weights)
                        .map(|(&x, w)| x * BigInt::from(w.clone()))
                        .sum::<BigInt>()
                        + BigInt::from(constant.clone())
                };
                let digits = [Range::below((bound - 1).into()); 5];
                check(
                    &q,
                    lane,
                    named(Primitive::Combine, |context| crt::combine(context, &terms, &constant)),
                    &digits,
                    sum,
                    &mut rng,
                );
                let bits = [16, 32, lane.bits(), lane.bits()][rng.usize(..4)];
                let any =
                    Range::below(1 << bits).shifted(if rng.bool() { -1 << (bits - 1) } else { 0 });
                if any.high >= i128::try_from(q.value()).unwrap() {
                    check(
                        &q,
                        lane,
                        named(Primitive::Reduce, |context| crt::reduce(context, any)),
                        &[any],
                        |x| x[0].into(),
                        &mut rng,
                    );
                }
            }
        }
    }
}

#[test]
fn residues_become_digits() {
    for mut rng in seeds() {
        for (lane, bound) in LANES {
            for bits in lane.bits() / 2 + 1..=bound.ilog2() {
                let below = |bound| ntt_prime_below(bound, 2);
                let primes: Vec<u64> = std::iter::successors(below(1 << bits), |&p| below(p))
                    .take(rng.usize(1..=4))
                    .collect();
                let (q, earlier, offset) =
                    (BigModulus::new(primes[0]), &primes[1..], BigUint::from(rng.u128(..)));
                let peel = |x: BigInt, (&digit, &p): (&i128, &u64)| {
                    (x - digit) * BigInt::from(q.invert(&p.into()))
                };
                let digit = |x: &[i128]| {
                    x[1..].iter().zip(earlier).fold(x[0] + BigInt::from(offset.clone()), peel)
                };
                let ranges: Vec<_> = primes.iter().map(|&p| Range::below(p.into())).collect();
                check(
                    &q,
                    lane,
                    named(Primitive::Digit, |context| crt::digit(context, earlier, &offset)),
                    &ranges,
                    digit,
                    &mut rng,
                );
            }
        }
    }
}
