//! The rings, and the kernels that we enter for each.

use ntt_suite::kernel_rival;
use ntt_suite::rival::{Ring, Rival};

use crate::instruction_set::if_raced;

pub struct Row {
    pub name: &'static str,
    pub ring: Ring,
    /// Those that this CPU can run.
    pub entries: fn() -> Vec<Entry>,
}

pub struct Entry {
    pub keys: Keys,
    pub rival: Rival,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keys {
    /// The peers' own terms: `order = bit_reversed, input = reduced`.
    Peers,
    /// The same, but `input = any`.
    AnyInput,
    /// The same, but `order = natural`.
    NaturalOrder,
}

macro_rules! entry {
    (@ $keys:ident, $backend:ident, $($ring:tt)+) => {
        if_raced!($backend, kernel_rival!($backend, $($ring)+, negacyclic))
            .map(|rival| Entry { keys: Keys::$keys, rival })
    };
    ($backend:ident any, $($ring:tt)+) => {
        entry!(@ AnyInput, $backend, $($ring)+, order = bit_reversed, input = any)
    };
    ($backend:ident natural, $($ring:tt)+) => {
        entry!(@ NaturalOrder, $backend, $($ring)+, order = natural, input = reduced)
    };
    ($backend:ident, $($ring:tt)+) => {
        entry!(@ Peers, $backend, $($ring)+, order = bit_reversed, input = reduced)
    };
}

macro_rules! rows {
    ($($name:literal: $q:literal, $n:literal, $layers:literal => $($($entry:ident)+),+;)+) => {
        &[$(Row {
            name: $name,
            ring: Ring { q: $q, n: $n },
            entries: || {
                let all = [$(entry!($($entry)+, q = $q, n = $n, layers = $layers)),+];
                all.into_iter().flatten().collect()
            },
        }),+]
    };
}

/// A name, then q, n and the layers.
pub const ROWS: &[Row] = rows! {
    "q = 7681": 7681, 256, 8 => avx512, avx2, avx2 any, avx2 natural, portable;
    "ML-KEM": 3329, 256, 7 => avx512, avx2, avx2 any, avx2 natural, portable;
    "ML-DSA": 8380417, 256, 8 => avx512, avx2, avx2 any, avx2 natural;
    "Falcon-1024": 12289, 1024, 10 => avx512, avx2, avx2 any, avx2 natural, portable;
    "30-bit FHE prime": 1073479681, 4096, 12 => avx512, avx2, avx2 any, avx2 natural;
    "50-bit FHE prime": 1125899904679937, 4096, 12 =>
        avx512_ifma, avx512, avx2, avx2 any, avx2 natural;
    "50-bit FHE prime": 1125899904679937, 16384, 14 => avx512_ifma, avx2, avx2 any, avx2 natural;
    "62-bit FHE prime": 4611686018425815041, 16384, 14 =>
        avx512_ifma, avx512, avx2, avx2 any, avx2 natural;

    // Primes and sizes that nothing was tuned on.
    "15-bit prime": 18433, 512, 9 => avx512, avx2, portable;
    "20-bit prime": 786433, 2048, 11 => avx512, avx2;
    "27-bit prime": 132120577, 1024, 10 => avx512, avx2;
    "30-bit prime": 998244353, 32768, 15 => avx512, avx2;
    "36-bit prime": 68719403009, 4096, 12 => avx512_ifma, avx2;
    "44-bit prime": 17592186028033, 8192, 13 => avx512_ifma, avx2;
    "49-bit prime": 562949948178433, 131072, 17 => avx512_ifma, avx2;
    "55-bit prime": 36028797018652673, 2048, 11 => avx512_ifma, avx2;
    "60-bit prime": 1152921504606584833, 65536, 16 => avx512_ifma, avx2;
};
