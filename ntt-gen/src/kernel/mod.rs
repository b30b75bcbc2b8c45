//! The pipeline: from a spec to one program for each back end.

mod contest;
mod parallel;
mod scratch;
#[cfg(test)]
mod tests;

use contest::Contest;
pub(crate) use scratch::heap_bytes;

use crate::arith;
use crate::ir::{Op, Operation, Program, Routine};
use crate::lower::lower;
use crate::machine::{Isa, Machine};
use crate::plan::suits_lanes;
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
    /// The names of those that its operations use.
    methods: Vec<&'static str>,
    pub(crate) program: Program,
}

/// The spec's ring, and the same one at the depths that `multiply` may choose from.
struct Rings {
    own: Ring,
    /// The deepest that q allows comes first.
    for_products: Vec<Ring>,
}

impl Rings {
    fn new(spec: &Spec) -> Self {
        let most = Ring::most_layers(spec);
        // Products of pairs can cost less than the last layer, and take half the twiddles.
        let early = most.checked_sub(1).filter(|_| 1 << most == spec.n);
        let at_depth = |layers| {
            if layers == spec.layers { Ring::new(spec) } else { Ring::with_layers(spec, layers) }
        };
        Self {
            own: Ring::new(spec),
            for_products: [most].into_iter().chain(early).map(at_depth).collect(),
        }
    }

    fn of(&self, operation: Operation) -> &[Ring] {
        if operation == Operation::Multiply {
            &self.for_products
        } else {
            std::slice::from_ref(&self.own)
        }
    }
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(spec: &'a Spec) -> Result<Self, GenerateError> {
        let rings = Rings::new(spec);
        let mut operations = Operation::ALL.to_vec();
        operations.retain(|&own| !spec.no_alloc || heap_bytes(spec, own).is_none());
        let results = parallel::map(machines(spec, &rings), |(backend, machine)| {
            implement(spec, &rings, &operations, backend, machine)
                .ok_or_else(|| GenerateError::unsound(spec, backend))
        });
        let mut implementations = results.into_iter().collect::<Result<Vec<_>, _>>()?;
        implementations.retain(|own| {
            spec.backends.is_some() || own.backend != Backend::Avx512Ifma || own.uses_ifma()
        });
        Ok(Self { spec, operations, implementations })
    }
}

/// The back ends that the spec asks for and n can fill, the most preferred first.
fn machines(spec: &Spec, rings: &Rings) -> impl Iterator<Item = (Backend, Machine)> {
    let lane = arith::narrowest_lane(spec.q);
    let suits = |&log_lanes: &u32| {
        let rings = Operation::ALL.map(|operation| &rings.of(operation)[0]);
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
    let mut contest = Contest::new(&methods);
    let planned = operations.iter().map(|&own| contest.cheapest(spec, rings.of(own), own));
    let planned = planned.collect::<Option<Vec<_>>>()?;
    let mut methods: Vec<_> = planned.iter().map(|own| own.context.method.name).collect();
    methods.sort_unstable();
    methods.dedup();
    Some(Implementation { backend, machine, methods, program: lower(&planned) })
}

impl Implementation {
    /// One line on how it computes.
    pub(crate) fn summary(&self) -> String {
        let (lanes, bits) = (self.machine.lanes(), self.machine.lane.bits());
        format!("{lanes} x {bits} bits, {}", self.methods.join(", "))
    }

    fn uses_ifma(&self) -> bool {
        self.program.routines.iter().flat_map(Routine::ops).any(|op| op == Op::AddMulHigh52)
    }
}
