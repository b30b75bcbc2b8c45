//! The forward and inverse transforms.

use std::ops::Range;

use ntt_ir::{Buffer, Lane};
use ntt_spec::{Input, Order};

use super::access::{Addressing, Contents};
use super::builder::Codelet;
use super::layer_groups::group_layers;
use super::shuffle_search::Move;
use super::{Context, Ending, Pass, Place, Sweep, reorder};
use crate::ring::Direction;

pub(super) fn forward(context: Context) -> Vec<Pass> {
    let groups = transform_groups(context);
    let (addressing, reorders) = ordering(context, &groups);
    let mut shapes = Shape::all(context, Direction::Forward, &groups);
    shapes[0].contents = Contents::Elements(context.spec.input);
    if let Some(innermost) = shapes.last_mut() {
        (innermost.addressing, innermost.ending) = (addressing, Ending::Reduced);
    }
    let mut passes: Vec<Pass> =
        shapes.into_iter().map(|shape| shape.pass(&[&[Buffer::A]])).collect();
    if reorders {
        passes.extend(reorder::passes(context, Contents::Lanes));
    }
    passes
}

pub(super) fn inverse(context: Context) -> Vec<Pass> {
    let groups = transform_groups(context);
    let (addressing, reorders) = ordering(context, &groups);
    let (mut passes, mut input) = (Vec::new(), context.spec.input);
    if reorders && context.limbs(input) > 1 {
        // Moving lanes would drop the upper limbs, so wide elements are reduced as they move.
        passes = reorder::passes(context, Contents::Elements(input));
        input = Input::Reduced;
    } else if reorders {
        passes = reorder::passes(context, Contents::Lanes);
    }
    let mut shapes = Shape::inverse_passes(context, &groups, context.ring.inverse_scale());
    (shapes[0].addressing, shapes[0].contents) = (addressing, Contents::Elements(input));
    passes.extend(shapes.into_iter().map(|shape| shape.pass(&[&[Buffer::A]])));
    passes
}

/// The layers of each pass, for a transform that is not fused into a product.
pub(super) fn transform_groups(context: Context) -> Vec<Range<u32>> {
    let bottom = context.log_lanes().max(context.ring.block_bits());
    let machine = context.method.field.machine;
    let (live, lanes) = (machine.budget().live, context.log_lanes());
    // The layers within the lanes share their twist with as many more as the registers allow.
    let shares_twist = !context.method.shifts.is_empty() && bottom == lanes;
    // LLVM vectorises a scalar loop over blocks of at most eight elements, or else the four or more
    // neighbours that a block's butterflies treat alike. Blocks of pairs have only the first way.
    let has_scalar_pairs = lanes == 0 && machine.lane == Lane::W16 && bottom == 1;
    let innermost = match (shares_twist, has_scalar_pairs) {
        (true, _) => live - lanes,
        (_, true) => live.min(2),
        _ => live,
    };
    group_layers(context.method, bottom..context.ring.log_n, innermost)
}

/// How the innermost pass addresses the transformed side, and whether separate passes must bit-reverse it. A
/// single codelet that holds the whole array can load or store in either order.
fn ordering(context: Context, groups: &[Range<u32>]) -> (Addressing, bool) {
    match context.spec.order {
        Order::Natural if groups.len() == 1 => (Addressing::BitReversed, false),
        order => (Addressing::InOrder, order == Order::Natural),
    }
}

/// The parameters of one forward or inverse pass, before its codelet is built.
pub(super) struct Shape<'a> {
    context: Context<'a>,
    direction: Direction,
    axes: Range<u32>,
    /// How the pass addresses the transformed side.
    addressing: Addressing,
    pub(super) contents: Contents,
    scale: u64,
    pub(super) ending: Ending,
}

