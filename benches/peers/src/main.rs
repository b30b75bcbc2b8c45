//! Races generated kernels against published libraries, on x86-64 with AVX2 or better.
//!
//! `cargo run --release --manifest-path benches/peers/Cargo.toml [-- FILTER]`

mod peers;
mod rows;

use std::time::Duration;

use ntt_suite::race::show_time;
use ntt_suite::rival::{OPERATIONS, Times, race_all};
use peers::Output;
use rows::Row;

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    assert!(is_x86_feature_detected!("avx2"), "the peers' assembly needs AVX2");
    println!("Each cell is {}. A ratio above 1 means ours is faster.\n", OPERATIONS.join(" / "));
    println!("| row | kernel | time | peer | × peer | × unreduced peer | × generic |");
    println!("|---|---|---|---|---|---|---|");
    rows::ROWS.iter().filter(|row| row.name.contains(&filter)).for_each(report);
}

/// Races everything of one row together, and prints a line for each of our kernels.
fn report(row: &Row) {
    let mut rivals = (row.kernels)();
    let ours = rivals.len();
    rivals.push(row.ring.generic());
    let (peers, outputs): (Vec<_>, Vec<_>) = peers::all(row.ring).into_iter().unzip();
    rivals.extend(peers);
    let times = race_all(&mut rivals, Duration::from_millis(150));

    // At each operation, the fastest peer with this kind of output.
    let fastest = |output| {
        let peers = || (ours + 1..).zip(&outputs).filter(move |&(_, &own)| own == output);
        let best = |op: usize| {
            peers().map(|(i, _)| i).min_by(|&a, &b| times[a][op].total_cmp(&times[b][op]))
        };
        Some([best(0)?, best(1)?, best(2)?])
    };
    let times_of = |peers: [usize; 3]| [0, 1, 2].map(|op| times[peers[op]][op]);
    let reduced = fastest(Output::Reduced).expect("tfhe-ntt takes every row");
    let mut names = reduced.map(|i| rivals[i].name.as_str()).to_vec();
    if names.iter().all(|&name| name == names[0]) {
        names.truncate(1);
    }
    for (kernel, own) in rivals.iter().zip(&times).take(ours) {
        let ratios = |theirs: Times, decimals| {
            [0, 1, 2].map(|op| format!("{:.decimals$}", theirs[op] / own[op])).join(" / ")
        };
        println!(
            "| {} | {} | {} | {} | {} | {} | {} |",
            row.name,
            kernel.name,
            own.map(show_time).join(" / "),
            names.join(" / "),
            ratios(times_of(reduced), 2),
            fastest(Output::Unreduced).map_or(String::new(), |peers| ratios(times_of(peers), 2)),
            ratios(times[ours], 0),
        );
    }
}
