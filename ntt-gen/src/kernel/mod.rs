//! The pipeline: from a spec to one program for each back end.

mod scratch;
#[cfg(test)]
mod tests;

pub(crate) use scratch::heap_bytes;

use crate::arith;
use crate::ir::{Op, Operation, Program, Routine};
use crate::lower::{Planned, lower};
use crate::machine::{Isa, Machine};
use crate::plan::{Context, plan, suits_lanes};
use crate::ranges::Analysis;
use crate::ring::Ring;
use crate::{Backend, GenerateError, Spec};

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

/// The spec's ring, and the same one split as far as q allows, which is better to multiply in.
struct Rings {
    own: Ring,
    deeper: Option<Ring>,
}

impl Rings {
    fn new(spec: &Spec) -> Self {
        let most = Ring::most_layers(spec);
        Self {
            own: Ring::new(spec),
            deeper: (most > spec.layers).then(|| Ring::with_layers(spec, most)),
        }
    }

    fn of(&self, operation: Operation) -> &Ring {
        self.deeper.as_ref().filter(|_| operation == Operation::Multiply).unwrap_or(&self.own)
    }
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(spec: &'a Spec) -> Result<Self, GenerateError> {
        let rings = Rings::new(spec);
        let mut operations = Operation::ALL.to_vec();
        operations.retain(|&own| !spec.no_alloc || heap_bytes(spec, own).is_none());
        let mut implementations = Vec::new();
        for (backend, machine) in machines(spec, &rings) {
            let own = implement(spec, &rings, &operations, backend, machine)
                .ok_or_else(|| GenerateError::unsound(spec, backend))?;
            if spec.backends.is_some() || backend != Backend::Avx512Ifma || own.uses_ifma() {
                implementations.push(own);
            }
        }
        Ok(Self { spec, operations, implementations })
    }
}

/// The back ends that the spec asks for and n can fill, the most preferred first.
fn machines(spec: &Spec, rings: &Rings) -> impl Iterator<Item = (Backend, Machine)> {
    let lane = arith::narrowest_lane(spec.q);
    let suits = |&log_lanes: &u32| {
        let rings = Operation::ALL.map(|operation| rings.of(operation));
        rings.iter().all(|ring| suits_lanes(ring.log_n, ring.block_bits(), log_lanes))
    };
    Backend::PREFERRED.into_iter().filter_map(move |backend| {
        // A butterfly needs two registers.
        let widths = (0..rings.own.log_n.max(1)).rev();
        let mut machines = widths.filter_map(|log_lanes| Machine::new(backend, lane, log_lanes));
        let machine = machines.find(|own| suits(&own.log_lanes()))?;
        let is_wanted = match &spec.backends {
            Some(listed) => listed.contains(&backend),
            // Otherwise it would only repeat a lesser one.
            None => {
                machine.isa == Isa::of(backend)
                    && (backend != Backend::Avx512Ifma
                        || machine.op_cost(Op::AddMulHigh52).is_some())
            }
        };
        is_wanted.then_some((backend, machine))
    })
}

fn implement(
    spec: &Spec,
    rings: &Rings,
    operations: &[Operation],
    backend: Backend,
    machine: Machine,
) -> Option<Implementation> {
    let methods = arith::methods(spec.q, machine);
    let prepare = |method, analysis: &mut Analysis, operation| {
        let context = Context { spec, ring: rings.of(operation), method };
        let passes = plan(context, operation);
        let placement = analysis.place(&passes, spec.n)?;
        Some(Planned { context, operation, passes, placement })
    };
    // The forward transform picks the method, among those whose butterflies are in the running.
    let limit = methods.first()?.butterfly_cost()? * 3 / 2;
    let trials = methods.iter().filter(|method| method.butterfly_cost() <= Some(limit));
    let trials = trials.filter_map(|method| {
        let mut analysis = Analysis::new(method);
        Some((prepare(method, &mut analysis, operations[0])?, analysis))
    });
    let (forward, mut analysis) = trials.min_by_key(|(own, _)| own.placement.cost)?;
    let method = forward.context.method;
    let mut planned = vec![forward];
    for &operation in &operations[1..] {
        planned.push(prepare(method, &mut analysis, operation)?);
    }
    Some(Implementation { backend, machine, method: method.name, program: lower(&planned) })
}

impl Implementation {
    /// One line on how it computes.
    pub(crate) fn summary(&self) -> String {
        let (lanes, bits) = (self.machine.lanes(), self.machine.lane.bits());
        format!("{lanes} x {bits} bits, {}", self.method)
    }

    fn uses_ifma(&self) -> bool {
        self.program.routines.iter().flat_map(Routine::ops).any(|op| op == Op::AddMulHigh52)
    }
}
