//! Number theory at any width, for set-up work.

mod limbs;
mod modulus;
mod primes;
mod roots;

pub(crate) use limbs::{MOST_LIMBS, from_limbs, to_limbs, to_word};
pub(crate) use modulus::BigModulus;
pub(crate) use primes::neighbours;
