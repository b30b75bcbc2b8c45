//! Kernels from ntt-gen, checked in to be read and audited. They need neither `std` nor `alloc`.
//!
//! `cargo run --bin regenerate` writes them again.

#![no_std]

/// Goldilocks, 2^64 − 2^32 + 1, at 16 points, cyclic.
pub mod goldilocks_n16;
/// The ring Z₇₆₈₁\[x\] / (x²⁵⁶ + 1).
pub mod q7681_n256;
