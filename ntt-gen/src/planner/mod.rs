//! Turns a spec into a [`Plan`], the tree of algorithms that make up its kernel.
//!
//! Each algorithm has a file here, one in `ntt_ir::plan` for its data, one in the checker's
//! `claims`, and one in `emit`.

mod bluestein;
mod error;
mod even_modulus;
mod fixed;
mod form;
mod functions;
mod implementation;
mod inner;
mod leaves;
mod method_selection;
mod mixed_radix;
mod passes;
mod power_of_two;
mod primes;
mod primitives;
mod product;
mod rader;
mod ring_functions;
#[cfg(feature = "source")]
pub(crate) mod runners_up;
pub(crate) mod scheduled;
mod scratch;
mod sequences;
mod sizes;
mod strategy;
mod tables;
#[cfg(test)]
pub(crate) mod tests;
mod wide_pass;

pub use error::GenerateError;

use ntt_ir::Operation;
use ntt_ir::plan::{Algorithm, Plan};
use ntt_spec::{Function, Spec};

use sizes::Emphasis;
use strategy::{Strategy, grain};

pub(crate) fn plan(spec: &Spec) -> Result<Plan, GenerateError> {
    let ring_functions = ring_functions::plan(spec)?;
    let algorithm = if spec.multiply_only {
        Algorithm::Product(Box::new(product::plan(spec)?))
    } else if !spec.points.is_power_of_two() {
        Algorithm::MixedRadix(Box::new(mixed_radix::plan(spec)?))
    } else if !spec.q.is_odd() && !spec.q.is_prime() {
        Algorithm::EvenModulus(Box::new(even_modulus::plan(spec)?))
    } else {
        // Its scratch is known in advance, so it plans only the functions that are kept.
        let of_operation = |operation| Strategy(spec).heap_bytes(operation);
        let heap_bytes = |function| match Operation::of(function) {
            Some(operation) => of_operation(operation),
            None => ring_functions.as_ref()?.heap_bytes(function, of_operation),
        };
        let functions = functions::kept(spec, heap_bytes)?;
        return power_of_two::with_ring_functions(
            spec.clone(),
            functions,
            ring_functions,
            Emphasis::Speed,
        );
    };
    let mut plan = Plan {
        spec: spec.clone(),
        functions: Vec::new(),
        operations: Vec::new(),
        algorithm,
        sequences: Vec::new(),
        ring_functions,
        heap_bytes: Default::default(),
    };
    // Which functions `no_alloc` keeps depends on the scratch of their sequences.
    plan.sequences = sequences::of(&plan);
    plan.heap_bytes = Operation::ALL.map(|operation| scratch::heap_bytes(&plan, operation));
    plan.functions = functions::kept(spec, |function| plan.heap_bytes_of(function))?;
    plan.operations =
        functions::operations(&plan.functions, plan.ring_functions.as_ref(), |function| {
            callees(&plan.algorithm, function)
        });
    plan.sequences.retain(|sequence| plan.operations.contains(&sequence.operation));
    Ok(plan)
}

/// The other operations of the same kernel that `function` calls.
fn callees(algorithm: &Algorithm, function: Function) -> &'static [Operation] {
    match (algorithm, function) {
        (Algorithm::MixedRadix(_), Function::Multiply) => &Operation::IN_MULTIPLY,
        (Algorithm::MixedRadix(_), Function::ForwardColumns) => &[Operation::Forward],
        (Algorithm::MixedRadix(_), Function::InverseColumns) => &[Operation::Inverse],
        _ => &[],
    }
}
