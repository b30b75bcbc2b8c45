//! The command line. Each command has a file of its own.

#![forbid(unsafe_code)]

mod emit;
mod failure;
mod output;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

const AFTER_HELP: &str = "\
Examples:
  ntt-gen emit 'q = 7681, n = 256, negacyclic' -o ring.rs
  ntt-gen help emit

Exit status: 0 done, 1 a failed check or I/O, 2 a bad spec or usage.";

/// Generates number theoretic transform kernels, as dependency-free Rust
#[derive(Parser)]
#[command(version, propagate_version = true, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Emit(emit::Emit),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Emit(emit) => emit.run(),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
