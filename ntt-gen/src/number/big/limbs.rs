//! Between numbers and their 64-bit limbs.

use num_bigint::BigUint;

/// The limbs of the widest modulus.
pub(crate) const MOST_LIMBS: usize = 12;

/// The number whose limbs these are, least significant first.
pub(crate) fn from_limbs(limbs: &[u64]) -> BigUint {
    limbs.iter().rev().fold(BigUint::ZERO, |upper, &limb| (upper << 64u32) + limb)
}

/// `value`, which must fit, in exactly `count` limbs.
pub(crate) fn to_limbs(value: &BigUint, count: usize) -> Vec<u64> {
    let mut limbs = value.to_u64_digits();
    assert!(limbs.len() <= count, "{value} does not fit {count} limbs");
    limbs.resize(count, 0);
    limbs
}

/// `value`, which must fit, as a word.
pub(crate) fn to_word(value: &BigUint) -> u64 {
    to_limbs(value, 1)[0]
}
