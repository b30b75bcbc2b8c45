//! The rule that picks a root of unity. Users' stored data depends on it, so it never changes.

use super::{Modulus, WideModulus, least_primitive_root, widen};

/// The root of this `order`, which must divide q − 1, for a prime of one word.
pub(crate) fn default_root(q: Modulus, order: u64) -> u64 {
    q.pow(least_primitive_root(q), (q.0 - 1) / order)
}

/// The scalar field of BN254, least significant limb first.
pub(crate) const BN254: [u64; 4] =
    [0x43e1_f593_f000_0001, 0x2833_e848_79b9_7091, 0xb850_45b6_8181_585d, 0x3064_4e72_e131_a029];

/// The scalar field of BLS12-381.
pub(crate) const BLS12_381: [u64; 4] =
    [0xffff_ffff_0000_0001, 0x53bd_a402_fffe_5bfe, 0x3339_d808_09a1_d805, 0x73ed_a753_299d_7d48];

/// The generator of the default roots of a prime of any width.
///
/// Above one word, q − 1 may be too hard to factor. The least g that gives a root of order 2^k is
/// the least that is no square; the two named fields keep the generators that arkworks has.
pub(crate) fn default_generator<const L: usize>(q: &WideModulus<L>) -> u64 {
    let length = q.q.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1);
    match &q.q[..length] {
        &[word] => least_primitive_root(Modulus(word)),
        limbs if limbs == BN254 => 5,
        limbs if limbs == BLS12_381 => 7,
        _ => (2..)
            .find(|&g| q.cofactor_power(widen(g), 1) == q.minus_one())
            .expect("half of a prime's residues are no squares"),
    }
}
