//! Which scratch goes on the heap, and how much each operation takes from there.

use ntt_ir::Operation;
use ntt_ir::plan::{Algorithm, Base, Plan, Step};

/// Scratch of up to this many bytes goes on the stack.
const STACK_BYTES: usize = 16 << 10;

/// Gives `bytes` back if scratch of that size is too large for the stack.
pub(super) fn on_heap(bytes: usize) -> Option<usize> {
    Some(bytes).filter(|&bytes| bytes > STACK_BYTES)
}

/// The bytes of one element of a sequence's scratch. A product keeps residues modulo its primes.
pub(super) fn element_bytes(plan: &Plan) -> usize {
    match &plan.algorithm {
        Algorithm::Product(product) => product.primes[0].kernel.spec.elem_bytes(),
        _ => plan.spec.elem_bytes(),
    }
}

/// What `operation` takes from the heap: its sequence's scratch, and the most that any callee takes.
pub(super) fn heap_bytes(plan: &Plan, operation: Operation) -> Option<usize> {
    let sequence = plan.sequence(operation);
    let of_sequence =
        sequence.and_then(|steps| on_heap(steps.longest_scratch * element_bytes(plan)));
    let called =
        sequence.iter().flat_map(|sequence| &sequence.steps).filter_map(|step| match step {
            Step::Call { operation, .. } => heap_bytes(plan, *operation),
            _ => None,
        });
    let of_child = inner_product(plan, operation)
        .filter(|child| child.operations.contains(&Operation::Multiply))
        .and_then(|child| child.heap_bytes(Operation::Multiply));
    of_sequence.into_iter().chain(called.chain(of_child).max()).reduce(|sum, part| sum + part)
}

/// A child whose `multiply` is called by `operation`. Those for several primes take the same scratch.
fn inner_product(plan: &Plan, operation: Operation) -> Option<&Plan> {
    match (&plan.algorithm, operation.is_transform()) {
        (Algorithm::MixedRadix(mixed), true) => match &mixed.base {
            Base::Rader { product, .. } | Base::Bluestein { product, .. } => Some(product),
            _ => None,
        },
        (Algorithm::Product(product), false) => Some(&product.primes[0].kernel),
        (Algorithm::EvenModulus(even), false) => Some(&even.product),
        _ => None,
    }
}
