//! Small changes to a real program.

use fastrand::Rng;
use ntt_ir::{Affine, Expr, FloatOp, Op, Program, Register, Relation, Sign, Stmt, Twiddle};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mutation {
    /// Changes one word of a table or of a constant twiddle.
    Twiddle,
    /// Gives a statement the twiddle of another, which is well formed but misplaced.
    OtherTwiddle,
    DroppedReduction,
    DroppedStatement,
    SwappedStatements,
    /// Swaps two bits of the lanes' numbers in a shuffle.
    SwappedLanes,
    Register,
    LoopBound,
    Address,
    Constant,
    Operation,
}

impl Mutation {
    pub(super) const ALL: [Self; 11] = [
        Self::Twiddle,
        Self::OtherTwiddle,
        Self::DroppedReduction,
        Self::DroppedStatement,
        Self::SwappedStatements,
        Self::SwappedLanes,
        Self::Register,
        Self::LoopBound,
        Self::Address,
        Self::Constant,
        Self::Operation,
    ];

    /// Returns a mutant of `original`, or `None` if it finds no place to make this change.
    pub(super) fn of(self, original: &Program, rng: &mut Rng) -> Option<Program> {
        let mut program = original.clone();
        (0..300).any(|_| self.attempt(&mut program, rng).is_some()).then_some(program)
    }

    fn attempt(self, program: &mut Program, rng: &mut Rng) -> Option<()> {
        if let Self::Constant | Self::Operation = self {
            let routine = pick(&mut program.routines, rng)?;
            let lets = routine.lets.iter_mut().map(|(_, expr)| expr);
            return self
                .in_expr(rng.choice(lets.chain(&mut routine.outputs).collect::<Vec<_>>())?, rng);
        } else if self == Self::Twiddle && rng.bool() {
            let entry = pick(&mut pick(&mut program.tables, rng)?.entries, rng)?;
            *entry ^= 1 << rng.u32(..program.lane.bits() - 1);
            return Some(());
        }
        let mut body = &mut pick(&mut program.functions, rng)?.body;
        let mut i = rng.choice(0..body.len())?;
        while inner(&mut body[i]).is_some() && rng.u8(..4) > 0 {
            body = inner(&mut body[i])?;
            i = rng.choice(0..body.len())?;
        }
        let (other, is_last) = (rng.choice(body.iter())?.clone(), i + 1 == body.len());
        match (self, &mut body[i]) {
            (_, Stmt::Note(_) | Stmt::Prefetch(_)) => return None,
            (Self::DroppedStatement, _) => drop(body.remove(i)),
            (Self::DroppedReduction, Stmt::Apply { registers, twiddle: None, .. })
                if registers.len() == 1 =>
            {
                body.remove(i);
            }
            (Self::SwappedStatements, _) if !is_last => body.swap(i, i + 1),
            (_, stmt) => self.in_stmt(stmt, &other, rng)?,
        }
        Some(())
    }

    fn in_stmt(self, stmt: &mut Stmt, other: &Stmt, rng: &mut Rng) -> Option<()> {
        let before = stmt.clone();
        match (self, &mut *stmt) {
            (Self::Twiddle, Stmt::Apply { twiddle: Some(Twiddle::Constant(words)), .. }) => {
                *pick(words, rng)? += 1
            }
            (Self::OtherTwiddle, Stmt::Apply { routine, twiddle, .. }) => match other {
                Stmt::Apply { routine: same, twiddle: replacement, .. } if same == routine => {
                    twiddle.clone_from(replacement)
                }
                _ => return None,
            },
            (Self::SwappedLanes, Stmt::Shuffle { shuffle, .. }) => {
                let count = shuffle.sources.len();
                shuffle.sources.swap(rng.usize(..count), rng.usize(..count));
            }
            (Self::Register, Stmt::Apply { registers, .. }) => flip(pick(registers, rng)?, rng),
            (Self::Register, Stmt::Shuffle { registers, .. }) => registers.reverse(),
            (Self::Register, Stmt::Store { register, .. } | Stmt::Copy { from: register, .. }) => {
                flip(register, rng)
            }
            (Self::LoopBound, Stmt::Loop { count, .. } | Stmt::EachChunk { length: count, .. }) => {
                *count = near(*count, rng)
            }
            (Self::LoopBound, Stmt::LetReversed { bits, .. }) => *bits -= 1,
            (Self::LoopBound, Stmt::If { relation, .. }) => {
                *relation =
                    if *relation == Relation::Less { Relation::Equal } else { Relation::Less };
            }
            (Self::Address, Stmt::Load { from: address, .. } | Stmt::Store { to: address, .. }) => {
                shift(&mut address.element, rng)
            }
            (Self::Address, Stmt::Let { value, .. } | Stmt::Call { chunk: Some(value), .. }) => {
                shift(value, rng)
            }
            (Self::Address, Stmt::Apply { twiddle: Some(Twiddle::Table { at, .. }), .. }) => {
                shift(at, rng)
            }
            (Self::Address, Stmt::Apply { twiddle: Some(Twiddle::Given { from, .. }), .. }) => {
                shift(&mut from.element, rng)
            }
            _ => {}
        }
        (*stmt != before).then_some(())
    }

