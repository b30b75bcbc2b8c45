//! `ntt-gen primes`: lists moduli that suit a length.

use clap::{Args, value_parser};

use super::failure::Failure;
use super::output;
use crate::number::ntt_prime_below;

const AFTER_HELP: &str = "\
Each prime is 1 modulo 2N, so it has the roots for both cyclic and negacyclic transforms.

Examples:
  ntt-gen primes --bits 30 --n 4096
  ntt-gen primes --bits 62 --n 65536 --count 1";

/// List the largest primes of B bits that suit length N, largest first
#[derive(Args)]
#[command(after_help = AFTER_HELP, allow_negative_numbers = true)]
pub(super) struct Primes {
    /// The exact width of each prime, from 2 to 64
    #[arg(long, value_name = "B", value_parser = value_parser!(u32).range(2..=64))]
    bits: u32,

    /// The length of the transform, which need not be a power of two
    #[arg(long, value_name = "N", value_parser = positive)]
    n: u64,

    /// How many primes to list
    #[arg(long, value_name = "K", value_parser = positive, default_value_t = 10)]
    count: u64,
}

impl Primes {
    pub(super) fn run(self) -> Result<(), Failure> {
        let Self { bits, n, count } = self;
        // No prime of one word is 1 modulo a number that overflows it.
        let primes = n.checked_mul(2).into_iter().flat_map(|order| ntt_primes(bits, order));
        let mut found = 0;
        // A line at a time, so that a closed pipe ends the search.
        for (ordinal, prime) in (1..=count).zip(primes) {
            output::write_stdout(&format!("{prime}\n")).map_err(Failure::stdout)?;
            found = ordinal;
        }
        let suits = format!("1 modulo 2N = {}", 2 * u128::from(n));
        match found {
            0 => {
                let advice = "raise --bits or lower --n";
                return Err(Failure::Check(format!(
                    "no prime of {bits} bits is {suits}: {advice}"
                )));
            }
            _ if found == count => {}
            1 => output::note(&format!("note: only 1 prime of {bits} bits is {suits}")),
            _ => output::note(&format!("note: only {found} primes of {bits} bits are {suits}")),
        }
        Ok(())
    }
}

/// The primes of exactly `bits` bits, from 1 to 64, that are 1 modulo `order`: the largest first.
fn ntt_primes(bits: u32, order: u64) -> impl Iterator<Item = u64> {
    // Saturating loses only 2^64 − 1, which is composite.
    let largest = ntt_prime_below(2_u64.saturating_pow(bits), order);
    std::iter::successors(largest, move |&prime| ntt_prime_below(prime, order))
        .take_while(move |prime| prime.ilog2() + 1 == bits)
}

fn positive(text: &str) -> Result<u64, &'static str> {
    let number = text.parse().ok().filter(|&number| number > 0);
    number.ok_or("expected a decimal number from 1 to 2^64 - 1")
}
