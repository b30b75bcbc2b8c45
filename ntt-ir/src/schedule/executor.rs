//! The steps that the driver is written in.
//!
//! The driver is the files `driver`, `transform`, `leaves` and `extension`. It decides which pass
//! runs on which rows, and with which twiddles, but it never touches an element. In a kernel its
//! executor is `slices`, which does each step. In the checker its executor records the steps, with
//! each loop counter as an unknown. So the checker proves the very code that runs.

use ::core::ops::{BitAnd, BitOr, Shl, Shr};

use super::primitives::{Leaf, Parameters, Wrap};

/// Which way a transform goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From coefficients to values.
    Forward,
    /// From values to coefficients.
    Inverse,
}

/// What the driver is told about the spec.
#[derive(Clone, Copy)]
pub struct Keys {
    /// What x^n is in the ring.
    pub wrap: Wrap,
    /// Whether the values are in natural order, rather than bit-reversed.
    pub is_natural: bool,
    /// Whether an input may be outside [0, q).
    pub takes_any: bool,
    /// The log of the order of the root that the tables are made from.
    pub order_bits: u32,
    /// The coefficients in a block of the transformed side: 1 for a complete transform.
    pub block: usize,
    /// The coefficients in a block at the depth where `multiply` stops.
    pub product_block: usize,
}

/// The number of a row or of a block. The driver may move its bits, but cannot branch on them.
pub trait Number:
    Copy
    + Sync
    + From<usize>
    + BitAnd<usize, Output = Self>
    + BitOr<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
}

impl Number for usize {}

/// How coefficients get into the rows that are transformed.
pub struct Input<'a, Rows: ?Sized> {
    /// Where they are copied from, unless they are there already. Past its end they are zeros.
    pub source: Option<&'a Rows>,
    /// Whether they are then reduced to [0, q).
    pub reduces: bool,
}

/// Steps on row-major matrices of one width. A single polynomial is a matrix of width 1.
pub trait Executor: Copy + Sync {
    /// Consecutive rows, whose count is a power of two; or the copy of one column.
    type Rows: ?Sized + Sync;
    /// What a loop counts with.
    type Number: Number;
    /// A table whose row s holds the powers of a coset's shift to the 2^s.
    type Shifts: ?Sized + Sync;
    /// The first powers of one number, from the 0th on, as a row of a table holds them.
    type Powers: Sync;
    /// Powers in the form that the back end multiplies by.
    type Twiddles;

    /// The kernel's keys.
    fn keys(&self) -> &Keys;

    /// The back end's parameters.
    fn parameters(&self) -> &Parameters;

    /// The log of the length of a row of the tables.
    fn row_bits(&self) -> u32;

    /// The log of the number of `rows`.
    fn height_bits(&self, rows: &Self::Rows) -> u32;

    /// Whether a row has fewer elements than `width`.
    fn is_narrower(&self, width: usize) -> bool;

    /// The executor that takes each `block` consecutive rows as one.
    fn grouped(self, block: usize) -> Self;

    /// The table for the kernel's own coset.
    fn shifts(&self, direction: Direction) -> &Self::Shifts;

    /// One `row` of `shifts`.
    fn shift_powers(&self, shifts: &Self::Shifts, row: u32) -> Self::Powers;

    /// One `row` of the table of points: see `roots`.
    fn point_powers(&self, direction: Direction, row: Self::Number) -> Self::Powers;

    /// Multiplies each of the `powers` by the matching entry of a `row` of points.
    fn multiply_by_point(&self, powers: &mut Self::Powers, direction: Direction, row: Self::Number);

    /// Divides each of the `powers` by 2^`bits`.
    fn halve(&self, powers: &mut Self::Powers, bits: u32);

    /// Sets the first `count` of the `twiddles` to the products of `powers` and a `row` of points.
    fn prepare(
        &self,
        twiddles: &mut Self::Twiddles,
        count: usize,
        powers: &Self::Powers,
        direction: Direction,
        row: Self::Number,
    );

    /// Runs `body` on each block of 2^`bits` of the `rows`, in any order or side by side. It also gets
    /// the number of the block, and room for `K` rows of twiddles.
    fn each_block<const K: usize>(
        &self,
        rows: &mut Self::Rows,
        bits: u32,
        body: impl Fn(&mut Self::Rows, Self::Number, &mut [Self::Twiddles; K]) + Sync,
    );

    /// Copies each column to the start of 2^`room_bits` elements, runs `body` on those, and copies it back.
    fn each_column(&self, rows: &mut Self::Rows, room_bits: u32, body: impl Fn(&mut Self::Rows));

    /// Copies the `input` to the `rows` and reduces it, as far as it asks for either.
    fn take(&self, rows: &mut Self::Rows, input: &Input<'_, Self::Rows>);

    /// Sets row i to the row of `source` whose number is the bit reversal of `start` + i.
    fn gather(&self, rows: &mut Self::Rows, source: &Self::Rows, start: Self::Number);

    /// Reduces each element to [0, q).
    fn reduce(&self, rows: &mut Self::Rows);

    /// Does `take` on any `input`, and then `Primitives::forward_pass` on 2^`radix_bits` equal legs.
    fn forward_pass(
        &self,
        rows: &mut Self::Rows,
        radix_bits: u32,
        twiddles: Option<&Self::Twiddles>,
        input: Option<&Input<'_, Self::Rows>>,
    );

    /// Does `Primitives::inverse_pass` on 2^`radix_bits` equal legs.
    fn inverse_pass(&self, rows: &mut Self::Rows, radix_bits: u32, twiddles: &Self::Twiddles);

    /// Does `Primitives::twist`, with coarse and fine `twiddles`.
    fn twist(&self, column: &mut Self::Rows, twiddles: &[Self::Twiddles; 2]);

    /// Transforms the start of `column` by `leaf`.
    fn leaf(&self, column: &mut Self::Rows, leaf: Leaf, direction: Direction);

    /// Sets all but the first `count` elements to zero.
    fn clear_padding(&self, column: &mut Self::Rows, count: usize);

    /// Repeats each of the first `count` elements `times` times.
    fn repeat(&self, column: &mut Self::Rows, count: usize, times: usize);

    /// Moves `count` elements that are `stride` apart to the start.
    fn decimate(&self, column: &mut Self::Rows, count: usize, stride: usize);

    /// Swaps each row with the one whose number has the same bits in reverse order.
    fn reverse(&self, rows: &mut Self::Rows);
}
