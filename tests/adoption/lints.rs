//! A kernel is silent under a user's lints, and blind to a user's names.

use std::process::Command;

use libtest_mimic::Trial;
use ntt_suite::toolchain::Toolchain;

use crate::project::{Project, expect_silence, is_installed, source};
use crate::{slow, trial};

const STRICT: &str = "#![deny(warnings, missing_docs, unused, unreachable_pub, unsafe_code)]
    #![deny(rust_2018_idioms, unused_qualifications, unused_results, unsafe_op_in_unsafe_fn)]
    #![forbid(unreachable_code)]
    #![deny(trivial_casts, trivial_numeric_casts, missing_debug_implementations)]
    #![forbid(unused_variables, unused_mut, long_running_const_eval)]
    #![forbid(clippy::unwrap_used, clippy::panic, clippy::cast_ptr_alignment, clippy::todo)]
    #![forbid(clippy::undocumented_unsafe_blocks, clippy::missing_safety_doc)]
    #![deny(clippy::pedantic, clippy::nursery, clippy::restriction)]
    #![expect(clippy::blanket_clippy_restriction_lints, reason = \"every lint is wanted\")]
    #![allow(clippy::arbitrary_source_item_ordering, reason = \"the root is not tidy\")]";

/// Between them, they use every part of the emitter. The first few are also in the quick trial.
const KERNELS: [&str; 27] = [
    "q = 7681, n = 64, negacyclic, input = reduced",
    "q = 1125899906826241, n = 32, negacyclic, elem = i64, functions = [multiply]",
    "q = 2, n = ..=1, cyclic, columns",
    "q = goldilocks, n = 32, cyclic, order = bit_reversed",
    "q = babybear, n = 4096, cyclic, elem = u64",
    "q = babybear, n = ..=2^20, cyclic, coset = 31, columns, input = reduced",
    "q = bn254, n = 256, negacyclic, layers = 6, columns, input = reduced",
    "q = 2, n = 1, cyclic",
    "q = 2^16, n = ..=8, linear, backends = [avx2]",
    "q = 2^128, n = 3, cyclic, layers = 0, backends = [portable]",
    "q = 229, n = 57, negacyclic, columns, backends = [avx2]",
    "q = bn254, n = 6, cyclic",
    "ml_dsa",
    "ml_kem, backends = [portable]",
    "q = 3329, n = 2048, negacyclic, layers = 6, elem = i32",
    "q = 2^64, n = 3, linear, elem = i64",
    "q = 10^50, n = 37, cyclic, multiply_only, coset = 3",
    "q = 12289, n = 761, cyclic, multiply_only",
    "q = 4293918721, n = 8192, cyclic",
    "q = 6, n = ..=1, cyclic, columns, elem = i16",
    "q = 3329, n = 256, negacyclic, multiply_only",
    "q = 2^768 - 2^32 * 49 + 1, n = ..=2^28, cyclic, coset = 3, functions = [forward]",
    "q = 562949948178433, n = 2^17, negacyclic, functions = [inverse]",
    "q = goldilocks, n = 15 * 2^10, cyclic",
    "q = 7681, n = 64, negacyclic, input = reduced, functions = [add, sub, scale, dot, prepare, pointwise_mul_prepared, automorphism]",
    "q = babybear, n = ..=2^14, cyclic, backends = [avx2], functions = [add, sub, scale, dot, prepare, pointwise_mul_prepared, automorphism]",
    "ml_kem, backends = [portable], functions = [dot, prepare, pointwise_mul_prepared]",
];

pub fn trials() -> Vec<Trial> {
    let rustc = || Toolchain::from_environment().rustc();
    let clippy = || Command::new("clippy-driver");
    let quick_clippy = trial("lints::quick::clippy", move || strict(clippy(), 2024, &KERNELS[..3]));
    let rustfmt = trial("lints::rustfmt_changes_nothing", rustfmt_changes_nothing);
    vec![
        slow("lints::every_clippy_lint", move || strict(clippy(), 2024, &KERNELS)),
        slow("lints::edition_2021", move || strict(rustc(), 2021, &KERNELS)),
        slow("lints::edition_2024", move || strict(rustc(), 2024, &KERNELS)),
        trial("lints::quick::edition_2021", move || strict(rustc(), 2021, &KERNELS[..3])),
        trial("lints::portable_code_is_safe", portable_code_is_safe),
        trial("lints::names_like_ours_do_no_harm", names_like_ours_do_no_harm),
        trial("lints::quick::macros_like_ours_do_no_harm", macros_like_ours_do_no_harm),
        trial("lints::a_macro_builds_under_forbid", a_macro_builds_under_forbid),
        quick_clippy.with_ignored_flag(!is_installed("clippy-driver")),
        rustfmt.with_ignored_flag(!is_installed("rustfmt")),
    ]
}

