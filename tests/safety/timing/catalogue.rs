//! The smallest kernels that reach each method and each kind of code. A traced instruction costs
//! as much as ten thousand others, so the work is small too.

use crate::checks::call::Work::{Columns, Extension, Linear, Product, Ring};
use crate::checks::kernel::Entry;

pub const KERNELS: &[Entry] = &[
    // The methods at each lane width, in two of the widest registers.
    ("q = 3329, n = 64, negacyclic, layers = 5, elem = i16", &[Ring(64)]),
    ("q = 40961, n = 64, cyclic, elem = u32", &[Ring(64)]),
    ("q = 8380417, n = 32, negacyclic, input = reduced", &[Ring(32)]),
    ("q = 4293918721, n = 32, negacyclic", &[Ring(32)]),
    ("q = 1125899904679937, n = 16, negacyclic", &[Ring(16)]),
    ("q = 4611686018425815041, n = 16, negacyclic", &[Ring(16)]),
    ("q = 18446744073707716609, n = 16, cyclic", &[Ring(16)]),
    ("q = goldilocks, n = 16, cyclic", &[Ring(16)]),
    // Loops and tiles.
    ("q = 12289, n = 1024, negacyclic", &[Ring(1024)]),
    // The schedule.
    (
        "q = babybear, n = ..=512, cyclic, columns",
        &[Ring(512), Columns(4, 2), Columns(8, 17), Extension(4, 8, 17)],
    ),
    ("q = bls12_381, n = 64, cyclic", &[Ring(64)]),
    // A radix of 3 on a chirp, whose product is over the integers; and radices on a wide prime.
    ("q = 571, n = 57, cyclic", &[Ring(57)]),
    ("q = bn254, n = 18, cyclic", &[Ring(18)]),
    // Wrapping sums, and sums of limbs.
    ("q = 8192, n = 32, negacyclic, multiply_only", &[Product(32)]),
    ("q = 10^25, n = 4, negacyclic, layers = 0", &[Ring(4)]),
    // Schoolbook, windows, and a product that wraps around.
    ("q = 12289, n = ..=1024, linear", &[Linear(40, 3), Linear(1000, 40), Linear(260, 260)]),
];
