//! Chooses which operations of a power-of-two transform are fixed, and which are scheduled.

use ntt_ir::Operation;
use ntt_ir::plan::{Algorithm, Plan, PowerOfTwo, RingFunctions};
use ntt_spec::{Function, Spec};

use super::{Emphasis, Strategy, fixed, functions, implementation, scheduled, sequences};
use crate::GenerateError;

/// The most that the tables of all back ends of one target take together.
const TABLE_BYTES: usize = 4 << 20;

/// An inner kernel, which has no ring functions.
pub(super) fn plan(
    spec: Spec,
    functions: Vec<Function>,
    emphasis: Emphasis,
) -> Result<Plan, GenerateError> {
    with_ring_functions(spec, functions, None, emphasis)
}

pub(super) fn with_ring_functions(
    spec: Spec,
    functions: Vec<Function>,
    ring_functions: Option<RingFunctions>,
    emphasis: Emphasis,
) -> Result<Plan, GenerateError> {
    let (strategy, ring) = (Strategy(&spec), ring_functions.as_ref());
    let mut operations = functions::operations(&functions, ring, |_| &[]);
    let (fixed, scheduled): (Vec<_>, Vec<_>) =
        operations.iter().partition(|&&operation| strategy.is_fixed(operation));
    // A family with no functions lends its schedule to another kernel.
    let is_lent = spec.is_family && functions.is_empty();
    let needs_schedule = spec.columns || is_lent || !scheduled.is_empty();
    let mut transform = PowerOfTwo {
        fixed: (!fixed.is_empty()).then(|| fixed::plan(spec.clone(), fixed.clone())).transpose()?,
        scheduled: needs_schedule.then(|| scheduled::plan(&spec, emphasis)).transpose()?,
    };
    let can_compose = fixed.contains(&Operation::Multiply) && fixed.len() > 1;
    let composes_multiply = can_compose && table_bytes(&spec, &transform) > TABLE_BYTES;
    if composes_multiply {
        // `multiply` has about half of them, and can call the other operations instead.
        operations = functions::operations(&functions, ring, |_| &Operation::IN_MULTIPLY);
        let others =
            operations.iter().copied().filter(|&operation| operation != Operation::Multiply);
        transform.fixed = Some(fixed::plan(spec.clone(), others.collect())?);
    }
    let algorithm = Algorithm::PowerOfTwo(Box::new(transform));
    let heap_bytes = Operation::ALL.map(|operation| strategy.heap_bytes(operation));
    let mut plan = Plan {
        spec,
        functions,
        operations,
        algorithm,
        sequences: Vec::new(),
        ring_functions,
        heap_bytes,
    };
    if composes_multiply {
        plan.sequences = sequences::of(&plan);
    }
    Ok(plan)
}

pub(super) fn table_bytes(spec: &Spec, transform: &PowerOfTwo) -> usize {
    let of_fixed =
        transform.fixed.iter().map(|fixed| implementation::table_bytes(&fixed.implementations));
    of_fixed
        .chain(transform.scheduled.iter().map(|schedule| scheduled::table_bytes(spec, schedule)))
        .sum()
}
