//! How our own time changes with the length, and with threads.

use std::time::Duration;

use super::ours::job;
use super::{Field, Row, Work, times};

/// The lengths at which `threads` is tried.
const THREADED: [u32; 4] = [10, 16, 19, 22];

macro_rules! scaling_line {
    ($field:ident, $q:ident, $order:ident) => {{
        mod alone {
            crate::instruction_set::best_ntt!(
                q = $q,
                n = ..=2 ^ 24,
                cyclic,
                order = $order,
                input = reduced
            );
        }
        mod shared {
            crate::instruction_set::best_ntt!(
                q = $q,
                n = ..=2 ^ 24,
                cyclic,
                order = $order,
                input = reduced,
                threads
            );
        }
        let is_natural = stringify!($order) == "natural";
        let ratio = |[first, second]: [(u32, fn(&mut [alone::Elem], &mut [alone::Elem])); 2]| {
            let mut jobs = [first, second].map(|(log_n, call)| {
                job(
                    "ours",
                    Row { field: Field::$field, log_n, work: Work::Single },
                    alone::Q,
                    is_natural,
                    call,
                )
            });
            let times = times(jobs.iter_mut(), Duration::from_secs(1));
            times[0] / times[1]
        };
        let long = ratio([(24, |a, _| alone::forward(a)), (20, |a, _| alone::forward(a))]);
        let growth = long / (16.0 * 24.0 / 20.0);
        let gains = THREADED.map(|log_n| {
            ratio([(log_n, |a, _| alone::forward(a)), (log_n, |a, _| shared::forward(a))])
        });
        let gains = gains.map(|gain| format!("{gain:.2}")).join(" / ");
        println!("| {} | {} | {growth:.2} | {gains} |", stringify!($q), stringify!($order));
    }};
}

pub fn race() {
    let (threads, lengths) =
        (rayon::current_num_threads(), THREADED.map(|log_n| format!("2^{log_n}")).join(" / "));
    println!(
        "\nA family's `forward`: its time per n·log n, and its gain from {threads} threads.\n"
    );
    println!("| field | order | 2^24 over 2^20 | `threads` at {lengths} |\n|---|---|--:|---|");
    scaling_line!(BabyBear, babybear, bit_reversed);
    scaling_line!(BabyBear, babybear, natural);
    scaling_line!(Goldilocks, goldilocks, bit_reversed);
    scaling_line!(Goldilocks, goldilocks, natural);
}
