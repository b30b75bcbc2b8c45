//! The command line. Each command has a file of its own.

mod bench;
mod completions;
mod emit;
mod explain;
mod failure;
mod output;
mod primes;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

const AFTER_HELP: &str = "\
Examples:
  ntt-gen emit 'q = 7681, n = 256, negacyclic' -o ring.rs
  ntt-gen bench 'q = 7681, n = 256, negacyclic'
  ntt-gen explain 'q = 7681, n = 16, negacyclic' --html ring.html
  ntt-gen verify 'q = 7681, n = 256, negacyclic'
  ntt-gen primes --bits 30 --n 4096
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
    Bench(bench::Bench),
    Explain(explain::Explain),
    Verify(verify::Verify),
    Primes(primes::Primes),
    Completions(completions::Completions),
}

/// Runs the command that the arguments of this process name.
pub fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Emit(emit) => emit.run(),
        Command::Bench(bench) => bench.run(),
        Command::Explain(explain) => explain.run(),
        Command::Verify(verify) => verify.run(),
        Command::Primes(primes) => primes.run(),
        Command::Completions(completions) => completions.run(Cli::command()),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
