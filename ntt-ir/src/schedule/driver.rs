//! A kernel's operations, from transforms and bit reversals.
//!
//! An incomplete transform with blocks of d coefficients is a complete one in x^d. So it runs on the
//! matrix whose rows are d rows of the given one.

use super::executor::{Direction, Executor};
use super::primitives::Wrap;
use super::transform::{Start, Transform};

/// Transforms each column of `matrix`.
pub fn forward<X: Executor>(executor: X, matrix: &mut X::Rows) {
    let keys = executor.keys();
    let executor = executor.grouped(keys.block);
    Transform::new(&executor, Direction::Forward, keys.block).run(matrix, start(&executor));
    if keys.is_natural {
        executor.reverse(matrix);
    }
}

/// Undoes `forward`.
pub fn inverse<X: Executor>(executor: X, matrix: &mut X::Rows) {
    let keys = executor.keys();
    let executor = executor.grouped(keys.block);
    if keys.is_natural {
        executor.reverse(matrix);
    }
    Transform::new(&executor, Direction::Inverse, keys.block).run(matrix, start(&executor));
}

/// Sets `out` to the ring product of `a` and `b`, by the convolution theorem. `pointwise` multiplies
/// one bit-reversed transform by another.
pub fn multiply<X: Executor>(
    executor: X,
    [out, scratch]: [&mut X::Rows; 2],
    [a, b]: [&X::Rows; 2],
    pointwise: &mut dyn FnMut(&mut X::Rows, &X::Rows),
) {
    let block = executor.keys().product_block;
    let executor = executor.grouped(block);
    let (forward, start) = (Transform::new(&executor, Direction::Forward, block), start(&executor));
    forward.reading(a).run(out, start);
    forward.reading(b).run(scratch, start);
    pointwise(out, scratch);
    Transform::new(&executor, Direction::Inverse, block).on_residues().run(out, start);
}

fn start<X: Executor>(executor: &X) -> Start<X::Number> {
    if executor.keys().wrap == Wrap::Negacyclic { Start::SecondHalf } else { Start::Top }
}
