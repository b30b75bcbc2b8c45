//! The function that calls an operation's passes, depth first so that a chunk stays in the cache.

use super::repeat;
use crate::ir::{Affine, Buffer, Function, FunctionId, Index, Operation, Stmt};
use crate::plan::{Context, Pass, Sweep};

/// Half of a small first-level cache; the twiddles need the rest.
const CHUNK_BYTES: usize = 16 << 10;

/// How many elements one call of `pass` covers.
pub(super) fn chunk_length(context: Context, operation: Operation, pass: &Pass) -> usize {
    let n = context.ring.n();
    let arrays = match operation {
        Operation::Forward | Operation::Inverse => 1,
        Operation::Multiply => 2,
        Operation::PointwiseMul | Operation::PointwiseMulAdd => return n,
    };
    let cached = CHUNK_BYTES / arrays / (context.spec.elem.bits() as usize / 8);
    match pass.sweep {
        Sweep::Blocks { block, .. } => block.max(cached).min(n),
        Sweep::Tiles { .. } => n,
    }
}

/// The calls of one pass.
pub(super) struct Calls<'a> {
    pub(super) function: FunctionId,
    pub(super) chunk: usize,
    pub(super) arguments: &'a [Vec<Buffer>],
}

pub(super) fn function(operation: Operation, calls: &[Calls], n: usize) -> Function {
    let mut arguments = calls.iter().flat_map(|own| own.arguments).flatten();
    let scratch = arguments.any(|&buffer| buffer == Buffer::Scratch).then_some(Stmt::Scratch);
    Function {
        name: operation.name().to_owned(),
        doc: format!("The passes of `{}`.", operation.name()),
        buffers: operation.buffers().to_vec(),
        chunks: None,
        body: scratch.into_iter().chain(nest(calls, n, None, 0)).collect(),
    }
}

/// Does `calls` on the chunk of `length` elements with this `number`; `None` is the whole array.
fn nest(calls: &[Calls], length: usize, number: Option<&Affine>, depth: u8) -> Vec<Stmt> {
    let mut body = Vec::new();
    for run in calls.chunk_by(|a, b| a.chunk < length && b.chunk < length) {
        let part = run.iter().map(|own| own.chunk).max().unwrap_or(length);
        if part == length {
            body.extend(run[0].arguments.iter().map(|buffers| Stmt::Call {
                function: run[0].function,
                buffers: buffers.clone(),
                chunk: number.cloned(),
            }));
        } else {
            let (index, count) = (Index::Part(depth), length / part);
            let inner = number.cloned().unwrap_or_default().times(count).plus(index, 1);
            body.extend(repeat(index, count, nest(run, part, Some(&inner), depth + 1)));
        }
    }
    body
}
