//! Number theory modulo a number of any width, for set-up work.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::number::{self, Modulus, WideModulus};

/// The limbs of the widest modulus.
pub(crate) const MOST_LIMBS: usize = 12;

/// Trial division by the numbers below this spares most candidates the full test.
const SIEVE: u64 = 256;

/// A q ≥ 2 of at most [`MOST_LIMBS`] limbs. Results are in [0, q).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BigModulus {
    value: BigUint,
    is_prime: bool,
}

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

/// The prime factors of `n` that are quick to find: for a word, all of them.
fn easy_factors(n: &BigUint) -> Vec<u64> {
    match u64::try_from(n) {
        Ok(word) => number::prime_factors(word),
        Err(_) => (2..SIEVE).filter(|&p| number::is_prime(p) && n % p == BigUint::ZERO).collect(),
    }
}

/// The nearest primes below and above `q` that are 1 modulo `order`, where there are any.
pub(crate) fn neighbours(q: &BigUint, order: u64) -> impl Iterator<Item = BigUint> {
    let (below, above) = ((q - 2u32) / order, (q + order - 1u32) / order);
    let prime = |k: BigUint| Some(k * order + 1u32).filter(is_prime);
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

/// The test is exact for a word, and Miller and Rabin's above.
fn is_prime(q: &BigUint) -> bool {
    match u64::try_from(q) {
        Ok(word) => number::is_prime(word),
        Err(_) => easy_factors(q).is_empty() && wide(q).is_some_and(|own| own.is_probably_prime()),
    }
}

impl BigModulus {
    pub(crate) fn new(q: impl Into<BigUint>) -> Self {
        let value = q.into();
        Self { is_prime: is_prime(&value), value }
    }

    pub(crate) fn value(&self) -> &BigUint {
        &self.value
    }

    pub(crate) fn is_prime(&self) -> bool {
        self.is_prime
    }

    pub(crate) fn is_odd(&self) -> bool {
        self.value.bit(0)
    }

    /// The k for which q is 2^k.
    pub(crate) fn exact_log(&self) -> Option<u32> {
        (self.value.count_ones() == 1).then(|| self.value.bits() as u32 - 1)
    }

    /// `None` if it is wider than a word.
    pub(crate) fn word(&self) -> Option<Modulus> {
        u64::try_from(&self.value).ok().map(Modulus)
    }

    pub(crate) fn minus_one(&self) -> BigUint {
        &self.value - 1u32
    }

    /// Those of a residue.
    pub(crate) fn limbs(&self) -> usize {
        self.minus_one().bits().div_ceil(64) as usize
    }

    /// Those of a composite q that are quick to find: for a word, all of them.
    pub(crate) fn easy_factors(&self) -> Vec<u64> {
        if self.is_prime { Vec::new() } else { easy_factors(&self.value) }
    }

    /// Every order that divides this has a default root. Without the factors of a wide composite,
    /// only 1 and −1 are known.
    pub(crate) fn greatest_order(&self) -> BigUint {
        match self.word() {
            _ if self.is_prime => self.minus_one(),
            Some(q) => number::greatest_order(q).into(),
            None => (1 + u32::from(self.is_odd())).into(),
        }
    }

    pub(crate) fn has_default_root(&self, order: u64) -> bool {
        self.greatest_order() % order == BigUint::ZERO
    }

    /// The exponent of the largest power of two that has a default root.
    pub(crate) fn twos(&self) -> u32 {
        self.greatest_order().trailing_zeros().unwrap_or(0) as u32
    }

    pub(crate) fn reduce(&self, x: &BigInt) -> BigUint {
        let q = BigInt::from(self.value.clone());
        ((x % &q + &q) % &q).into_parts().1
    }

    pub(crate) fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        a * b % &self.value
    }

    pub(crate) fn pow(&self, base: &BigUint, exponent: u64) -> BigUint {
        base.modpow(&exponent.into(), &self.value)
    }

    pub(crate) fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        (a + b) % &self.value
    }

    pub(crate) fn negate(&self, x: &BigUint) -> BigUint {
        (&self.value - x % &self.value) % &self.value
    }

    /// What `x` has in common with q: 1 if it is invertible.
    pub(crate) fn shared_factor(&self, x: &BigUint) -> BigUint {
        self.value.gcd(x)
    }

    /// 1/`x`, which must share no factor with q.
    pub(crate) fn invert(&self, x: &BigUint) -> BigUint {
        x.modinv(&self.value).expect("it is invertible")
    }

    /// `first`, `first`·`ratio`, and so on.
    pub(crate) fn powers(&self, first: BigUint, ratio: BigUint) -> impl Iterator<Item = BigUint> {
        std::iter::successors(Some(first), move |x| Some(self.mul(x, &ratio)))
    }

    /// The Montgomery form of 1: 2^(64·L) modulo q.
    pub(crate) fn radix(&self) -> BigUint {
        self.pow(&2u32.into(), 64 * self.limbs() as u64)
    }

    /// `x`, `x`², `x`⁴ and so on.
    pub(crate) fn squares(&self, x: &BigUint) -> impl Iterator<Item = BigUint> {
        std::iter::successors(Some(x.clone()), |x| Some(self.mul(x, x)))
    }

    /// The multiplicative order of the residue `x`, if that is a power of two of at most 2^63.
    pub(crate) fn two_power_order(&self, x: &BigUint) -> Option<u64> {
        self.squares(x).take(64).position(|x| x == 1u32.into()).map(|count| 1 << count)
    }

    /// Whether `x` has exactly this `order`.
    pub(crate) fn has_order(&self, x: &BigUint, order: u64) -> bool {
        let is_one = |exponent| self.pow(x, exponent) == 1u32.into();
        is_one(order) && !number::prime_factors(order).into_iter().any(|p| is_one(order / p))
    }

    /// For an `x` of this `order`: a lesser exponent, and the factor of q modulo which that power of
    /// `x` is already 1. There is none if `x` is principal.
    pub(crate) fn early_return(&self, x: &BigUint, order: u64) -> Option<(u64, BigUint)> {
        let shared = |exponent| {
            (exponent, self.shared_factor(&self.add(&self.pow(x, exponent), &self.minus_one())))
        };
        let mut all = number::prime_factors(order).into_iter().map(|p| shared(order / p));
        all.find(|(_, factor)| *factor != 1u32.into())
    }

    /// For a prime.
    pub(crate) fn default_generator(&self, order: u64) -> BigUint {
        // Only 2 has no Montgomery form.
        wide(&self.value).map_or(1, |q| number::default_generator(&q, order)).into()
    }

    /// `generator`^((p − 1)/`order`) modulo each prime factor p, for an `order` with a default root.
    pub(crate) fn root_from(&self, generator: &BigUint, order: u64) -> BigUint {
        match self.word() {
            Some(q) => number::generated_root(q, order, |_| to_word(generator)).into(),
            None => generator.modpow(&(self.minus_one() / order), &self.value),
        }
    }

    /// For an `order` that has one, or is 2.
    pub(crate) fn default_root(&self, order: u64) -> BigUint {
        match (order, self.word()) {
            (1, _) => 1u32.into(),
            (2, _) => self.minus_one(),
            (_, Some(q)) => number::default_root(q, order).into(),
            (_, None) => self.root_from(&self.default_generator(order), order),
        }
    }

    /// The least power of `root` that has the same `order`.
    pub(crate) fn smallest_root(&self, root: BigUint, order: u64) -> BigUint {
        let powers = (1..=order).zip(self.powers(root.clone(), root));
        let roots = powers.filter(|&(exponent, _)| number::gcd(order, exponent) == 1);
        roots.map(|(_, power)| power).min().expect("an order is at least 1")
    }

    /// A root of order 2^`bits` whose repeated squares lead to `root`, which has a lesser order
    /// only if q is prime.
    pub(crate) fn root_above(&self, root: &BigUint, bits: u32) -> BigUint {
        let order = self.two_power_order(root).expect("a root's order is a power of two");
        if order == 1 << bits {
            return root.clone();
        }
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

impl fmt::Display for BigModulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_agree_with_a_search() {
        let q = BigModulus::new(769u32);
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
                assert!(neighbours(&q.into(), order).map(|p| to_word(&p)).eq(searched), "{q}");
            }
        }
    }
}
