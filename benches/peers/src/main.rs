//! Races generated kernels against published libraries, on x86-64 with AVX2 or better.
//!
//! `cargo run --release --manifest-path benches/peers/Cargo.toml [-- FILTER]`

mod peers;
mod report;
mod results;
mod rows;

use ntt_suite::rival::OPERATIONS;
use results::Results;

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    assert!(is_x86_feature_detected!("avx2"), "the peers' assembly needs AVX2");
    println!("Each cell is {}. A ratio above 1 means ours is faster.\n", OPERATIONS.join(" / "));
    println!("{}", report::SPEED_HEADER);
    let mut key_costs = Vec::new();
    for row in rows::ROWS.iter().filter(|row| row.name.contains(&filter)) {
        let results = Results::race(row);
        report::speeds(row, &results).for_each(|line| println!("{line}"));
        key_costs.extend(report::key_costs(row, &results));
    }
    println!("\nThe extra time that other keys take.\n\n{}", report::KEY_COST_HEADER);
    key_costs.iter().for_each(|line| println!("{line}"));
}
