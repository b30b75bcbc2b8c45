//! NEON: thirty-two registers of 128 bits. The costs are modelled on Neoverse V2.

use ntt_ir::{Lane, Op, Routine, Shuffle, Sign};

use super::shuffles::{deals, group_widths, trade, unpacks};
use super::{ADD, Budget, Cost, Machine};

/// A product takes no operand from memory, and in 64-bit lanes each twiddle fills a register.
pub(super) fn budget(lane: Lane) -> Budget {
    Budget { live: if lane == Lane::W64 { 3 } else { 4 }, paired: 3, unrolled: 4 }
}

/// Half of the units multiply, and on older cores they take two cycles over a whole register.
const MUL: Cost = ADD + 4;
/// The cost of a widening product of half a register.
const LONG_MUL: Cost = ADD + 1;

pub(super) fn cost(op: Op, lane: Lane) -> Option<Cost> {
    use Lane::{W16, W32, W64};
    Some(match (op, lane) {
        (Op::Add | Op::Sub | Op::And | Op::ShiftLeft(_) | Op::ShiftRight(..), _) => ADD,
        (Op::AddIfNegative | Op::AddIfBelow, _) => 3 * ADD,
        (Op::Min | Op::HalfDifference | Op::ShiftRightRounded(_), W16 | W32)
        | (Op::Float(_), W64) => ADD,
        (Op::MulLow | Op::MulHighRounded, W16 | W32) => MUL,
        (Op::MulLowDifference, W16 | W32) => 2 * MUL,
        (Op::MulHigh(_), W16 | W32) => 2 * LONG_MUL + ADD,
        // No instruction multiplies 64-bit integers.
        (Op::MulHalves | Op::MulHalfByOnes, W64) => LONG_MUL + ADD,
        (Op::MulLow, W64) => MUL + LONG_MUL + 3 * ADD,
        (Op::MulLowDifference, W64) => 2 * MUL + 2 * LONG_MUL + 4 * ADD,
        (Op::MulHigh(Sign::Unsigned), W64) => 4 * LONG_MUL + 6 * ADD,
        (Op::MulHighRough, W64) => 3 * LONG_MUL + 4 * ADD,
        _ => return None,
    })
}

/// The cost that `mla` and `mls` save by fusing an addition. They do not exist for 64-bit lanes.
pub(super) fn saving(routine: &Routine, lane: Lane) -> Cost {
    if lane == Lane::W64 { 0 } else { ADD * routine.added_products() as Cost }
}

/// `zip`, `uzp` and `trn`. On 64-bit groups all three are the same, so only `zip` is listed.
pub(super) fn shuffles(machine: Machine) -> Vec<(Shuffle, Cost)> {
    let trades =
        group_widths(machine, 0).filter(|&bits| bits < 64).map(|bits| trade(machine, bits));
    unpacks(machine).chain(deals(machine, 0)).chain(trades).map(|shuffle| (shuffle, ADD)).collect()
}
