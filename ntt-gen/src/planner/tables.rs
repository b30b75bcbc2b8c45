//! The tables from which a schedule computes its twiddles. See `ntt_ir::schedule::roots`.

use ntt_ir::plan::{Roots, Tables};
use ntt_ir::schedule::roots::WINDOW_BITS;
use ntt_spec::Spec;
use ntt_spec::number::big::to_limbs;
use num_bigint::BigUint;

use super::Strategy;

/// Builds the tables from the schedule's `root`.
pub(super) fn new(spec: &Spec, root: &BigUint, row: usize) -> Tables {
    let (q, strategy) = (&spec.q, Strategy(spec));
    // A wide modulus stores its factors in Montgomery form. A word modulus stores plain residues,
    // because its back ends share the tables but differ in their representations.
    let one = if q.limbs() > 1 { q.montgomery_one() } else { 1u32.into() };
    let powers = |ratio: BigUint, count| -> Vec<u64> {
        let factors = q.powers(one.clone(), ratio);
        factors.take(count).flat_map(|factor| to_limbs(&factor, q.limbs())).collect()
    };
    let bits = strategy.order_bits();
    let roots = |root: &BigUint, shift: &BigUint| {
        // Point 2^i has order 2^(i + 1). The zeros pad the last windows, and are never used.
        let mut of_bit: Vec<_> = q.squares(root).take(bits as usize).collect();
        of_bit.reverse();
        of_bit.resize((bits + WINDOW_BITS) as usize, BigUint::ZERO);
        let window = |bits: &[BigUint]| {
            bits.iter().fold(vec![1u32.into()], |points: Vec<BigUint>, bit| {
                let with_bit: Vec<_> = points.iter().map(|point| q.mul(point, bit)).collect();
                [points, with_bit].concat()
            })
        };
        let points = of_bit.windows(WINDOW_BITS as usize).flat_map(window);
        let squarings = if spec.has_coset() { (spec.n * row).ilog2() + 1 } else { 0 };
        Roots {
            points: points.flat_map(|point| powers(point, row)).collect(),
            shifts: q
                .squares(shift)
                .take(squarings as usize)
                .flat_map(|square| powers(square, row))
                .collect(),
        }
    };
    let shift = q.pow(&spec.coset, (spec.n >> spec.n.trailing_zeros()) as u64);
    Tables {
        forward: roots(root, &shift),
        inverse: match spec.needs_inverse() {
            true => roots(&q.invert(root), &q.invert(&shift)),
            false => Roots::default(),
        },
        halves: powers((q.value() + 1u32) / 2u32, bits as usize + 1),
        r_squared: to_limbs(&q.mul(&one, &one), q.limbs()),
    }
}
