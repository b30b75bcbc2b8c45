//! The intermediate representation: what every back end's kernel is, before it is spelled.
//!
//! A [`Program`] is functions of loops, loads, stores and shuffles over vector registers. Its
//! arithmetic is in [`Routine`]s, small pure functions of lane [`Op`]s. Nothing here can branch
//! on a lane or index by one.

#[cfg(test)]
pub(crate) mod interpret;
mod lane;
mod op;
mod program;
mod routine;
mod shuffle;

pub(crate) use lane::{Lane, Sign};
pub(crate) use op::{FloatOp, Op};
pub(crate) use program::{
    Address, Affine, Buffer, Function, FunctionId, Index, Operation, Program, Register, Relation,
    Stmt, Table, TableId, Twiddle,
};
pub(crate) use routine::{Expr, Routine, RoutineId};
pub(crate) use shuffle::{Shuffle, ShuffleKind};
