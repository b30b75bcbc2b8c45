//! The [`ntt!`] macro: a number theoretic transform made for one ring, at compile time.

#![forbid(unsafe_code)]

mod cache;

use std::path::Path;

use ntt_gen::__private::{cache_key, expand};
use proc_macro::TokenStream;

/// Expands to a number theoretic transform, and the products built on it, for one ring.
///
/// The items appear in place, so put the macro in a module to name the kernel. Without `threads` they
/// need no crate, not even `std`. They run on the widest back end that the CPU has.
///
/// ```
/// mod ring {
///     ntt_macros::ntt!(q = 7681, n = 4, negacyclic);
/// }
///
/// let mut product = [0; ring::N];
/// ring::multiply(&mut product, &[1, 2, 3, 4], &[5, 6, 7, 8]);
/// assert_eq!(product, [7625, 7645, 2, 60]); // modulo x⁴ + 1 and 7681
/// ```
///
/// # Keys
///
/// Entries are separated by commas, and come in any order and letter case, each at most once.
///
/// | key | meaning | default |
/// |---|---|---|
/// | `q = 7681` | the modulus, from 2 to below 2^768; or `goldilocks`, `babybear`, `koalabear`, or the scalar field `bn254` or `bls12_381` | required |
/// | `n = 256` | the length, from 1 to 2^28; it need not be a power of two | required |
/// | `n = ..=2^20` | a family: one kernel for every power-of-two length up to that, or with `linear` for every length. It takes neither `layers` nor `root = smallest` | |
/// | `cyclic`, `negacyclic`, `linear` | products modulo xⁿ − 1, modulo xⁿ + 1, or unreduced | one is required |
/// | `multiply_only` | only `multiply`, for any q and n, with or without a root; `linear` implies it | |
/// | `layers = 7` | an incomplete transform: 2^7 residues of n/2^7 coefficients | complete |
/// | `order = natural`, `bit_reversed` | the order of the transformed values; coefficients are always in natural order | `natural` |
/// | `root = 1925`, `root = smallest` | the root of unity, or the least one of the right order (up to n = 2^24, or 2^17 for a q above 2^64) | from `generator` |
/// | `generator = 7` | the root of order m is g^((q − 1)/m); not together with `root` | for a prime below 2^64, its least primitive root; 5 for BN254, 7 for BLS12-381; for any other prime, the least g that gives order m |
/// | `coset = 7` | with `cyclic`: values at 7·ω^j, and products modulo xⁿ − 7ⁿ | 1 |
/// | `input = any`, `reduced` | `any`: every value is valid, and is taken modulo q. `reduced`: the caller promises inputs in [0, q) | `any` |
/// | `elem = u32` | `u16`, `u32`, `u64`, `i16`, `i32` or `i64` | the narrowest unsigned type that holds q; above 64 bits `[u64; L]`, least significant limb first |
/// | `backends = [avx2]` | any of `portable`, `avx2`, `avx512`, `avx512_ifma`, `neon`, `simd128`. `portable` is always added, and a kernel with only `portable` has no `unsafe`. One that has no code for this q and n is left out | those that suit q and n |
/// | `functions = [forward, inverse]` | exactly these of the [functions below](#generated-items), and `backend` | all that the other keys give |
/// | `columns` | adds the [functions on matrices](#families-and-matrices) | |
/// | `threads` | large transforms run on `rayon` 1, which your crate must then depend on | |
/// | `no_alloc` | leaves out any function whose scratch needs `alloc` | |
///
/// The x86-64 back ends are chosen at run time. `neon` (aarch64) and `simd128` (wasm32 built with
/// `-C target-feature=+simd128`) are chosen at compile time.
///
/// # Presets
///
/// A preset supplies the required keys. Each is `negacyclic` with `order = bit_reversed`. Other keys
/// add to it or override it, as in `ntt!(ml_kem, elem = i16)` and `ntt!(falcon, n = 1024)`.
///
/// | preset | q | n | layers | root |
/// |---|---|---|---|---|
/// | `ml_kem` (FIPS 203) | 3329 | 256 | 7 | 17 |
/// | `ml_dsa` (FIPS 204) | 8380417 | 256 | all | 1753 |
/// | `falcon` | 12289 | 512 | all | 7^(1024/n) |
///
/// # Numbers
///
/// A number is written as in Rust or in a paper, at any width: `0x1e01`, `7_681u32`, `1 << 20`,
/// `2^64 - 2^32 + 1`, `15 * 2**27 + 1`. `^` is a power: it binds tightest and groups to the right.
/// A shift beside a sum or a product needs brackets. A `macro_rules!` `$q:expr` works, but the name
/// of a constant does not, because a macro sees only tokens.
///
/// # Generated items
///
/// | item | is |
/// |---|---|
/// | `Elem` | the type of a coefficient, and of a transformed value |
/// | `Q: Elem` | the modulus; absent if `Elem` wraps at q, as `u64` and `i64` do for q = 2^64 |
/// | `N: usize` | the length |
/// | `ROOT: Elem` | ω of order n (`cyclic`) or ψ of order 2n (`negacyclic`); with `layers = l`, the order is 2^l or 2^(l+1) |
/// | `forward(a)` | the transform in place: a(ω^k) or a(ψ^(2k+1)) at index k, or with `order = bit_reversed` at the bit reversal of k |
/// | `inverse(a)` | undoes `forward`, scaling included |
/// | `pointwise_mul(a, b)` | a = a∘b, the product in the NTT domain |
/// | `pointwise_mul_add(sum, a, b)` | sum = sum + a∘b, likewise |
/// | `multiply(out, a, b)` | the product in the ring, from and to coefficients; with `linear`, `out` has 2N − 1 elements |
/// | `backend()` | the name of the back end that runs here |
///
/// The first argument is a `&mut [Elem; N]`, and the others are `&[Elem; N]`. Every output is the
/// canonical residue in [0, q), except that a signed `Elem` that wraps at q holds it in two's
/// complement. Outputs are the same on every back end. With `multiply_only` or `linear` there are
/// only `Elem`, `Q`, `N`, `multiply` and `backend`. The rest is in a private module, `__ntt_kernel`.
///
/// ```
/// mod ring {
///     ntt_macros::ntt!(q = 15 * 2^9 + 1, n = 4, cyclic);
/// }
///
/// let mut a = vec![1, 2, 3, 4];
/// ring::forward(a.as_mut_slice().try_into().expect("N elements"));
/// assert_eq!(a, [10, 913, 7679, 6764]);
/// ```
///
/// # Ring functions
///
/// A kernel has these only if `functions` lists them.
///
/// | function | does |
/// |---|---|
/// | `add(a, b)`, `sub(a, b)`, `scale(a, factor)` | a ± b or factor·a, in place, on coefficients or on values |
/// | `dot(out, a, b)` | the sum of the pointwise products of two slices of polynomials |
/// | `prepare(b)`, `pointwise_mul_prepared(a, &prepared)` | `pointwise_mul` by an operand that is used many times |
/// | `automorphism(out, a, k)` | from the transform of a(x) to that of a(x^k), for a public odd k |
///
/// # Families and matrices
///
/// A family's functions take slices. `N` and `ROOT` describe the longest length, and halving the
/// length squares the root. In a linear family, `out` has `a.len() + b.len() - 1` elements, or
/// none if either operand is empty.
///
/// `columns` adds functions on each column of a row-major matrix. The last three exist only in a
/// cyclic family.
///
/// | function | does |
/// |---|---|
/// | `forward_columns(matrix, width)`, `inverse_columns(matrix, width)` | `forward` or `inverse` on each column |
/// | `lde_columns(out, values, width, shift)` | the low-degree extension: from values at ω^j, in natural order, to values at shift·ω′^j, in the kernel's order; ω′ is the root for the height of `out` |
/// | `interpolate_columns(matrix, width)` | the extension's first step, in place: from values to coefficients |
/// | `evaluate_columns(matrix, width, rows, shift)` | its second step, in place: from the coefficients in the first `rows` rows to values |
///
/// ```
/// mod field {
///     ntt_macros::ntt!(q = babybear, n = ..=2^10, cyclic, columns);
/// }
///
/// let mut matrix = [3, 5, 1, 0]; // the columns are 3 + x and 5
/// field::forward_columns(&mut matrix, 2);
/// assert_eq!(matrix, [4, 5, 2, 5]); // at 1, then at −1
/// ```
///
/// # Errors
///
/// A bad spec is a compile error on the offending tokens, which names the cause and the fix.
///
/// ```compile_fail
/// mod ring {
///     ntt_macros::ntt!(q = 998244353, n = 4, cyclic, root = 3);
/// }
/// ```
///
/// ```text
/// error: root = 3 has order 998244352 modulo 998244353, but a cyclic transform of length 4 needs a
/// root of order 4: use `root = 911660635`, or `generator = 3` to derive it
/// ```
///
/// A checker runs on the kernel before it is emitted, and a kernel that it rejects is a compile
/// error too. `ntt-gen verify` says what is proved for a given spec.
///
/// # Panics
///
/// A function on slices panics on a wrong length, before it writes anything. With `input = reduced`,
/// a debug build panics on an element outside [0, q); a release build gives meaningless values for
/// it, and stays memory-safe. Likewise a kernel that multiplies in double precision needs the default
/// rounding mode, and a debug build panics under any other.
///
/// # Build time
///
/// The macro caches each expansion in the target folder, so an edit elsewhere in your crate does not
/// generate it again. An unoptimised kernel is hundreds of times slower: to keep it fast in debug
/// builds, put it in a separate crate with `opt-level = 3`.
#[proc_macro]
pub fn ntt(spec: TokenStream) -> TokenStream {
    let entry = option_env!("NTT_MACROS_CACHE")
        .zip(cache_key(spec.clone().into()))
        .map(|(folder, key)| cache::Entry::new(Path::new(folder), key));
    if let Some(items) = entry.as_ref().and_then(|entry| entry.read()?.parse().ok()) {
        return items;
    }
    match expand(spec.into()) {
        Ok(items) => {
            entry.inspect(|entry| entry.write(&items.to_string()));
            items.into()
        }
        Err(error) => error.into(),
    }
}
