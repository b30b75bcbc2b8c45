//! Plain integers, in loops that the compiler may vectorise for any target.

use ntt_ir::{Lane, Op, Sign};

use super::{ADD, Budget, Cost, MUL};

/// Three layers to a pass, with everything else in loops. With two layers or one the source is about as
/// long, since there are more passes, and most kernels are slower: by up to 1.9 times with two, on Zen 3.
pub(super) const BUDGET: Budget = Budget { live: 3, paired: 3, unrolled: 4 };

pub(super) fn cost(op: Op, lane: Lane) -> Option<Cost> {
    Some(match (op, lane) {
        (Op::Add | Op::Sub | Op::And | Op::ShiftRight(..), _) => ADD,
        (Op::MulLow, _) | (Op::MulHigh(_), Lane::W16) => MUL,
        (Op::MulLowDifference, _) => 2 * MUL + ADD,
        // SSE2 widens unsigned 32-bit products only.
        (Op::MulHigh(Sign::Signed), Lane::W32) => MUL + 5 * ADD,
        (Op::MulHigh(_), _) => MUL + ADD,
        (Op::AddIfNegative, _) => 3 * ADD,
        (Op::AddIfBelow, _) => 4 * ADD,
        // A compiler may make `min` a branch.
        (Op::Min | Op::MulHighRough | Op::MulHighRounded, _) => return None,
        // Only a rounded product needs it.
        (Op::HalfDifference, _) => return None,
        // Only NEON has an instruction for it.
        (Op::ShiftRightRounded(_), _) => return None,
        // A full product is as quick as a product of halves.
        (Op::MulHalves | Op::MulHalfByOnes | Op::ShiftLeft(_), _) => return None,
        // `core` has no fused multiply-add.
        (Op::Float(_) | Op::AddMulLow52 | Op::AddMulHigh52, _) => return None,
    })
}
