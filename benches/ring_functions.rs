//! Races `dot` and the prepared product against the plain pointwise products that they replace:
//! `cargo bench --bench ring_functions`.

use std::hint::black_box;
use std::time::Duration;

use ntt_suite::placement::placed;
use ntt_suite::race::{race, show_time};

const TERMS: usize = 4;

/// The time of `new`, and how many times as fast it is as `plain`.
fn gain(new: &mut dyn FnMut(), plain: &mut dyn FnMut()) -> String {
    let times = race(&mut [new, plain], Duration::from_millis(300));
    format!("{}, {:.2}", show_time(times[0]), times[1] / times[0])
}

macro_rules! row {
    (@ $name:literal, $input:ident, $($ring:tt)+) => {{
        mod kernel {
            ntt_suite::timed_ntt!(
                $($ring)+, input = $input,
                functions = [pointwise_mul, pointwise_mul_add, dot, prepare, pointwise_mul_prepared]
            );
        }
        use kernel::{Elem, N, Q};
        let mut rng = fastrand::Rng::with_seed(1);
        let mut polynomial = |place: usize| -> &'static mut [Elem; N] {
            let values: Vec<Elem> = (0..N).map(|_| rng.u64(..u64::from(Q)) as Elem).collect();
            placed(&values, place % 4).try_into().expect("n elements")
        };
        let [a, b]: [[&[Elem; N]; TERMS]; 2] =
            [1, 2].map(|first| std::array::from_fn(|i| &*polynomial(first + 2 * i)));
        let (x, y) = (polynomial(0), polynomial(0));
        let by_terms = |sum: &mut _| (0..TERMS).for_each(|i| kernel::pointwise_mul_add(sum, a[i], b[i]));

        y.fill(0);
        by_terms(y);
        kernel::dot(x, &a, &b);
        let prepared = kernel::prepare(b[0]);
        kernel::pointwise_mul(y, b[0]);
        kernel::pointwise_mul_prepared(x, &prepared);
        assert!(x == y, "the two sides differ for {}", $name);

        let dot = gain(&mut || kernel::dot(black_box(x), &a, &b), &mut || by_terms(black_box(y)));
        let product = gain(
            &mut || kernel::pointwise_mul_prepared(black_box(x), &prepared),
            &mut || kernel::pointwise_mul(black_box(y), b[0]),
        );
        println!("| {} | {} | {} | {dot} | {product} |", $name, stringify!($input), kernel::backend());
    }};
    ($name:literal, $($ring:tt)+) => {
        row!(@ $name, reduced, $($ring)+);
        row!(@ $name, any, $($ring)+);
    };
}

fn main() {
    println!(
        "| ring | input | back end | `dot` of {TERMS} terms | `pointwise_mul_prepared` |\n|---|---|---|---|---|"
    );
    row!("ML-DSA", ml_dsa);
    row!("30-bit, 1024", q = 1073479681, n = 1024, negacyclic);
    row!("50-bit, 1024", q = 1125899904679937, n = 1024, negacyclic);
    row!("60-bit, 1024", q = 1152921504606584833, n = 1024, negacyclic);
}
