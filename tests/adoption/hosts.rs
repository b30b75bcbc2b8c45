//! A kernel in a program that is unlike the usual one: in its profile, its floating-point
//! environment or the width of its `usize`.

use libtest_mimic::Trial;
use ntt_suite::toolchain::Toolchain;

use crate::project::{Project, expect_silence, source};
use crate::{slow, trial};

pub fn trials() -> Vec<Trial> {
    #[cfg(all(target_arch = "x86_64", target_os = "linux"))]
    let has_avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    #[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
    let has_avx2 = false;
    let rounding = has_avx2
        .then(|| trial("hosts::another_rounding_mode_panics", another_rounding_mode_panics));
    let others = [
        trial("hosts::a_debug_caller_compiles_none_of_it", a_debug_caller_compiles_none_of_it),
        slow("hosts::every_kind_builds_with_core_alone", every_kind_builds_with_core_alone),
    ];
    others.into_iter().chain(rounding).collect()
}

/// Otherwise a kernel in an optimised crate of its own would run unoptimised code.
fn a_debug_caller_compiles_none_of_it() {
    let root = "pub fn run(a: &mut [u16; 64]) { ring::forward(a) }";
    let spec =
        "q = 7681, n = 64, cyclic, input = reduced, backends = [avx2], functions = [forward]";
    let project = Project::new(root, &[("ring", spec)]);
    let optimised = "ring.rs --edition 2024 --crate-type lib -Copt-level=3 -Cdebug-assertions";
    expect_silence(project.run("rustc", optimised));
    let assembly = project.assembly("--extern ring=libring.rlib");
    let of_kernel: Vec<_> = assembly.lines().filter(|line| line.contains("__ntt_kernel")).collect();
    assert!(matches!(of_kernel[..], [call] if call.contains("forward")), "{of_kernel:#?}");
}

/// Under `FE_UPWARD`, an unchecked kernel gives 18446739459913659129.
fn another_rounding_mode_panics() {
    let spec = "q = 1125899906826241, n = 16, negacyclic, backends = [avx2]";
    let root = r#"mod ring;
        unsafe extern "C" { fn fesetround(mode: i32) -> i32; }
        fn product(mode: i32) -> Result<u64, &'static str> {
            let [mut out, mut a, mut b] = [[0; 16]; 3];
            (a[8], b[0]) = (28000000000000, 29000000000000);
            assert_eq!(unsafe { fesetround(mode) }, 0);
            let outcome = std::panic::catch_unwind(move || { ring::multiply(&mut out, &a, &b); out[8] });
            assert_eq!(unsafe { fesetround(0) }, 0);
            outcome.map_err(|payload| *payload.downcast().unwrap())
        }
        fn main() {
            assert_eq!(product(0), Ok(1121286110933754));
            // Downward, upward and toward zero.
            for mode in [0x400, 0x800, 0xc00] {
                assert!(product(mode).unwrap_err().contains("rounding mode"));
            }
        }"#;
    Project::new(root, &[("ring", spec)]).build_and_run("").unwrap();
    assert!(source(spec).contains("// Double precision needs the default rounding mode"));
    assert!(!source("q = 7681, n = 16, cyclic").contains("rounding mode"));
}

/// For the target in `NTT_TARGET`. CI names one whose `usize` has 16 bits.
fn every_kind_builds_with_core_alone() {
    let kernels = [
        ("fixed", "ml_kem"),
        ("family", "q = 7681, n = ..=256, cyclic, coset = 17, columns"),
        ("blocks", "q = 3329, n = 96, negacyclic, layers = 5"),
        ("wide", "q = bn254, n = 6, cyclic"),
        ("chirp", "q = 229, n = 57, negacyclic"),
        ("prime", "q = 1543, n = 257, negacyclic"),
        ("product", "q = 257, n = ..=64, linear"),
        ("even", "q = 10^25, n = 4, negacyclic, layers = 0"),
    ];
    let modules = kernels.map(|(name, _)| format!("pub mod {name};")).concat();
    let project = Project::new(&format!("#![no_std] {modules}"), &kernels);
    // Some constants are evaluated only when code is made.
    let arguments = "main.rs --edition 2024 --crate-type lib --emit llvm-ir -Dwarnings";
    expect_silence(project.run_command(Toolchain::from_environment().rustc(), arguments));
}
