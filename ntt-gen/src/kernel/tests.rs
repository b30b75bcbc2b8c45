//! Interprets every back end's programs, for far more rings than the tests could compile.

use fastrand::Rng;

use super::Kernel;
use crate::generic::{Ntt, bit_reverse};
use crate::ir::{Operation, interpret};
use crate::number::{Modulus, ntt_prime_above, ntt_prime_below};
use crate::{Backend, Elem, Input, Order, Spec, Variant};

/// A spec over `q` and 2^`log_n`, with its other keys at random.
fn random_spec(q: u64, log_n: u32, rng: &mut Rng) -> Spec {
    let has_both = (q - 1).is_multiple_of(2 << log_n);
    let variant = if has_both && rng.bool() { Variant::Negacyclic } else { Variant::Cyclic };
    let elems =
        [Elem::U16, Elem::U32, Elem::U64].into_iter().filter(|elem| q.ilog2() < elem.bits());
    let elems: Vec<Elem> = elems.collect();
    Spec::builder(q, 1 << log_n, variant)
        .order(if rng.bool() { Order::Natural } else { Order::BitReversed })
        .input(if rng.bool() { Input::Any } else { Input::Reduced })
        .elem(elems[if rng.bool() { 0 } else { rng.usize(..elems.len()) }])
        .backends(Backend::PREFERRED)
        .build()
        .unwrap()
}

fn expected(spec: &Spec, ntt: &Ntt, operation: Operation, arguments: &[&[u64]]) -> Vec<u64> {
    let (q, mut result) = (Modulus(spec.q), arguments[0].to_vec());
    let reorder = |values: &mut [u64]| {
        if spec.order == Order::BitReversed {
            bit_reverse(values);
        }
    };
    match operation {
        Operation::Forward => {
            ntt.forward(&mut result);
            reorder(&mut result);
        }
        Operation::Inverse => {
            reorder(&mut result);
            ntt.inverse(&mut result);
        }
        Operation::PointwiseMul => ntt.pointwise_mul(&mut result, arguments[1]),
        Operation::PointwiseMulAdd => {
            for (i, sum) in result.iter_mut().enumerate() {
                let product = q.mul(arguments[1][i], arguments[2][i]);
                *sum = q.reduce(i128::from(*sum) + i128::from(product));
            }
        }
        Operation::Multiply => ntt.multiply(&mut result, arguments[1], arguments[2]),
    }
    result
}

fn check(spec: &Spec, rng: &mut Rng) {
    let kernel = Kernel::new(spec).unwrap_or_else(|error| panic!("{error}"));
    let ntt = Ntt::with_root(spec.q, spec.n, spec.variant, spec.root).unwrap();
    let most =
        if spec.input == Input::Any { u64::MAX >> (64 - spec.elem.bits()) } else { spec.q - 1 };
    // Runs of extremes drive the sums hardest; the random values between them find the rest.
    let mut polynomial = || -> Vec<u64> {
        let noise = rng.u8(..);
        let value = |_| if rng.u8(..) < noise { rng.u64(..=most) } else { most };
        (0..spec.n).map(value).collect()
    };
    for &operation in &kernel.operations {
        let arguments: Vec<_> = operation.buffers().iter().map(|_| polynomial()).collect();
        let arguments: Vec<&[u64]> = arguments.iter().map(Vec::as_slice).collect();
        let expected = expected(spec, &ntt, operation, &arguments);
        for own in &kernel.implementations {
            let result = interpret::run(&own.program, operation, &arguments);
            assert!(result == expected, "{operation:?} is wrong on {:?}: {spec}", own.backend);
        }
    }
}

/// Set `NTT_SWEEP_ROUNDS` to repeat each sweep with more seeds.
fn seeds() -> impl Iterator<Item = Rng> {
    let rounds = std::env::var("NTT_SWEEP_ROUNDS").map_or(1, |text| text.parse().unwrap());
    (0..rounds).map(Rng::with_seed)
}

#[test]
fn primes_on_both_sides_of_every_power_of_two() {
    for mut rng in seeds() {
        for bits in 2..=64 {
            let bound = u64::MAX >> (64 - bits);
            for neighbour in [ntt_prime_below, ntt_prime_above] {
                let log_n = rng.u32(0..(bits - 1).min(10));
                if let Some(q) = neighbour(bound, 2 << log_n) {
                    check(&random_spec(q, log_n, &mut rng), &mut rng);
                }
            }
        }
    }
}

#[test]
fn random_primes_with_few_spare_bits() {
    for mut rng in seeds() {
        for lane in [16, 32, 64] {
            for spare in (0..5).cycle().take(30) {
                let (bound, log_n) = (u64::MAX >> (64 - lane + spare), rng.u32(0..10));
                let q = ntt_prime_above(rng.u64(bound / 2..bound), 1 << log_n).unwrap();
                check(&random_spec(q, log_n, &mut rng), &mut rng);
            }
        }
    }
}

#[test]
fn every_length_at_each_lane_width() {
    for mut rng in seeds() {
        for q in [2, 3, 17, 12289, 40961, 998_244_353, 0x3fff_ffff_ffe8_0001_u64] {
            for log_n in 0..=(q - 1).trailing_zeros().min(13) {
                check(&random_spec(q, log_n, &mut rng), &mut rng);
            }
        }
    }
}
