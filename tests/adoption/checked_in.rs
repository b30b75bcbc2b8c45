//! The files in `generated/`.

use libtest_mimic::Trial;
use ntt_suite::checked_in::{KERNELS, folder};

use crate::trial;

pub fn trials() -> Vec<Trial> {
    vec![
        trial("checked_in::are_fresh", are_fresh),
        trial("checked_in::are_all_listed", are_all_listed),
        trial("checked_in::agree_with_the_macro", agree_with_the_macro),
    ]
}

fn are_fresh() {
    for kernel in KERNELS {
        assert!(
            std::fs::read_to_string(kernel.path()).ok() == Some(kernel.source().unwrap()),
            "{} is stale: run `cargo run --bin regenerate`",
            kernel.path().display()
        );
    }
}

fn are_all_listed() {
    for path in std::fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path()) {
        let is_listed = KERNELS.iter().any(|kernel| kernel.path() == path);
        assert!(is_listed || path.ends_with("lib.rs"), "nothing regenerates {}", path.display());
    }
}

fn agree_with_the_macro() {
    // In a function's body, which must work too.
    ntt_macros::ntt!(q = 7681, n = 256, negacyclic);
    let mut rng = fastrand::Rng::with_seed(7681);
    let mut from_file: [Elem; N] = std::array::from_fn(|_| rng.u16(..));
    let mut from_macro = from_file;
    ntt_kernels::q7681_n256::forward(&mut from_file);
    forward(&mut from_macro);
    assert_eq!(from_file, from_macro);
}
