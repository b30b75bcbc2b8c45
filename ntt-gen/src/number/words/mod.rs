//! Number theory on machine words. It may use only `std`, since `ntt-gen bench` compiles it alone.

mod any;
mod default_root;
mod modulus;
mod ntt_primes;
mod primes;
mod roots;
mod wide;

pub(crate) use any::AnyModulus;
pub(crate) use default_root::{BLS12_381, BN254, default_generator, default_root, generated_root};
pub(crate) use modulus::Modulus;
pub(crate) use ntt_primes::{ntt_prime_above, ntt_prime_below};
pub(crate) use primes::{gcd, is_prime, prime_factors};
pub(crate) use roots::{greatest_order, least_primitive_root, order};
pub(crate) use wide::{WideModulus, widen, word_inverse};

/// `index` with its low `bits` bits in reverse order.
pub(crate) fn bit_reverse(index: usize, bits: u32) -> usize {
    index.reverse_bits().checked_shr(usize::BITS - bits).unwrap_or(0)
}
