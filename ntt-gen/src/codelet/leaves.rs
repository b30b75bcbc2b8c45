//! The passes of a family's leaves, which have several lengths and share all but their outermost pass.
//!
//! In a bit-reversed transform, the twiddles of a block depend on its number and not on the whole
//! length. So the inner passes of the longest cyclic transform serve any shorter one, which uses the
//! first rows of their tables, and any negacyclic one, which uses the rows after those.

use std::ops::Range;

use ntt_ir::{Buffer, Operation};
use ntt_spec::Input;

use super::access::Contents;
use super::transform::{Shape, transform_groups};
use super::{Context, Ending, Pass, Sweep};
use crate::arith;
use crate::ring::Direction;

/// The elements that a shared pass needs at a call, if the compiler is to vectorise it across its blocks.
const LEAST_SCALAR_PART: usize = 128;

/// The layers of each pass of the longest leaf, from the outermost on. Each inner pass does as many
/// as the registers allow, so that every shorter leaf needs only one pass of its own.
pub(crate) fn groups(context: Context) -> Vec<Range<u32>> {
    let (mut groups, top) = (transform_groups(context), context.ring.log_n);
    let (innermost, live) = (groups.pop(), context.method.field.machine.budget().live);
    let outer =
        |group: &Range<u32>| (group.end < top).then(|| group.end..top.min(group.end + live));
    let mut groups: Vec<_> = std::iter::successors(innermost, outer).collect();
    groups.reverse();
    groups
}

/// The passes of the longest leaf, in the order that they run.
pub(crate) fn longest(context: Context, operation: Operation) -> Vec<Pass> {
    passes(context, operation, &groups(context), None)
}

/// The outermost pass of a shorter leaf, which does the `layers` above those of the shared passes.
/// It meets them in this `range`.
pub(crate) fn outermost(
    context: Context,
    operation: Operation,
    layers: Range<u32>,
    range: arith::Range,
) -> Vec<Pass> {
    passes(context, operation, &[layers], Some(range))
}

fn passes(
    context: Context,
    operation: Operation,
    groups: &[Range<u32>],
    inner: Option<arith::Range>,
) -> Vec<Pass> {
    let mut shapes = match operation {
        Operation::Forward => Shape::all(context, Direction::Forward, groups),
        _ => Shape::inverse_passes(context, groups, context.ring.inverse_scale()),
    };
    shapes[0].contents = Contents::Elements(Input::Reduced);
    if operation == Operation::Forward {
        shapes[groups.len() - 1].ending = inner.map_or(Ending::Reduced, Ending::LanesWithin);
    } else if let Some(range) = inner {
        shapes[0].contents = Contents::LanesWithin(range);
    }
    shapes.into_iter().map(|shape| shape.pass(&[&[Buffer::A]])).collect()
}

/// The elements that one call of a shared `pass` takes, if it does these `layers`. The shortest leaf
/// that calls it has one more layer.
pub(crate) fn part_length(context: Context, pass: &Pass, layers: &Range<u32>) -> usize {
    let Sweep::Blocks { block, .. } = pass.sweep else { unreachable!("it is a transform's pass") };
    let least = if context.log_lanes() == 0 { LEAST_SCALAR_PART } else { 0 };
    block.max(2 << layers.end).max(least).min(context.ring.n())
}
