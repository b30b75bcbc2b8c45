//! Single passes modulo one number, which go between inner kernels.

use super::Implementation;
use super::contest::Contest;
use crate::ir::{Entry, Lane, Operation, Primitive};
use crate::machine::Machine;
use crate::number::big::to_word;
use crate::plan::{Context, Pass, primitive};
use crate::ring::Ring;
use crate::{Backend, GenerateError, Spec, arith};

/// A pass by its name, and how to plan it for any method.
pub(super) struct Request<'a> {
    primitive: Primitive,
    plan: Box<dyn Fn(Context) -> Pass + Sync + 'a>,
}

impl<'a> Request<'a> {
    pub(super) fn new(primitive: Primitive, plan: impl Fn(Context) -> Pass + Sync + 'a) -> Self {
        Self { primitive, plan: Box::new(plan) }
    }

    pub(super) fn multiply() -> Self {
        Self::new(Primitive::Multiply, |own| primitive::product(own, Operation::PointwiseMul))
    }

    pub(super) fn multiply_add() -> Self {
        Self::new(Primitive::MultiplyAdd, |own| primitive::product(own, Operation::PointwiseMulAdd))
    }
}

pub(crate) struct Passes {
    /// For its modulus, elements and inputs.
    pub(crate) spec: Spec,
    /// The most preferred first, and the portable one last.
    pub(crate) implementations: Vec<Implementation>,
}

impl Passes {
    /// Whether any method works modulo the q of `spec` in such lanes.
    pub(super) fn suit(spec: &Spec, lane: Lane) -> bool {
        let spare_bits = u64::from(!spec.q.is_odd());
        spec.q.exact_log().map_or(spec.q.value().bits() + spare_bits, u64::from)
            <= lane.bits().into()
    }

    /// `None` if there are no `requests`.
    pub(super) fn new(
        spec: &Spec,
        lane: Lane,
        requests: &[Request],
    ) -> Result<Option<Self>, GenerateError> {
        if requests.is_empty() {
            return Ok(None);
        }
        let implementations = Implementation::all(
            spec,
            lane,
            |_| true,
            |backend, machine| implement(spec, requests, backend, machine),
        )?;
        Ok(Some(Self { spec: spec.clone(), implementations }))
    }

    /// The same for a spec that chooses no lanes. `None` for a wide modulus too.
    pub(super) fn in_narrowest_lanes(
        spec: &Spec,
        requests: &[Request],
    ) -> Result<Option<Self>, GenerateError> {
        spec.q.word().map_or(Ok(None), |q| Self::new(spec, arith::narrowest_lane(q.0), requests))
    }

    pub(crate) fn backends(&self) -> impl Iterator<Item = Backend> {
        self.implementations.iter().map(|own| own.backend)
    }

    pub(crate) fn has(&self, primitive: Primitive) -> bool {
        self.parameters(primitive).is_some()
    }

    /// How many slices `primitive` takes, if it is there.
    pub(crate) fn parameters(&self, primitive: Primitive) -> Option<usize> {
        let program = &self.implementations[0].program;
        let (_, id) =
            program.entries.iter().find(|(own, _)| *own == Entry::Primitive(primitive))?;
        Some(program.functions[id.0].buffers.len())
    }
}

/// Each pass gets the method that is cheapest for it.
fn implement(
    spec: &Spec,
    requests: &[Request],
    backend: Backend,
    machine: Machine,
) -> Option<Implementation> {
    let methods = match spec.q.exact_log() {
        Some(bits) => vec![arith::wrapping(bits, machine)],
        None => arith::methods(to_word(spec.q.value()), machine),
    };
    let (rings, mut contest) = ([Ring::without_roots(machine.log_lanes())], Contest::new(&methods));
    let cheapest = |Request { primitive, plan }: &Request| {
        let plans =
            contest.plans(spec, &rings, Entry::Primitive(*primitive), |own| vec![plan(own)]);
        plans.into_iter().min_by_key(|own| own.placement.cost)
    };
    let planned = requests.iter().map(cheapest).collect::<Option<Vec<_>>>()?;
    Some(Implementation::new(backend, machine, &planned))
}
