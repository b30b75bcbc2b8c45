//! AVX2: sixteen registers of 256 bits, or their low halves.

use ntt_ir::{Expr, FloatOp, Lane, Op, Routine, Shuffle, ShuffleKind, Sign};

use super::shuffles::{deals, reorderings, trade, unpacks};
use super::{ADD, Budget, Cost, MUL, Machine};

pub(super) const BUDGET: Budget = Budget { live: 3, paired: 3, unrolled: 4 };

pub(super) fn cost(op: Op, lane: Lane) -> Option<Cost> {
    use Lane::{W16, W32, W64};
    Some(match (op, lane) {
        (Op::Float(FloatOp::Add | FloatOp::Sub), W64) => ADD,
        (Op::Float(_), W64) => MUL,
        (Op::Add | Op::Sub | Op::And | Op::ShiftRight(Sign::Unsigned, _), _) => ADD,
        (Op::ShiftRight(..) | Op::Min, W16 | W32) | (Op::ShiftLeft(_), _) => ADD,
        (Op::MulHalves | Op::MulHalfByOnes, W64) => MUL,
        (Op::MulLow, W16 | W32) | (Op::MulHigh(_) | Op::MulHighRounded, W16) => MUL,
        (Op::MulLowDifference, W16 | W32) => 2 * MUL + ADD,
        (Op::MulHigh(_), W32) => 2 * MUL + 3 * ADD,
        (Op::MulLow, W64) => 3 * MUL + 4 * ADD,
        (Op::MulLowDifference, W64) => 4 * MUL + 6 * ADD,
        (Op::MulHigh(Sign::Unsigned), W64) => 4 * MUL + 10 * ADD,
        (Op::MulHighRough, W64) => 3 * MUL + 5 * ADD,
        (Op::AddIfNegative, W64) => 2 * ADD,
        (Op::AddIfNegative, _) => 3 * ADD,
        (Op::AddIfBelow, W64) => 5 * ADD,
        (Op::AddIfBelow, _) => 4 * ADD,
        _ => return None,
    })
}

/// What a routine costs beyond its operations. Plantard's product subtracts a high half between its
/// multiplications. In 16-bit lanes that measures a little slower than a subtraction after them, which
/// can overlap with the butterfly's sums.
pub(super) fn surcharge(routine: &Routine, lane: Lane) -> Cost {
    let subtracts_high = |(_, value): &&(_, Expr)| matches!(value, Expr::Op(Op::Sub, operands) if matches!(operands[1], Expr::Op(Op::MulHigh(_), _)));
    if lane == Lane::W16 { routine.lets.iter().filter(subtracts_high).count() as Cost } else { 0 }
}

/// The shuffles of two registers that stay within each 128 bits, which AVX-512 has too.
pub(super) fn near_shuffles(machine: Machine) -> Vec<(Shuffle, Cost)> {
    unpacks(machine).chain(deals(machine, 32)).map(|shuffle| (shuffle, ADD)).collect()
}

pub(super) fn shuffles(machine: Machine) -> Vec<(Shuffle, Cost)> {
    let edge = machine.near_positions();
    let mut shuffles = near_shuffles(machine);
    if machine.lane == Lane::W16 {
        shuffles.push((trade(machine, 16), 2 * ADD - 1));
    }
    shuffles.extend(
        reorderings(machine, ShuffleKind::Bytes, 0..edge).map(|shuffle| (shuffle, ADD + 1)),
    );
    if machine.register_bits == 256 {
        shuffles.push((trade(machine, 128), ADD + 2));
        let words = machine.position(machine.lane.bits().max(32))..edge + 1;
        let crossing = reorderings(machine, ShuffleKind::Words, words)
            .filter(|shuffle| shuffle.sources[edge] != edge as u32);
        shuffles.extend(crossing.map(|shuffle| (shuffle, 2 * ADD)));
    }
    shuffles
}
