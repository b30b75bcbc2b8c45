//! Which layers share a pass.

use std::ops::Range;

use crate::machine::Machine;

/// Shares out the `bits` of the index, from the top down, as those that pick each pass's
/// registers. The last pass takes `leaf` of them: if it reaches the lanes, it does their layers
/// too.
pub(super) fn split(machine: Machine, bits: Range<u32>, leaf: u32) -> Vec<Range<u32>> {
    let budget = machine.budget();
    let count = bits.end - bits.start;
    let leaf_top = bits.start + if count <= budget.unrolled { count } else { leaf };
    let mut passes = Vec::new();
    let mut top = bits.end;
    // As few passes as the registers allow, as even as can be. The widest strides get the fewest
    // registers, because a power-of-two stride maps them all to one set of the cache.
    for left in (1..=(top - leaf_top).div_ceil(budget.live)).rev() {
        let bottom = top - (top - leaf_top) / left;
        passes.push(bottom..top);
        top = bottom;
    }
    passes.push(bits.start..top);
    passes
}
