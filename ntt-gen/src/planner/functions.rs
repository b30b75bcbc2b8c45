//! Which public functions a kernel gets, and which operations those need.

use ntt_ir::Operation;
use ntt_ir::plan::RingFunctions;
use ntt_spec::{Function, Spec};

use crate::GenerateError;

/// The functions that `spec` asks for, except those that need the heap if it says `no_alloc`. It is
/// an error if such a function is listed by name.
pub(super) fn kept(
    spec: &Spec,
    heap_bytes: impl Fn(Function) -> Option<usize>,
) -> Result<Vec<Function>, GenerateError> {
    let mut kept = Vec::new();
    for function in spec.requested_functions() {
        match heap_bytes(function).filter(|_| spec.no_alloc) {
            None => kept.push(function),
            Some(bytes) if spec.functions.is_some() => {
                return Err(GenerateError::needs_allocator(function, bytes));
            }
            Some(_) => {}
        }
    }
    Ok(kept)
}

/// The operations that are among `functions` or their `callees`, or that do the work of one of the `ring`
/// functions. They are in the order of [`Operation::ALL`].
pub(super) fn operations(
    functions: &[Function],
    ring: Option<&RingFunctions>,
    callees: impl Fn(Function) -> &'static [Operation],
) -> Vec<Operation> {
    let is_needed = |candidate: &Operation| {
        let needs = |&function: &Function| {
            let operation = Operation::of(function).or_else(|| ring?.callee(function));
            operation == Some(*candidate) || callees(function).contains(candidate)
        };
        functions.iter().any(needs)
    };
    Operation::ALL.into_iter().filter(is_needed).collect()
}
