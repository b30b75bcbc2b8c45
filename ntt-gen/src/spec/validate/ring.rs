//! Checks that q, n, the variant and the layers make a ring that has a transform.

use num_bigint::{BigInt, BigUint};

use crate::Variant;
use crate::prime::{MOST_LIMBS, Prime, easy_factor, neighbours};
use crate::spec::draft::{Layers, Located};
use crate::spec::error::Fault;
use crate::spec::preset::Preset;
use crate::spec::vocabulary::Vocabulary;
use crate::spec::wording::{abridged, echo, one_of};

const MAX_LOG_N: u32 = 28;
const MAX_N: u64 = 1 << MAX_LOG_N;
const MAX_Q_BITS: u64 = 64 * MOST_LIMBS as u64;

/// A power of two n, and a prime q with the root that `layers` layers of `variant` need.
pub(super) struct Ring {
    pub(super) q: Prime,
    pub(super) n: u64,
    pub(super) is_family: bool,
    pub(super) variant: Variant,
    pub(super) layers: u32,
}

impl Ring {
    pub(super) fn new(
        q: &Located<BigInt>,
        n: &Located<BigInt>,
        is_family: bool,
        variant: Variant,
        layers: Option<&Located<Layers>>,
    ) -> Result<Self, Fault> {
        let (modulus, length) = (modulus_in_range(q)?, power_of_two_length(n, is_family)?);
        let count = layer_count(layers, Located { value: length, site: n.site })?;
        if let Some(layers) = layers.filter(|_| is_family) {
            let fix = "give one length, or leave out `layers` and any preset that sets it";
            return Err(layers.site.fault(format!("a family's transforms are complete: {fix}")));
        }
        let Some(prime) = Prime::new(modulus.clone()) else {
            return Err(q.site.fault(explain_composite(&modulus, variant.root_order(1 << count))));
        };
        let ring = Self { q: prime, n: length, is_family, variant, layers: count };
        if !ring.has_root(count) {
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

    pub(super) fn root_order(&self) -> u64 {
        self.variant.root_order(1 << self.layers)
    }

    /// The clause that tells the user which root to look for.
    pub(super) fn requirement(&self) -> String {
        let (variant, n, order) = (self.variant.word(), self.n, self.root_order());
        let layers = match self.layers {
            complete if complete == n.ilog2() => String::new(),
            1 => " with 1 layer".to_owned(),
            layers => format!(" with {layers} layers"),
        };
        format!("a {variant} transform of length {n}{layers} needs a root of order {order}")
    }

    fn has_root(&self, layers: u32) -> bool {
        self.variant.root_order(1 << layers).ilog2() <= self.q.twos()
    }

    fn explain_missing_root(&self, keeping_q: impl IntoIterator<Item = Option<String>>) -> String {
        let nearby = nearby_primes(self.q.value(), self.root_order());
        let fixes: Vec<_> = keeping_q.into_iter().flatten().chain([nearby]).collect();
        format!(
            "{}, and q = {} has none because {} does not divide q - 1: use {} \
             (`multiply_only`, which needs no root, is not supported yet)",
            self.requirement(),
            abridged(&self.q),
            self.root_order(),
            fixes.join(", or "),
        )
    }

    /// The most layers, short of those asked for, that q has a root for.
    fn most_layers(&self) -> Option<u32> {
        (0..self.layers).rev().find(|&layers| self.has_root(layers))
    }

    /// Whoever asks for the ring of ML-KEM most likely wants its root and order too.
    fn standard(&self) -> Option<String> {
        let preset = Preset::MlKem;
        let own = (self.q.word()?.0, self.n, self.variant);
        (own == (preset.q(), preset.n(), Preset::VARIANT) && !self.is_family)
            .then(|| format!("`{}` for the transform of FIPS 203", preset.word()))
    }

    fn fewer_layers(&self) -> Option<String> {
        // No layers at all would be no transform.
        let layers = self.most_layers().filter(|&layers| layers > 0 && !self.is_family)?;
        Some(format!("`layers = {layers}` for an incomplete transform"))
    }

    fn shorter(&self) -> String {
        match self.most_layers() {
            Some(log_n) => {
                let entry = length_entry(1 << log_n, self.is_family);
                format!("`{entry}`, the largest power of two that this q allows")
            }
            None => "`n = 1, cyclic`, which is all that this q allows".to_owned(),
        }
    }
}

fn explain_composite(q: &BigUint, order: u64) -> String {
    let witness =
        easy_factor(q).map(|factor| format!(" ({factor} divides it)")).unwrap_or_default();
    format!(
        "q = {} is not prime{witness}, and a composite modulus is not supported yet: use {}",
        abridged(q),
        nearby_primes(q, order),
    )
}

fn nearby_primes(q: &BigUint, order: u64) -> String {
    // A wide prime is too long to spell out.
    let entry = |p: Prime| match p.value() {
        p if q.bits() <= 96 => format!("q = {p}"),
        p if p < q => format!("q - {}", q - p),
        p => format!("q + {}", p - q),
    };
    format!("a nearby prime that works, {}", one_of(neighbours(q, order).map(entry)))
}

fn modulus_in_range(q: &Located<BigInt>) -> Result<BigUint, Fault> {
    let problem = match q.value.to_biguint() {
        Some(value) if value.bits() > MAX_Q_BITS => "too large",
        Some(value) if value.bits() > 1 => return Ok(value),
        _ => "too small",
    };
    let q_text = echo(&q.value);
    Err(q.site.fault(format!("q = {q_text} is {problem}: use a prime below 2^{MAX_Q_BITS}")))
}

fn length_entry(n: u64, is_family: bool) -> String {
    format!("n = {}{n}", if is_family { "..=" } else { "" })
}

fn power_of_two_length(n: &Located<BigInt>, is_family: bool) -> Result<u64, Fault> {
    let any_length = format!("a power of two from 1 to 2^{MAX_LOG_N}");
    let (problem, fix) = match u64::try_from(&n.value) {
        Ok(length @ 1..=MAX_N) if length.is_power_of_two() => return Ok(length),
        Ok(length @ 1..=MAX_N) => {
            let above = length.next_power_of_two();
            let neighbours = one_of([above / 2, above].map(|n| length_entry(n, is_family)));
            ("not a power of two, and other lengths are not supported yet", neighbours)
        }
        _ if n.value < BigInt::from(1) => ("too small", any_length),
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
