//! Number theory on machine words.

mod modulus;
mod primes;
mod roots;

pub(crate) use modulus::Modulus;
pub(crate) use primes::{is_prime, prime_factors};
pub(crate) use roots::{least_primitive_root, order, smallest_root};

/// `index` with its low `bits` bits in reverse order.
pub(crate) fn bit_reverse(index: usize, bits: u32) -> usize {
    index.reverse_bits().checked_shr(usize::BITS - bits).unwrap_or(0)
}
