//! The kernels under test, and the trials that each one gets.

use libtest_mimic::{Completion, Trial};
use ntt_generic::__private::reference::Element;

use crate::backend::{self, PORTABLE};
use crate::kernel::{Columns, Extension, Kernel, sized};
use crate::stack::on_small_stack;
use crate::{long, misuse, panics, results};

/// Expands a spec for one x86-64 back end. On other targets their vector back end takes its place,
/// where it serves that width of prime. Clippy finds nothing in any back end, so it gets only `portable`.
macro_rules! expand {
    (@ $backend:ident ($($spec:tt)+)) => {
        ntt_macros::ntt!($($spec)+, backends = [$backend]);
        pub const FORCED: &str = stringify!($backend);
    };
    ($limbs:tt portable $spec:tt) => {
        expand!(@ portable $spec);
    };
    (1 $x86:ident $spec:tt) => {
        expand!($spec: $x86 if all(target_arch = "x86_64", not(clippy)),
            neon if all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"),
            simd128 if all(target_arch = "wasm32", target_feature = "simd128"));
    };
    ($limbs:tt avx2 $spec:tt) => {
        expand!($spec: avx2 if all(target_arch = "x86_64", not(clippy)),
            simd128 if all(target_arch = "wasm32", target_feature = "simd128"));
    };
    ($limbs:tt $x86:ident $spec:tt) => {
        expand!($spec: $x86 if all(target_arch = "x86_64", not(clippy)));
    };
    ($spec:tt: $($backend:ident if $target:meta),+) => {
        $(#[cfg($target)] expand!(@ $backend $spec);)+
        #[cfg(not(any($($target),+)))]
        expand!(@ portable $spec);
    };
}

macro_rules! catalogue {
    ($($(#[$gate:meta])? $name:ident $limbs:tt $backend:ident ($($spec:tt)+) $(+ $part:ident)*;)+) => {
        $($(#[$gate])? mod $name {
            expand!($limbs $backend ($($spec)+));
        })+

        pub fn trials() -> Vec<Trial> {
            let all = [$($(#[$gate])? trials_of::<_, $limbs>(stringify!($name), $name::FORCED, || {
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
        Extension { lde: lde_columns, interpolate: interpolate_columns, evaluate: evaluate_columns }
    };
}

// A name, the limbs of q, the back end on x86-64, the spec, and the groups of functions that it has.
catalogue! {
    #[cfg(feature = "exhaustive")]
    goldilocks_cyclic 1 avx512 (q = goldilocks, n = ..=2^28, cyclic, columns, threads) + columns + extension;
    #[cfg(feature = "exhaustive")]
    goldilocks_negacyclic 1 avx2 (q = goldilocks, n = ..=2^24, negacyclic, order = bit_reversed, columns) + columns;
    #[cfg(feature = "exhaustive")]
    babybear 1 avx512 (q = babybear, n = ..=2^27, cyclic, order = bit_reversed, input = reduced, columns) + columns + extension;
    koalabear 1 avx2 (q = koalabear, n = ..=2^24, cyclic, coset = 3, columns, threads) + columns + extension;
    #[cfg(feature = "exhaustive")]
    bits_49 1 avx512_ifma (q = 562949948178433, n = ..=2^17, cyclic, elem = i64, columns) + columns + extension;
    #[cfg(feature = "exhaustive")]
    bits_14 1 avx512 (q = 12289, n = ..=2048, negacyclic, columns) + columns;
    #[cfg(feature = "exhaustive")]
    u64_over_30 1 portable (q = 998244353, n = ..=2^23, cyclic, elem = u64, columns) + columns + extension;

    // One length: fixed but for its columns, and long but incomplete.
    short_coset 1 avx2 (q = babybear, n = 32, cyclic, coset = 31, columns) + columns;
    #[cfg(feature = "exhaustive")]
    blocks_of_4 1 avx2 (q = 65537, n = 2^16, negacyclic, layers = 14);

    // Wide primes, with and without a spare top bit.
    #[cfg(feature = "exhaustive")]
    bn254 4 avx512_ifma (q = bn254, n = ..=2^28, cyclic, input = reduced, columns, threads) + columns + extension;
    bls12_381 4 portable (q = bls12_381, n = 512, negacyclic, order = bit_reversed);
    #[cfg(feature = "exhaustive")]
    bn254_avx2 4 avx2 (q = bn254, n = ..=2^20, cyclic, columns) + columns + extension;
    #[cfg(feature = "exhaustive")]
    bits_192 3 avx2 (q = 2^192 - 2^32 * 49 + 1, n = 512, negacyclic, input = reduced);
    #[cfg(feature = "exhaustive")]
    bits_384 6 avx2 (q = 2^384 - 2^32 * 369 + 1, n = 256, cyclic, coset = 7, layers = 7);
    #[cfg(feature = "exhaustive")]
    bits_128 2 avx512_ifma (q = 2^128 - 2^32 * 9 + 1, n = ..=2^20, cyclic, coset = 7);
    #[cfg(feature = "exhaustive")]
    bits_383 6 avx512_ifma (q = 2^383 - 2^32 * 2 + 1, n = 128, cyclic, layers = 6);
    #[cfg(feature = "exhaustive")]
    bits_768 12 avx512_ifma (q = 2^768 - 2^32 * 49 + 1, n = ..=2^16, cyclic, columns) + columns + extension;
}

type Check<E, const L: usize> = fn(&Kernel<E, L>);

fn trials_of<E: Element<L>, const L: usize>(
    name: &str,
    forced: &'static str,
    kernel: fn() -> Kernel<E, L>,
) -> Vec<Trial> {
    let instance = kernel();
    let checks: [(&str, Check<E, L>, bool); 6] = [
        ("operations", results::operations, true),
        ("columns", results::columns, instance.columns.is_some()),
        ("extensions", results::extensions, instance.extension.is_some()),
        ("misuse", misuse::lengths, instance.has("..=") || instance.columns.is_some()),
        ("long", long::up_to_2_24, instance.has("..=")),
        ("longest", long::longest, instance.n == 1 << 28 && L == 1),
    ];
    let trial = |(title, check, _): (&'static str, Check<E, L>, bool)| {
        let run = move || {
            if title == "misuse" && !panics::CAN_BE_CAUGHT {
                return panics::ignored();
            }
            let (kernel, is_here) =
                (kernel(), backend::available().any(|backend| backend.name == forced));
            assert_eq!((kernel.backend)(), if is_here { forced } else { PORTABLE.name });
            check(&kernel);
            // A back end that this CPU lacks has fallen back, and the fallback has been checked
            // instead.
            match is_here {
                true => Completion::Completed,
                false => Completion::ignored_with("this CPU lacks the back end"),
            }
        };
        let name = format!("{name}::{forced}::{title}");
        Trial::ignorable_test(name.clone(), move || Ok(on_small_stack(name, run)))
            .with_ignored_flag(title.starts_with("long"))
    };
    checks.into_iter().filter(|&(.., applies)| applies).map(trial).collect()
}
