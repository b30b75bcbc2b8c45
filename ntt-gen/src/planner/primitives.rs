//! Plans one back end's primitives, the passes that a schedule calls, for a modulus of one word.

use std::iter::repeat;

use ntt_ir::plan::Implementation;
use ntt_ir::schedule::primitives::COLUMN;
use ntt_ir::{Entry, Primitive};
use ntt_spec::number::Modulus;
use ntt_spec::{Backend, Order, Spec, Variant};

use super::method_selection::MethodSelection;
use super::sizes::Sizes;
use super::{Strategy, implementation};
use crate::arith::{self, Method};
use crate::codelet::Context;
use crate::codelet::primitive::{Convention, pass, ring_of};
use crate::machine::Machine;
use crate::ring::Ring;

/// The log of the largest radix of a pass.
pub(super) fn radix_bits(spec: &Spec, machine: Machine) -> u32 {
    machine.budget().live.min(Strategy(spec).order_bits())
}

/// The log of the fewest elements that a twist takes: a row, or as many as a codelet holds. The copy
/// of a column must have room for them.
pub(super) fn twist_bits(sizes: Sizes, machine: Machine) -> u32 {
    let most = sizes.leaf_bits.min(COLUMN.ilog2());
    (machine.log_lanes() + machine.budget().live).min(most).max(sizes.row.ilog2())
}

/// The side of the square tiles of a bit reversal. It is the number of lanes, if an element fills a
/// lane and a codelet can hold that many registers. Otherwise, or if nothing is reversed, it is 1.
pub(super) fn tile(spec: &Spec, machine: Machine) -> usize {
    let fits =
        machine.log_lanes() <= machine.budget().live && spec.elem.bits() == machine.lane.bits();
    let reverses = spec.order == Order::Natural || spec.has_extension();
    if fits && reverses { machine.lanes() } else { 1 }
}

/// The primitives of a schedule. The forward pass of the largest radix, if any, comes first.
fn needed(spec: &Spec, machine: Machine) -> Vec<Primitive> {
    use Primitive::*;
    let most = radix_bits(spec, machine);
    let passes = (1..=most).rev().flat_map(|bits| [ForwardPass(bits), InversePass(bits)]);
    let first = (most > 0 && spec.variant == Variant::Cyclic).then_some(PlainForwardPass(most));
    let tiles = [Gather, Scatter].into_iter().filter(|_| tile(spec, machine) > 1);
    passes
        .chain(first)
        .chain([Twist, Prepare, Reduce, Multiply, MultiplyAdd])
        .chain(tiles)
        .collect()
}

/// Whether one of the kernel's functions can reach `primitive`.
fn is_called(spec: &Spec, primitive: Primitive) -> bool {
    match primitive {
        Primitive::PlainForwardPass(_) | Primitive::ForwardPass(_) => spec.needs_forward(),
        Primitive::InversePass(_) => spec.needs_inverse(),
        _ => true,
    }
}

/// Plans the primitives for the schedule's `root`, or gives `None` if no method is sound.
pub(super) fn implement(
    spec: &Spec,
    q: Modulus,
    root: u64,
    sizes: Sizes,
    backend: Backend,
    machine: Machine,
) -> Option<Implementation> {
    let (strategy, needed) = (Strategy(spec), needed(spec, machine));
    let root = |bits: u32| q.pow(root, 1 << (strategy.order_bits() - bits));
    let rings: Vec<Ring> =
        needed.iter().map(|&primitive| ring_of(primitive, q, machine, root)).collect();
    let mut methods = arith::methods(q.0, machine);
    let conventions = |method: &Method| {
        Convention::all(method, spec.elem, sizes.row, twist_bits(sizes, machine))
            .collect::<Vec<_>>()
    };
    methods.retain(|method| !conventions(method).is_empty());
    let mut selection = MethodSelection::new(&methods);
    let way = |i: usize, method, convention| {
        let context = Context { spec, ring: &rings[i], method };
        (context, vec![pass(context, convention, needed[i])])
    };
    // All primitives must share one format of twiddles, so the cost of the first decides for all.
    let first = |(method, convention)| {
        let (context, passes) = way(0, method, convention);
        Some((selection.plan(Entry::Primitive(needed[0]), context, passes)?, convention))
    };
    let pairs = methods.iter().flat_map(|method| repeat(method).zip(conventions(method)));
    let (first, convention) = pairs.filter_map(first).min_by_key(|(first, _)| first.cost)?;
    selection.keep_only(&first);
    let planned = (0..needed.len()).filter(|&i| is_called(spec, needed[i])).map(|i| {
        selection.cheapest(Entry::Primitive(needed[i]), |method| vec![way(i, method, convention)])
    });
    Some(implementation::new(backend, &planned.collect::<Option<Vec<_>>>()?))
}
