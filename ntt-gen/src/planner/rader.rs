//! The tables of Rader's algorithm, which computes a transform of a prime length as a cyclic
//! convolution that is one shorter. `ntt_ir::schedule::rader` has the derivation, and runs its steps.

use std::iter::successors;

use ntt_ir::plan::RaderTables;
use ntt_ir::schedule::rader::ROW;
use ntt_spec::Spec;
use ntt_spec::number::big::BigModulus;
use num_bigint::BigUint;

use super::Strategy;

/// The most bytes in one table. Bluestein's algorithm serves a longer prime, as it stores only a row.
const TABLE_BYTES: usize = 512 << 10;

/// The powers of the least generator modulo `length`, if that is a prime which suits the algorithm.
pub(super) fn order(spec: &Spec, length: usize) -> Option<Vec<usize>> {
    // A power of two needs no padding, which halves the product. Otherwise it only saves the products
    // by chirps, and those cost more than its permutations only in 64-bit lanes.
    let is_quicker = (length - 1).is_power_of_two()
        || (Strategy(spec).lane_bytes() == Some(8) && length > 2 * ROW);
    // Its smaller scratch would change which functions `no_alloc` leaves in a kernel.
    let is_wanted = is_quicker
        && !spec.no_alloc
        && u16::try_from(length - 2).is_ok()
        && (length - 1) * spec.elem_bytes() <= TABLE_BYTES
        && BigModulus::new(length as u64).is_prime();
    let powers = |base: usize| {
        let next = |&power: &usize| Some((power as u64 * base as u64 % length as u64) as usize);
        successors(Some(1), |power| next(power).filter(|&next| next != 1)).collect::<Vec<_>>()
    };
    (2..length).filter(|_| is_wanted).map(powers).find(|powers| powers.len() == length - 1)
}

/// The tables of the transform at the points `first`·`ratio`^j, and those of its inverse.
pub(super) fn tables(
    q: &BigModulus,
    order: &[usize],
    first: &BigUint,
    ratio: &BigUint,
) -> [RaderTables; 2] {
    let (length, one) = (order.len() + 1, BigUint::from(1u32));
    let inverse_order: Vec<_> = [1].into_iter().chain(order[1..].iter().rev().copied()).collect();
    let powers = |scale: &BigUint, base: &BigUint, exponents: &[usize]| {
        let powers: Vec<_> = q.powers(scale.clone(), base.clone()).take(length).collect();
        exponents.iter().map(|&exponent| powers[exponent].clone()).collect::<Vec<_>>()
    };
    let shifts = |shift: &BigUint, exponents: &[usize]| {
        let mut factors = if *shift == one { Vec::new() } else { powers(&one, shift, exponents) };
        factors.resize(factors.len().next_multiple_of(ROW), BigUint::ZERO);
        factors
    };
    let scale = q.invert(&length.into());
    [
        RaderTables {
            operand: powers(&one, ratio, &inverse_order),
            before: shifts(first, order),
            after: Vec::new(),
            scale: one.clone(),
        },
        RaderTables {
            operand: powers(&scale, &q.invert(ratio), &inverse_order),
            before: Vec::new(),
            after: shifts(&q.invert(first), &inverse_order),
            scale,
        },
    ]
}
