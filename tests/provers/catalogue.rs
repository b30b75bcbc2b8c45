//! The kernels under test, and the trials that each one gets.

use std::thread;

use libtest_mimic::{Completion, Trial};
use ntt_gen::__private::reference::Element;

use crate::kernel::{Columns, Extension, Kernel, sized};
use crate::{long, misuse, results};

/// Every kernel must run within this, even unoptimised.
const STACK_BYTES: usize = 512 * 1024;

macro_rules! catalogue {
    ($($name:ident $limbs:literal ($($spec:tt)+) $(+ $part:ident)*;)+) => {
        $(mod $name {
            ntt_macros::ntt!($($spec)+);
        })+

        pub fn trials() -> Vec<Trial> {
            let all = [$(trials_of::<_, $limbs>(stringify!($name), || {
                use $name::*;
                Kernel {
                    $($part: Some(catalogue!(@ $part)),)*
                    ..Kernel {
                        spec: stringify!($($spec)+),
                        q: Q,
                        n: N,
                        root: ROOT,
                        backend,
                        forward: |a| forward(sized(a)),
                        inverse: |a| inverse(sized(a)),
                        pointwise_mul: |a, b| pointwise_mul(sized(a), sized(b)),
                        pointwise_mul_add: |sum, a, b| pointwise_mul_add(sized(sum), sized(a), sized(b)),
                        multiply: |out, a, b| multiply(sized(out), sized(a), sized(b)),
                        columns: None,
                        extension: None,
                    }
                }
            })),+];
            all.into_iter().flatten().collect()
        }
    };
    (@ columns) => {
        Columns { forward: forward_columns, inverse: inverse_columns }
    };
    (@ extension) => {
        Extension { whole: lde_columns, interpolate: interpolate_columns, evaluate: evaluate_columns }
    };
}

// A name, the limbs of q, the spec, and the groups of functions that it has.
catalogue! {
    goldilocks_avx512 1 (q = goldilocks, n = ..=2^28, cyclic, columns, threads, backends = [avx512]) + columns + extension;
    goldilocks_avx2 1 (q = goldilocks, n = ..=2^24, negacyclic, order = bit_reversed, columns, backends = [avx2]) + columns;
    babybear_avx512 1 (q = babybear, n = ..=2^27, cyclic, order = bit_reversed, input = reduced, columns, backends = [avx512]) + columns + extension;
    koalabear_avx2 1 (q = koalabear, n = ..=2^24, cyclic, coset = 3, columns, threads, backends = [avx2]) + columns + extension;
    bits_49_ifma 1 (q = 562949948178433, n = ..=2^17, cyclic, elem = i64, columns, backends = [avx512_ifma]) + columns + extension;
    bits_14 1 (q = 12289, n = ..=2048, negacyclic, columns, backends = [avx512]) + columns;
    portable 1 (q = 998244353, n = ..=2^23, cyclic, elem = u64, columns, backends = [portable]) + columns + extension;

    // One length: fixed but for its columns, and long but incomplete.
    short_coset 1 (q = babybear, n = 32, cyclic, coset = 31, columns, backends = [avx2]) + columns;
    blocks_of_4 1 (q = 65537, n = 2^16, negacyclic, layers = 14, backends = [avx2]);

    // Wide primes, with and without a spare top bit.
    bn254_ifma 4 (q = bn254, n = ..=2^28, cyclic, input = reduced, columns, threads, backends = [avx512_ifma]) + columns + extension;
    bls12_381_portable 4 (q = bls12_381, n = 512, negacyclic, order = bit_reversed, backends = [portable]);
    bits_128_ifma 2 (q = 2^128 - 2^32 * 9 + 1, n = ..=2^20, cyclic, coset = 7, backends = [avx512_ifma]);
    bits_383_ifma 6 (q = 2^383 - 2^32 * 2 + 1, n = 128, cyclic, layers = 6, backends = [avx512_ifma]);
    bits_768_ifma 12 (q = 2^768 - 2^32 * 49 + 1, n = ..=2^16, cyclic, columns, backends = [avx512_ifma]) + columns + extension;
}

type Check<E, const L: usize> = fn(&Kernel<E, L>);

fn trials_of<E: Element<L>, const L: usize>(
    name: &str,
    kernel: fn() -> Kernel<E, L>,
) -> Vec<Trial> {
    let own = kernel();
    let checks: [(&str, Check<E, L>, bool); 6] = [
        ("operations", results::operations, true),
        ("columns", results::columns, own.columns.is_some()),
        ("extensions", results::extensions, own.extension.is_some()),
        ("misuse", misuse::lengths, own.has("..=") || own.columns.is_some()),
        ("long", long::up_to_2_24, own.has("..=")),
        ("longest", long::longest, own.n == 1 << 28 && L == 1),
    ];
    let trial = |(title, check, _): (&str, Check<E, L>, bool)| {
        let run = move || {
            let kernel = kernel();
            check(&kernel);
            // What this CPU lacks has fallen back, and that has been checked in its place.
            match kernel.has(&format!("[{}]", (kernel.backend)())) {
                true => Completion::Completed,
                false => Completion::ignored_with("this CPU lacks the back end"),
            }
        };
        let on_small_stack = move || {
            thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn(run)?
                .join()
                .map_err(|_| "it panicked".into())
        };
        Trial::ignorable_test(format!("{name}::{title}"), on_small_stack)
            .with_ignored_flag(title.starts_with("long"))
    };
    checks.into_iter().filter(|&(.., applies)| applies).map(trial).collect()
}
