//! Primes, roots of unity and modular arithmetic.

pub(crate) mod big;
mod words;

pub(crate) use words::*;
