//! Number theory on machine words.

mod default_root;
mod modulus;
mod ntt_primes;
mod primes;
mod roots;

pub(crate) use default_root::{default_root, root_from_generator};
pub(crate) use modulus::Modulus;
pub(crate) use ntt_primes::{ntt_prime_above, ntt_prime_below};
pub(crate) use primes::{is_prime, prime_factors};
pub(crate) use roots::{least_primitive_root, order, smallest_root};

/// `index` with its low `bits` bits in reverse order.
pub(crate) fn bit_reverse(index: usize, bits: u32) -> usize {
    index.reverse_bits().checked_shr(usize::BITS - bits).unwrap_or(0)
}
