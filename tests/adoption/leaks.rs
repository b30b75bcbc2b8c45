//! The compiled code neither divides, nor branches or indexes on its data.
//!
//! Valgrind reports a branch or an address that depends on undefined memory, so the inputs are
//! left undefined. It cannot run AVX-512. These trials build many optimised kernels, and so run
//! only with `--ignored`.

use libtest_mimic::Trial;

use crate::project::{Project, expect_silence};
use crate::trial;

/// Each method at each lane width, in one codelet, in loops and under a schedule.
const RINGS: [&str; 13] = [
    "ml_kem, elem = i16",
    "q = 12289, n = 1024, negacyclic",
    "q = 40961, n = 16, cyclic, elem = u32",
    "q = 8380417, n = 16, negacyclic",
    "q = babybear, n = 512, cyclic",
    "q = 4293918721, n = 256, negacyclic",
    "q = 1125899904679937, n = 256, negacyclic",
    "q = 4611686018425815041, n = 256, negacyclic",
    "q = goldilocks, n = 256, cyclic",
    "q = koalabear, n = 65536, cyclic",
    "q = bls12_381, n = 512, cyclic",
    // Radices 5 and 3 on a chirp, whose product is over the integers; and sums of limbs.
    "q = 571, n = 285, cyclic",
    "q = 10^25, n = 8, negacyclic, layers = 0",
];

const DRIVER: &str = "
    unsafe extern \"C\" { fn malloc(size: usize) -> *mut u8; }
    use std::hint::black_box;
    fn secret<T>() -> &'static mut T { unsafe { &mut *black_box(malloc(size_of::<T>())).cast() } }
    macro_rules! exercise { ($($ring:ident)*) => { $(
        $ring::forward(black_box(secret()));
        $ring::inverse(black_box(secret()));
        $ring::pointwise_mul(black_box(secret()), secret());
        $ring::pointwise_mul_add(black_box(secret()), secret(), secret());
        $ring::multiply(black_box(secret()), secret(), secret());
    )* } }";

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![trial("leaks::planted_ones_are_found", planted_ones_are_found)];
    for level in ["1", "2", "3", "s"] {
        trials.push(trial(&format!("leaks::none_at_opt_level_{level}"), move || none_at(level)));
    }
    trials.into_iter().map(|trial| trial.with_ignored_flag(true)).collect()
}

/// The functions on columns, with a secret shift too.
const MATRICES: &str = "
    let matrix = || &mut secret::<[columns::Elem; 512 * 17]>()[..];
    for width in [black_box(2), black_box(17)] {
        columns::forward_columns(&mut matrix()[..512 * width], width);
        columns::lde_columns(&mut matrix()[..512 * width], &matrix()[..64 * width], width, *secret());
    }";

/// Schoolbook, windows, and a product that wraps around.
const LINEAR: &str = "
    let slice = |length| &mut secret::<[linear::Elem; 4096]>()[..length];
    for [m, n] in black_box([[40, 3], [2000, 40], [600, 600]]) {
        linear::multiply(slice(m + n - 1), slice(m), slice(n));
    }
    thirds::forward(secret());
    thirds::inverse(secret());";

fn none_at(level: &str) {
    let backends = ["portable", "avx2"];
    let specs = backends.map(|backend| RINGS.map(|ring| format!("{ring}, backends = [{backend}]")));
    let names: Vec<String> = (0..specs.as_flattened().len()).map(|i| format!("ring{i}")).collect();
    let mut kernels: Vec<_> =
        names.iter().zip(specs.as_flattened()).map(|(name, spec)| (&**name, &**spec)).collect();
    kernels.push(("columns", "q = babybear, n = ..=512, cyclic, columns, backends = [avx2]"));
    kernels.push(("linear", "q = 1000000007, n = ..=2048, linear, backends = [avx2]"));
    kernels.push(("thirds", "q = bn254, n = 18, cyclic, backends = [portable]"));
    let modules: String = kernels.iter().map(|(name, _)| format!("mod {name};")).collect();
    let root = format!(
        "{modules} {DRIVER} fn main() {{ exercise!({}); {MATRICES} {LINEAR} }}",
        names.join(" ")
    );
    let Findings { valgrind, divisions } = examine(&Project::new(&root, &kernels), level);
    expect_silence(valgrind);
    assert_eq!(divisions, 0);
}

fn planted_ones_are_found() {
    let leak = "let x: &u64 = secret(); if *x == 5 { black_box(*x / black_box(3)); }";
    let root = format!("#![allow(unused)] {DRIVER} fn main() {{ {leak} }}");
    let Findings { valgrind, divisions } = examine(&Project::new(&root, &[]), "3");
    assert!(valgrind.unwrap_err().contains("Conditional jump"));
    assert!(divisions > 0);
}

struct Findings {
    valgrind: Result<String, String>,
    divisions: usize,
}

fn examine(project: &Project, level: &str) -> Findings {
    expect_silence(project.rustc(&format!("-C opt-level={level} --emit asm,link")));
    let assembly = std::fs::read_to_string(project.path("main.s")).unwrap();
    // An instruction, or a call to a routine such as `__umodti3`.
    let divides = |line: &&str| {
        let mnemonic = line.strip_prefix('\t').and_then(|code| code.split_whitespace().next());
        mnemonic.is_some_and(|own| own.contains("div"))
            || ["divti3", "modti3"].iter().any(|own| line.contains(own))
    };
    Findings {
        valgrind: project.run("valgrind", "--quiet --error-exitcode=1 ./main"),
        divisions: assembly.lines().filter(divides).count(),
    }
}
