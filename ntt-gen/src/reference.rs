//! What a kernel's functions must give, by the generic implementation.
//!
//! `ntt-gen bench` and this project's tests share it. It may change in any release.

use std::fmt::Debug;
use std::iter::{successors, zip};

use crate::Variant;
use crate::generic::{Ntt, WideMultiplier, WideNtt, bit_reverse};
use crate::number::{AnyModulus, Modulus, WideModulus, widen};

/// The bits of an element. One word is extended to 64 bits by its sign.
pub type Value<const L: usize> = [u64; L];

/// A kernel's `Elem`.
pub trait Element<const L: usize>: Copy + Debug + Default + 'static {
    /// Which values it has.
    const INPUTS: Inputs;

    /// From a value that it has.
    fn from_bits(bits: Value<L>) -> Self;

    /// Its value.
    fn to_bits(self) -> Value<L>;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Element<1> for $word {
            const INPUTS: Inputs = Inputs::Word { least: Self::MIN as i128, greatest: Self::MAX as i128 };

            fn from_bits([bits]: Value<1>) -> Self {
                bits as Self
            }

            fn to_bits(self) -> Value<1> {
                [self as u64]
            }
        }
    )*};
}

words!(u16, u32, u64, i16, i32, i64);

impl<const L: usize> Element<L> for Value<L>
where
    Self: Default,
{
    const INPUTS: Inputs = Inputs::Limbs;

    fn from_bits(bits: Self) -> Self {
        bits
    }

    fn to_bits(self) -> Self {
        self
    }
}

/// The values that a kernel accepts.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Inputs {
    Residues,
    Word { least: i128, greatest: i128 },
    Limbs,
}

/// A spec's keys, at one length.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Keys<const L: usize> {
    /// All zeros stand for 2^(64·L).
    pub q: Value<L>,
    pub n: usize,
    pub variant: Variant,
    /// The blocks of the transformed side, and 1 where there is no transform.
    pub points: usize,
    pub root: Value<L>,
    /// It may be 0 for `forward` of a complete transform.
    pub coset: Value<L>,
    pub is_natural: bool,
    pub inputs: Inputs,
}

/// The generic implementation, for a modulus of any width.
#[allow(missing_docs)]
pub enum Generic<const L: usize> {
    Word(Ntt),
    Wide(WideNtt<L>),
    /// One block, whose transform does nothing.
    Whole(WideMultiplier<L>),
}

#[allow(missing_docs)]
impl<const L: usize> Generic<L> {
    pub fn forward(&self, a: &mut [Value<L>]) {
        match self {
            Self::Word(ntt) => ntt.forward(a.as_flattened_mut()),
            Self::Wide(ntt) => ntt.forward(a),
            Self::Whole(_) => {}
        }
    }

    pub fn inverse(&self, a: &mut [Value<L>]) {
        match self {
            Self::Word(ntt) => ntt.inverse(a.as_flattened_mut()),
            Self::Wide(ntt) => ntt.inverse(a),
            Self::Whole(_) => {}
        }
    }

    pub fn pointwise_mul(&self, a: &mut [Value<L>], b: &[Value<L>]) {
        match self {
            Self::Word(ntt) => ntt.pointwise_mul(a.as_flattened_mut(), b.as_flattened()),
            Self::Wide(ntt) => ntt.pointwise_mul(a, b),
            Self::Whole(own) => own.multiply(a, &Vec::from(&*a), b),
        }
    }

    pub fn multiply(&self, out: &mut [Value<L>], a: &[Value<L>], b: &[Value<L>]) {
        match self {
            Self::Word(ntt) => {
                ntt.multiply(out.as_flattened_mut(), a.as_flattened(), b.as_flattened())
            }
            Self::Wide(ntt) => ntt.multiply(out, a, b),
            Self::Whole(own) => own.multiply(out, a, b),
        }
    }
}

/// Each function is named after the kernel's, takes its inputs, and gives what it writes.
/// On a coset, putting shift·x for x gives the plain ring.
pub struct Reference<const L: usize> {
    /// What it was made from.
    pub keys: Keys<L>,
    /// In natural order, and with no coset.
    pub generic: Generic<L>,
    wide: Option<WideModulus<L>>,
}

#[allow(missing_docs)]
impl<const L: usize> Reference<L> {
    /// Panics unless the keys are valid.
    pub fn new(keys: Keys<L>) -> Self {
        let Keys { q, n, variant, points, root, .. } = keys;
        let generic = match L {
            _ if points == 1 && (n > 1 || q[0] % 2 == 0 || root == widen(1)) => {
                WideMultiplier::new(q, n, variant).map(Generic::Whole)
            }
            1 if points == n => Ntt::with_root(q[0], n, variant, root[0]).map(Generic::Word),
            1 => Ntt::incomplete(q[0], n, variant, points.ilog2(), root[0]).map(Generic::Word),
            _ if points == n => WideNtt::with_root(q, n, variant, root).map(Generic::Wide),
            _ => WideNtt::incomplete(q, n, variant, points.ilog2(), root).map(Generic::Wide),
        };
        Self {
            keys,
            generic: generic.expect("the keys are valid"),
            wide: WideModulus::new(q).filter(|_| L > 1),
        }
    }

    pub fn forward(&self, a: &[Value<L>]) -> Vec<Value<L>> {
        let mut a = self.coefficients(a);
        self.generic.forward(&mut a);
        self.to_blocks(&a)
    }

    pub fn inverse(&self, a: &[Value<L>]) -> Vec<Value<L>> {
        let mut a = self.blocks(a);
        self.generic.inverse(&mut a);
        self.untwisted(&a, self.keys.n)
    }

