//! Number theory modulo a prime of any width, for set-up work.

use std::fmt;

use num_bigint::{BigInt, BigUint};

use crate::number::{self, Modulus, WideModulus};

/// The limbs of the widest modulus.
pub(crate) const MOST_LIMBS: usize = 12;

/// Trial division by the numbers below this spares most candidates the full test.
const SIEVE: u64 = 256;

/// A prime of at most [`MOST_LIMBS`] limbs. Results are in [0, q).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Prime(BigUint);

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

/// A prime that divides the composite `n`, if one is quick to find.
pub(crate) fn easy_factor(n: &BigUint) -> Option<u64> {
    match u64::try_from(n) {
        Ok(word) => number::prime_factors(word).first().copied(),
        Err(_) => (2..SIEVE).find(|&divisor| n % divisor == BigUint::ZERO),
    }
}

/// The nearest primes below and above `q` that are 1 modulo `order`, where there are any.
pub(crate) fn neighbours(q: &BigUint, order: u64) -> impl Iterator<Item = Prime> {
    let (below, above) = ((q - 2u32) / order, (q + order - 1u32) / order);
    let prime = |k: BigUint| Prime::new(k * order + 1u32);
    let downward = std::iter::successors(Some(below), |k| (k.bits() > 1).then(|| k - 1u32));
    // A word stays a word, and so keeps its `Elem`.
    let bits = if q.bits() <= 64 { 64 } else { 64 * MOST_LIMBS as u64 };
    let upward = std::iter::successors(Some(above), |k| Some(k + 1u32));
    let mut upward = upward.take_while(|k| (k * order).bits() <= bits);
    [downward.into_iter().find_map(prime), upward.find_map(prime)].into_iter().flatten()
}

fn wide(q: &BigUint) -> Option<WideModulus<MOST_LIMBS>> {
    WideModulus::new(to_limbs(q, MOST_LIMBS).try_into().ok()?)
}

impl Prime {
    /// `None` for a composite. The test is exact for a word, and Miller and Rabin's above.
    pub(crate) fn new(q: BigUint) -> Option<Self> {
        let is_prime = match u64::try_from(&q) {
            Ok(word) => number::is_prime(word),
            Err(_) => easy_factor(&q).is_none() && wide(&q)?.is_probably_prime(),
        };
        is_prime.then_some(Self(q))
    }

    pub(crate) fn value(&self) -> &BigUint {
        &self.0
    }

    /// `None` if it is wider than a word.
    pub(crate) fn word(&self) -> Option<Modulus> {
        u64::try_from(&self.0).ok().map(Modulus)
    }

    pub(crate) fn limbs(&self) -> usize {
        self.0.bits().div_ceil(64) as usize
    }

    /// The exponent of the largest power of two that divides q − 1.
    pub(crate) fn twos(&self) -> u32 {
        (&self.0 - 1u32).trailing_zeros().unwrap_or(0) as u32
    }

    pub(crate) fn reduce(&self, x: &BigInt) -> BigUint {
        let q = BigInt::from(self.0.clone());
        ((x % &q + &q) % &q).into_parts().1
    }

    pub(crate) fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        a * b % &self.0
    }

    pub(crate) fn pow(&self, base: &BigUint, exponent: u64) -> BigUint {
        base.modpow(&exponent.into(), &self.0)
    }

    /// 1/`x`, which must not be a multiple of q.
    pub(crate) fn invert(&self, x: &BigUint) -> BigUint {
        x.modinv(&self.0).expect("every other residue of a prime has an inverse")
    }

    /// `x`, `x`², `x`⁴ and so on.
    pub(crate) fn squares(&self, x: &BigUint) -> impl Iterator<Item = BigUint> {
        std::iter::successors(Some(x.clone()), |x| Some(self.mul(x, x)))
    }

    /// The multiplicative order of the residue `x`, if that is a power of two of at most 2^63.
    pub(crate) fn two_power_order(&self, x: &BigUint) -> Option<u64> {
        self.squares(x).take(64).position(|x| x == 1u32.into()).map(|count| 1 << count)
    }

    pub(crate) fn default_generator(&self) -> BigUint {
        // Only 2 has no Montgomery form.
        wide(&self.0).map_or(1, |q| number::default_generator(&q)).into()
    }

    /// `generator`^((q − 1)/`order`), where `order` divides q − 1.
    pub(crate) fn root_from(&self, generator: &BigUint, order: u64) -> BigUint {
        generator.modpow(&((&self.0 - 1u32) / order), &self.0)
    }

    pub(crate) fn default_root(&self, order: u64) -> BigUint {
        self.root_from(&self.default_generator(), order)
    }

    /// The least element with the same power-of-two `order` as `root`: one of its odd powers.
    pub(crate) fn smallest_root(&self, root: BigUint, order: u64) -> BigUint {
        let square = self.mul(&root, &root);
        let odd_powers = std::iter::successors(Some(root), |x| Some(self.mul(x, &square)));
        odd_powers.take(order.div_ceil(2) as usize).min().expect("an order is at least 1")
    }

    /// A root of order 2^`bits` whose repeated squares lead to `root`, which has a lesser order.
    pub(crate) fn root_above(&self, root: &BigUint, bits: u32) -> BigUint {
        let order = self.two_power_order(root).expect("a root's order is a power of two");
        let any = self.default_root(1 << bits);
        let base = self.pow(&any, (1 << bits) / order);
        // The logarithm of `root` is odd, and each higher bit shows in one of its squares.
        let mut logarithm = 1;
        for bit in 1..order.ilog2() {
            let cofactor = order >> (bit + 1);
            if self.pow(&base, logarithm * cofactor) != self.pow(root, cofactor) {
                logarithm += 1 << bit;
            }
        }
        self.pow(&any, logarithm)
    }
}

impl fmt::Display for Prime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_agree_with_a_search() {
        let q = Prime::new(769u32.into()).unwrap();
        let residues = || (1..769u32).map(BigUint::from);
        for x in residues() {
            let order = number::order(Modulus(769), to_word(&x));
            assert_eq!(q.two_power_order(&x), order.is_power_of_two().then_some(order));
            if order.is_power_of_two() {
                let above = q.root_above(&x, 8);
                assert_eq!(q.two_power_order(&above), Some(256));
                assert_eq!(q.pow(&above, 256 / order), x);
                let least = residues().find(|y| q.two_power_order(y) == Some(order));
                assert_eq!(Some(q.smallest_root(x, order)), least);
            }
        }
    }

    #[test]
    fn neighbours_agree_with_a_search() {
        for order in [1, 2, 16, 64] {
            let suits = |&p: &u64| number::is_prime(p) && (p - 1).is_multiple_of(order);
            for q in 2..300 {
                let searched = [(0..q).rfind(suits), (q + 1..).find(suits)].into_iter().flatten();
                assert!(neighbours(&q.into(), order).map(|p| to_word(&p.0)).eq(searched), "{q}");
            }
        }
    }
}
