//! The [`ntt!`] macro: a number theoretic transform made for one ring, at compile time.

#![forbid(unsafe_code)]

use proc_macro::TokenStream;

/// Expands to the kernel for one ring: `Elem`, `Q`, `N`, `ROOT`, `forward`, `inverse`,
/// `pointwise_mul`, `pointwise_mul_add`, `multiply` and `backend`. Put it in a module to name it.
///
/// ```
/// mod ring {
///     ntt_macros::ntt!(q = 7681, n = 4, negacyclic);
/// }
///
/// let mut product = [0; ring::N];
/// ring::multiply(&mut product, &[1, 2, 3, 4], &[5, 6, 7, 8]);
/// assert_eq!(product, [7625, 7645, 2, 60]);
/// ```
///
/// | key | meaning | default |
/// |---|---|---|
/// | `q = 7681` | the modulus, from 2 to below 2^768, or `goldilocks`, `babybear`, `koalabear`, `bn254`, `bls12_381` | required |
/// | `n = 256` | the length, up to 2^28 | required |
/// | `n = ..=2^20` | a family: every power of two up to that (`linear`: every length), on slices | |
/// | `cyclic`, `negacyclic`, `linear` | products modulo xⁿ − 1, modulo xⁿ + 1, or unreduced | one is required |
/// | `multiply_only` | only `multiply`, for any q and n, with or without a root; `linear` implies it | |
/// | `layers = 7` | an incomplete transform: 2^7 residues of n/2^7 coefficients | complete |
/// | `order = natural`, `bit_reversed` | the order of the transformed side | `natural` |
/// | `root = 1925`, `root = smallest` | the root of unity | from `generator` |
/// | `generator = 7` | the root of order m is g^((q − 1)/m) | below 2^64, the least primitive root |
/// | `coset = 7` | with `cyclic`: values at 7·ω^j, and products modulo xⁿ − 7ⁿ | 1 |
/// | `input = any`, `reduced` | whether the caller promises inputs in [0, q) | `any` |
/// | `elem = u32` | `u16`, `u32`, `u64`, `i16`, `i32` or `i64` | the narrowest unsigned type that holds q, or `[u64; L]` |
/// | `backends = [avx2]` | of `avx2`, `avx512`, `avx512_ifma`, beside `portable` | all that help |
/// | `columns` | adds `forward_columns` and `inverse_columns`; in a cyclic family also `lde_columns` and its halves | |
/// | `threads` | large transforms run on your crate's `rayon` | |
/// | `no_alloc` | leaves out any function that needs an allocator | |
/// | `ml_kem`, `ml_dsa`, `falcon` | the transform of FIPS 203, FIPS 204 or Falcon | |
///
/// A preset supplies the required keys, and other keys add to it or override it:
/// `ntt!(ml_kem, elem = i16)`, `ntt!(falcon, n = 1024)`.
///
/// A number is written as in Rust or in a paper: `0x1e01`, `1 << 20`, `2^64 - 2^32 + 1`. A bad spec
/// is a compile error that names the cause and the fix.
///
/// A checker proves the kernel's arithmetic and tables before it is emitted. `ntt-gen verify` says what
/// that covers for a given spec.
#[proc_macro]
pub fn ntt(spec: TokenStream) -> TokenStream {
    ntt_gen::expand(spec.into()).into()
}
