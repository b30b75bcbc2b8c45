//! The permutation that takes the values of a(x) to those of a(x^k).
//!
//! The value of a(x^k) at a point is that of a(x) at the point's k-th power. Point j of a cyclic transform
//! is ω^j, so that power is point kj modulo n. Point j of a negacyclic one is ψ^(2j + 1), and for an odd k
//! that power is point kj + (k − 1)/2 modulo n. The addresses depend on k, but on no value.

use super::bits::reversed;

/// The log of the values that are moved together in bit-reversed order.
const BLOCK_BITS: u32 = 4;
const BLOCK: usize = 1 << BLOCK_BITS;

/// Point j takes the value of point `step`·j + `offset`, modulo n.
#[derive(Clone, Copy)]
pub struct Automorphism {
    step: usize,
    offset: usize,
}

impl Automorphism {
    /// That of a cyclic transform, for an odd `k`.
    pub fn cyclic(k: usize) -> Self {
        Self { step: k, offset: 0 }
    }

    /// That of a negacyclic transform, for an odd `k`.
    pub fn negacyclic(k: usize) -> Self {
        Self { step: k, offset: k >> 1 }
    }

    /// Applies it to values of any length, in natural order.
    pub fn in_natural_order<E: Copy>(self, out: &mut [E], a: &[E]) {
        let (step, mut source) = (remainder(self.step, a.len()), remainder(self.offset, a.len()));
        for value in out {
            *value = a[source];
            source = add(source, step, a.len());
        }
    }

    /// Applies it to values in bit-reversed order.
    ///
    /// The points of an aligned block differ only in their top bits. So do their images, which
    /// therefore fill one block too.
    pub fn in_bit_reversed_order<E: Copy>(self, out: &mut [E], a: &[E]) {
        let bits = a.len().ilog2();
        let image = |point: usize| point.wrapping_mul(self.step).wrapping_add(self.offset);
        let Some(number_bits) = bits.checked_sub(BLOCK_BITS) else {
            for (i, value) in out.iter_mut().enumerate() {
                *value = a[reversed(image(reversed(i, bits)), bits)];
            }
            return;
        };
        let reversals: [usize; BLOCK] = ::core::array::from_fn(|i| reversed(i, BLOCK_BITS));
        let steps = reversals.map(|top| top.wrapping_mul(self.step));
        for (number, block) in out.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
            let first = image(reversed(number, number_bits));
            let source = &a.as_chunks::<BLOCK>().0[reversed(first, number_bits)];
            for (value, step) in block.iter_mut().zip(steps) {
                let top = (first >> number_bits).wrapping_add(step) & (BLOCK - 1);
                *value = source[reversals[top] & (BLOCK - 1)];
            }
        }
    }
}

/// x + y modulo n, for x and y below n.
#[inline]
fn add(x: usize, y: usize, n: usize) -> usize {
    if x < n - y { x + y } else { x - (n - y) }
}

/// x modulo n, one bit at a time, as a kernel never divides.
fn remainder(x: usize, n: usize) -> usize {
    if n.is_power_of_two() {
        return x & (n - 1);
    }
    (0..usize::BITS).rev().fold(0, |rest, bit| add(add(rest, rest, n), (x >> bit) & 1, n))
}
