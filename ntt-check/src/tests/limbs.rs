//! Tests the proofs of code on several limbs, with mutants and with moduli whose limbs coincide.

use fastrand::Rng;
use ntt_gen::__private::{limb_arithmetic, weighted_sum};
use ntt_ir::plan::LimbArithmetic;
use ntt_ir::{Limb, LimbRoutine};
use ntt_spec::Backend;
use ntt_spec::number::BN254;
use ntt_spec::number::big::{BigModulus, from_limbs, to_limbs};
use num_bigint::BigUint;

use super::mutation::pick;
use super::seeds;
use crate::limbs::{Summand, prove_arithmetic, prove_sum};

const MUTANTS: usize = 60;
const BACKENDS: [Backend; 4] =
    [Backend::Portable, Backend::Avx2, Backend::Avx512Ifma, Backend::Simd128];

fn mutate(code: &mut LimbRoutine, rng: &mut Rng) {
    let i = rng.usize(..code.body.len());
    match (rng.u8(..5), &mut code.body[i]) {
        (0, _) => drop(code.body.remove(i)),
        (1, assignment) if assignment.from.len() > 1 => assignment.from.swap(0, 1),
        (2, assignment) => *pick(&mut assignment.from, rng).unwrap() = Limb::Const(0),
        (_, assignment) => match pick(&mut assignment.from, rng).unwrap() {
            Limb::Const(value) => *value ^= 1 << rng.u32(..64),
            Limb::Of(array, index) => *index = (*index + 1) % array.length,
        },
    }
}

/// A random residue, with many limbs of all zeros or all ones to exercise the carries.
fn residue(q: &BigModulus, rng: &mut Rng) -> BigUint {
    let limbs: Vec<u64> =
        (0..q.limbs()).map(|_| [0, u64::MAX, rng.u64(..)][rng.usize(..3)]).collect();
    let x = from_limbs(&limbs) % q.value();
    if rng.bool() { x } else { q.minus_one() - x }
}

/// Whether `arithmetic` gives x·w/R + y and x·w/R − y, on one random input.
fn is_right(arithmetic: &LimbArithmetic, q: &BigModulus, rng: &mut Rng) -> bool {
    let (packing, values) = (arithmetic.packing.as_ref(), [(); 3].map(|()| residue(q, rng)));
    let unpackers =
        [packing.map(|packing| &packing.unpack), packing.map(|packing| &packing.unpack_factor)];
    let [mut x, mut w, mut y] = [0, 1, 2].map(|i| {
        let (mut words, mut limbs) = (to_limbs(&values[i], q.limbs()), vec![0; arithmetic.limbs]);
        let Some(unpack) = unpackers[i % 2] else { return words };
        unpack.run(&mut [&mut limbs, &mut words]);
        limbs
    });
    arithmetic.scale.run(&mut [&mut x, &mut w]);
    arithmetic.butterfly.run(&mut [&mut x, &mut y]);
    let results = [x, y].map(|mut limbs| {
        let (Some(packing), mut words) = (packing, vec![0; q.limbs()]) else {
            return from_limbs(&limbs);
        };
        packing.pack.run(&mut [&mut words, &mut limbs]);
        from_limbs(&words)
    });
    let product = q.mul(&(&values[0] * &values[1]), &q.invert(&q.montgomery_one()));
    results == [q.add(&product, &values[2]), q.add(&product, &q.negate(&values[2]))]
}

#[test]
fn of_wide_arithmetic() {
    let moduli = [from_limbs(&BN254), BigUint::from(u128::MAX - 158)].map(BigModulus::new);
    for (mut rng, q) in seeds().flat_map(|rng| moduli.iter().map(move |q| (rng.clone(), q))) {
        for backend in BACKENDS {
            let mut refused = 0;
            for _ in 0..MUTANTS {
                let mut arithmetic = limb_arithmetic(backend, q).unwrap();
                let packing = arithmetic.packing.iter_mut().flat_map(|packing| {
                    [&mut packing.unpack, &mut packing.unpack_factor, &mut packing.pack]
                });
                let all: Vec<_> = [&mut arithmetic.butterfly, &mut arithmetic.scale]
                    .into_iter()
                    .chain(packing)
                    .collect();
                mutate(rng.choice(all).unwrap(), &mut rng);
                match prove_arithmetic(q.value(), &arithmetic) {
                    Ok(()) => assert!(
                        (0..300).all(|_| is_right(&arithmetic, q, &mut rng)),
                        "a wrong mutant is accepted"
                    ),
                    Err(_) => refused += 1,
                }
            }
            println!("{refused} of {MUTANTS} refused");
            assert!((MUTANTS / 2..MUTANTS).contains(&refused), "{refused} are refused");
        }
    }
}

