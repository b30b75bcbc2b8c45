//! What a length that is no power of two costs us.

use std::hint::black_box;
use std::time::Duration;

use ntt_suite::placement::placed;
use ntt_suite::race::{self, show_time};

const TIME_EACH: Duration = Duration::from_millis(300);

/// Its `forward` and its `inverse`, with its length.
macro_rules! transforms {
    ($q:tt, $n:expr) => {{
        mod kernel {
            crate::instruction_set::best_ntt!(q = $q, n = $n, cyclic, input = reduced);
        }
        [kernel::forward, kernel::inverse].map(|run| {
            let a = placed(&vec![1; kernel::N], 0).try_into().expect("n elements");
            let a: &mut [kernel::Elem; kernel::N] = a;
            (kernel::N, Box::new(move || run(black_box(a))) as Box<dyn FnMut()>)
        })
    }};
}

macro_rules! thirds {
    ($($q:tt: $($k:literal)+;)+) => {$($(
        let all = [transforms!($q, 3 * 2 ^ $k), transforms!($q, 2 * 2 ^ $k), transforms!($q, 4 * 2 ^ $k)];
        let (lengths, mut jobs): (Vec<usize>, Vec<_>) = all.into_iter().flatten().unzip();
        let times = race::race(&mut jobs.iter_mut().map(|job| &mut **job as _).collect::<Vec<_>>(), TIME_EACH);
        let unit = |i: usize| times[i] / (lengths[i] as f64 * (lengths[i] as f64).log2());
        let [forward, inverse] = [0, 1].map(|i| unit(i) / (unit(i + 2) * unit(i + 4)).sqrt());
        println!("| {} | 3·2^{} | {} / {} | {forward:.2} / {inverse:.2} |", stringify!($q), $k, show_time(times[0]), show_time(times[1]));
    )+)+};
}

/// For each k of the `logs`, the greatest time per coefficient over the least, among operands of 2^k to
/// 2^(k + 1). It tries each eighth of the way, and one more than each of those.
fn spreads(multiply: fn(&mut [u32], &[u32], &[u32]), logs: [u32; 4]) -> String {
    let spread = |k: u32| {
        let eighths = (8..16).map(|eighths| eighths << (k - 3));
        let lengths: Vec<usize> = eighths.flat_map(|n| [n, n + 1]).chain([2 << k]).collect();
        let job = |&n: &usize| {
            let (mut out, a) = (vec![0; 2 * n - 1], vec![1; n]);
            move || multiply(black_box(&mut out), &a, &a)
        };
        let mut jobs: Vec<_> = lengths.iter().map(job).collect();
        let runs = jobs.iter_mut().map(|job| job as &mut dyn FnMut());
        let times = race::race(&mut runs.collect::<Vec<_>>(), TIME_EACH);
        let units = || times.iter().zip(&lengths).map(|(time, &n)| time / n as f64);
        format!("{:.2}", units().fold(0.0, f64::max) / units().fold(f64::INFINITY, f64::min))
    };
    logs.map(spread).join(" / ")
}

pub fn race() {
    println!(
        "\nThe time per n·log n over that of both neighbouring powers of two, in natural order.\n"
    );
    println!("| q | n | forward / inverse | over the neighbours |\n|---|---|---|---|");
    thirds! { 7681: 7; babybear: 8 10 14 18; goldilocks: 10 16; }

    let logs = [7, 10, 14, 18];
    println!(
        "\nA linear product's greatest time per coefficient over its least, from 2^k to 2^(k + 1).\n"
    );
    println!("| q | k = {} |\n|---|---|", logs.map(|k| k.to_string()).join(" / "));
    println!("| 998244353 | {} |", spreads(crate::products::friendly::multiply, logs));
    println!("| 10^9 + 7 | {} |", spreads(crate::products::unfriendly::multiply, logs));
}
