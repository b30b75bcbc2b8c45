//! Races generated kernels against published libraries on x86-64, with one instruction set for both:
//!
//! ```sh
//! RUSTFLAGS='-C target-cpu=x86-64-v3' cargo run --release [-- FILTER]
//! RUSTFLAGS='-C target-cpu=native' cargo run --release --features avx512 [-- FILTER]
//! ```
//!
//! With `--save CPU` as the last arguments, it also records the table against the peers in `results`,
//! as measured on the CPU of that description.

mod heap;
mod instruction_set;
mod lengths;
mod pointwise;
mod products;
mod provers;
mod rings;

use std::fs;
use std::path::Path;

use ntt_suite::results::{self, Line, Results};
use ntt_suite::rival::OPERATIONS;

fn save(cpu: &str, lines: Vec<Line>) {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let file = repository.join(instruction_set::RACED.results());
    let text = fs::read_to_string(&file).expect("the results are checked in");
    let mut results = Results::parse(&text).expect("the checked-in results are well formed");
    results.record(cpu, lines);
    fs::write(file, results.to_string()).expect("the results can be written");
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (filter, cpu) = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => ("", None),
        ["--save", cpu] => ("", Some(cpu)),
        [filter] if !filter.starts_with("--") => (filter, None),
        [filter, "--save", cpu] => (filter, Some(cpu)),
        _ => panic!("the arguments are [FILTER] [--save CPU]"),
    };
    instruction_set::check();
    heap::keep_freed_memory();
    println!(
        "A cell of three is {}. A ratio above 1 means ours is faster.\n",
        OPERATIONS.join(" / ")
    );
    println!("{}", results::table_header());
    let mut lines = Vec::new();
    let mut record = |line: Line| {
        println!("{line}");
        lines.push(line);
    };
    let key_costs = rings::race(filter, &mut record);
    pointwise::race(filter, &mut record);
    provers::race(filter, &mut record);
    products::race(filter, &mut record);
    if let Some(cpu) = cpu.filter(|_| !lines.is_empty()) {
        save(cpu, lines);
    }
    if !key_costs.is_empty() {
        println!("\nThe extra time that other keys take.\n\n{}", rings::KEY_COST_HEADER);
        key_costs.iter().for_each(|line| println!("{line}"));
    }
    if "scaling".contains(filter) {
        provers::scaling::race();
    }
    if "lengths".contains(filter) {
        lengths::race();
    }
}
