//! The passes of the ring functions, where each element is a residue of its own.

use ntt_ir::{Address, Affine, Buffer, Index, Twiddle};
use ntt_spec::Input;

use super::access::{Addressing, Contents};
use super::builder::Codelet;
use super::primitive::{slice_pass, store_words};
use super::{Context, Ending, Factor, Pass, Place, Task};
use crate::arith::Step;

/// A codelet that has loaded one vector of the caller's elements from each of `buffers`.
fn loaded<'a>(context: Context<'a>, buffers: &[Buffer]) -> Codelet<'a> {
    let mut codelet = Codelet::new(context, [], Addressing::InOrder, context.ring.log_n);
    let source = |&buffer| Place::at(buffer).holding(Contents::Elements(context.spec.input));
    codelet.load(&Vec::from_iter(buffers.iter().map(source)), Addressing::InOrder);
    codelet
}

/// The pass that stores the operand with the number `result` to the first of `buffers`.
fn finish(codelet: Codelet, result: usize, doc: &str, buffers: Vec<Buffer>) -> Pass {
    let stages = codelet.store_from(result, &[Place::at(buffers[0])], Addressing::InOrder);
    slice_pass(doc, buffers, stages, Ending::Reduced)
}

pub(crate) fn reduce(context: Context) -> Pass {
    let mut codelet = Codelet::new(context, [], Addressing::InOrder, context.ring.log_n);
    codelet
        .load(&[Place::at(Buffer::A).holding(Contents::Elements(Input::Any))], Addressing::InOrder);
    finish(codelet, 0, "Brings any elements into [0, q).", vec![Buffer::A])
}

pub(crate) fn add(context: Context) -> Pass {
    in_place(context, Task::Accumulate, "a = a + b.")
}

pub(crate) fn subtract(context: Context) -> Pass {
    in_place(context, Task::Subtract, "a = a - b.")
}

fn in_place(context: Context, task: Task, doc: &str) -> Pass {
    let buffers = vec![Buffer::A, Buffer::B];
    let mut codelet = loaded(context, &buffers);
    codelet.combine("Result", task, [0, 1], 1);
    finish(codelet, 0, doc, buffers)
}

/// Sets `Buffer::Out` to a sum of so many `terms`, or adds that to `Buffer::Sum`: one of them is the `target`.
///
/// The products are summed unreduced. Any divisor that they share is undone once, on their sum.
pub(crate) fn dot(context: Context, terms: usize, target: Buffer) -> Pass {
    let factors: Vec<_> = (0..2 * terms).map(Buffer::Term).collect();
    let (mut codelet, divisor) = (loaded(context, &factors), context.method.product_divisor);
    for first in (0..factors.len()).step_by(2) {
        codelet.combine("Product", Task::Product, [first, first + 1], 1);
        if first > 0 {
            codelet.combine("Sum", Task::Accumulate, [0, first], 1);
        }
    }
    let (sum, buffers) = (factors.len(), [vec![target], factors].concat());
    if target == Buffer::Out {
        codelet.scale(Factor::constant(divisor), |x| x.0 == 0);
        return finish(codelet, 0, "The sum of the products of each two slices.", buffers);
    }
    let earlier = Place::at(target).holding(Contents::Elements(Input::Reduced));
    codelet.load(&[earlier], Addressing::InOrder);
    codelet.combine("Sum", Task::Accumulate, [sum, 0], divisor);
    finish(codelet, sum, "Adds the product of each two slices to `sum`.", buffers)
}

/// How a row of factors is kept for the products by them.
#[derive(Clone, Copy)]
pub(crate) struct Prepared {
    /// The product, which has a derivation.
    pub(crate) step: Step,
    pub(crate) row: usize,
    /// What holds the words.
    pub(crate) words: Buffer,
}

impl Prepared {
    pub(crate) fn prepare(self, context: Context) -> Pass {
        let stages = store_words(loaded(context, &[Buffer::B]), self.step, self.words, self.row, 1);
        let doc = "The words by which to multiply by each element of b.";
        slice_pass(doc, vec![self.words, Buffer::B], stages, Ending::Reduced)
    }

    pub(crate) fn multiply(self, context: Context) -> Pass {
        let from = Address { buffer: self.words, element: Affine::default().plus(Index::At, 1) };
        let twiddle = Twiddle::Given { from, stride: self.row, is_broadcast: false };
        let mut codelet = loaded(context, &[Buffer::A]);
        codelet.scale(Factor::Given(self.step, twiddle), |_| true);
        finish(codelet, 0, "Multiplies each element by its words.", vec![Buffer::A, self.words])
    }
}
