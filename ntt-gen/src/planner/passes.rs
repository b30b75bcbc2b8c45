//! Plans the single passes that run between inner kernels, such as radix passes and CRT digits.

use ntt_ir::plan::{Implementation, Passes};
use ntt_ir::{Entry, Lane, Operation, Primitive};
use ntt_spec::number::big::to_word;
use ntt_spec::{Backend, Spec};

use super::implementation;
use super::method_selection::MethodSelection;
use crate::codelet::{Context, Pass, primitive};
use crate::machine::Machine;
use crate::ring::Ring;
use crate::{GenerateError, arith};

/// A pass to be planned: its name, and a function that builds it for any method.
pub(super) struct Request<'a> {
    primitive: Primitive,
    plan: Box<dyn Fn(Context) -> Pass + Sync + 'a>,
}

impl<'a> Request<'a> {
    pub(super) fn new(primitive: Primitive, plan: impl Fn(Context) -> Pass + Sync + 'a) -> Self {
        Self { primitive, plan: Box::new(plan) }
    }

    pub(super) fn multiply() -> Self {
        Self::new(Primitive::Multiply, |context| {
            primitive::product(context, Operation::PointwiseMul)
        })
    }

    pub(super) fn multiply_add() -> Self {
        Self::new(Primitive::MultiplyAdd, |context| {
            primitive::product(context, Operation::PointwiseMulAdd)
        })
    }
}

/// Plans the `requests` for every back end, or gives `None` if there are none.
pub(super) fn plan(
    spec: &Spec,
    lane: Lane,
    requests: &[Request],
) -> Result<Option<Passes>, GenerateError> {
    if requests.is_empty() {
        return Ok(None);
    }
    let implementations = implementation::for_each_backend(
        spec,
        lane,
        |_| true,
        |backend, machine| implement(spec, requests, backend, machine),
    )?;
    Ok(Some(Passes { spec: spec.clone(), implementations }))
}

/// As [`plan`], in the narrowest lanes that hold q. It gives `None` for a wide modulus too.
pub(super) fn in_narrowest_lanes(
    spec: &Spec,
    requests: &[Request],
) -> Result<Option<Passes>, GenerateError> {
    spec.q.word().map_or(Ok(None), |q| plan(spec, arith::narrowest_lane(q.0), requests))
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
    let (ring, mut selection) =
        (&Ring::without_roots(machine.log_lanes()), MethodSelection::new(&methods));
    let cheapest = |Request { primitive, plan }: &Request| {
        selection.cheapest(Entry::Primitive(*primitive), |method| {
            let context = Context { spec, ring, method };
            vec![(context, vec![plan(context)])]
        })
    };
    let planned = requests.iter().map(cheapest).collect::<Option<Vec<_>>>()?;
    Some(implementation::new(backend, &planned))
}
