//! How many operations of the IR a function does.

use ntt_ir::{
    Assignment, FloatOp, FunctionId, LimbOp, LimbRoutine, Op, Program, Relation, RoutineId, Stmt,
};
use ntt_spec::number::bit_reverse;

/// Each is on a whole register. A loop over slices counts once.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub(crate) products: u128,
    pub(crate) others: u128,
    pub(crate) shuffles: u128,
    pub(crate) loads: u128,
    pub(crate) stores: u128,
}

impl Counts {
    pub(crate) fn of(program: &Program, function: FunctionId) -> Self {
        let mut counts = Self::default();
        counts.block(program, &program.functions[function.0].body, 1);
        counts
    }

    pub(crate) fn of_limbs(code: &LimbRoutine) -> Self {
        let multiplies = |assignment: &&Assignment| {
            matches!(
                assignment.op,
                LimbOp::MulAdd | LimbOp::Lane(Op::AddMulLow52 | Op::AddMulHigh52)
            )
        };
        let products = code.body.iter().filter(multiplies).count() as u128;
        Self { products, others: code.body.len() as u128 - products, ..Self::default() }
    }

    fn block(&mut self, program: &Program, body: &[Stmt], times: u128) {
        for stmt in body {
            match stmt {
                Stmt::Loop { count, body, .. } => match &body[..] {
                    [Stmt::LetReversed { bits, .. }, Stmt::If { relation, body, .. }] => {
                        let holds = |&tile: &usize| match relation {
                            Relation::Equal => tile == bit_reverse(tile, *bits),
                            Relation::Less => tile < bit_reverse(tile, *bits),
                        };
                        self.block(
                            program,
                            body,
                            times * (0..*count).filter(holds).count() as u128,
                        );
                    }
                    _ => self.block(program, body, times * *count as u128),
                },
                Stmt::EachChunk { body, .. } => self.block(program, body, times),
                Stmt::Call { function, .. } => {
                    self.block(program, &program.functions[function.0].body, times)
                }
                Stmt::Load { .. } => self.loads += times,
                Stmt::Store { .. } => self.stores += times,
                Stmt::Shuffle { .. } => self.shuffles += 2 * times,
                Stmt::Apply { routine, .. } => {
                    self.loads += times * program.routines[routine.0].twiddle_words as u128;
                    self.routine(program, *routine, times);
                }
                _ => {}
            }
        }
    }

    fn routine(&mut self, program: &Program, id: RoutineId, times: u128) {
        let routine = &program.routines[id.0];
        routine.callees().into_iter().for_each(|callee| self.routine(program, callee, times));
        for op in routine.ops() {
            let (products, others) = match op {
                Op::MulLowDifference => (2, 1),
                Op::Add | Op::Sub | Op::And | Op::Min | Op::AddIfNegative | Op::AddIfBelow => {
                    (0, 1)
                }
                Op::HalfDifference
                | Op::ShiftLeft(_)
                | Op::ShiftRight(..)
                | Op::ShiftRightRounded(_)
                | Op::Float(FloatOp::Add | FloatOp::Sub) => (0, 1),
                Op::MulLow
                | Op::MulHigh(_)
                | Op::MulHighRough
                | Op::MulHighRounded
                | Op::MulHalves => (1, 0),
                Op::MulHalfByOnes | Op::AddMulLow52 | Op::AddMulHigh52 | Op::Float(_) => (1, 0),
            };
            self.products += times * products;
            self.others += times * others;
        }
    }
}
