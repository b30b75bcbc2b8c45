//! Checks that q, n and the variant make a ring that has a transform.

use num_bigint::BigInt;

use crate::Variant;
use crate::number::{is_prime, ntt_prime_above, ntt_prime_below, prime_factors};
use crate::spec::draft::Located;
use crate::spec::error::Fault;
use crate::spec::vocabulary::Vocabulary;
use crate::spec::wording::{echo, one_of};

const MAX_LOG_N: u32 = 16;
const MAX_N: u64 = 1 << MAX_LOG_N;

/// Up to these limits a value is "not supported yet". Beyond them it is out of range.
const PLANNED_MAX_LOG_N: u32 = 28;
const PLANNED_MAX_Q_BITS: u64 = 768;

/// A prime q, and a power of two n for which q has the root that `variant` needs.
#[derive(Clone, Copy)]
pub(super) struct Ring {
    pub(super) q: u64,
    pub(super) n: u64,
    pub(super) variant: Variant,
}

impl Ring {
    pub(super) fn new(
        q: &Located<BigInt>,
        n: &Located<BigInt>,
        variant: Variant,
    ) -> Result<Self, Fault> {
        let ring = Self { q: word_modulus(q)?, n: power_of_two_length(n)?, variant };
        if !is_prime(ring.q) {
            return Err(q.site.fault(ring.explain_composite()));
        }
        if !ring.has_root() {
            return Err(n.site.fault(ring.explain_missing_root()));
        }
        Ok(ring)
    }

    pub(super) fn root_order(self) -> u64 {
        self.variant.root_order(self.n)
    }

    /// The clause that tells the user which root to look for.
    pub(super) fn requirement(self) -> String {
        let (variant, n, order) = (self.variant.word(), self.n, self.root_order());
        format!("a {variant} transform of length {n} needs a root of order {order}")
    }

    fn has_root(self) -> bool {
        (self.q - 1).is_multiple_of(self.root_order())
    }

    fn explain_composite(self) -> String {
        format!(
            "q = {} is not prime ({} divides it), and a composite modulus is not supported yet: \
             use {}",
            self.q,
            prime_factors(self.q)[0],
            self.nearby_primes(),
        )
    }

    fn explain_missing_root(self) -> String {
        let mut shorter = (0..self.n.ilog2()).rev().map(|log_n| Self { n: 1 << log_n, ..self });
        let keeping_q = match shorter.find(|ring| ring.has_root()) {
            Some(ring) => format!("`n = {}`, the largest power of two that this q allows", ring.n),
            None => "`n = 1, cyclic`, which is all that this q allows".to_owned(),
        };
        format!(
            "{}, and q = {} has none because {} does not divide q - 1: use {keeping_q}, or {} \
             (`multiply_only`, which needs no root, is not supported yet)",
            self.requirement(),
            self.q,
            self.root_order(),
            self.nearby_primes(),
        )
    }

    fn nearby_primes(self) -> String {
        let (q, order) = (self.q, self.root_order());
        let primes = [ntt_prime_below(q, order), ntt_prime_above(q, order)].into_iter().flatten();
        format!("a nearby prime that works, {}", one_of(primes.map(|p| format!("q = {p}"))))
    }
}

fn word_modulus(q: &Located<BigInt>) -> Result<u64, Fault> {
    let problem = match u64::try_from(&q.value) {
        Ok(word @ 2..) => return Ok(word),
        _ if q.value < BigInt::from(2) => "too small",
        _ if q.value.bits() > PLANNED_MAX_Q_BITS => "too large",
        _ => "wider than 64 bits, which is not supported yet",
    };
    Err(q.site.fault(format!("q = {} is {problem}: use a prime below 2^64", echo(&q.value))))
}

fn power_of_two_length(n: &Located<BigInt>) -> Result<u64, Fault> {
    let any_length = format!("a power of two from 1 to 2^{MAX_LOG_N}");
    let (problem, fix) = match u64::try_from(&n.value) {
        Ok(length @ 1..=MAX_N) if length.is_power_of_two() => return Ok(length),
        Ok(length @ 1..=MAX_N) => {
            let above = length.next_power_of_two();
            let neighbours = one_of([above / 2, above].map(|n| format!("n = {n}")));
            ("not a power of two, and other lengths are not supported yet", neighbours)
        }
        _ if n.value < BigInt::from(1) => ("too small", any_length),
        Ok(length) if length <= 1 << PLANNED_MAX_LOG_N => ("not supported yet", any_length),
        _ => ("too large", any_length),
    };
    Err(n.site.fault(format!("n = {} is {problem}: use {fix}", echo(&n.value))))
}
