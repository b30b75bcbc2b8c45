//! How many layers each pass of a transform does.

use crate::ir::{Entry, Operation};
use crate::kernel::{Arithmetic, Fixed, Scheduled, Strategy, traits};
use crate::ring::Direction;
use crate::schedule::bits::next_radix;
use crate::{Spec, Variant};

/// Those of each pass on the first back end, if the transform is fixed.
pub(super) fn fixed_layers(fixed: &Fixed, direction: Direction) -> Option<Vec<u32>> {
    let operation =
        if direction == Direction::Forward { Operation::Forward } else { Operation::Inverse };
    let outline = fixed.implementations[0]
        .outlines
        .iter()
        .find(|own| own.entry == Entry::Operation(operation))?;
    let layers = outline
        .passes
        .iter()
        .map(|pass| pass.stages.iter().filter(|own| own.is_layer).count() as u32);
    Some(layers.filter(|&own| own > 0).collect())
}

/// The same for a schedule, on one column of the longest length. A leaf counts as a pass.
pub(super) fn scheduled_layers(
    spec: &Spec,
    scheduled: &Scheduled,
    direction: Direction,
) -> Vec<u32> {
    let (most, narrow) = match &scheduled.arithmetic {
        Arithmetic::Word { primitives, .. } => {
            let own = traits(spec, primitives[0].machine);
            (own.radix_bits, own.narrow)
        }
        Arithmetic::Wide { radix_bits, backends, .. } => (*radix_bits, backends[0].lanes),
    };
    let leaf = if spec.n / spec.points < narrow {
        Strategy(spec).leaf_bits().min(spec.layers())
    } else {
        0
    };
    let is_plain =
        direction == Direction::Forward && spec.variant == Variant::Cyclic && !spec.has_coset();
    let (mut all, mut left) = (Vec::new(), spec.layers() - leaf);
    while left > 0 {
        all.push(next_radix(left, most, is_plain && all.is_empty()));
        left -= all[all.len() - 1];
    }
    all.extend((leaf > 0).then_some(leaf));
    if direction == Direction::Inverse {
        all.reverse();
    }
    all
}
