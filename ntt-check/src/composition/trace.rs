//! What the driver does in one call, as plain data. Each action is a method of its `Executor`.

use ntt_ir::schedule::executor::Direction;
use ntt_ir::schedule::primitives::Leaf;

use super::number::Number;

#[derive(Clone, Debug)]
pub(super) struct Trace {
    pub(super) steps: Vec<Step>,
    /// The least width that it holds for.
    pub(super) width: usize,
    /// The least greater one for which the driver may do something else.
    pub(super) next_width: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    /// What it writes.
    pub(super) rows: Rows,
    /// How many rows of the caller's matrix it takes as one.
    pub(super) block: usize,
    pub(super) action: Action,
}

/// The 2^`bits` rows of `array` that the loops around a step have reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rows {
    pub(super) array: Array,
    pub(super) bits: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Array {
    Out,
    Scratch,
    /// The operands, which are only read.
    A,
    B,
    /// The first block of `Out` in an extension.
    First,
    /// Its other blocks. They keep their addresses, so it is as high as `Out`.
    Rest,
}

#[derive(Clone, Debug)]
pub(super) enum Action {
    EachBlock {
        bits: u32,
        body: Vec<Step>,
    },
    EachColumn {
        room_bits: u32,
        body: Vec<Step>,
    },
    Split {
        bits: u32,
        body: Vec<Step>,
    },
    Copy {
        source: Rows,
    },
    Gather {
        source: Rows,
        start: Number,
    },
    Reduce,
    ForwardPass {
        radix_bits: u32,
        twiddles: Option<Twiddles>,
    },
    InversePass {
        radix_bits: u32,
        twiddles: Twiddles,
    },
    Twist {
        coarse: Twiddles,
        fine: Twiddles,
    },
    Leaf(Leaf, Direction),
    ClearPadding {
        count: usize,
    },
    Repeat {
        count: usize,
        times: usize,
    },
    Decimate {
        count: usize,
        stride: usize,
    },
    Reverse,
    Pointwise {
        other: Rows,
    },
    /// The driver has asked for a height that the recorder cannot give: that of an extension, which
    /// its proof must not depend on, or that of rows which are grouped wrongly.
    AskHeight,
    /// The driver has used a loop whose counter would not be the number of its block in the matrix.
    MisnumberBlocks,
}

/// The first `count` entries of `powers`, as a back end has prepared them.
#[derive(Clone, Debug, Default)]
pub(super) struct Twiddles {
    pub(super) powers: Powers,
    pub(super) count: usize,
}

/// The product of some rows of the tables, entry by entry.
#[derive(Clone, Debug, Default)]
pub(super) struct Powers(pub(super) Vec<Factor>);

#[derive(Clone, Copy, Debug)]
pub(super) enum Factor {
    Point { direction: Direction, row: Number },
    Shift { table: Shifts, row: u32 },
    Half { bits: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shifts {
    /// Of the spec's coset.
    Fixed(Direction),
    /// Of the shift that the caller gives.
    Given { rows: u32 },
}
