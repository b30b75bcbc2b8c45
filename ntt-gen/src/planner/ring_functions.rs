//! Plans the ring functions.
//!
//! They have passes of their own where each element is a residue that fits a lane. Otherwise `dot` and the
//! prepared product call the kernel's pointwise products.

use ntt_ir::plan::{Implementation, Passes, Prepared, PreparedWords, RingFunctions};
use ntt_ir::schedule::elementwise::TERMS;
use ntt_ir::{Buffer, Entry, Lane, Primitive};
use ntt_spec::number::big::to_word;
use ntt_spec::{Backend, Function, Input, Spec};

use super::implementation;
use super::method_selection::MethodSelection;
use super::passes::{self, Request};
use super::scratch::on_heap;
use crate::codelet::{Context, elementwise};
use crate::machine::Machine;
use crate::ring::Ring;
use crate::{GenerateError, arith};

/// The bytes in the widest register.
const REGISTER_BYTES: usize = 64;
/// The most factors in a row of `Prepared`. Each row takes one call.
const LONGEST_ROW: usize = 256;
/// The words that a product by a run-time factor takes.
const WORDS: usize = 2;

/// It is `None` if `spec` lists none of them.
pub(super) fn plan(spec: &Spec) -> Result<Option<RingFunctions>, GenerateError> {
    let mut functions = spec.requested_functions();
    functions.retain(|function| function.is_ring_function());
    if functions.is_empty() {
        return Ok(None);
    }
    let suits = |lane: &Lane| lane.bits() <= spec.elem.bits() && spec.suits_lanes(lane.bits());
    let lane = Lane::ALL.into_iter().find(suits);
    let grain = lane.map_or(1, |lane| REGISTER_BYTES / lane.bytes());
    let requests: Vec<_> =
        functions.iter().flat_map(|&function| requests(spec, function)).collect();
    let passes = lane.map_or(Ok(None), |lane| passes::plan(spec, lane, &requests))?;
    let prepared = functions.contains(&Function::Prepare).then(|| prepared(spec, lane, grain));
    Ok(Some(RingFunctions { grain, passes, prepared: prepared.transpose()? }))
}

/// Whether a product on the transformed side is one of elements, modulo a q that every method can multiply by.
fn has_plain_products(spec: &Spec) -> bool {
    spec.points == spec.n && spec.q.is_odd()
}

fn requests(spec: &Spec, function: Function) -> Vec<Request<'static>> {
    let dot = |primitive, terms, target| {
        Request::new(primitive, move |context| elementwise::dot(context, terms, target))
    };
    match function {
        Function::Add => vec![Request::new(Primitive::Add, elementwise::add)],
        Function::Sub => vec![Request::new(Primitive::Subtract, elementwise::subtract)],
        Function::Scale => vec![Request::multiply()],
        Function::Dot if has_plain_products(spec) => {
            let first = (1..=TERMS).map(|terms| dot(Primitive::Dot(terms), terms, Buffer::Out));
            first.chain([dot(Primitive::DotAdd(TERMS), TERMS, Buffer::Sum)]).collect()
        }
        Function::Automorphism if spec.input == Input::Any => {
            vec![Request::new(Primitive::Reduce, elementwise::reduce)]
        }
        _ => Vec::new(),
    }
}

fn prepared(spec: &Spec, lane: Option<Lane>, grain: usize) -> Result<Prepared, GenerateError> {
    let Some(lane) = lane.filter(|_| has_plain_products(spec)) else {
        return Ok(Prepared { words: None, heap_bytes: on_heap(spec.n * spec.elem_bytes()) });
    };
    let row = spec.n.next_power_of_two().clamp(grain, LONGEST_ROW);
    let implement = |backend, machine| implement_prepared(spec, row, backend, machine);
    let implementations = implementation::for_each_backend(spec, lane, |_| true, implement)?;
    let passes = Passes { spec: spec.clone(), implementations };
    Ok(Prepared {
        words: Some(PreparedWords { passes, row, count: WORDS }),
        heap_bytes: on_heap(spec.n.next_multiple_of(row) * WORDS * spec.elem_bytes()),
    })
}

/// Takes the words whose product is cheapest, whatever it costs to prepare them.
fn implement_prepared(
    spec: &Spec,
    row: usize,
    backend: Backend,
    machine: Machine,
) -> Option<Implementation> {
    let methods = arith::methods(to_word(spec.q.value()), machine);
    let (ring, mut selection) =
        (&Ring::without_roots(machine.log_lanes()), MethodSelection::new(&methods));
    let mut candidates = Vec::new();
    for method in &methods {
        let context = Context { spec, ring, method };
        for &step in &method.twiddle_products {
            if step.rule().derivation(&method.field).is_some_and(|words| words.len() <= WORDS) {
                let format = elementwise::Prepared { step, row, words: Buffer::Words(WORDS * row) };
                let mut plan = |primitive, pass| {
                    selection.plan(Entry::Primitive(primitive), context, vec![pass])
                };
                let prepare = plan(Primitive::PrepareFactors, format.prepare(context));
                candidates.extend(
                    prepare.zip(plan(Primitive::MultiplyPrepared, format.multiply(context))),
                );
            }
        }
    }
    let cheapest = candidates.into_iter().min_by_key(|(_, product)| product.cost)?;
    Some(implementation::new(backend, &<[_; 2]>::from(cheapest)))
}
