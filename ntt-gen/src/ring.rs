//! The ring's twiddles, in the order that the butterflies meet them.
//!
//! The forward transform splits a residue modulo x^2k − w² into the residues modulo x^k − w and
//! x^k + w, and stores them in that order. So after `depth` layers there are 2^depth blocks, and
//! the w of each has its block number, bit-reversed, in the exponent.

use crate::number::{Modulus, bit_reverse, default_root};
use crate::{Order, Spec, Variant};

/// Which way a butterfly runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Direction {
    /// Cooley-Tukey: (x, y) to (x + wy, x − wy).
    Forward,
    /// Gentleman-Sande: (x, y) to (x + y, (x − y)/w).
    Inverse,
}

pub(crate) struct Ring {
    pub(crate) q: Modulus,
    pub(crate) log_n: u32,
    /// There are 2^layers blocks on the transformed side.
    pub(crate) layers: u32,
    variant: Variant,
    /// Every power of the root.
    powers: Vec<u64>,
}

impl Ring {
    pub(crate) fn new(spec: &Spec) -> Self {
        Self::with_root(spec, spec.layers, spec.root)
    }

    /// The same ring split further. Only its products are the same as the spec's.
    pub(crate) fn with_layers(spec: &Spec, layers: u32) -> Self {
        Self::with_root(
            spec,
            layers,
            default_root(Modulus(spec.q), spec.variant.root_order(1 << layers)),
        )
    }

    /// The most layers that q has a root for.
    pub(crate) fn most_layers(spec: &Spec) -> u32 {
        let twos = (spec.q - 1).trailing_zeros() - spec.variant.root_order(1).ilog2();
        twos.min(spec.n.ilog2())
    }

    fn with_root(spec: &Spec, layers: u32, root: u64) -> Self {
        let q = Modulus(spec.q);
        let powers = std::iter::successors(Some(1), |&x| Some(q.mul(x, root)));
        let powers = powers.take(spec.variant.root_order(1 << layers) as usize).collect();
        Self { q, log_n: spec.n.ilog2(), layers, variant: spec.variant, powers }
    }

    /// The log of the number of coefficients in a block of the transformed side.
    pub(crate) fn block_bits(&self) -> u32 {
        self.log_n - self.layers
    }

    /// The r for which `block` of the transformed side is a residue modulo x^d − r.
    pub(crate) fn block_root(&self, order: Order, block: usize) -> u64 {
        let k = if order == Order::Natural { block } else { bit_reverse(block, self.layers) };
        self.powers[if self.variant == Variant::Cyclic { k } else { 2 * k + 1 }]
    }

    pub(crate) fn n(&self) -> usize {
        1 << self.log_n
    }

    /// What the butterflies of `block` multiply by, after `depth` layers.
    pub(crate) fn twiddle(&self, direction: Direction, depth: u32, block: usize) -> u64 {
        let exponent = match self.variant {
            Variant::Cyclic => bit_reverse(block, self.layers - 1),
            Variant::Negacyclic => bit_reverse((1 << depth) + block, self.layers),
        };
        match direction {
            Direction::Forward => self.powers[exponent],
            Direction::Inverse => self.powers[(self.powers.len() - exponent) % self.powers.len()],
        }
    }

    /// Each inverse layer doubles its results; this undoes them all.
    pub(crate) fn inverse_scale(&self) -> u64 {
        self.q.invert(1 << self.layers)
    }
}
