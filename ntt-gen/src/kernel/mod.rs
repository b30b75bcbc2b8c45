//! The pipeline: from a spec to one program for each back end.

#[cfg(test)]
mod tests;

use crate::arith;
use crate::ir::{Operation, Program};
use crate::lower::{Planned, lower};
use crate::machine::{Isa, Machine};
use crate::plan::{Context, plan};
use crate::ranges::Analysis;
use crate::ring::Ring;
use crate::{Backend, GenerateError, Spec};

/// Scratch of up to this many bytes goes on the stack.
pub(crate) const STACK_SCRATCH: usize = 16 << 10;

pub(crate) struct Kernel<'a> {
    pub(crate) spec: &'a Spec,
    pub(crate) operations: Vec<Operation>,
    /// The most preferred first, and the portable one last.
    pub(crate) implementations: Vec<Implementation>,
}

pub(crate) struct Implementation {
    pub(crate) backend: Backend,
    pub(crate) machine: Machine,
    pub(crate) method: &'static str,
    pub(crate) program: Program,
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(spec: &'a Spec) -> Result<Self, GenerateError> {
        let ring = Ring::new(spec);
        let mut operations = Operation::ALL.to_vec();
        if spec.no_alloc && needs_heap(spec) {
            operations.retain(|&operation| operation != Operation::Multiply);
        }
        let implementations = machines(spec).map(|(backend, machine)| {
            implement(spec, &ring, &operations, backend, machine)
                .ok_or_else(|| GenerateError::unsound(spec, backend))
        });
        let implementations = implementations.collect::<Result<_, _>>()?;
        Ok(Self { spec, operations, implementations })
    }
}

/// Whether the scratch of `multiply`, one polynomial, is too large for the stack.
pub(crate) fn needs_heap(spec: &Spec) -> bool {
    spec.n * spec.elem.bits() as usize / 8 > STACK_SCRATCH
}

/// The back ends that the spec asks for and n can fill, the most preferred first.
fn machines(spec: &Spec) -> impl Iterator<Item = (Backend, Machine)> {
    let lane = arith::narrowest_lane(spec.q);
    Backend::PREFERRED.into_iter().filter_map(move |backend| {
        let machine = Machine::new(backend, lane, spec.n)?;
        let is_wanted = match &spec.backends {
            Some(listed) => listed.contains(&backend),
            // On narrower registers it would only repeat AVX2.
            None => backend != Backend::Avx512 || machine.isa == Isa::Avx512,
        };
        is_wanted.then_some((backend, machine))
    })
}

fn implement(
    spec: &Spec,
    ring: &Ring,
    operations: &[Operation],
    backend: Backend,
    machine: Machine,
) -> Option<Implementation> {
    let methods = arith::methods(spec.q, machine);
    // The forward transform picks the method, among those whose butterflies are in the running.
    let limit = methods.first()?.butterfly_cost()? * 5 / 4;
    let trials = methods.iter().filter(|method| method.butterfly_cost() <= Some(limit));
    let trials = trials.filter_map(|method| {
        let (context, mut analysis) = (Context { spec, ring, method }, Analysis::new(method));
        Some((prepare(context, &mut analysis, operations[0])?, analysis))
    });
    let (forward, mut analysis) = trials.min_by_key(|(own, _)| own.placement.cost)?;
    let context = forward.context;
    let mut planned = vec![forward];
    for &operation in &operations[1..] {
        planned.push(prepare(context, &mut analysis, operation)?);
    }
    Some(Implementation { backend, machine, method: context.method.name, program: lower(&planned) })
}

fn prepare<'a>(
    context: Context<'a>,
    analysis: &mut Analysis,
    operation: Operation,
) -> Option<Planned<'a>> {
    let passes = plan(context, operation);
    let placement = analysis.place(&passes, context.spec.n)?;
    Some(Planned { context, operation, passes, placement })
}

impl Implementation {
    /// One line on how it computes.
    pub(crate) fn summary(&self) -> String {
        let (lanes, bits) = (self.machine.lanes(), self.machine.lane.bits());
        format!("{lanes} x {bits} bits, {}", self.method)
    }
}
