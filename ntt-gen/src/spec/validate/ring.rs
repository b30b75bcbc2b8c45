//! Checks that q, n, the variant and the layers make a ring that has a transform.

use num_bigint::BigInt;

use crate::Variant;
use crate::number::{is_prime, ntt_prime_above, ntt_prime_below, prime_factors};
use crate::spec::draft::{Layers, Located};
use crate::spec::error::Fault;
use crate::spec::preset::Preset;
use crate::spec::vocabulary::Vocabulary;
use crate::spec::wording::{echo, one_of};

const MAX_LOG_N: u32 = 17;
const MAX_N: u64 = 1 << MAX_LOG_N;

/// Up to these limits a value is "not supported yet". Beyond them it is out of range.
const PLANNED_MAX_LOG_N: u32 = 28;
const PLANNED_MAX_Q_BITS: u64 = 768;

/// A power of two n, and a prime q with the root that `layers` layers of `variant` need.
#[derive(Clone, Copy)]
pub(super) struct Ring {
    pub(super) q: u64,
    pub(super) n: u64,
    pub(super) variant: Variant,
    pub(super) layers: u32,
}

impl Ring {
    pub(super) fn new(
        q: &Located<BigInt>,
        n: &Located<BigInt>,
        variant: Variant,
        layers: Option<&Located<Layers>>,
    ) -> Result<Self, Fault> {
        let (modulus, length) = (word_modulus(q)?, power_of_two_length(n)?);
        let count = layer_count(layers, Located { value: length, site: n.site })?;
        let ring = Self { q: modulus, n: length, variant, layers: count };
        if !is_prime(ring.q) {
            return Err(q.site.fault(ring.explain_composite()));
        }
        if !ring.has_root() {
            return Err(match layers {
                // A shorter length would still ask for this many layers.
                Some(layers) => layers.site.fault(ring.explain_missing_root([ring.fewer_layers()])),
                None => {
                    let fixes = [ring.standard(), ring.fewer_layers(), Some(ring.shorter())];
                    n.site.fault(ring.explain_missing_root(fixes))
                }
            });
        }
        Ok(ring)
    }

    pub(super) fn root_order(self) -> u64 {
        self.variant.root_order(1 << self.layers)
    }

    /// The clause that tells the user which root to look for.
    pub(super) fn requirement(self) -> String {
        let (variant, n, order) = (self.variant.word(), self.n, self.root_order());
        let layers = match self.layers {
            complete if complete == n.ilog2() => String::new(),
            1 => " with 1 layer".to_owned(),
            layers => format!(" with {layers} layers"),
        };
        format!("a {variant} transform of length {n}{layers} needs a root of order {order}")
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

    fn explain_missing_root(self, keeping_q: impl IntoIterator<Item = Option<String>>) -> String {
        let fixes: Vec<_> = keeping_q.into_iter().flatten().chain([self.nearby_primes()]).collect();
        format!(
            "{}, and q = {} has none because {} does not divide q - 1: use {} \
             (`multiply_only`, which needs no root, is not supported yet)",
            self.requirement(),
            self.q,
            self.root_order(),
            fixes.join(", or "),
        )
    }

    /// The most layers, short of those asked for, that q has a root for.
    fn most_layers(self) -> Option<u32> {
        (0..self.layers).rev().find(|&layers| Self { layers, ..self }.has_root())
    }

    /// Whoever asks for the ring of ML-KEM most likely wants its root and order too.
    fn standard(self) -> Option<String> {
        let preset = Preset::MlKem;
        ((self.q, self.n, self.variant) == (preset.q(), preset.n(), Preset::VARIANT))
            .then(|| format!("`{}` for the transform of FIPS 203", preset.word()))
    }

    fn fewer_layers(self) -> Option<String> {
        // No layers at all would be no transform.
        let layers = self.most_layers().filter(|&layers| layers > 0)?;
        Some(format!("`layers = {layers}` for an incomplete transform"))
    }

    fn shorter(self) -> String {
        match self.most_layers() {
            Some(log_n) => {
                format!("`n = {}`, the largest power of two that this q allows", 1 << log_n)
            }
            None => "`n = 1, cyclic`, which is all that this q allows".to_owned(),
        }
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

fn layer_count(layers: Option<&Located<Layers>>, n: Located<u64>) -> Result<u32, Fault> {
    let (length, complete) = (n.value, n.value.ilog2());
    let Some(layers) = layers else { return Ok(complete) };
    match layers.value {
        Layers::Given(ref given) => {
            u32::try_from(given).ok().filter(|&count| count <= complete).ok_or_else(|| {
                layers.site.fault(format!(
                    "layers = {} is out of range for n = {length}: use 0 to {complete}, where \
                     `layers = {complete}` is the complete transform",
                    echo(given),
                ))
            })
        }
        Layers::OfPreset(_, count) if count <= complete => Ok(count),
        Layers::OfPreset(preset, count) => Err(n.site.fault(format!(
            "n = {length} is too short for the {count} layers of `{}`: use `n = {}` or longer, or \
             add `layers = {complete}` and choose the root",
            preset.word(),
            1 << count,
        ))),
    }
}
