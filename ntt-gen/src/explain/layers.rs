//! How many layers each pass of a transform does.

use ntt_ir::plan::{Fixed, Scheduled};
use ntt_ir::schedule::executor::Keys;
use ntt_ir::schedule::primitives::Wrap;
use ntt_ir::{Entry, Operation};
use ntt_spec::Spec;

use crate::ring::Direction;

/// The layers of each pass on the first back end, or `None` if this direction has no fixed
/// transform.
pub(super) fn fixed_layers(fixed: &Fixed, direction: Direction) -> Option<Vec<u32>> {
    let operation =
        if direction == Direction::Forward { Operation::Forward } else { Operation::Inverse };
    let outline = fixed.implementations[0]
        .outlines
        .iter()
        .find(|outline| outline.entry == Entry::Operation(operation))?;
    let layers = outline
        .passes
        .iter()
        .map(|pass| pass.stages.iter().filter(|stage| stage.is_layer).count() as u32);
    Some(layers.filter(|&count| count > 0).collect())
}

/// The layers of each pass of a schedule, on one column of the longest length. A leaf counts as a
/// pass.
pub(super) fn scheduled_layers(
    spec: &Spec,
    scheduled: &Scheduled,
    direction: Direction,
) -> Vec<u32> {
    let (_, parameters) = scheduled.parameters[0];
    let Keys { wrap, block, .. } = scheduled.keys;
    let leaf = if block < parameters.narrow {
        parameters.leaf_for(spec.layers(), wrap, block == 1).bits.min(spec.layers())
    } else {
        0
    };
    let is_plain = direction == Direction::Forward && wrap == Wrap::Cyclic;
    let (mut all, mut left) = (Vec::new(), spec.layers() - leaf);
    while left > 0 {
        all.push(parameters.next_radix(left, is_plain && all.is_empty()));
        left -= all[all.len() - 1];
    }
    all.extend((leaf > 0).then_some(leaf));
    if direction == Direction::Inverse {
        all.reverse();
    }
    all
}
