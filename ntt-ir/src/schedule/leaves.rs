//! The end of the recursion in a narrow matrix.
//!
//! A *leaf* is a transform of one fixed length, with a program of its own. A column of a block is a
//! residue modulo x^m − c. If t^m = c, then multiplying its coefficient k by t^k makes that a residue
//! modulo x^m − 1, which a cyclic leaf can transform. That product is the *twist*. A short transform
//! needs none, as it is a leaf itself.

use super::executor::{Direction, Executor};
use super::primitives::Leaf;
use super::roots::point_row;
use super::transform::{Level, Transform};

impl<X: Executor> Transform<'_, X> {
    /// Transforms the blocks of `rows`, which are at most as high as `leaf` is long.
    #[inline]
    pub fn leaves(&self, rows: &mut X::Rows, level: Level<X::Number>, leaf: Leaf) {
        let must_scale =
            self.direction == Direction::Inverse && !self.executor.parameters().leaf_scales;
        if level.wrap != leaf.wrap || must_scale {
            self.twisted_leaves(rows, level, leaf);
        } else if self.executor.is_narrower(2) && level.bits == leaf.bits {
            self.executor.leaf(rows, leaf, self.direction);
        } else {
            self.copied_leaves(rows, level.bits, leaf, None);
        }
    }

    #[inline(never)]
    fn twisted_leaves(&self, rows: &mut X::Rows, level: Level<X::Number>, leaf: Leaf) {
        let Self { executor, direction, .. } = *self;
        let (parameters, row_bits) = (executor.parameters(), executor.row_bits());
        // The low bits of k pick a fine twiddle, and its high bits a coarse one.
        let (coarse, fine) = (self.first_constant(level, row_bits), self.first_twiddles(level, 0));
        let coarse_count = parameters.lanes.max(1 << (self.room_bits(leaf) - row_bits));
        let is_in_place = executor.is_narrower(2) && level.bits == self.room_bits(leaf);
        executor.each_block(rows, level.bits, |block, number, twiddles: &mut [_; 2]| {
            let coarse_row = point_row(number, level.bits.saturating_sub(row_bits));
            let fine_row = point_row(number, level.bits);
            executor.prepare(&mut twiddles[0], coarse_count, &coarse, direction, coarse_row);
            executor.prepare(&mut twiddles[1], 1 << row_bits, &fine, direction, fine_row);
            if is_in_place {
                self.leaf_and_twist(block, leaf, Some(twiddles));
            } else {
                self.copied_leaves(block, level.bits, leaf, Some(twiddles));
            }
        });
    }

    /// The log of the elements that both `leaf` and a twist can work on.
    fn room_bits(&self, leaf: Leaf) -> u32 {
        leaf.bits.max(self.executor.parameters().twist_bits)
    }

    fn leaf_and_twist(&self, column: &mut X::Rows, leaf: Leaf, twist: Option<&[X::Twiddles; 2]>) {
        let Self { executor, direction, .. } = *self;
        if direction == Direction::Inverse {
            executor.leaf(column, leaf, direction);
        }
        if let Some(twiddles) = twist {
            executor.twist(column, twiddles);
        }
        if direction == Direction::Forward {
            executor.leaf(column, leaf, direction);
        }
    }

    /// Transforms a copy of each column of 2^`bits` `rows`, which may be fewer than `leaf` has.
    ///
    /// With zeros after its coefficients, a column's values come first among those of a cyclic leaf.
    /// With each of its values repeated r times, the leaf's polynomial is its own in x^r.
    #[inline(never)]
    fn copied_leaves(
        &self,
        rows: &mut X::Rows,
        bits: u32,
        leaf: Leaf,
        twist: Option<&[X::Twiddles; 2]>,
    ) {
        let Self { executor, direction, .. } = *self;
        let (height, repeats) = (1 << bits, 1 << (leaf.bits - bits));
        let room_bits = if twist.is_some() { self.room_bits(leaf) } else { leaf.bits };
        executor.each_column(rows, room_bits, |column| {
            if direction == Direction::Forward || repeats == 1 {
                executor.clear_padding(column, height);
                return self.leaf_and_twist(column, leaf, twist);
            }
            executor.repeat(column, height, repeats);
            executor.leaf(column, leaf, direction);
            executor.decimate(column, height, repeats);
            if let Some(twiddles) = twist {
                executor.twist(column, twiddles);
            }
        });
    }
}
