//! A kernel is silent under a user's lints, and blind to a user's names.

use std::process::Command;

use libtest_mimic::Trial;
use ntt_suite::toolchain::Toolchain;

use crate::project::{Project, expect_silence, is_installed, source};
use crate::trial;

const STRICT: &str = "#![deny(warnings, missing_docs, unused, unreachable_pub, unsafe_code)]
    #![deny(rust_2018_idioms, unused_qualifications, unused_results, unsafe_op_in_unsafe_fn)]
    #![forbid(unreachable_code)]
    #![deny(trivial_casts, trivial_numeric_casts, missing_debug_implementations)]
    #![deny(clippy::pedantic, clippy::nursery, clippy::indexing_slicing, clippy::as_conversions)]";

/// Between them, they use every part of the emitter.
const KERNELS: [(&str, &str); 11] = [
    ("public", "q = 7681, n = 64, negacyclic, input = reduced"),
    ("private", "q = babybear, n = 4096, cyclic, elem = u64"),
    ("included", "q = goldilocks, n = 32, cyclic, order = bit_reversed"),
    ("least", "q = 2, n = ..=1, cyclic, columns"),
    ("family", "q = babybear, n = ..=2^20, cyclic, coset = 31, columns, input = reduced"),
    ("wide", "q = bn254, n = 256, negacyclic, layers = 6, columns, input = reduced"),
    ("single", "q = 2, n = 1, cyclic"),
    ("product", "q = 2^16, n = ..=8, linear, backends = [avx2]"),
    ("even", "q = 2^128, n = 3, cyclic, layers = 0, backends = [portable]"),
    ("mixed", "q = 229, n = 57, negacyclic, columns, backends = [avx2]"),
    ("wide_mixed", "q = bn254, n = 6, cyclic"),
];

pub fn trials() -> Vec<Trial> {
    let clippy = trial("lints::pedantic_clippy", || strict(Command::new("clippy-driver"), 2024));
    let rustfmt = trial("lints::rustfmt_changes_nothing", rustfmt_changes_nothing);
    vec![
        trial("lints::edition_2021", || strict(Toolchain::from_environment().rustc(), 2021)),
        trial("lints::edition_2024", || strict(Toolchain::from_environment().rustc(), 2024)),
        clippy.with_ignored_flag(!is_installed("clippy-driver")),
        rustfmt.with_ignored_flag(!is_installed("rustfmt")),
        trial("lints::portable_code_is_safe", portable_code_is_safe),
        trial("lints::names_like_ours_do_no_harm", names_like_ours_do_no_harm),
    ]
}

fn strict(compiler: Command, edition: u32) {
    let root = format!(
        "//! A crate.
        {STRICT}
        /// Public.
        pub mod public;
        #[no_implicit_prelude]
        mod private;
        mod least;
        mod single;
        /// Public.
        pub mod family;
        mod wide;
        mod product;
        mod even;
        mod mixed;
        mod wide_mixed;
        include!(\"included.rs\");"
    );
    let arguments = format!("main.rs --edition {edition} --crate-type lib --emit metadata");
    expect_silence(Project::new(&root, &KERNELS).run_command(compiler, &arguments));
}

fn rustfmt_changes_nothing() {
    expect_silence(Project::new("", &KERNELS[..1]).run("rustfmt", "--check public.rs"));
}

fn portable_code_is_safe() {
    for ring in ["q = babybear, n = 8192, columns", "q = bn254, n = ..=64"] {
        let spec = &format!("{ring}, cyclic, backends = [portable]");
        assert!(!source(spec).contains("unsafe"));
        let project = Project::new("#![forbid(unsafe_code)] pub mod ring;", &[("ring", spec)]);
        expect_silence(project.rustc("--crate-type lib --emit metadata"));
    }
}

#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
#[no_implicit_prelude]
mod crowded {
    mod core {}
    mod alloc {}
    mod portable {}
    mod avx2 {}
    mod neon {}
    mod cpu {}
    struct u16;
    struct usize;
    struct str;
    struct V;
    struct Aligned;
    const a: () = ();
    const v0: () = ();
    fn load() {}
    macro_rules! assert {
        () => {};
    }
    macro_rules! cfg {
        () => {};
    }
    macro_rules! unreachable {
        () => {};
    }
    macro_rules! vec {
        () => {};
    }

    ::ntt_macros::ntt!(q = 7681, n = 4, cyclic, input = reduced);

    pub mod wide {
        ::ntt_macros::ntt!(q = bn254, n = 64, cyclic, input = reduced);
    }

    pub mod product {
        ::ntt_macros::ntt!(q = 2 ^ 64, n = 3, linear, backends = [portable]);
    }

    pub mod mixed {
        ::ntt_macros::ntt!(q = 229, n = 57, cyclic, backends = [portable]);
    }

    pub mod even {
        ::ntt_macros::ntt!(q = 6, n = ..=1, cyclic, backends = [portable]);
    }

    pub mod large {
        ::ntt_macros::ntt!(q = 12289, n = 4096, cyclic, elem = u64, backends = [avx2], columns);
    }
}

fn names_like_ours_do_no_harm() {
    let mut values = [1, 2, 3, 4];
    crowded::forward(&mut values);
    assert_eq!(values, [10, 913, 7679, 6764]);
    let mut product = [0; 5];
    crowded::product::multiply(&mut product, &[1; 3], &[1; 3]);
    assert_eq!(product, [1, 2, 3, 2, 1]);
    let mut ones = [1; crowded::mixed::N];
    crowded::mixed::forward(&mut ones);
    assert_eq!(ones[..2], [57, 0]);
    let mut seven = [7];
    crowded::even::forward(&mut seven);
    assert_eq!(seven, [1]);
    let mut ones = [1; crowded::large::N];
    crowded::large::forward(&mut ones);
    assert_eq!(ones[..2], [4096, 0]);
    let mut ones = [[1, 0, 0, 0]; crowded::wide::N];
    crowded::wide::forward(&mut ones);
    assert_eq!(ones[..2], [[64, 0, 0, 0], [0; 4]]);
}
