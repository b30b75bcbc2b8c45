//! Kernels from ntt-gen, checked in to be read and audited. They need neither `std` nor `alloc`.
//!
//! `cargo run --bin regenerate` writes them again.

#![no_std]

/// BabyBear, 15·2^27 + 1, at 32 points, cyclic.
pub mod babybear_n32;
/// Falcon-512's ring.
pub mod falcon;
/// Goldilocks, 2^64 − 2^32 + 1, at 16 points, cyclic.
pub mod goldilocks_n16;
/// The ring and the transform of FIPS 204.
pub mod ml_dsa;
/// The ring and the incomplete transform of FIPS 203.
pub mod ml_kem;
/// The ring Z₇₆₈₁\[x\] / (x²⁵⁶ + 1).
pub mod q7681_n256;
