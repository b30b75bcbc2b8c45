//! arkworks and halo2curves, with their assembly multipliers, in natural order.

use std::hint::black_box;
use std::iter::successors;

use ark_poly::{EvaluationDomain, Radix2EvaluationDomain};
use halo2curves::bn256::Fr;
use halo2curves::ff::{Field as _, PrimeField as _};
use halo2curves::fft;

use super::Job;

pub const ARKWORKS: &str = "ark-poly";

pub fn peers(log_n: u32) -> Vec<Job> {
    let n = 1 << log_n;
    let domain = Radix2EvaluationDomain::<ark_bn254::Fr>::new(n).expect("a root");
    let mut values: Vec<_> = domain.elements().collect();
    let root = Fr::ROOT_OF_UNITY.pow_vartime([1 << (Fr::S - log_n)]);
    let powers: Vec<_> = successors(Some(Fr::ONE), |x| Some(x * root)).take(n).collect();
    let twiddles = powers[..n / 2].to_vec();
    vec![
        Job::new(ARKWORKS, move || domain.fft_in_place(black_box(&mut values))),
        halo2("halo2curves", powers.clone(), move |a| fft::best_fft(a, root, log_n)),
        // What that does once it has its twiddles.
        halo2("halo2curves, cached", powers, move |a| {
            p3_util::reverse_slice_index_bits(a);
            fft::recursive_butterfly_arithmetic(a, n, 1, &twiddles);
        }),
    ]
}

/// It always uses `rayon`, so it gets a pool of one thread.
fn halo2(name: &str, mut values: Vec<Fr>, transform: impl Fn(&mut [Fr]) + Sync + 'static) -> Job {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread");
    Job::new(name, move || pool.install(|| transform(black_box(&mut values))))
}
