//! Rader's algorithm, which does a transform of a prime length p as a cyclic product of length p − 1.
//!
//! Let g generate the units modulo p. Then value g^(−i) is a₀ + Σ a_(g^l)·ω^(g^(l − i)), and that sum is
//! coefficient i of a cyclic product. The powers of ω in it add up to −1, so subtracting a₀ from each
//! other coefficient adds a₀ to each value. Value 0 is the sum of all the coefficients.

use super::primitives::{Element, no_tail_call};

/// A whole number of vectors on every back end.
pub const ROW: usize = 32;

/// The tables of one direction. Its results are multiplied by `scale`.
pub struct Rader<'a, E> {
    /// g^l − 1 for each l below p − 1, in little-endian bytes.
    pub order: &'a [[u8; 2]],
    /// `scale`·ω^(g^(−t)) for each t.
    pub operand: &'a [E],
    /// What coefficient g^l is multiplied by first, in whole rows. Empty if all are 1.
    pub before: &'a [E],
    /// What value g^(−i) is multiplied by last, likewise.
    pub after: &'a [E],
    /// 1, or 1/p for an inverse transform.
    pub scale: E,
    /// 1 and −1.
    pub signs: [E; 2],
}

/// What the algorithm computes with.
pub struct Arithmetic<Multiply, MultiplyAdd, Convolve> {
    /// a = a∘b, on whole rows.
    pub multiply: Multiply,
    /// sum += a∘b, on whole rows.
    pub multiply_add: MultiplyAdd,
    /// The cyclic product of the first p − 1 residues of two slices.
    pub convolve: Convolve,
}

impl<E: Element> Rader<'_, E> {
    /// Transforms the first p elements of `a`. Each part of the scratch is p − 1 rounded up to whole rows.
    pub fn transform(
        &self,
        a: &mut [E],
        [input, convolution]: [&mut [E]; 2],
        arithmetic: &Arithmetic<
            impl Fn(&mut [E], &[E]),
            impl Fn(&mut [E], &[E], &[E]),
            impl Fn(&mut [E], &[E], &[E]),
        >,
    ) {
        let Arithmetic { multiply, multiply_add, convolve } = arithmetic;
        let indices = self.order.iter().map(|&bytes| usize::from(u16::from_le_bytes(bytes)) + 1);
        input.iter_mut().zip(indices.clone()).for_each(|(x, index)| *x = a[index]);
        input[self.order.len()..].fill(E::default());
        if !self.before.is_empty() {
            multiply(input, self.before);
        }
        let (first, minus_one) = ([a[0]; ROW], [self.signs[1]; ROW]);
        a[0] = self.scaled_sum(a[0], input, multiply_add);
        for row in input.as_chunks_mut::<ROW>().0 {
            multiply_add(row, &first, &minus_one);
        }
        convolve(convolution, input, self.operand);
        if !self.after.is_empty() {
            convolution[self.order.len()..].fill(E::default());
            multiply(convolution, self.after);
        }
        a[1] = convolution[0];
        indices.rev().zip(&convolution[1..self.order.len()]).for_each(|(index, &x)| a[index] = x);
        no_tail_call();
    }

    /// `scale` times the sum of `first` and the `others`.
    fn scaled_sum(
        &self,
        first: E,
        others: &[E],
        multiply_add: &impl Fn(&mut [E], &[E], &[E]),
    ) -> E {
        let (mut sums, mut terms) = ([E::default(); ROW], [E::default(); ROW]);
        terms[0] = first;
        for row in others.as_chunks::<ROW>().0.iter().chain([&terms]) {
            multiply_add(&mut sums, row, &[self.scale; ROW]);
        }
        for half in (0..ROW.ilog2()).rev().map(|bits| 1 << bits) {
            terms[..half].copy_from_slice(&sums[half..2 * half]);
            multiply_add(&mut sums, &terms, &[self.signs[0]; ROW]);
        }
        sums[0]
    }
}
