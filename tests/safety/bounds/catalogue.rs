//! Kernels for each way of loading and storing.

use crate::checks::call::Work::{Columns, Extension, Linear, Product, Ring, RingFunctions};
use crate::checks::kernel::Entry;

pub const KERNELS: &[Entry] = &[
    // Each lane width, and each width of element over it.
    ("ml_kem, elem = i16", &[Ring(256)]),
    ("q = 7681, n = 64, cyclic, elem = u32", &[Ring(64)]),
    ("q = 7681, n = 64, negacyclic, elem = i64", &[Ring(64)]),
    ("q = 8380417, n = 32, negacyclic, elem = u64", &[Ring(32)]),
    ("q = 1125899904679937, n = 16, negacyclic", &[Ring(16)]),
    // Too short for a vector, and for the widest ones.
    ("q = 7681, n = 2, negacyclic", &[Ring(2)]),
    ("q = 7681, n = 16, cyclic, backends = [avx2, avx512]", &[Ring(16)]),
    ("q = goldilocks, n = 4, cyclic, backends = [avx2, avx512]", &[Ring(4)]),
    // Natural order by tiles, with scratch on the heap.
    ("q = 998244353, n = 8192, cyclic", &[Ring(8192)]),
    // Long blocks, of a power of two and not.
    ("q = 3329, n = 256, negacyclic, layers = 2", &[Ring(256)]),
    ("q = 7681, n = 88, cyclic, layers = 3", &[Ring(88)]),
    // Widths below a vector, across vectors, and long enough to be aligned by overlapping ends.
    (
        "q = babybear, n = ..=2^14, cyclic, columns",
        &[
            Ring(1),
            Ring(4),
            Ring(256),
            Ring(1 << 14),
            Columns(1, 5),
            Columns(512, 1),
            Columns(512, 3),
            Columns(2, 9),
            Columns(64, 17),
            Columns(1024, 33),
            // Beyond the caches, rows are prefetched.
            Columns(2, 524_289),
            Extension(1, 2, 1),
            Extension(64, 512, 3),
            Extension(16, 64, 17),
            Extension(512, 1024, 31),
        ],
    ),
    (
        "q = 562949948178433, n = ..=512, negacyclic, order = bit_reversed, columns",
        &[Ring(2), Ring(512), Columns(512, 3), Columns(32, 9)],
    ),
    // Mixed radices: on a power of two, on a chirp and on Rader's algorithm.
    ("q = 3457, n = 144, negacyclic, columns", &[Ring(144), Columns(144, 3)]),
    ("q = 571, n = 95, cyclic", &[Ring(95)]),
    ("q = 1543, n = 514, cyclic", &[Ring(514)]),
    // Wide primes. Four limbs have loads of their own.
    (
        "q = bn254, n = ..=1024, cyclic, columns",
        &[Ring(1), Ring(8), Ring(1024), Columns(64, 3), Columns(16, 9), Extension(8, 32, 11)],
    ),
    ("q = 2^128 - 2^32 * 9 + 1, n = 64, negacyclic", &[Ring(64)]),
    // Products of one length: folded and over the integers, and linear.
    ("q = 2048, n = 61, cyclic, multiply_only", &[Product(61)]),
    ("q = 7681, n = 37, linear", &[Linear(37, 37)]),
    // Schoolbook, windows, wrapped around and padded.
    (
        "q = 12289, n = ..=2048, linear",
        &[Linear(1, 1), Linear(41, 3), Linear(2047, 41), Linear(515, 517), Linear(2048, 2047)],
    ),
    // The ring functions.
    (
        "q = 1073479681, n = ..=2048, negacyclic, elem = u64, functions = [add, sub, scale, dot, prepare, pointwise_mul_prepared, automorphism]",
        &[RingFunctions(1), RingFunctions(8), RingFunctions(2048)],
    ),
];
