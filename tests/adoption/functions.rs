//! A kernel with `functions` has exactly those, and each gives what it does in the whole kernel.

use libtest_mimic::Trial;

use crate::project::{Project, expect_silence, source};
use crate::{slow, trial};

/// Each function, and its arguments in a call that writes `x` and may read `a` and `b`. A matrix has
/// three columns, and an extension doubles its height.
const CALLS: [(&str, &str); 10] = [
    ("forward", "sized(&mut x[..N])"),
    ("inverse", "sized(&mut x[..N])"),
    ("pointwise_mul", "sized(&mut x[..N]), sized(&a[..N])"),
    ("pointwise_mul_add", "sized(&mut x[..N]), sized(&a[..N]), sized(&b[..N])"),
    ("multiply", "sized(&mut x[..N]), sized(&a[..N]), sized(&b[..N])"),
    ("forward_columns", "&mut x, 3"),
    ("inverse_columns", "&mut x, 3"),
    ("lde_columns", "&mut x, &a[..3 * N / 2], 3, b[0]"),
    ("interpolate_columns", "&mut x, 3"),
    ("evaluate_columns", "&mut x, 3, N / 2, b[0]"),
];

/// One of each kind of kernel that is not fixed.
const RINGS: [&str; 7] = [
    "q = babybear, n = ..=2^11, cyclic, columns, backends = [avx2]",
    "q = 7681, n = ..=128, negacyclic, order = bit_reversed, backends = [portable]",
    "q = 65537, n = 2^16, negacyclic, layers = 14, backends = [portable]",
    "q = bn254, n = ..=64, cyclic, columns, backends = [portable]",
    "q = bn254, n = 6, cyclic, backends = [portable]",
    "q = 229, n = 57, negacyclic, columns, backends = [portable]",
    "q = 10^25, n = 4, negacyclic, layers = 0, columns, backends = [portable]",
];

pub fn trials() -> Vec<Trial> {
    let fixed = "ml_kem, backends = [portable]";
    let mut trials = vec![
        trial("functions::each_alone::fixed", || each_alone(fixed)),
        trial("functions::the_rest_is_not_generated", the_rest_is_not_generated),
        trial(
            "functions::no_alloc_refuses_one_that_allocates",
            no_alloc_refuses_one_that_allocates,
        ),
        trial("functions::no_alloc_gains_no_function", no_alloc_gains_no_function),
        slow("functions::multiply_may_call_unlisted_ones", multiply_may_call_unlisted_ones),
        slow("functions::only_listed_ones_need_an_allocator", only_listed_ones_need_an_allocator),
    ];
    trials.extend(
        RINGS.map(|ring| slow(&format!("functions::each_alone::{ring}"), || each_alone(ring))),
    );
    trials
}

fn exported_functions(spec: &str) -> Vec<String> {
    let source = source(spec);
    let (_, exports) = source.split_once("pub use __ntt_kernel::{").unwrap();
    let names = exports.split_once('}').unwrap().0.split(',').map(str::trim);
    names.filter(|name| name.starts_with(char::is_lowercase)).map(str::to_owned).collect()
}

/// In the release their scratch is just too large for the stack. With narrower primes it would fit.
fn no_alloc_gains_no_function() {
    for ring in ["q = 2^32, n = 512, negacyclic, multiply_only", "q = 10^9 + 7, n = ..=256, linear"]
    {
        assert_eq!(
            exported_functions(&format!("{ring}, no_alloc, backends = [avx2]")),
            ["backend"]
        );
    }
}

fn each_alone(ring: &str) {
    let mut functions = exported_functions(ring);
    assert_eq!(functions.pop().as_deref(), Some("backend"));
    let lists: Vec<_> = functions.iter().map(|name| vec![&**name]).collect();
    agree_with_the_whole(ring, &lists);
}

/// Its tables would pass the budget, so `multiply` is made of the transforms and a product.
fn multiply_may_call_unlisted_ones() {
    let ring = "q = 2^62 - 1572863, n = 2^14, negacyclic";
    let spec = format!("{ring}, functions = [forward, inverse, multiply]");
    assert!(source(&spec).replace(char::is_whitespace, "").contains("pointwise_mul(out,"));
    agree_with_the_whole(ring, &[vec!["forward", "inverse", "multiply"]]);
}

/// Builds a kernel of `ring` for each of the `lists` of functions, and calls each.
fn agree_with_the_whole(ring: &str, lists: &[Vec<&str>]) {
    let mut kernels = vec![("whole".to_owned(), ring.to_owned())];
    let mut checks = String::new();
    for (i, list) in lists.iter().enumerate() {
        let spec = format!("{ring}, functions = [{}]", list.join(", "));
        assert_eq!(exported_functions(&spec), [&list[..], &["backend"]].concat());
        for (name, arguments) in CALLS.iter().filter(|(name, _)| list.contains(name)) {
            checks += &format!(
                "let mut x = operand(1); whole::{name}({arguments}); let expected = x;
                let mut x = operand(1); part{i}::{name}({arguments});
                assert!(x == expected && x != operand(1), {name:?});"
            );
        }
        kernels.push((format!("part{i}"), spec));
    }
    let modules: String = kernels.iter().map(|(name, _)| format!("mod {name};")).collect();
    let element =
        if source(ring).contains("pub type Elem = [") { "[word; _]" } else { "word as Elem" };
    let root = format!(
        "{modules} use whole::{{Elem, N}};
        fn sized<S, T: TryFrom<S>>(slice: S) -> T {{ slice.try_into().ok().unwrap() }}
        fn operand(seed: u64) -> Vec<Elem> {{
            let word = |i: u64| (i * i + seed).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
            (0..3 * N as u64).map(word).map(|word| {element}).collect()
        }}
        #[allow(unused_variables)]
        fn main() {{ let (a, b) = (operand(2), operand(3)); {checks} }}"
    );
    let kernels: Vec<_> = kernels.iter().map(|(name, spec)| (&**name, &**spec)).collect();
    expect_silence(Project::new(&root, &kernels).build_and_run(""));
}

fn the_rest_is_not_generated() {
    for ring in ["ml_dsa", "q = babybear, n = ..=2^20, cyclic"] {
        let size = |keys| source(&format!("{ring}, backends = [avx2], {keys}")).len();
        let (whole, forward) = (size(""), size("functions = [forward]"));
        assert!(forward < whole * 4 / 5, "{forward} bytes of {whole} for {ring}");
    }
}

fn no_alloc_refuses_one_that_allocates() {
    let spec = "q = babybear, n = 8192, cyclic, no_alloc, functions = [forward, multiply]";
    let error = ntt_gen::generate(&spec.parse().unwrap()).unwrap_err().to_string();
    assert!(error.starts_with("`multiply` takes 32 KiB of scratch from `alloc`"), "{error}");
    assert!(!error.contains("bug"), "{error}");
}

fn only_listed_ones_need_an_allocator() {
    let allocates = |keys| {
        let spec = format!("q = babybear, cyclic, backends = [portable], {keys}");
        let project = Project::new("#![no_std] pub mod ring;", &[("ring", &spec)]);
        expect_silence(project.rustc("--crate-type lib --emit metadata"));
        source(&spec).contains("extern crate alloc")
    };
    assert!(!allocates("n = 8192, functions = [forward, inverse, pointwise_mul]"));
    assert!(allocates("n = 8192, functions = [multiply]"));
    assert!(!allocates("n = 3 * 2^14, functions = [pointwise_mul]"));
    assert!(allocates("n = 3 * 2^14, functions = [forward_columns]"));
}