    fn in_expr(self, mut expr: &mut Expr, rng: &mut Rng) -> Option<()> {
        while matches!(expr, Expr::Op(..) | Expr::Call(..)) && rng.u8(..3) > 0 {
            let (Expr::Op(_, operands) | Expr::Call(_, operands)) = expr else { return None };
            expr = pick(operands, rng)?;
        }
        match (self, expr) {
            (Self::Constant, Expr::Const(value)) => {
                *value = rng.choice([*value + 1, *value - 1, 2 * *value + 2])?
            }
            (Self::Constant, Expr::Float(bits)) => *bits ^= 1 << rng.u32(..54),
            (Self::Operation, Expr::Op(op, operands)) => match neighbour(*op) {
                Some(other) if rng.bool() => *op = other,
                _ => operands.rotate_left(1),
            },
            _ => return None,
        }
        Some(())
    }
}

pub(super) fn pick<'a, T>(all: &'a mut [T], rng: &mut Rng) -> Option<&'a mut T> {
    rng.choice(all.iter_mut())
}

fn inner(stmt: &mut Stmt) -> Option<&mut Vec<Stmt>> {
    match stmt {
        Stmt::Loop { body, .. } | Stmt::EachChunk { body, .. } | Stmt::If { body, .. } => {
            Some(body)
        }
        _ => None,
    }
}

fn flip(register: &mut Register, rng: &mut Rng) {
    register.0 ^= 1 << rng.u32(..3);
}

fn near(number: usize, rng: &mut Rng) -> usize {
    [number + 1, number.saturating_sub(1), 2 * number, number / 2][rng.usize(..4)]
}

fn shift(affine: &mut Affine, rng: &mut Rng) {
    match pick(&mut affine.terms, rng) {
        Some((_, factor)) if rng.bool() => {
            *factor = near(factor.unsigned_abs(), rng).cast_signed() * factor.signum()
        }
        _ => affine.constant ^= 1 << rng.u32(..8),
    }
}

/// An operation with as many operands as `op`, which is easily mistaken for it.
fn neighbour(op: Op) -> Option<Op> {
    let other = |sign| if sign == Sign::Signed { Sign::Unsigned } else { Sign::Signed };
    Some(match op {
        Op::Add => Op::Sub,
        Op::Sub | Op::AddIfNegative => Op::Add,
        Op::HalfDifference => Op::Sub,
        Op::MulHigh(sign) => Op::MulHigh(other(sign)),
        Op::MulHighRough => Op::MulHigh(Sign::Unsigned),
        Op::MulHighRounded => Op::MulHigh(Sign::Signed),
        Op::MulHalves => Op::MulLow,
        Op::ShiftLeft(count) => Op::ShiftLeft(count.saturating_sub(1)),
        Op::ShiftRightRounded(count) => Op::ShiftRight(Sign::Signed, count),
        Op::ShiftRight(sign, count) => Op::ShiftRight(other(sign), count),
        Op::AddMulLow52 => Op::AddMulHigh52,
        Op::AddMulHigh52 => Op::AddMulLow52,
        Op::Float(FloatOp::MulAdd) => Op::Float(FloatOp::SubProduct),
        Op::Float(FloatOp::Add) => Op::Float(FloatOp::Sub),
        _ => return None,
    })
}
