//! Modular arithmetic on several limbs, by Montgomery's method with R = 2^(64·L).
//!
//! Every result is in [0, q), so there are no ranges to follow and any odd q works.

mod ifma;
mod weighted;
mod words;

pub(crate) use weighted::WeightedSum;

use crate::Backend;
use crate::ir::LimbRoutine;
use crate::number::big::BigModulus;

/// What one back end computes with: see `schedule::wide::Vectors`.
pub(crate) struct LimbArithmetic {
    pub(crate) backend: Backend,
    pub(crate) lanes: usize,
    pub(crate) limbs: usize,
    pub(crate) limb_bits: u32,
    pub(crate) butterfly: LimbRoutine,
    pub(crate) scale: LimbRoutine,
    /// `None` where the limbs are an element's own words.
    pub(crate) packing: Option<Packing>,
}

/// Between an element's words and the limbs.
pub(crate) struct Packing {
    pub(crate) unpack: LimbRoutine,
    pub(crate) unpack_factor: LimbRoutine,
    pub(crate) pack: LimbRoutine,
}

impl LimbArithmetic {
    /// `None` if `backend` has nothing to multiply wide numbers faster with.
    pub(crate) fn new(backend: Backend, q: &BigModulus) -> Option<Self> {
        match backend {
            Backend::Portable => Some(words::arithmetic(q)),
            Backend::Avx512Ifma => Some(ifma::arithmetic(q)),
            Backend::Avx2 | Backend::Avx512 | Backend::Neon | Backend::Simd128 => None,
        }
    }

    /// One line on how it computes.
    pub(crate) fn summary(&self) -> String {
        let Self { lanes, limbs, limb_bits, .. } = self;
        format!("{lanes} x {limbs} limbs of {limb_bits} bits, Montgomery")
    }
}
