//! The Cooley-Tukey transform of each column of a matrix, between natural and bit-reversed order.
//!
//! A block of m rows holds the residue of each column's polynomial modulo x^m − c. If w^r = c, then
//! x^m − c is the product of the r polynomials x^(m/r) − w·ζ, where ζ^r = 1. A forward pass of radix r
//! takes the block to its r residues modulo those, and an inverse pass undoes that. `roots` says
//! which c belongs to which block.
//!
//! The recursion is depth first, so that from some size down a block stays in each cache. In a wide
//! matrix it goes on to single rows, which are the values. In a narrow one the vectors would be
//! mostly empty by then, so it stops at `leaves`.

use super::executor::{Direction, Executor, Input};
use super::primitives::{Leaf, Wrap};
use super::roots::{WINDOW, WINDOW_BITS, point_row};

/// Where the recursion ends in a wide matrix. It has no program, as one point is its own transform.
const SINGLE_ROW: Leaf = Leaf { bits: 0, wrap: Wrap::Cyclic };

/// How to transform one matrix.
pub struct Transform<'a, X: Executor> {
    /// The executor that does the steps.
    pub executor: &'a X,
    /// The direction of the transform.
    pub direction: Direction,
    /// A coset's table for that direction, and the row in it of the shift itself.
    pub shifts: Option<(&'a X::Shifts, u32)>,
    /// Where the data comes from. A source of values is in natural order.
    pub input: Input<'a, X::Rows>,
}

/// Where a matrix is among the blocks of a longer cyclic transform: see `roots`.
#[derive(Clone, Copy)]
pub enum Start<N> {
    /// It is the first block, which is cyclic unless it is shifted.
    Top,
    /// It is the second, which is negacyclic.
    SecondHalf,
    /// It begins at this row.
    Row(N),
}

/// The blocks that one pass has made, or the whole matrix as one block.
#[derive(Clone, Copy)]
pub struct Level<N> {
    /// The log of the rows in each block.
    pub bits: u32,
    /// The log of the rows in all of them.
    pub total_bits: u32,
    /// The number of the first row.
    pub start: N,
    /// Whether it is the whole matrix.
    pub is_top: bool,
    /// The ring of each block. It is `Coset` unless the block is known to be the first or the second.
    pub wrap: Wrap,
    /// The leaf in which the recursion ends, or `SINGLE_ROW`. It is no `Option`, because LLVM may branch
    /// on the undefined fields of a `None`, which hold whatever data was last on the stack.
    pub leaf: Leaf,
}

impl<'a, X: Executor> Transform<'a, X> {
    /// The kernel's own transform, in place, of a matrix whose rows are grouped by `block`.
    #[inline]
    pub fn new(executor: &'a X, direction: Direction, block: usize) -> Self {
        let keys = executor.keys();
        let shifts = (keys.wrap == Wrap::Coset)
            .then(|| (executor.shifts(direction), block.trailing_zeros()));
        Self { executor, direction, shifts, input: Input { source: None, reduces: keys.takes_any } }
    }

    /// The same transform, which reads its input from `source`.
    #[inline]
    pub fn reading(&self, source: &'a X::Rows) -> Self {
        Self { input: Input { source: Some(source), ..self.input }, ..*self }
    }

    /// The same transform, for an input that is known to be in [0, q).
    #[inline]
    pub fn on_residues(&self) -> Self {
        Self { input: Input { reduces: false, ..self.input }, ..*self }
    }

    /// Transforms `matrix`, as the block at `start`.
    #[inline]
    pub fn run(&self, matrix: &mut X::Rows, start: Start<X::Number>) {
        let (executor, parameters) = (self.executor, self.executor.parameters());
        let bits = executor.height_bits(matrix);
        let (start, wrap) = match start {
            Start::Top => (0.into(), Wrap::Cyclic),
            Start::SecondHalf => ((1 << bits).into(), Wrap::Negacyclic),
            Start::Row(row) => (row, Wrap::Coset),
        };
        let wrap = if self.shifts.is_some() { Wrap::Coset } else { wrap };
        let leaf = if executor.is_narrower(parameters.narrow) && bits > 0 {
            parameters.leaf_for(bits, wrap, executor.is_narrower(2))
        } else {
            SINGLE_ROW
        };
        self.blocks(matrix, Level { bits, total_bits: bits, start, is_top: true, wrap, leaf });
    }

