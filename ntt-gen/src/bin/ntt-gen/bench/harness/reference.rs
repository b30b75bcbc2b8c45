//! What a kernel must compute, according to the generic implementation.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::RangeInclusive;

use ntt_gen::generic::{Ntt, bit_reverse};

pub(crate) struct Reference {
    pub(crate) ntt: Ntt,
    pub(crate) layers: u32,
    /// Whether the kernel keeps the blocks of the transformed side in bit-reversed order.
    pub(crate) bit_reversed: bool,
    /// The values that the kernel accepts.
    pub(crate) inputs: RangeInclusive<i128>,
}

impl Reference {
    /// Inputs from the whole range, the same on every run.
    pub(super) fn random(&self, seed: u64) -> Vec<i128> {
        let (least, greatest) = (self.inputs.start(), self.inputs.end());
        let value = |index| {
            let mut hasher = DefaultHasher::new();
            (seed, index).hash(&mut hasher);
            least + i128::from(hasher.finish()) % (greatest - least + 1)
        };
        (0..self.ntt.n()).map(value).collect()
    }

    pub(super) fn residues(&self, a: &[i128]) -> Vec<u64> {
        a.iter().map(|value| value.rem_euclid(self.ntt.q().into()) as u64).collect()
    }

    pub(super) fn forward(&self, a: &[i128]) -> Vec<u64> {
        let mut a = self.residues(a);
        self.ntt.forward(&mut a);
        self.reorder(&a)
    }

    pub(super) fn inverse(&self, a: &[i128]) -> Vec<u64> {
        let mut a = self.reorder(&self.residues(a));
        self.ntt.inverse(&mut a);
        a
    }

    pub(super) fn pointwise_mul(&self, a: &[i128], b: &[i128]) -> Vec<u64> {
        let [mut a, b] = [a, b].map(|values| self.reorder(&self.residues(values)));
        self.ntt.pointwise_mul(&mut a, &b);
        self.reorder(&a)
    }

    pub(super) fn pointwise_mul_add(&self, sum: &[i128], a: &[i128], b: &[i128]) -> Vec<u64> {
        let terms = sum.iter().zip(self.pointwise_mul(a, b));
        self.residues(&terms.map(|(sum, product)| sum + i128::from(product)).collect::<Vec<_>>())
    }

    pub(super) fn multiply(&self, a: &[i128], b: &[i128]) -> Vec<u64> {
        let mut product = vec![0; self.ntt.n()];
        self.ntt.multiply(&mut product, &self.residues(a), &self.residues(b));
        product
    }

    /// Converts between natural order and the kernel's, in either direction.
    fn reorder(&self, a: &[u64]) -> Vec<u64> {
        let mut blocks: Vec<_> = a.chunks(a.len() >> self.layers).collect();
        if self.bit_reversed {
            bit_reverse(&mut blocks);
        }
        blocks.concat()
    }
}
