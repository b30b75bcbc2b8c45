//! Small kernels that reach each method and each kind of code. A traced instruction takes about
//! 15 µs, so the work is small too, and the longest kernels are left to Valgrind.

use crate::checks::call::Work::{
    Columns, Extension, Linear, Product, Ring, RingFunctions, Transforms,
};
use crate::checks::kernel::Entry;

pub const KERNELS: &[Entry] = &[
    // The methods, in two of the widest registers.
    ("q = 3329, n = 64, negacyclic, layers = 5, elem = i16", &[Ring(64)]),
    ("q = 40961, n = 64, cyclic, elem = u32", &[Ring(64)]),
    ("q = 8380417, n = 32, negacyclic, input = reduced", &[Ring(32)]),
    ("q = 18446744073707716609, n = 16, cyclic", &[Ring(16)]),
    // In loops and with spills, where a compiler is keenest to turn a selection into a branch.
    ("q = 12289, n = 1024, negacyclic", &[Ring(1024)]),
    ("q = 4293918721, n = 256, negacyclic", &[Ring(256)]),
    ("q = 1125899904679937, n = 256, negacyclic", &[Ring(256)]),
    ("q = 4611686018425815041, n = 256, negacyclic", &[Ring(256)]),
    ("q = goldilocks, n = 256, cyclic", &[Ring(256)]),
    // The schedule: for a family and its columns, for one long length, and for a wide prime.
    (
        "q = babybear, n = ..=512, cyclic, columns",
        &[Ring(512), Columns(4, 2), Columns(32, 17), Extension(4, 8, 17)],
    ),
    ("q = koalabear, n = 65536, cyclic, backends = [avx2]", &[Ring(65536)]),
    ("q = bls12_381, n = 64, cyclic", &[Ring(64)]),
    ("q = bls12_381, n = 512, cyclic, backends = [portable]", &[Ring(512)]),
    // A radix of 3 on a chirp, whose product is over the integers; and radices on a wide prime.
    ("q = 571, n = 57, cyclic", &[Ring(57)]),
    ("q = bn254, n = 18, cyclic", &[Ring(18)]),
    // Rader's algorithm.
    ("q = 1543, n = 257, negacyclic, functions = [forward, inverse]", &[Transforms(257)]),
    // Wrapping sums, and sums of limbs.
    ("q = 8192, n = 32, negacyclic, multiply_only", &[Product(32)]),
    ("q = 10^25, n = 4, negacyclic, layers = 0", &[Ring(4)]),
    // Schoolbook, windows, and a product that wraps around; modulo q, and over the integers.
    ("q = 12289, n = ..=1024, linear", &[Linear(40, 3), Linear(600, 40), Linear(260, 260)]),
    (
        "q = 1000000007, n = ..=1024, linear, backends = [avx2]",
        &[Linear(40, 3), Linear(600, 40), Linear(260, 260)],
    ),
    // The ring functions.
    (
        "q = 8380417, n = ..=32, negacyclic, input = reduced, functions = [add, sub, scale, dot, prepare, pointwise_mul_prepared, automorphism]",
        &[RingFunctions(32)],
    ),
    (
        "q = 1125899904679937, n = ..=16, negacyclic, order = bit_reversed, functions = [add, sub, scale, dot, prepare, pointwise_mul_prepared, automorphism]",
        &[RingFunctions(2), RingFunctions(16)],
    ),
    (
        "q = 4611686018425815041, n = ..=16, cyclic, functions = [add, sub, scale, dot, prepare, pointwise_mul_prepared, automorphism]",
        &[RingFunctions(16)],
    ),
];
