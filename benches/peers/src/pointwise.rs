//! Element-wise products, against the FHE libraries.

use std::hint::black_box;
use std::time::Duration;

use fhe_math::zq::Modulus;
use ntt_suite::placement::placed;
use ntt_suite::race::{self, show_time};
use ntt_suite::results::Line;
use tfhe_ntt::{prime32, prime64};

use crate::instruction_set::best_ntt;

const NAME: &str = "pointwise_mul";
const N: usize = 1024;

/// One call, on data of its own.
struct Job {
    name: &'static str,
    run: Box<dyn FnMut()>,
}

/// Checks `multiply(x, a, b)`, which must set x to a∘b when x starts as a, or else as zeros if it `adds`.
fn job<E: Copy + Default + Into<u64> + TryFrom<u64> + 'static>(
    name: &'static str,
    q: u64,
    adds: bool,
    multiply: impl Fn(&mut [E], &[E], &[E]) + 'static,
) -> Job {
    let mut rng = fastrand::Rng::with_seed(q);
    let mut residue = |_| E::try_from(rng.u64(..q)).ok().expect("a residue fits an element");
    let [a, b] = [1, 2].map(|quarter| placed(&Vec::from_iter((0..N).map(&mut residue)), quarter));
    let x = placed(&if adds { vec![E::default(); N] } else { a.to_vec() }, 0);
    multiply(x, a, b);
    let product = |i: usize| u128::from(a[i].into()) * u128::from(b[i].into()) % u128::from(q);
    assert!((0..N).all(|i| u128::from(x[i].into()) == product(i)), "{name} is wrong modulo {q}");
    Job { name, run: Box::new(move || multiply(black_box(x), a, b)) }
}

/// tfhe-ntt has no plain product. Its `mul_accumulate` does less work than the one that also divides by n.
fn peers_on_u32(q: u64) -> Vec<Job> {
    let plan = prime32::Plan::try_new(N, q as u32).expect("a prime with a root");
    vec![job("tfhe-ntt", q, true, move |x, a, b| plan.mul_accumulate(x, a, b))]
}

fn peers_on_u64(q: u64) -> Vec<Job> {
    let plan = prime64::Plan::try_new(N, q).expect("a prime with a root");
    let tfhe = job("tfhe-ntt", q, true, move |x, a, b| plan.mul_accumulate(x, a, b));
    let modulus = Modulus::new(q).expect("at most 62 bits");
    // SAFETY: the slices are equally long, and none of the data is secret.
    let fhe = job("fhe-math", q, false, move |x, _, b| unsafe { modulus.mul_vec_vt(x, b) });
    vec![tfhe, fhe]
}

fn line(size: String, mut jobs: Vec<Job>) -> Line {
    let runs = jobs.iter_mut().map(|job| &mut *job.run as &mut dyn FnMut());
    let times = race::race(&mut runs.collect::<Vec<_>>(), Duration::from_millis(200));
    let (peer, best) =
        jobs.iter().zip(&times).skip(1).min_by(|a, b| a.1.total_cmp(b.1)).expect("a peer");
    Line {
        name: NAME.to_owned(),
        size,
        backend: jobs[0].name.to_owned(),
        time: show_time(times[0]),
        peer: peer.name.to_owned(),
        over_peer: format!("{:.2}", best / times[0]),
        ..Line::default()
    }
}

macro_rules! row {
    ($q:literal, $elem:ident, $peers:ident) => {{
        mod kernel {
            super::best_ntt!(
                q = $q,
                n = 1024,
                negacyclic,
                elem = $elem,
                input = reduced,
                functions = [pointwise_mul]
            );
        }
        let ours = job(kernel::backend(), $q, false, |x, _, b| {
            kernel::pointwise_mul(
                x.try_into().expect("n elements"),
                b.try_into().expect("n elements"),
            );
        });
        let size = format!("{} bits in {}, {N}", u64::ilog2($q) + 1, stringify!($elem));
        line(size, [ours].into_iter().chain($peers($q)).collect())
    }};
}

/// Reports its lines, if their name has `filter`.
pub fn race(filter: &str, record: &mut impl FnMut(Line)) {
    if NAME.contains(filter) {
        record(row!(1073479681, u32, peers_on_u32));
        record(row!(1073479681, u64, peers_on_u64));
        record(row!(1125899904679937, u64, peers_on_u64));
        record(row!(1152921504606584833, u64, peers_on_u64));
        record(row!(4611686018425815041, u64, peers_on_u64));
    }
}
