//! Low-degree extension: from a polynomial's values on one subgroup to those on a coset of a larger one.
//!
//! An inverse transform gives the m coefficients. A polynomial is its own residue modulo anything of
//! a higher degree, so the first layers of the longer forward transform would only copy them. Instead
//! each block of m rows is transformed straight from the coefficients.

use super::executor::{Direction, Executor, Input};
use super::transform::{Start, Transform};

/// The size of a cache line.
pub const LINE_BYTES: usize = 64;

/// The steps that only an extension takes.
pub trait CosetExecutor: Executor {
    /// The shift of a coset, as the caller gives it.
    type Shift;

    /// Whether a row is shorter than a cache line.
    fn has_short_rows(&self) -> bool;

    /// Runs `body` on the first 2^`bits` rows of `matrix` and on the rest.
    fn split(
        &self,
        matrix: &mut Self::Rows,
        bits: u32,
        body: impl FnOnce(&mut Self::Rows, &mut Self::Rows),
    );

    /// Runs `body` on each block of 2^`bits` rows of such a `rest`, with its number in the matrix.
    fn each_later_block(
        &self,
        rest: &mut Self::Rows,
        bits: u32,
        body: impl Fn(&mut Self::Rows, Self::Number) + Sync,
    );

    /// Copies `source` to as many `rows`.
    fn copy(&self, rows: &mut Self::Rows, source: &Self::Rows);

    /// Runs `body` on the first `count` rows of the table of `shift`, which `fill_shifts` makes.
    fn with_shifts(&self, shift: Self::Shift, count: u32, body: impl FnOnce(&Self::Shifts));
}

/// From each column's values at ω^j, in natural order, to its coefficients.
pub fn interpolate<X: Executor>(executor: X, matrix: &mut X::Rows) {
    executor.reverse(matrix);
    unshifted_inverse(&executor).run(matrix, Start::Top);
}

/// From coefficients in the first 2^`bits` rows, to values at `shift`·ω^j in all of them.
pub fn evaluate<X: CosetExecutor>(executor: X, matrix: &mut X::Rows, bits: u32, shift: X::Shift) {
    let reduces = executor.keys().takes_any;
    executor.split(matrix, bits, |first, rest| cosets(&executor, [first, rest], reduces, shift));
    if executor.keys().is_natural {
        executor.reverse(matrix);
    }
}

/// Does `interpolate` and then `evaluate`, from `values` to `out`.
pub fn extend<X: CosetExecutor>(executor: X, out: &mut X::Rows, values: &X::Rows, shift: X::Shift) {
    executor.split(out, executor.height_bits(values), |first, rest| {
        // Rows that share a cache line are not worth fetching one by one.
        if executor.has_short_rows() {
            executor.copy(first, values);
            interpolate(executor, first);
        } else {
            unshifted_inverse(&executor).reading(values).run(first, Start::Top);
        }
        cosets(&executor, [first, rest], false, shift);
    });
    if executor.keys().is_natural {
        executor.reverse(out);
    }
}

fn unshifted_inverse<X: Executor>(executor: &X) -> Transform<'_, X> {
    Transform { shifts: None, ..Transform::new(executor, Direction::Inverse, 1) }
}

/// Evaluates the coefficients in the `first` block, in each block of the `rest` and then in place.
fn cosets<X: CosetExecutor>(
    executor: &X,
    [first, rest]: [&mut X::Rows; 2],
    reduces: bool,
    shift: X::Shift,
) {
    let bits = executor.height_bits(first);
    executor.with_shifts(shift, bits.max(executor.row_bits() + 1), |shifts| {
        let (shifts, input) = (Some((shifts, 0)), Input { source: None, reduces });
        let forward = Transform { executor, direction: Direction::Forward, shifts, input };
        let copying = forward.reading(first);
        executor.each_later_block(rest, bits, |block, number| {
            copying.run(block, Start::Row(number << bits))
        });
        forward.run(first, Start::Top);
    });
}

/// Sets row s to the powers of `shift` to the 2^s, as factors. The arithmetic is a back end's
/// `reduce` and `scale`, and the constants are 1 as a factor and `Ring::r_squared`.
pub fn fill_shifts<E: Copy, const ROW: usize>(
    rows: &mut [[E; ROW]],
    shift: E,
    [one, r_squared]: [E; 2],
    reduce: impl Fn(&mut [E]),
    scale: impl Fn(&mut [E], &[E]),
) {
    let mut square = [shift; ROW];
    reduce(&mut square);
    scale(&mut square, &[r_squared; ROW]);
    let mut powers = [one; ROW];
    for bit in 0..ROW.ilog2() {
        let factors: [E; ROW] =
            ::core::array::from_fn(|k| if k >> bit & 1 == 1 { square[0] } else { one });
        scale(&mut powers, &factors);
        let same = square;
        scale(&mut square, &same);
    }
    for row in rows {
        *row = powers;
        scale(&mut powers, row);
    }
}
