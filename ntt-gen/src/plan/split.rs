//! Which layers share a pass.

use std::ops::Range;

use crate::machine::Machine;

/// The bits of the index that pick each pass's registers, from the top down. The last pass, the
/// leaf, works on consecutive vectors and also does the layers within the lanes.
///
/// `operands` is how many polynomials the leaf holds at once.
pub(super) fn split(machine: Machine, log_n: u32, operands: usize) -> Vec<Range<u32>> {
    let (lanes, budget) = (machine.log_lanes(), machine.budget());
    let _ = operands;
    let leaf = if log_n - lanes <= budget.unrolled { log_n - lanes } else { budget.live };
    let mut passes = Vec::new();
    let mut top = log_n;
    // As few passes as the registers allow, as even as can be. The widest strides get the fewest
    // registers, because a power-of-two stride maps them all to one set of the cache.
    for left in (1..=(log_n - lanes - leaf).div_ceil(budget.live)).rev() {
        let bottom = top - (top - lanes - leaf) / left;
        passes.push(bottom..top);
        top = bottom;
    }
    passes.push(lanes..top);
    passes
}