    #[inline]
    fn blocks(&self, rows: &mut X::Rows, level: Level<X::Number>) {
        match level.bits.saturating_sub(level.leaf.bits) {
            0 => self.bottom(rows, level),
            layers => self.passes(rows, level, layers),
        }
    }

    /// Does one pass on each block, which has so many `layers` above the bottom, and all that is below it.
    fn passes(&self, rows: &mut X::Rows, level: Level<X::Number>, layers: u32) {
        let Self { executor, direction, .. } = *self;
        let parameters = executor.parameters();
        // Only the forward pass of the greatest radix has a form with no twiddles.
        let is_plain = level.wrap == Wrap::Cyclic
            && direction == Direction::Forward
            && layers >= parameters.radix_bits;
        let radix_bits = parameters.next_radix(layers, is_plain);
        let (leg_bits, count) = (level.bits - radix_bits, parameters.lanes.max(1 << radix_bits));
        let powers = self.first_twiddles(level, leg_bits);
        let takes_input = level.is_top && (self.input.reduces || self.input.source.is_some());
        executor.each_block(rows, level.bits, |block, number, [twiddles]| {
            let legs = Level {
                bits: leg_bits,
                total_bits: level.bits,
                start: level.start | (number << level.bits),
                is_top: false,
                wrap: Wrap::Coset,
                leaf: level.leaf,
            };
            executor.prepare(twiddles, count, &powers, direction, point_row(number, radix_bits));
            if direction == Direction::Forward {
                let (twiddles, input) =
                    ((!is_plain).then_some(&*twiddles), takes_input.then_some(&self.input));
                executor.forward_pass(block, radix_bits, twiddles, input);
                self.blocks(block, legs);
            } else {
                self.blocks(block, legs);
                executor.inverse_pass(block, radix_bits, twiddles);
            }
        });
    }

    /// Ends the recursion, at blocks that are leaves or single rows.
    #[inline]
    fn bottom(&self, rows: &mut X::Rows, level: Level<X::Number>) {
        let executor = self.executor;
        if self.direction == Direction::Inverse {
            if let Some(source) = self.input.source {
                executor.gather(rows, source, level.start);
            }
            if self.input.reduces {
                executor.reduce(rows);
            }
        } else if level.is_top {
            executor.take(rows, &self.input);
        } else if level.leaf.bits == 0 && executor.parameters().is_lazy {
            executor.reduce(rows);
        }
        if level.leaf.bits > 0 {
            self.leaves(rows, level, level.leaf);
        }
    }

    /// The twiddles that cut the first block of `level` into legs of 2^`leg_bits` rows. The last
    /// twiddles of an inverse transform also divide by 2 for each of its unscaled layers.
    pub fn first_twiddles(&self, level: Level<X::Number>, leg_bits: u32) -> X::Powers {
        let mut powers = self.first_constant(level, leg_bits);
        if level.is_top && self.direction == Direction::Inverse {
            let leaf_bits = level.leaf.bits;
            let scaled = if self.executor.parameters().leaf_scales { leaf_bits } else { 0 };
            let doublings = level.bits.max(leaf_bits) - scaled;
            self.executor.halve(&mut powers, doublings);
        }
        powers
    }

    /// The powers of the c for which the first 2^`bits` rows of `level` are modulo x^(2^`bits`) − c.
    pub fn first_constant(&self, level: Level<X::Number>, bits: u32) -> X::Powers {
        let Self { executor, direction, .. } = *self;
        let index = level.start >> bits;
        let window = |low_bit: u32| point_row((index >> low_bit) & (WINDOW - 1), low_bit);
        // The bits of the index below this one are zeros.
        let mut low_bit = level.total_bits.saturating_sub(bits);
        let mut powers = if let Some((shifts, first_row)) = self.shifts {
            executor.shift_powers(shifts, first_row + bits)
        } else {
            low_bit += WINDOW_BITS;
            executor.point_powers(direction, window(low_bit - WINDOW_BITS))
        };
        while low_bit + bits < executor.keys().order_bits {
            executor.multiply_by_point(&mut powers, direction, window(low_bit));
            low_bit += WINDOW_BITS;
        }
        powers
    }
}
