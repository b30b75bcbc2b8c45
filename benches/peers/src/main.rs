//! Races generated kernels against published libraries, on x86-64 with AVX2 or better.
//!
//! `RUSTFLAGS='-C target-cpu=native' cargo run --release --manifest-path benches/peers/Cargo.toml [-- FILTER]`
//!
//! Plonky3 and arkworks choose their instructions at compile time. With `-C target-cpu=x86-64-v3`,
//! the provers' rows race our AVX2 back end against Plonky3's.

mod heap;
mod lengths;
mod products;
mod provers;
mod rings;

use ntt_suite::rival::OPERATIONS;

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    assert!(is_x86_feature_detected!("avx2"), "the peers' assembly needs AVX2");
    heap::keep_freed_memory();
    println!(
        "A cell of three is {}. A ratio above 1 means ours is faster.\n",
        OPERATIONS.join(" / ")
    );
    println!("{}", rings::SPEED_HEADER);
    let key_costs = rings::race(&filter);
    if cfg!(target_feature = "avx2") {
        provers::race(&filter);
    } else {
        println!(
            "\nThe provers' rows need RUSTFLAGS='-C target-cpu=native', or Plonky3 runs scalar code."
        );
    }
    products::race(&filter);
    if !key_costs.is_empty() {
        println!("\nThe extra time that other keys take.\n\n{}", rings::KEY_COST_HEADER);
        key_costs.iter().for_each(|line| println!("{line}"));
    }
    if "scaling".contains(&filter) {
        provers::scaling::race();
    }
    if "lengths".contains(&filter) {
        lengths::race();
    }
}
