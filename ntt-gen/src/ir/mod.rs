//! The intermediate representation: what every back end's kernel is, before it is spelled.
//!
//! A [`Program`] is functions of loops, loads, stores and shuffles over vector registers. Its
//! arithmetic is in [`Routine`]s, small pure functions of lane [`Op`]s. Nothing here can branch
//! on a lane or index by one.

mod entry;
#[cfg(test)]
pub(crate) mod interpret;
mod lane;
mod limbs;
mod op;
mod program;
mod routine;
mod shuffle;

pub(crate) use entry::{Entry, Operation, Primitive};
pub(crate) use lane::{Lane, Sign};
pub(crate) use limbs::{Array, Assignment, Limb, LimbOp, LimbRoutine, Role};
pub(crate) use op::{FloatOp, Op};
pub(crate) use program::{
    Address, Affine, Buffer, Function, FunctionId, Index, Program, Register, Relation, Stmt, Table,
    TableId, Twiddle,
};
pub(crate) use routine::{Expr, Routine, RoutineId};
pub(crate) use shuffle::{Shuffle, ShuffleKind};
