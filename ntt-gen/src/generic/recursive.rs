//! The recursive FFT, which splits a polynomial into its even and odd coefficients.
//!
//! It is written to be read, and allocates at every level. An [`Ntt`] supplies the parameters; its
//! tables are not used.
//!
//! ```
//! use ntt_gen::Variant;
//! use ntt_gen::generic::{Ntt, recursive};
//!
//! let ntt = Ntt::new(7681, 4, Variant::Cyclic)?;
//! let mut a = [1, 2, 3, 4];
//! recursive::forward(&ntt, &mut a);
//! assert_eq!(a, [10, 913, 7679, 6764]);
//! recursive::inverse(&ntt, &mut a);
//! assert_eq!(a, [1, 2, 3, 4]);
//! # Ok::<(), ntt_gen::generic::Error>(())
//! ```

use std::iter::zip;

use super::Ntt;
use super::domain::geometric;
use crate::number::Modulus;

/// [`Ntt::forward`]: the FFT of a(x) at ω (cyclic), or of a(ψx) at ω = ψ² (negacyclic).
///
/// # Panics
///
/// If the length of `a` is not n.
#[track_caller]
pub fn forward(ntt: &Ntt, a: &mut [u64]) {
    let domain = ntt.domain;
    ntt.for_each_column(a, |a| {
        twist(domain.q, a, 1, domain.first_point());
        fft(domain.q, a, domain.omega());
    });
}

/// [`Ntt::inverse`]: the same FFT at 1/ω, with coefficient i then divided by n or by n·ψ^i.
///
/// # Panics
///
/// If the length of `a` is not n.
#[track_caller]
pub fn inverse(ntt: &Ntt, a: &mut [u64]) {
    let inverted = ntt.domain.inverted();
    ntt.for_each_column(a, |a| {
        fft(inverted.q, a, inverted.omega());
        twist(inverted.q, a, inverted.n_inverse(), inverted.first_point());
    });
}

/// Replaces a(x) by `scale` · a(`shift` · x), reduced.
fn twist(q: Modulus, a: &mut [u64], scale: u64, shift: u64) {
    for (coefficient, factor) in zip(a, geometric(q, scale, shift)) {
        *coefficient = q.mul(*coefficient, factor);
    }
}

/// Evaluates `a` at the powers of `omega`, whose order is its length.
fn fft(q: Modulus, a: &mut [u64], omega: u64) {
    if a.len() == 1 {
        return;
    }
    let (mut even, mut odd): (Vec<_>, Vec<_>) = a.chunks(2).map(|pair| (pair[0], pair[1])).unzip();
    fft(q, &mut even, q.mul(omega, omega));
    fft(q, &mut odd, q.mul(omega, omega));
    // a(±x) = even(x²) ± x·odd(x²), and ω^(j + n/2) = −ω^j.
    let half = a.len() / 2;
    for (j, x) in geometric(q, 1, omega).take(half).enumerate() {
        let (even, odd) = (i128::from(even[j]), i128::from(q.mul(x, odd[j])));
        a[j] = q.reduce(even + odd);
        a[j + half] = q.reduce(even - odd);
    }
}