    pub fn pointwise_mul(&self, a: &[Value<L>], b: &[Value<L>]) -> Vec<Value<L>> {
        let mut a = self.blocks(a);
        self.generic.pointwise_mul(&mut a, &self.blocks(b));
        self.to_blocks(&a)
    }

    pub fn pointwise_mul_add(
        &self,
        sum: &[Value<L>],
        a: &[Value<L>],
        b: &[Value<L>],
    ) -> Vec<Value<L>> {
        zip(sum, self.pointwise_mul(a, b)).map(|(&sum, x)| self.add(self.residue(sum), x)).collect()
    }

    /// The length of the product of operands of these lengths.
    pub fn product_length(&self, a: usize, b: usize) -> usize {
        match self.keys.variant {
            Variant::Linear if a == 0 || b == 0 => 0,
            Variant::Linear => a + b - 1,
            _ => a,
        }
    }

    pub fn multiply(&self, a: &[Value<L>], b: &[Value<L>]) -> Vec<Value<L>> {
        let mut out = vec![[0; L]; self.product_length(a.len(), b.len())];
        self.generic.multiply(&mut out, &self.coefficients(a), &self.coefficients(b));
        self.untwisted(&out, self.keys.n)
    }

    /// The valid inputs at which overflow shows first.
    pub fn extremes(&self) -> [Value<L>; 3] {
        let last = self.any().sub([0; L], widen(1));
        match self.keys.inputs {
            Inputs::Residues => [last, last, [0; L]],
            Inputs::Word { least, greatest } => [widen(greatest as u64), last, widen(least as u64)],
            Inputs::Limbs => [[u64::MAX; L], last, self.keys.q],
        }
    }

    /// A valid input, from random words.
    pub fn random(&self, mut word: impl FnMut() -> u64) -> Value<L> {
        let bits = [(); L].map(|()| word());
        match self.keys.inputs {
            Inputs::Residues => self.residue(bits),
            Inputs::Word { least, greatest } => {
                widen((least + i128::from(bits[0]) % (greatest - least + 1)) as u64)
            }
            Inputs::Limbs => bits,
        }
    }

    pub fn residue(&self, x: Value<L>) -> Value<L> {
        match self.keys.inputs {
            Inputs::Word { least: ..0, .. } => {
                widen(Modulus(self.keys.q[0]).reduce(x[0].cast_signed().into()))
            }
            _ => self.wide.map_or_else(|| self.any().reduce(&x), |q| q.mul(x, widen(1))),
        }
    }

    /// For residues.
    pub fn mul(&self, x: Value<L>, y: Value<L>) -> Value<L> {
        self.wide.map_or_else(|| self.any().mul(x, y), |q| q.mul(x, y))
    }

    /// For residues.
    pub fn add(&self, x: Value<L>, y: Value<L>) -> Value<L> {
        self.any().add(x, y)
    }

    fn any(&self) -> AnyModulus<L> {
        AnyModulus(self.keys.q)
    }

    /// 1/`x`, for an invertible residue.
    fn invert(&self, x: Value<L>) -> Value<L> {
        if let Some(q) = WideModulus::new(self.keys.q) {
            return q.invert(x).expect("it is invertible");
        }
        // An even q has an odd x. If q·k is −1 modulo x, then x divides q·k + 1.
        let Some(modulo_x) = WideModulus::new(x) else { return x };
        let wraps = self.keys.q == [0; L];
        let q = if wraps { modulo_x.times_radix(widen(1)) } else { self.keys.q };
        let k = modulo_x.sub([0; L], modulo_x.invert(q).expect("it is invertible"));
        // The quotient fits, so it can be worked out modulo 2^(64·L), by Newton's method.
        let limbs = AnyModulus([0; L]);
        let inverse = (0..(64 * L).ilog2() + 1)
            .fold(x, |y, _| limbs.mul(y, limbs.sub(widen(2), limbs.mul(x, y))));
        limbs.mul(limbs.add(limbs.mul(self.keys.q, k), widen(1)), inverse)
    }

    fn block_length(&self) -> usize {
        self.keys.n / self.keys.points
    }

    /// Element i times `shift`^(i mod `period`).
    fn twisted(&self, a: &[Value<L>], shift: Value<L>, period: usize) -> Vec<Value<L>> {
        let residues = a.iter().map(|&x| self.residue(x));
        if shift == widen(1) {
            return residues.collect();
        }
        let powers = successors(Some(widen(1)), |&x| Some(self.mul(x, shift))).take(period);
        zip(residues, powers.cycle()).map(|(x, power)| self.mul(x, power)).collect()
    }

    fn untwisted(&self, a: &[Value<L>], period: usize) -> Vec<Value<L>> {
        let coset = self.keys.coset;
        if period == 1 || coset == widen(1) {
            return a.to_vec();
        }
        self.twisted(a, self.invert(coset), period)
    }

    fn coefficients(&self, a: &[Value<L>]) -> Vec<Value<L>> {
        self.twisted(a, self.keys.coset, self.keys.n)
    }

    fn blocks(&self, a: &[Value<L>]) -> Vec<Value<L>> {
        self.twisted(&self.reordered(a), self.keys.coset, self.block_length())
    }

    fn to_blocks(&self, a: &[Value<L>]) -> Vec<Value<L>> {
        self.reordered(&self.untwisted(a, self.block_length()))
    }

    /// Between natural order and the kernel's, either way.
    fn reordered(&self, a: &[Value<L>]) -> Vec<Value<L>> {
        let mut blocks: Vec<_> = a.chunks(self.block_length()).collect();
        if !self.keys.is_natural {
            bit_reverse(&mut blocks);
        }
        blocks.concat()
    }
}
