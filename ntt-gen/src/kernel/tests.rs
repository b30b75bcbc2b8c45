//! Interprets every back end's programs, for far more rings than the tests could compile.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::Kernel;
use crate::generic::Ntt;
use crate::ir::{Operation, interpret};
use crate::number::{Modulus, bit_reverse, ntt_prime_above, ntt_prime_below};
use crate::{Backend, Elem, Input, Order, Spec, Variant};

/// A complete transform over `q` and 2^`log_n`, with its other keys at random.
fn random_spec(q: u64, log_n: u32, rng: &mut Rng) -> Spec {
    random_incomplete_spec(q, log_n, log_n, rng)
}

fn random_incomplete_spec(q: u64, log_n: u32, layers: u32, rng: &mut Rng) -> Spec {
    let has_both = (q - 1).is_multiple_of(2 << layers);
    let variant = if has_both && rng.bool() { Variant::Negacyclic } else { Variant::Cyclic };
    let elems = [Elem::U16, Elem::I16, Elem::U32, Elem::I32, Elem::U64, Elem::I64].into_iter();
    let elems: Vec<Elem> = elems.filter(|elem| i128::from(q) <= *values(*elem).end()).collect();
    Spec::builder(q, 1 << log_n, variant)
        .layers(layers)
        .order(if rng.bool() { Order::Natural } else { Order::BitReversed })
        .input(if rng.bool() { Input::Any } else { Input::Reduced })
        .elem(elems[if rng.bool() { 0 } else { rng.usize(..elems.len()) }])
        .backends(Backend::PREFERRED)
        .build()
        .unwrap()
}

fn values(elem: Elem) -> RangeInclusive<i128> {
    let least = if elem.is_signed() { -1 << (elem.bits() - 1) } else { 0 };
    least..=least + (1 << elem.bits()) - 1
}

/// `arguments` are residues.
fn expected(spec: &Spec, ntt: &Ntt, operation: Operation, arguments: &[Vec<u64>]) -> Vec<u64> {
    let (q, block) = (Modulus(spec.q), spec.n >> spec.layers);
    let reordered = |values: &[u64]| -> Vec<u64> {
        let from = |k| if spec.order == Order::Natural { k } else { bit_reverse(k, spec.layers) };
        (0..spec.n).map(|i| values[from(i / block) * block + i % block]).collect()
    };
    let after = |mut values: Vec<u64>, step: &dyn Fn(&mut [u64])| {
        step(&mut values);
        values
    };
    let product = |a, b| reordered(&after(reordered(a), &|a| ntt.pointwise_mul(a, &reordered(b))));
    let first = arguments[0].clone();
    match operation {
        Operation::Forward => reordered(&after(first, &|a| ntt.forward(a))),
        Operation::Inverse => after(reordered(&first), &|a| ntt.inverse(a)),
        Operation::PointwiseMul => product(&arguments[0], &arguments[1]),
        Operation::PointwiseMulAdd => {
            let terms = first.into_iter().zip(product(&arguments[1], &arguments[2]));
            terms.map(|(sum, term)| q.reduce(i128::from(sum) + i128::from(term))).collect()
        }
        Operation::Multiply => after(first, &|out| ntt.multiply(out, &arguments[1], &arguments[2])),
    }
}

fn check(spec: &Spec, rng: &mut Rng) {
    let kernel = Kernel::new(spec).unwrap_or_else(|error| panic!("{error}"));
    let ntt = Ntt::incomplete(spec.q, spec.n, spec.variant, spec.layers, spec.root).unwrap();
    let valid =
        if spec.input == Input::Any { values(spec.elem) } else { 0..=i128::from(spec.q) - 1 };
    // Runs of extremes drive the sums hardest; the random values between them find the rest.
    let mut polynomial = || -> Vec<i128> {
        let extreme = if *valid.start() < 0 && rng.bool() { *valid.start() } else { *valid.end() };
        let noise = rng.u8(..);
        let value = |_| if rng.u8(..) < noise { rng.i128(valid.clone()) } else { extreme };
        (0..spec.n).map(value).collect()
    };
    for &operation in &kernel.operations {
        let arguments: Vec<_> = operation.buffers().iter().map(|_| polynomial()).collect();
        let each = |map: &dyn Fn(i128) -> u64| -> Vec<Vec<u64>> {
            arguments.iter().map(|own| own.iter().copied().map(map).collect()).collect()
        };
        let expected = expected(spec, &ntt, operation, &each(&|x| Modulus(spec.q).reduce(x)));
        for own in &kernel.implementations {
            let result = interpret::run(&own.program, operation, each(&|x| x as u64));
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

#[test]
fn rings_that_outgrow_the_cache() {
    for mut rng in seeds() {
        let wide = ntt_prime_below(u64::MAX >> rng.u32(0..32), 1 << 15).unwrap();
        let narrow = ntt_prime_below(u64::MAX >> rng.u32(32..44), 1 << 16).unwrap();
        for (q, log_n) in [(wide, 14), (narrow, 15)] {
            let layers = log_n - rng.u32(0..4);
            check(&random_incomplete_spec(q, log_n, layers, &mut rng), &mut rng);
        }
    }
}

#[test]
fn incomplete_transforms_at_every_depth() {
    for mut rng in seeds() {
        for log_n in 1..=9 {
            for layers in 0..log_n {
                // A prime with no deeper root makes `multiply` stop early too.
                let bits = rng.choice([13, 15, 16, 24, 31, 32, 44, 50, 62, 64]).unwrap();
                let q = ntt_prime_below(
                    rng.u64(3 << (bits - 2)..=u64::MAX >> (64 - bits)),
                    1 << layers,
                );
                check(&random_incomplete_spec(q.unwrap(), log_n, layers, &mut rng), &mut rng);
            }
        }
    }
}
