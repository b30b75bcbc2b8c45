//! What a spec's functions must give, by the generic implementation.

use std::iter::{successors, zip};

use fastrand::Rng;

use super::values;
use crate::generic::{Ntt, WideNtt};
use crate::ir::{Operation, Sign};
use crate::number::{Modulus, WideModulus, bit_reverse, widen};
use crate::prime::to_limbs;
use crate::{Input, Order, Spec};

/// The bits of an element. One word is extended to 64 bits by its sign.
pub(super) type Value<const L: usize> = [u64; L];

/// For a spec's ring at one length.
#[derive(Clone, Copy)]
pub(super) struct Oracle<'a, const L: usize> {
    spec: &'a Spec,
    n: usize,
    layers: u32,
    root: Value<L>,
    q: Value<L>,
    wide: Option<WideModulus<L>>,
    /// The coset's shift, and its inverse.
    shifts: [Value<L>; 2],
}

enum Generic<const L: usize> {
    Word(Ntt),
    Wide(WideNtt<L>),
}

impl<'a, const L: usize> Oracle<'a, L> {
    pub(super) fn new(spec: &'a Spec, n: usize) -> Self {
        let limbs = |x| Value::<L>::try_from(to_limbs(&x, L)).unwrap();
        let q = limbs(spec.q.value().clone());
        Self {
            spec,
            n,
            layers: spec.layers - (spec.n / n).ilog2(),
            root: limbs(spec.q.pow(&spec.root, (spec.n / n) as u64)),
            q,
            wide: WideModulus::new(q).filter(|_| L > 1),
            shifts: [spec.coset.clone(), spec.q.invert(&spec.coset)].map(limbs),
        }
    }

    /// Valid inputs. Runs of extremes drive the sums hardest; the random values between find the rest.
    pub(super) fn inputs(&self, length: usize, rng: &mut Rng) -> Vec<Value<L>> {
        let (is_any, noise) = (self.spec.input == Input::Any, rng.u8(..));
        let valid = if is_any { values(self.spec.elem) } else { 0..=i128::from(self.q[0]) - 1 };
        let extreme = match self.wide {
            Some(_) if is_any => [u64::MAX; L],
            Some(q) => q.minus_one(),
            None => {
                widen(if *valid.start() < 0 && rng.bool() { *valid.start() } else { *valid.end() }
                    as u64)
            }
        };
        let value = |_| match self.wide {
            _ if rng.u8(..) >= noise => extreme,
            Some(_) if is_any => [(); L].map(|()| rng.u64(..)),
            Some(_) => self.residue([(); L].map(|()| rng.u64(..))),
            None => widen(rng.i128(valid.clone()) as u64),
        };
        (0..length).map(value).collect()
    }

    pub(super) fn residue(&self, x: Value<L>) -> Value<L> {
        let sign = if self.spec.elem.is_signed() { Sign::Signed } else { Sign::Unsigned };
        match self.wide {
            Some(q) => q.mul(x, widen(1)),
            None => widen(Modulus(self.q[0]).reduce(crate::ir::Lane::W64.read(x[0].into(), sign))),
        }
    }

    fn mul(&self, x: Value<L>, y: Value<L>) -> Value<L> {
        self.wide.map_or_else(|| widen(Modulus(self.q[0]).mul(x[0], y[0])), |q| q.mul(x, y))
    }

    fn add(&self, x: Value<L>, y: Value<L>) -> Value<L> {
        let word = || widen(Modulus(self.q[0]).reduce(i128::from(x[0]) + i128::from(y[0])));
        self.wide.map_or_else(word, |q| q.add(x, y))
    }

    /// Element i times `shift`^(i mod `period`).
    fn twisted(&self, a: &[Value<L>], shift: Value<L>, period: usize) -> Vec<Value<L>> {
        let powers: Vec<_> =
            successors(Some(widen(1)), |&x| Some(self.mul(x, shift))).take(period).collect();
        zip(a, powers.iter().cycle()).map(|(&x, &power)| self.mul(self.residue(x), power)).collect()
    }

    /// The same ring on the coset of `shift`, for `forward` only.
    pub(super) fn shifted(self, shift: Value<L>) -> Self {
        Self { shifts: [self.residue(shift), widen(1)], ..self }
    }

    /// Between natural order and the kernel's, either way.
    pub(super) fn reordered(&self, a: &[Value<L>]) -> Vec<Value<L>> {
        let (block, is_natural) = (self.n >> self.layers, self.spec.order == Order::Natural);
        let from = |k| if is_natural { k } else { bit_reverse(k, self.layers) };
        (0..self.n).map(|i| a[from(i / block) * block + i % block]).collect()
    }

    /// What `operation` leaves in the first of its `arguments`. On a coset, putting shift·x for x
    /// gives the plain ring.
    pub(super) fn expected(
        &self,
        operation: Operation,
        arguments: &[Vec<Value<L>>],
    ) -> Vec<Value<L>> {
        let (Self { n, layers, root, q, shifts: [shift, back], .. }, variant) =
            (*self, self.spec.variant);
        let generic = match self.wide {
            Some(_) => Generic::Wide(WideNtt::incomplete(q, n, variant, layers, root).unwrap()),
            None => Generic::Word(Ntt::incomplete(q[0], n, variant, layers, root[0]).unwrap()),
        };
        let block = n >> layers;
        let coefficients = |i: usize| self.twisted(&arguments[i], shift, n);
        let blocks = |i: usize| self.twisted(&self.reordered(&arguments[i]), shift, block);
        let to_blocks = |a: Vec<_>| self.reordered(&self.twisted(&a, back, block));
        let to_coefficients = |a: Vec<_>| self.twisted(&a, back, n);
        match operation {
            Operation::Forward => to_blocks(generic.run(operation, coefficients(0), &[])),
            Operation::Inverse => to_coefficients(generic.run(operation, blocks(0), &[])),
            Operation::PointwiseMul => to_blocks(generic.run(operation, blocks(0), &blocks(1))),
            Operation::PointwiseMulAdd => {
                let products = self.expected(Operation::PointwiseMul, &arguments[1..]);
                zip(&arguments[0], products)
                    .map(|(&sum, x)| self.add(self.residue(sum), x))
                    .collect()
            }
            Operation::Multiply => {
                to_coefficients(generic.run(operation, coefficients(1), &coefficients(2)))
            }
        }
    }
}

impl<const L: usize> Generic<L> {
    fn run(&self, operation: Operation, mut a: Vec<Value<L>>, b: &[Value<L>]) -> Vec<Value<L>> {
        let copy = a.clone();
        match (self, operation) {
            (Self::Word(ntt), Operation::Forward) => ntt.forward(a.as_flattened_mut()),
            (Self::Word(ntt), Operation::Inverse) => ntt.inverse(a.as_flattened_mut()),
            (Self::Word(ntt), Operation::Multiply) => {
                ntt.multiply(a.as_flattened_mut(), copy.as_flattened(), b.as_flattened())
            }
            (Self::Word(ntt), _) => ntt.pointwise_mul(a.as_flattened_mut(), b.as_flattened()),
            (Self::Wide(ntt), Operation::Forward) => ntt.forward(&mut a),
            (Self::Wide(ntt), Operation::Inverse) => ntt.inverse(&mut a),
            (Self::Wide(ntt), Operation::Multiply) => ntt.multiply(&mut a, &copy, b),
            (Self::Wide(ntt), _) => ntt.pointwise_mul(&mut a, b),
        }
        a
    }
}
