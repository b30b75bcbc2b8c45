//! Products that need no root of their own modulus.

mod atcoder;

use std::hint::black_box;
use std::time::Duration;

use ntt_generic::__private::reference::Element;
use ntt_generic::{Multiplier, Variant};
use ntt_suite::race::{self, show_time};
use ntt_suite::results::Line;
use tfhe_ntt::{native32, native64};

use crate::instruction_set::if_raced;

pub mod friendly {
    crate::instruction_set::best_ntt!(q = 998244353, n = ..=2 ^ 20, linear, input = reduced);
}

pub mod unfriendly {
    crate::instruction_set::best_ntt!(q = 1000000007, n = ..=2 ^ 20, linear, input = reduced);
}

/// A name, and a function that writes the product of its last two slices to its first.
type Rival<E> = (&'static str, Box<dyn Fn(&mut [E], &[E], &[E])>);

macro_rules! ours {
    ($($keys:tt)+) => {{
        mod kernel {
            crate::instruction_set::best_ntt!($($keys)+);
        }
        (kernel::backend(), Box::new(|out, a, b| {
            let [a, b] = [a, b].map(|operand| operand.try_into().expect("n elements"));
            kernel::multiply(out.try_into().expect("n elements"), a, b);
        }))
    }};
}

macro_rules! tfhe {
    ($module:ident, $n:literal) => {
        [
            tfhe!(@ "tfhe-ntt Plan32", $module::Plan32, $n),
            if_raced!(avx512_ifma, tfhe!(@ "tfhe-ntt Plan52", $module::Plan52, $n)),
        ]
        .into_iter()
        .flatten()
        .collect()
    };
    (@ $name:literal, $plan:ty, $n:literal) => {
        <$plan>::try_new($n).map(|plan| -> Rival<_> { ($name, Box::new(move |out, a, b| plan.negacyclic_polymul(out, a, b))) })
    };
}

/// Reports the lines of the rows whose name has `filter`.
pub fn race(filter: &str, record: &mut impl FnMut(Line)) {
    let wrapping = Variant::Negacyclic;
    if "multiply_only".contains(filter) {
        record(row(
            1 << 32,
            1024,
            wrapping,
            ours!(q = 2 ^ 32, n = 1024, negacyclic, multiply_only),
            tfhe!(native32, 1024),
        ));
        record(row(
            1 << 32,
            4096,
            wrapping,
            ours!(q = 2 ^ 32, n = 4096, negacyclic, multiply_only),
            tfhe!(native32, 4096),
        ));
        record(row(
            1 << 64,
            1024,
            wrapping,
            ours!(q = 2 ^ 64, n = 1024, negacyclic, multiply_only),
            tfhe!(native64, 1024),
        ));
        record(row(
            1 << 64,
            4096,
            wrapping,
            ours!(q = 2 ^ 64, n = 4096, negacyclic, multiply_only),
            tfhe!(native64, 4096),
        ));
        record(row(
            8192,
            256,
            wrapping,
            ours!(q = 8192, n = 256, negacyclic, multiply_only, input = reduced),
            Vec::new(),
        ));
        record(row(
            2048,
            509,
            Variant::Cyclic,
            ours!(q = 2048, n = 509, cyclic, multiply_only, input = reduced),
            Vec::new(),
        ));
    }
    if "linear".contains(filter) {
        let peer = |multiply: fn(&mut [u32], &[u32], &[u32])| -> Vec<Rival<u32>> {
            vec![("ac-library-rs", Box::new(multiply))]
        };
        for n in [1 << 6, 1 << 9, 1 << 12, 1 << 19] {
            let ours: Rival<_> = (friendly::backend(), Box::new(friendly::multiply));
            record(row(998_244_353, n, Variant::Linear, ours, peer(atcoder::by_one_prime)));
        }
        let ours: Rival<_> = (unfriendly::backend(), Box::new(unfriendly::multiply));
        record(row(1_000_000_007, 1 << 19, Variant::Linear, ours, peer(atcoder::by_three_primes)));
    }
}

/// Checks each rival against the generic implementation, and then times them.
fn row<E: Element<1>>(
    q: u128,
    n: usize,
    variant: Variant,
    ours: Rival<E>,
    peers: Vec<Rival<E>>,
) -> Line {
    let (generic, mut rng) =
        (Multiplier::new(q, n, variant).expect("a valid ring"), fastrand::Rng::with_seed(1));
    let [a, b] = [(); 2].map(|()| (0..n).map(|_| rng.u128(..q) as u64).collect::<Vec<_>>());
    let mut expected = vec![0; if variant == Variant::Linear { 2 * n - 1 } else { n }];
    generic.multiply(&mut expected, &a, &b);
    let [x, y] = &[&a, &b]
        .map(|operand| operand.iter().map(|&word| E::from_bits([word])).collect::<Vec<_>>());
    let job = |(name, multiply): &'_ Rival<E>| {
        let mut out = vec![E::default(); expected.len()];
        multiply(&mut out, x, y);
        assert!(
            out.iter().map(|element| element.to_bits()[0]).eq(expected.iter().copied()),
            "{name} is wrong modulo {q}"
        );
        out
    };
    let rivals = [&ours].into_iter().chain(&peers).map(|rival| (rival, job(rival)));
    let mut jobs: Vec<_> = rivals
        .map(|((_, multiply), mut out)| move || multiply(black_box(&mut out), x, y))
        .collect();
    let all = jobs.iter_mut().map(|job| job as &mut dyn FnMut());
    let times = race::race(&mut all.collect::<Vec<_>>(), Duration::from_millis(300));
    let best = peers.iter().zip(&times[1..]).min_by(|a, b| a.1.total_cmp(b.1));
    let (peer, over_peer) = best
        .map(|(&(name, _), time)| (name.to_owned(), format!("{:.2}", time / times[0])))
        .unwrap_or_default();
    let name = if variant == Variant::Linear { "linear" } else { "multiply_only" };
    let q =
        if q > 1 << 16 && q.is_power_of_two() { format!("2^{}", q.ilog2()) } else { q.to_string() };
    Line {
        name: name.to_owned(),
        size: format!("{q}, {n}"),
        backend: ours.0.to_owned(),
        time: show_time(times[0]),
        peer,
        over_peer,
        ..Line::default()
    }
}
