//! Small kernels that reach each method, at each lane width, and each kind of code. None may
//! allocate, as the cores have no heap.

use crate::checks::call::Work::{
    Columns, Extension, Linear, Product, Ring, RingFunctions, Transforms,
};
use crate::checks::kernel::Entry;

pub const ML_DSA: Entry = ("ml_dsa", &[Ring(256)]);

pub const FAMILY: Entry = (
    "q = koalabear, n = ..=32, cyclic, columns",
    &[Ring(32), Columns(4, 2), Columns(32, 5), Extension(4, 8, 5)],
);

pub const KERNELS: &[Entry] = &[
    // What small cores run.
    ("ml_kem", &[Ring(256)]),
    ML_DSA,
    ("falcon", &[Ring(512)]),
    // In lanes of 16 bits: with one spare bit, where Barrett's quotient is one bit, and with none.
    ("q = 32321, n = 32, negacyclic, elem = i16", &[Ring(32)]),
    ("q = 40961, n = 32, cyclic, elem = u32", &[Ring(32)]),
    ("q = 3, n = 2, cyclic", &[Ring(2)]),
    // The same in lanes of 32 bits. From 32 points a transform has loops, in which LLVM is keenest
    // to make a branch.
    ("q = 65537, n = 8, negacyclic, input = reduced", &[Ring(8)]),
    ("q = babybear, n = 32, cyclic, elem = i64", &[Ring(32)]),
    ("q = 4293918721, n = 64, negacyclic", &[Ring(64)]),
    // And of 64 bits.
    ("q = 1125899904679937, n = 64, negacyclic, elem = i64", &[Ring(64)]),
    (
        "q = 4611686018425815041, n = 64, negacyclic, functions = [forward, inverse]",
        &[Transforms(64)],
    ),
    ("q = 18446744073707716609, n = 64, cyclic, functions = [forward, inverse]", &[Transforms(64)]),
    // NEON takes Barrett's product only where it has no rounded high half.
    ("q = 1152921504606584833, n = 8, cyclic, input = reduced", &[Ring(8)]),
    // Their twiddles are constants that LLVM for riscv32 gets wrong: see `emit/isa/barrier.rs`.
    ("q = 8589921281, n = 8, cyclic, input = reduced", &[Ring(8)]),
    ("q = 9223372036854773953, n = 4, negacyclic, elem = i64", &[Ring(4)]),
    ("q = goldilocks, n = 8, cyclic", &[Ring(8)]),
    // The schedule, for a family and its columns.
    FAMILY,
    // Wide primes, with a spare top bit and with none; and radices on one.
    ("q = bn254, n = 6, cyclic", &[Ring(6)]),
    ("q = 2^128 - 2^32 * 9 + 1, n = 16, negacyclic", &[Ring(16)]),
    // A radix of 3 on a chirp, whose product is over the integers.
    ("q = 571, n = 57, cyclic", &[Ring(57)]),
    // Rader's algorithm.
    ("q = 1543, n = 257, negacyclic, functions = [forward, inverse]", &[Transforms(257)]),
    // Wrapping sums, and sums of limbs.
    ("q = 2^64, n = 4, negacyclic, multiply_only, elem = i64", &[Product(4)]),
    ("q = 10^25, n = 8, negacyclic, layers = 0", &[Ring(8)]),
    // Schoolbook, and a transform.
    ("q = 257, n = ..=64, linear", &[Linear(40, 3), Linear(64, 64)]),
    // The ring functions.
    (
        "q = 12289, n = ..=32, negacyclic, order = bit_reversed, functions = [add, sub, scale, dot, prepare, pointwise_mul_prepared, automorphism]",
        &[RingFunctions(32)],
    ),
    (
        "q = 4611686018425815041, n = ..=8, cyclic, functions = [add, sub, scale, dot, prepare, pointwise_mul_prepared, automorphism]",
        &[RingFunctions(8)],
    ),
];