#[test]
fn of_weighted_sums() {
    let moduli = [BigUint::from(10u32).pow(25), BigUint::from(u128::MAX)].map(BigModulus::new);
    for (mut rng, q) in seeds().flat_map(|rng| moduli.iter().map(move |q| (rng.clone(), q))) {
        let (weights, constant) = ([(); 4].map(|()| residue(q, &mut rng)), residue(q, &mut rng));
        let summands = weights.clone().map(|weight| Summand { greatest: 1 << 50, weight });
        let mut refused = 0;
        for _ in 0..MUTANTS {
            let mut code = weighted_sum(q, 50, weights.to_vec(), constant.clone());
            match rng.u8(..3) {
                0 => mutate(&mut code.accumulate, &mut rng),
                1 => mutate(&mut code.finish, &mut rng),
                _ => {
                    *pick(pick(&mut code.weights, &mut rng).unwrap(), &mut rng).unwrap() ^=
                        1 << rng.u32(..64)
                }
            }
            if prove_sum(q.value(), &code, &summands, &constant).is_err() {
                refused += 1;
                continue;
            }
            for _ in 0..300 {
                let terms = [(); 4].map(|()| [0, 1 << 50, rng.u64(..1 << 50)][rng.usize(..3)]);
                let (mut sum, mut x) = (vec![0; code.limbs + 3], vec![0; code.limbs]);
                for (term, weight) in terms.into_iter().chain([1]).zip(&mut code.weights) {
                    code.accumulate.run(&mut [&mut sum, &mut [term], weight]);
                }
                code.finish.run(&mut [&mut x, &mut sum]);
                let wanted =
                    terms.iter().zip(&weights).map(|(&x, w)| w * x).sum::<BigUint>() + &constant;
                assert_eq!(from_limbs(&x), wanted % q.value(), "a wrong mutant is accepted");
            }
        }
        println!("{refused} of {MUTANTS} refused");
        assert!((MUTANTS / 3..MUTANTS).contains(&refused), "{refused} are refused");
    }
}

/// A modulus whose limbs, of any back end's width, are often alike, or all zeros or all ones.
fn patterned(words: u32, rng: &mut Rng) -> BigModulus {
    let (bits, repeated) = (rng.choice([29, 52, 64, 64]).unwrap(), rng.u64(..));
    let limb =
        |_| [0, 1, u64::MAX, u64::MAX, u64::MAX - rng.u64(..5), 1 << 51, repeated][rng.usize(..7)];
    let limbs = (0..3 * words).map(limb).map(|limb| limb & (u64::MAX >> (64 - bits)));
    let q = limbs.fold(BigUint::ZERO, |all, limb| (all << bits) + limb)
        % (BigUint::from(1u32) << (64 * words));
    let near_the_top = (BigUint::from(1u32) << (64 * words)) - rng.u32(..6);
    BigModulus::new(if q.bits() < 2 || rng.u8(..4) == 0 { near_the_top } else { q })
}

#[test]
fn right_sums_are_accepted_however_their_limbs_coincide() {
    for mut rng in seeds() {
        for words in [1, 1, 2, 3].repeat(50) {
            let (q, bits) = (patterned(words, &mut rng), rng.choice([17, 32, 50]).unwrap());
            let mut weight = || match rng.u8(..3) {
                0 => residue(&q, &mut rng),
                _ => q.pow(&2u32.into(), 32 * rng.u64(..4)),
            };
            let (weights, constant) = ([(); 4].map(|()| weight()), weight() * rng.u32(..2));
            let summands =
                weights.clone().map(|weight| Summand { greatest: (1 << bits) - 1, weight });
            let code = weighted_sum(&q, bits, weights.to_vec(), constant.clone());
            let proof = prove_sum(q.value(), &code, &summands, &constant);
            assert!(proof.is_ok(), "{weights:?} and {constant} modulo {q}, on {bits} bits");
        }
    }
}

#[test]
fn right_arithmetic_is_accepted_however_its_limbs_coincide() {
    for mut rng in seeds() {
        for words in [[2, 2, 3, 4].repeat(15), vec![5, 5, 6, 6]].concat() {
            let q = BigModulus::new(patterned(words, &mut rng).minus_one() | BigUint::from(1u32));
            for backend in BACKENDS.into_iter().filter(|_| q.limbs() > 1) {
                let proof = prove_arithmetic(q.value(), &limb_arithmetic(backend, &q).unwrap());
                assert!(proof.is_ok(), "{proof:?} on {backend:?} modulo {:#x}", q.value());
            }
        }
    }
}
