//! Montgomery arithmetic for a modulus of L 64-bit words, with R = 2^(64·L).
//!
//! Every result is in [0, q), so any odd q works and no range analysis is needed.

mod halves;
mod ifma;
mod unsaturated;
mod weighted;
mod words;

pub use weighted::weighted_sum;

use ntt_ir::Lane;
use ntt_ir::plan::LimbArithmetic;
use ntt_spec::Backend;
use ntt_spec::number::big::BigModulus;

use crate::machine::Machine;

/// The arithmetic of `backend` modulo `q`, or `None` if it would not beat the portable one.
pub fn limb_arithmetic(backend: Backend, q: &BigModulus) -> Option<LimbArithmetic> {
    let machine = Machine::new(backend, Lane::W64, Machine::MOST_LOG_LANES)?;
    match backend {
        Backend::Portable => Some(words::arithmetic(q)),
        Backend::Avx512Ifma => Some(ifma::arithmetic(q, machine)),
        Backend::Avx2 | Backend::Simd128 if q.limbs() <= halves::MOST_WORDS => {
            Some(halves::arithmetic(backend, q, machine))
        }
        _ => None,
    }
}