/// The first kernel is included in the root. The others are modules: private with no prelude, or public.
fn strict(compiler: Command, edition: u32, specs: &[&str]) {
    let names: Vec<_> = (0..specs.len()).map(|i| format!("ring{i}")).collect();
    let module = |(i, name): (usize, &String)| match i {
        0 => format!("include!(\"{name}.rs\");\n"),
        1 | 4 => format!("/// Private.\n#[no_implicit_prelude]\nmod {name};\n"),
        _ if i.is_multiple_of(2) => format!("/// Private.\nmod {name};\n"),
        _ => format!("/// Public.\npub mod {name};\n"),
    };
    let modules: String = names.iter().enumerate().map(module).collect();
    let kernels: Vec<_> = names.iter().map(String::as_str).zip(specs.iter().copied()).collect();
    let project = Project::new(&format!("//! A crate.\n{STRICT}\n{modules}"), &kernels);
    let arguments = format!("main.rs --edition {edition} --crate-type lib --emit metadata");
    expect_silence(project.run_command(compiler, &arguments));
}

fn rustfmt_changes_nothing() {
    expect_silence(Project::new("", &[("ring", KERNELS[0])]).run("rustfmt", "--check ring.rs"));
}

fn portable_code_is_safe() {
    for ring in ["q = babybear, n = 8192, columns", "q = bn254, n = ..=64"] {
        let spec = &format!("{ring}, cyclic, backends = [portable]");
        assert!(!source(spec).contains("unsafe"));
        let project = Project::new("#![forbid(unsafe_code)] pub mod ring;", &[("ring", spec)]);
        expect_silence(project.rustc("--crate-type lib --emit metadata"));
    }
}

/// A file's private macros neither see the user's, nor replace them.
fn macros_like_ours_do_no_harm() {
    let root = r#"#![no_std]
        macro_rules! dispatch { () => { 1 }; }
        macro_rules! dispatch_leaves { () => { 2 }; }
        macro_rules! dispatch_passes { () => { 4 }; }
        include!("fixed.rs");
        #[no_implicit_prelude] pub mod family;
        const _: () = assert!(dispatch!() + dispatch_leaves!() + dispatch_passes!() == 7);"#;
    let kernels = [
        ("fixed", "q = 7681, n = 32, cyclic, functions = [forward]"),
        ("family", "q = 7681, n = ..=32, cyclic, backends = [avx2], functions = [forward]"),
    ];
    let project = Project::new(root, &kernels);
    for edition in [2021, 2024] {
        let arguments = format!("main.rs --edition {edition} --crate-type lib --emit metadata");
        expect_silence(project.run_command(Toolchain::from_environment().rustc(), &arguments));
    }
}

/// An `allow` of any of these would be an error. CI's Clippy checks the lints that are its own.
#[forbid(unsafe_code, dead_code, unused_imports, unreachable_pub, unused_qualifications)]
#[forbid(unused_unsafe, unused_variables, long_running_const_eval)]
#[forbid(clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing, clippy::unreachable)]
#[forbid(clippy::arithmetic_side_effects, clippy::as_conversions, clippy::cast_sign_loss)]
#[deny(clippy::pedantic, clippy::nursery, clippy::integer_division, clippy::pub_use)]
mod forbidding {
    ntt_macros::ntt!(q = 7681, n = ..=32, cyclic, columns, backends = [avx2]);
}

fn a_macro_builds_under_forbid() {
    let mut values = [1, 2, 3, 4];
    forbidding::forward(&mut values);
    assert_eq!(values, [10, 913, 7679, 6764]);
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
    pub mod ring_functions {
        ::ntt_macros::ntt!(
            q = 12289,
            n = ..=4096,
            cyclic,
            backends = [portable],
            functions = [add, sub, scale, dot, prepare, pointwise_mul_prepared, automorphism]
        );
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
