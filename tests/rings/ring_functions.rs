//! What the ring functions must give, by their definitions, and what they must refuse.

use fastrand::Rng;
use libtest_mimic::{Completion, Failed};
use ntt_gen::Spec;
use ntt_generic::Variant;
use num_bigint::BigInt;

use crate::check::{Oracle, integers};
use crate::program::{Answer, Call, Program};
use crate::target;

/// `spec` with all the ring functions that it can have.
pub fn with_all(spec: &str) -> String {
    let groups = ["add, sub", "scale", "dot", "prepare, pointwise_mul_prepared", "automorphism"];
    let with = |list: &str| format!("{spec}, functions = [{list}]");
    let can_have = |group: &&str| with(group).parse::<Spec>().is_ok();
    let groups: Vec<_> = groups.into_iter().filter(can_have).collect();
    if groups.is_empty() { spec.to_owned() } else { with(&groups.join(", ")) }
}

type Case = (Call, Vec<BigInt>);

impl<const L: usize> Oracle<'_, L> {
    /// Calls on polynomials of this `length`, each with its result. `round` picks the inputs.
    pub fn ring_functions(&self, length: usize, round: usize, rng: &mut Rng) -> Vec<Case> {
        let ring = self.ring;
        let [a, b, factor] = [length, length, 1].map(|length| ring.inputs(length, round, rng));
        let each = |function, other: &Vec<BigInt>, result: &dyn Fn(usize) -> BigInt| {
            let call = Call { function, width: 0, slices: vec![a.clone(), other.clone()] };
            (call, (0..length).map(|i| ring.residue(&result(i))).collect())
        };
        let mut all = vec![
            each("add", &b, &|i| &a[i] + &b[i]),
            each("sub", &b, &|i| &a[i] - &b[i]),
            each("scale", &factor, &|i| &a[i] * &factor[0]),
        ];
        if !ring.has_transform() {
            return all;
        }
        let product =
            integers(self.reference.pointwise_mul(&self.residues(&a), &self.residues(&b)));
        all.push(each("pointwise_mul_prepared", &b, &|i| product[i].clone()));
        all.extend([0, 1, 2, 3, 4, 5, 8, 11].map(|terms| self.dot(length, terms, round, rng)));
        if ring.listed_functions().contains(&"automorphism") {
            // The test's own `usize` may be wider than the target's.
            let odd = [
                1,
                3,
                5,
                2 * length - 1,
                2 * length + 1,
                rng.u32(..) as usize | 1,
                u32::MAX as usize,
            ];
            all.extend(odd.map(|k| self.automorphism(&a, k)));
        }
        all
    }

    fn dot(&self, length: usize, terms: usize, round: usize, rng: &mut Rng) -> Case {
        // The first is what `out` holds before.
        let slices: Vec<_> =
            (0..=2 * terms).map(|_| self.ring.inputs(length, round, rng)).collect();
        let sum = (1..=terms).fold(vec![[0; L]; length], |sum, i| {
            let [a, b] = [i, terms + i].map(|factor| self.residues(&slices[factor]));
            self.reference.pointwise_mul_add(&sum, &a, &b)
        });
        (Call { function: "dot", width: terms, slices }, integers(sum))
    }

    /// It substitutes x^`k` in the coefficients.
    fn automorphism(&self, values: &[BigInt], k: usize) -> Case {
        let (n, mut image) = (values.len(), vec![BigInt::ZERO; values.len()]);
        for (i, coefficient) in
            integers(self.reference.inverse(&self.residues(values))).iter().enumerate()
        {
            let degree = i * (k % (2 * n));
            let is_negated = self.ring.variant == Variant::Negacyclic && degree / n % 2 == 1;
            image[degree % n] += if is_negated { -coefficient } else { coefficient.clone() };
        }
        let call = Call {
            function: "automorphism",
            width: k,
            slices: vec![vec![1.into(); n], values.to_vec()],
        };
        (call, integers(self.reference.forward(&self.residues(&image))))
    }
}

pub fn misuse_panics_before_any_write() -> Result<Completion, Failed> {
    if !target::unwinds() {
        return Ok(Completion::ignored_with("a panic aborts on this target"));
    }
    let program =
        Program::build(&with_all("q = 17, n = ..=8, negacyclic, input = reduced"), false)?;
    let unequal = "`b` has length 2, but `a` has length 4";
    let misuses: [(_, _, &[usize], _); 9] = [
        ("add", 0, &[4, 2], unequal),
        ("sub", 0, &[3, 3], "`a` has length 3, but needs a power of two up to N = 8"),
        ("scale", 0, &[16, 1], "`a` has length 16, but needs a power of two up to N = 8"),
        ("pointwise_mul_prepared", 0, &[4, 2], unequal),
        ("dot", 1, &[4, 4, 4, 4], "`a` has 1 polynomials, but `b` has 2"),
        ("dot", 2, &[4, 4, 4, 4, 2], "`b` has length 2, but `out` has length 4"),
        ("dot", 0, &[3], "`out` has length 3, but needs a power of two up to N = 8"),
        ("automorphism", 3, &[4, 2], "`a` has length 2, but `out` has length 4"),
        ("automorphism", 2, &[4, 4], "`k` is 2, but must be odd"),
    ];
    for (function, width, lengths, message) in misuses {
        let slices: Vec<_> = lengths.iter().map(|&length| vec![BigInt::from(7); length]).collect();
        let untouched = [Answer { panic: Some(message.to_owned()), values: slices[0].clone() }];
        for (backend, answers) in program.run(&[&Call { function, width, slices }])? {
            assert_eq!(answers, untouched, "`{function}` on {backend}");
        }
    }
    Ok(Completion::Completed)
}
