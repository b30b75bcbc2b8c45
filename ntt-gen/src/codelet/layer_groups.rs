//! Groups the layers of a transform into passes, which is also known as layer merging.

use std::ops::Range;

use crate::arith::Method;
use crate::machine::{ADD, Cost};

/// Loads a multiple of this many bytes apart share a set of the first-level cache.
const SET_STRIDE: usize = 4096;
/// The log of the lines that a set holds.
const LOG_WAYS: u32 = 3;
/// A butterfly this slow hides the cache misses of an overfull set.
const SLOW_BUTTERFLY: Cost = 12 * ADD;

/// Divides the index `bits` into groups from the top down. Each group picks the registers of one
/// pass. The last pass takes `innermost` bits, and if it borders on the lanes it does their layers too.
pub(super) fn group_layers(method: &Method, bits: Range<u32>, innermost: u32) -> Vec<Range<u32>> {
    let budget = method.field.machine.budget();
    let count = bits.end - bits.start;
    let innermost_top = bits.start + if count <= budget.unrolled { count } else { innermost };
    let mut top = bits.end;
    // Use as few passes as the registers and the cache allow, and make them as equal as possible.
    // The passes with the longest strides get the fewest registers.
    let mut upper_passes = (top - innermost_top).div_ceil(budget.live);
    if upper_passes > 0 && thrashes(method, top - (top - innermost_top) / upper_passes..top) {
        upper_passes += 1;
    }
    let mut passes = Vec::new();
    for left in (1..=upper_passes).rev() {
        // A twist costs the same for any number of layers, and the first pass has none.
        let bottom = match method.shifts.is_empty() {
            true => top - (top - innermost_top) / left,
            false => top - (top - innermost_top).min(budget.live),
        };
        passes.push(bottom..top);
        top = bottom;
    }
    passes.push(bits.start..top);
    passes
}

/// Whether a pass over these `bits` would wait on one overfull set of the cache.
fn thrashes(method: &Method, bits: Range<u32>) -> bool {
    method.field.machine.lane.bytes() << bits.start >= SET_STRIDE
        && bits.end - bits.start > LOG_WAYS
        && method.butterfly_cost() < Some(SLOW_BUTTERFLY)
}
