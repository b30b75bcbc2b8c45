//! How much scratch each operation needs, and where it goes.

use crate::Spec;
use crate::ir::Operation;
use crate::plan::extended_length;
use crate::ring::Ring;

/// Scratch of up to this many bytes goes on the stack.
const STACK_BYTES: usize = 16 << 10;

/// The bytes that `operation` takes from the heap, if it takes any.
pub(crate) fn heap_bytes(spec: &Spec, operation: Operation) -> Option<usize> {
    let extended = |layers| extended_length(spec.n.ilog2() - layers);
    let elements = match operation {
        Operation::Forward | Operation::Inverse => 0,
        Operation::PointwiseMul | Operation::PointwiseMulAdd => extended(spec.layers),
        Operation::Multiply => spec.n + extended(Ring::most_layers(spec)),
    };
    Some(elements * spec.elem.bytes()).filter(|&bytes| bytes > STACK_BYTES)
}
