//! The checker must accept every kind of correct kernel, since a refusal leaves the user with none.

use fastrand::Rng;
use ntt_spec::Spec;
use ntt_spec::number::big::neighbours;
use ntt_spec::number::ntt_prime_below;
use num_bigint::BigUint;

use super::{kernel, seeds};
use crate::prove;

fn assert_proved(spec: &str) {
    prove(&kernel(spec)).unwrap_or_else(|refusal| panic!("{refusal}"));
}

/// Adds to `spec` each optional key that it allows, with probability one half.
fn with_keys(mut spec: String, rng: &mut Rng) -> String {
    let elem = format!("elem = {}", rng.choice(["i16", "u32", "i32", "u64", "i64"]).unwrap());
    for key in ["input = reduced", &elem, "coset = 3"] {
        let longer = format!("{spec}, {key}");
        spec = if rng.bool() && longer.parse::<Spec>().is_ok() { longer } else { spec };
    }
    spec
}

fn number(bits: u32, rng: &mut Rng) -> BigUint {
    let top = BigUint::from(1u32) << bits;
    let random = (0..bits.div_ceil(64)).fold(BigUint::ZERO, |all, _| (all << 64u32) + rng.u64(..));
    let half = &top >> 1u32;
    match rng.u8(..5) {
        0 => top - rng.u8(..3),
        1 => half + rng.u8(1..3),
        _ => random % &half + half,
    }
}

#[test]
fn the_longest_kernels() {
    for spec in [
        "q = goldilocks, n = 2^28, cyclic",
        "q = 12289, n = 2^28, negacyclic, layers = 10",
        "q = bn254, n = ..=2^28, cyclic, coset = 5, columns",
        "q = 2^768 - 1, n = 2^28, negacyclic, multiply_only, backends = [portable]",
        "q = goldilocks, n = 15 * 2^24, negacyclic, backends = [avx2]",
    ] {
        assert_proved(spec);
    }
}

/// The leaves, and the room that a twist needs, depend on the lanes and on the longest length.
#[test]
fn families_at_each_lane_width() {
    for q in ["12289", "babybear", "goldilocks"] {
        for ring in ["..=16, negacyclic", "..=512, cyclic, coset = 11", "..=2048, cyclic"] {
            assert_proved(&format!("q = {q}, n = {ring}"));
        }
    }
}

#[test]
fn a_word_whose_top_bit_is_set_and_residues_beyond_52_bits() {
    assert_proved("q = goldilocks, n = 3, negacyclic, backends = [portable]");
    assert_proved("q = 2^62 - 287, n = ..=16, negacyclic, backends = [avx512_ifma]");
}

#[test]
#[ignore = "slow; `.ci/run` runs it"]
fn products_modulo_anything() {
    for mut rng in seeds() {
        for bits in [
            2,
            8,
            15,
            16,
            17,
            30,
            31,
            32,
            33,
            50,
            51,
            52,
            62,
            63,
            64,
            65,
            128,
            rng.u32(2..64),
            rng.u32(65..768),
        ] {
            let variant = rng
                .choice(["linear", "cyclic, multiply_only", "negacyclic, multiply_only"])
                .unwrap();
            let n = if rng.bool() { 1 << rng.u32(..7) } else { rng.usize(1..100) };
            let family = if variant == "linear" && rng.bool() { "..=" } else { "" };
            let spec = format!("q = {}, n = {family}{n}, {variant}", number(bits, &mut rng));
            assert_proved(&with_keys(spec, &mut rng));
        }
    }
}

#[test]
#[ignore = "slow; `.ci/run` runs it"]
fn transforms_of_any_length() {
    for mut rng in seeds() {
        for bits in [15, 16, 24, 31, 32, 44, 50, 51, 52, 62, 63, 64] {
            let factors =
                (0..rng.usize(1..4)).map(|_| rng.choice([2, 3, 4, 5, 7, 11, 16, 17, 19]).unwrap());
            let n: u64 = factors.product();
            let q = ntt_prime_below(u64::MAX >> (64 - bits), 2 * n).unwrap_or(0);
            let spec =
                format!("q = {q}, n = {n}, {}", rng.choice(["cyclic", "negacyclic"]).unwrap());
            if q != 0 {
                assert_proved(&with_keys(spec, &mut rng));
            }
        }
    }
}

#[test]
fn wide_primes_of_every_width() {
    for mut rng in seeds() {
        for words in 2..=12 {
            let bits = 64 * words - rng.choice([0, 0, 1, 2, 12, 40, 63]).unwrap();
            // A large power of two in q − 1 makes the low limbs of q 1 and 0.
            let (n, two_adicity) =
                (rng.choice([64, 64, 3 * 64]).unwrap(), rng.choice([1, 1, 1 << 46]).unwrap());
            let q =
                neighbours(&(number(bits, &mut rng) - 3u32), n * two_adicity * 2).next().unwrap();
            assert_proved(&with_keys(format!("q = {q}, n = {n}, cyclic"), &mut rng));
        }
    }
}

#[test]
fn sums_modulo_even_numbers() {
    for mut rng in seeds() {
        for bits in [3, 32, 64, 65, 128, rng.u32(65..768)] {
            let q = number(bits, &mut rng) >> 1u32 << 1u32;
            assert_proved(&with_keys(
                format!("q = {q}, n = 1, cyclic, backends = [portable]"),
                &mut rng,
            ));
        }
    }
}
