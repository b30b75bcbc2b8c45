//! Multiplies two integers of a million decimal digits, as polynomials in 2^16.

use std::time::Instant;

use num_bigint::BigUint;

// A coefficient of the product is below 2^18 · 2^32, so it is its own residue.
mod digits {
    ntt_macros::ntt!(q = goldilocks, n = ..=2 ^ 18, linear, input = reduced);
}

fn split(number: &BigUint) -> Vec<u64> {
    number.iter_u32_digits().flat_map(|word| [word & 0xffff, word >> 16]).map(u64::from).collect()
}

/// Carries what does not fit each place on to the next.
fn join(coefficients: &[u64]) -> BigUint {
    let (mut bytes, mut carry) = (Vec::new(), 0);
    for coefficient in coefficients {
        carry += coefficient;
        bytes.extend((carry as u16).to_le_bytes());
        carry >>= 16;
    }
    bytes.extend(carry.to_le_bytes());
    BigUint::from_bytes_le(&bytes)
}

/// For factors that are not 0.
fn multiply(a: &BigUint, b: &BigUint) -> BigUint {
    let (a, b) = (split(a), split(b));
    let mut product = vec![0; a.len() + b.len() - 1];
    digits::multiply(&mut product, &a, &b);
    join(&product)
}

fn main() {
    // Each is between 10^999999 and 10^1000000.
    let (a, b) = (BigUint::from(3u32).pow(2_095_903), BigUint::from(7u32).pow(1_183_294));

    let start = Instant::now();
    let product = multiply(&a, &b);
    let ours = start.elapsed();
    let expected = &a * &b;
    let theirs = start.elapsed() - ours;

    assert!(product == expected, "the products differ");
    println!("A product of {} bits, the same as num-bigint's.", product.bits());
    println!("One call took {ours:.1?} on {}, and {theirs:.1?} in num-bigint.", digits::backend());
}
