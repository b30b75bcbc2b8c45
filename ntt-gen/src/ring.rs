//! The ring's twiddles, in the order that the butterflies meet them.
//!
//! The forward transform splits a residue modulo x^2k − w² into the residues modulo x^k − w and
//! x^k + w, and stores them in that order. So after `depth` layers there are 2^depth blocks, and
//! the w of each has its block number, bit-reversed, in the exponent.

use crate::number::{Modulus, bit_reverse};
use crate::{Spec, Variant};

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
    variant: Variant,
    /// Every power of the root.
    powers: Vec<u64>,
}

impl Ring {
    pub(crate) fn new(spec: &Spec) -> Self {
        let q = Modulus(spec.q);
        let order = spec.variant.root_order(spec.n as u64) as usize;
        let powers = std::iter::successors(Some(1), |&x| Some(q.mul(x, spec.root)));
        let powers = powers.take(order).collect();
        Self { q, log_n: spec.n.ilog2(), variant: spec.variant, powers }
    }

    pub(crate) fn n(&self) -> usize {
        1 << self.log_n
    }

    /// What the butterflies of `block` multiply by, after `depth` layers.
    pub(crate) fn twiddle(&self, direction: Direction, depth: u32, block: usize) -> u64 {
        let exponent = match self.variant {
            Variant::Cyclic => bit_reverse(block, self.log_n - 1),
            Variant::Negacyclic => bit_reverse((1 << depth) + block, self.log_n),
        };
        match direction {
            Direction::Forward => self.powers[exponent],
            Direction::Inverse => self.powers[(self.powers.len() - exponent) % self.powers.len()],
        }
    }

    /// Each inverse layer doubles its results; this undoes them all.
    pub(crate) fn inverse_scale(&self) -> u64 {
        self.q.invert(self.n() as u64)
    }
}
