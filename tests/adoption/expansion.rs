//! What an expansion may hold, and how much.

use libtest_mimic::Trial;
use proc_macro2::{TokenStream, TokenTree};

use crate::project::source;
use crate::{slow, trial};

/// Editors give up on an expansion of a million tokens.
const BUDGET: usize = 200_000;
const BUDGET_WITH_INNER_KERNELS: usize = 500_000;

/// The longest straight-line kernels, and the largest tables.
const LARGEST: [&str; 6] = [
    "q = 12289, n = 512, negacyclic, elem = u64",
    "q = 12289, n = 2048, negacyclic, elem = u64",
    "q = babybear, n = 65536, negacyclic, elem = u64",
    "q = 562949948178433, n = 16384, negacyclic, columns",
    "q = goldilocks, n = ..=2^28, cyclic, columns",
    "q = 2^768 - 2^32 * 49 + 1, n = ..=2^28, cyclic, columns",
];

/// The most auxiliary primes, each with a kernel of its own, the most leaves, and the most mixed radices.
const LARGEST_WITH_INNER_KERNELS: [&str; 5] = [
    "q = 2^768 - 2, n = 2^20, cyclic, layers = 0, columns",
    "q = 2^768 - 1, n = ..=2^28, linear",
    "q = 2^64, n = ..=2^28, linear",
    "q = 10^9 + 7, n = ..=2^23, linear",
    "q = goldilocks, n = 255 * 2^20, negacyclic",
];

pub fn trials() -> Vec<Trial> {
    vec![
        trial("expansion::stays_within_the_token_budget", || stay_within(BUDGET, &LARGEST)),
        slow("expansion::inner_kernels_stay_within_theirs", || {
            stay_within(BUDGET_WITH_INNER_KERNELS, &LARGEST_WITH_INNER_KERNELS);
        }),
        trial("expansion::reads_no_cargo_feature", reads_no_cargo_feature),
        trial("expansion::justifies_each_unsafe_block", justifies_each_unsafe_block),
        trial("expansion::a_file_chooses_its_back_end_once", a_file_chooses_its_back_end_once),
        trial("expansion::header_tells_of_allocation", header_tells_of_allocation),
    ]
}

/// A group counts for both of its brackets.
fn count(tokens: TokenStream) -> usize {
    let one =
        |token| if let TokenTree::Group(group) = token { 2 + count(group.stream()) } else { 1 };
    tokens.into_iter().map(one).sum()
}

fn stay_within(budget: usize, specs: &[&str]) {
    for spec in specs {
        let tokens = count(ntt_gen::__private::expand(spec.parse().unwrap()).unwrap());
        println!("{tokens} tokens for {spec}");
        assert!((10_000..budget).contains(&tokens), "{tokens} tokens for {spec}");
    }
}

fn reads_no_cargo_feature() {
    let source = source("q = 7681, n = 64, cyclic");
    assert!(source.contains("target_feature = "));
    assert!(!source.replace("target_feature", "").contains("feature ="));
}

fn justifies_each_unsafe_block() {
    for spec in [
        "q = 7681, n = 256, negacyclic",
        "q = babybear, n = ..=64, cyclic, elem = u64",
        "q = bn254, n = 64, cyclic",
    ] {
        let source = source(spec);
        let blocks = source.matches("unsafe {").count();
        assert!(blocks > 10);
        // Between one block and the next, there is the next one's comment.
        for before in source.split("unsafe {").take(blocks) {
            assert!(
                before.lines().rev().take(3).any(|line| line.contains("// SAFETY: ")),
                "{before}"
            );
        }
    }
}

fn a_file_chooses_its_back_end_once() {
    let source = source("q = 7681, n = 64, cyclic");
    assert_eq!(source.matches("if cpu::has_avx2()").count(), 1);
    assert!(source.contains("dispatch!(backend())"));
}

fn header_tells_of_allocation() {
    let header = |keys| {
        let source = source(&format!("q = babybear, cyclic, backends = [portable], {keys}"));
        source.lines().take_while(|line| line.starts_with("//")).collect::<String>()
    };
    assert!(header("n = 4096").contains("Nothing allocates."));
    assert!(header("n = 8192").contains("`multiply` uses `alloc`, for 32 KiB"));
    assert!(header("n = 8192, no_alloc").contains("`no_alloc` leaves out `multiply`"));
}
