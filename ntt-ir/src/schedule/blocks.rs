//! Products on the transformed side of an incomplete transform: schoolbook modulo x^d − r.
//!
//! Write out a block a as e = (r·a, a). Then coefficient k of the product is the sum of
//! b_i·e_(d + k − i), with nothing left to wrap around. Each lane of a row works on a block of its own.

use super::bits::{log_ratio, reversed};
use super::executor::Number;
use super::operations::Schedule;
use super::primitives::{Element, Wrap, no_tail_call};
use super::roots::{WINDOW, WINDOW_BITS, point_row};
use super::steps::{Length, Slice};

/// The blocks of one transformed side.
#[derive(Clone, Copy)]
pub struct Blocks {
    /// The coefficients in each.
    pub length: usize,
    /// Whether the blocks are in natural order, rather than bit-reversed.
    pub is_natural: bool,
}

/// The elements of scratch that products of blocks of this `length` need, with rows of `row`.
pub fn scratch_length(row: usize, length: usize) -> usize {
    3 * row * length
}

/// Makes e from the a in the upper half of `extended`, where `scale` multiplies by r. Gives the
/// function that adds coefficient k of the product to a sum of one element.
pub fn schoolbook<'a, L: Length + 'a, S: Slice<L> + ?Sized>(
    extended: &'a mut S,
    b: &'a S,
    scale: impl Fn(&mut S),
    multiply_add: impl Fn(&mut S, &S, &S) + 'a,
) -> impl Fn(&mut S, L) + 'a {
    let (d, one) = (b.length(), L::from(1));
    extended.move_to_start(d..d * 2);
    scale(&mut extended[..d]);
    move |sum, k| {
        let (sum, nothing) = sum.cut(one);
        sum.each_term(b, nothing, |[sum, _], i| {
            multiply_add(sum, &extended[d + k - i..][..one], &b[i..][..one]);
        });
    }
}

impl Blocks {
    /// The r of a block is the product of one row of a coset's shifts and some rows of points. This
    /// gives the first, and the others for `K` of 2^`bits` blocks, by their bit-reversed `numbers`.
    pub fn root_rows<N: Number, const K: usize>(
        self,
        wrap: Wrap,
        bits: u32,
        numbers: [N; K],
    ) -> (u32, impl Iterator<Item = [N; K]>) {
        let is_second_half = wrap == Wrap::Negacyclic;
        let indices = numbers.map(|number| N::from(usize::from(is_second_half) << bits) | number);
        let windows = (0..bits + u32::from(is_second_half)).filter(|t| t % WINDOW_BITS == 0);
        let rows = windows.map(move |t| indices.map(|c| point_row((c >> t) & (WINDOW - 1), t)));
        (self.length.trailing_zeros(), rows)
    }
}

impl<E: Element, const ROW: usize> Schedule<'_, E, ROW> {
    /// With an `a`, adds a∘b to `target`; without, multiplies `target` by b. It deals the coefficients
    /// of `ROW` blocks at a time into the rows of `scratch`, and collects those of their products.
    pub fn block_products(
        &self,
        target: &mut [E],
        a: Option<&[E]>,
        b: &[E],
        blocks: Blocks,
        scratch: &mut [E],
    ) {
        let (d, count) = (blocks.length, 1 << log_ratio(target.len(), blocks.length));
        let (extended, others) = scratch.as_chunks_mut::<ROW>().0[..3 * d].split_at_mut(2 * d);
        let column = |batch: &[E], i: usize| -> [E; ROW] {
            ::core::array::from_fn(|lane| batch.get(lane * d + i).copied().unwrap_or_default())
        };
        for (number, batch) in target.chunks_mut(ROW * d).enumerate() {
            let (first, roots) = (number * ROW * d, self.block_roots(blocks, count, number * ROW));
            for i in 0..d {
                extended[d + i] = column(a.map_or(batch, |operand| &operand[first..]), i);
                others[i] = column(&b[first..], i);
            }
            let scale = |rows: &mut [[E; ROW]]| {
                for row in rows {
                    self.primitives.scale(row, &roots);
                }
            };
            let add_coefficient = schoolbook(extended, others, scale, |sum, a, b| {
                self.primitives.multiply_add(&mut sum[0], &a[0], &b[0]);
                no_tail_call();
            });
            for k in 0..d {
                let mut sum = [if a.is_some() { column(batch, k) } else { [E::default(); ROW] }];
                add_coefficient(&mut sum, k);
                (0..count.min(ROW)).for_each(|lane| batch[lane * d + k] = sum[0][lane]);
            }
        }
    }

    /// The constants r of `ROW` of the `count` blocks, starting at block `first`.
    fn block_roots(&self, blocks: Blocks, count: usize, first: usize) -> [E; ROW] {
        let (roots, bits) = (self.ring.forward, count.ilog2());
        let numbers: [usize; ROW] = ::core::array::from_fn(|lane| {
            let block = (first + lane) & (count - 1);
            if blocks.is_natural { reversed(block, bits) } else { block }
        });
        let (shift, points) = blocks.root_rows(self.ring.keys.wrap, bits, numbers);
        let shift = roots.shifts.get(shift as usize * ROW + 1);
        let mut product = [shift.copied().unwrap_or(self.ring.halves[0]); ROW];
        for rows in points {
            self.primitives.scale(&mut product, &rows.map(|row| roots.points[row * ROW + 1]));
        }
        product
    }
}
