//! The rings, and the kernels that we enter for each.

use ntt_suite::kernel_rival;
use ntt_suite::rival::{Ring, Rival};

pub struct Row {
    pub name: &'static str,
    pub ring: Ring,
    /// Those that this CPU can run.
    pub kernels: fn() -> Vec<Rival>,
}

/// A kernel in the peers' own terms, bit-reversed with reduced input, or in the terms named.
macro_rules! kernel {
    ($backend:ident, $($spec:tt)+) => {
        kernel_rival!($backend, $($spec)+, order = bit_reversed, input = reduced)
    };
    ($backend:ident defaults, $($spec:tt)+) => {
        kernel_rival!($backend, $($spec)+, order = natural).map(|own| own.with_note("default keys"))
    };
}

macro_rules! rows {
    ($($name:literal: $q:literal, $n:literal => $($($kernel:ident)+),+;)+) => {
        &[$(Row {
            name: $name,
            ring: Ring { q: $q, n: $n },
            kernels: || {
                [$(kernel!($($kernel)+, q = $q, n = $n, negacyclic)),+].into_iter().flatten().collect()
            },
        }),+]
    };
}

pub const ROWS: &[Row] = rows! {
    "7681, 256": 7681, 256 => avx512, avx512 defaults, avx2, portable;
};