impl<'a> Shape<'a> {
    /// One pass for each of the `groups`, in order. Each reads and writes unreduced lanes.
    pub(super) fn all(
        context: Context<'a>,
        direction: Direction,
        groups: &[Range<u32>],
    ) -> Vec<Self> {
        let (addressing, contents, ending) = (Addressing::InOrder, Contents::Lanes, Ending::Lazy);
        let shape =
            |axes| Self { context, direction, axes, addressing, contents, scale: 1, ending };
        groups.iter().cloned().map(shape).collect()
    }

    /// Inverse passes in the order that they run, to end in reduced coefficients times `scale`.
    pub(super) fn inverse_passes(
        context: Context<'a>,
        groups: &[Range<u32>],
        scale: u64,
    ) -> Vec<Self> {
        let mut shapes = Self::all(context, Direction::Inverse, groups);
        (shapes[0].scale, shapes[0].ending) = (scale, Ending::Reduced);
        shapes.reverse();
        shapes
    }

    /// Builds the pass. Each of `calls` names the array to write, then the one to read if it
    /// differs.
    pub(super) fn pass(self, calls: &[&[Buffer]]) -> Pass {
        let Self { context, direction, axes: ref layer_axes, .. } = self;
        let buffers = if calls[0].len() == 1 { vec![Buffer::A] } else { calls[0].to_vec() };
        let axes = widened(context, layer_axes);
        let work = moves(context, layer_axes, axes.len(), direction);
        let (mut from, mut to, mut name) = (self.addressing, Addressing::InOrder, "inverse_pass");
        if direction == Direction::Forward {
            (from, to, name) = (to, from, "forward_pass");
        }
        let mut codelet = Codelet::new(context, axes.clone(), from, axes.end);
        codelet.load(&[Place::at(Buffer::A).holding(self.contents)], from);
        codelet.follow(&codelet.search_shuffles(&work, to), direction, self.scale);
        let (block, leg_length) =
            (1usize << layer_axes.end, 1usize << layers(context, layer_axes).start);
        let (before, after) =
            if direction == Direction::Forward { (block, leg_length) } else { (leg_length, block) };
        Pass {
            name: format!("{name}_{block}"),
            doc: format!("The layers that take the length of a block from {before} to {after}."),
            stages: codelet.store(&[Place::at(buffers[0])], to),
            buffers,
            calls: calls.iter().map(|call| call.to_vec()).collect(),
            sweep: Sweep::Blocks {
                block: 1 << axes.end,
                steps: 1 << (axes.start - context.log_lanes()),
            },
            ending: self.ending,
        }
    }
}

/// Adds axes for a method with shifts. A shift is a long chain of dependent operations, so the
/// codelet uses all the registers in order to overlap several.
fn widened(context: Context, axes: &Range<u32>) -> Range<u32> {
    if context.method.shifts.is_empty() {
        return axes.clone();
    }
    let (live, lanes) = (context.method.field.machine.budget().live, context.log_lanes());
    let start = axes.end.saturating_sub(live).clamp(lanes, axes.start);
    start..(start + live).clamp(axes.end, context.ring.log_n)
}

/// The work of the pass with these `axes`. Where small roots are shifts, a `group` of layers shares
/// one twist.
pub(super) fn moves(
    context: Context,
    axes: &Range<u32>,
    group: usize,
    direction: Direction,
) -> Vec<Move> {
    let bits = layers(context, axes);
    let mut moves: Vec<Move> = if context.method.shifts.is_empty() {
        bits.rev().map(Move::Layer).collect()
    } else {
        let down_from =
            |last: u32| (last + 1).saturating_sub(group as u32).max(bits.start)..last + 1;
        bits.clone().rev().step_by(group.max(1)).map(down_from).map(Move::Twisted).collect()
    };
    if direction == Direction::Inverse {
        moves.reverse();
    }
    moves
}

/// The bits of the index whose layers belong to the pass with these `axes`, ascending.
fn layers(context: Context, axes: &Range<u32>) -> Range<u32> {
    let is_innermost = axes.start == context.log_lanes();
    if is_innermost { context.ring.block_bits()..axes.end } else { axes.clone() }
}
