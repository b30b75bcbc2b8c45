//! What each operation does, as plain data: its passes over memory, and each pass's codelet.
//!
//! A plan is exact modular arithmetic. It knows no ranges and holds no reductions.

mod codelet;
mod layout;
mod pointwise;
mod reorder;
mod route;
mod split;
mod transform;

use crate::Spec;
use crate::arith::{Method, Range};
use crate::ir::{Buffer, Index, Operation, Register, Relation, Shuffle};
use crate::ring::{Direction, Ring};

/// What a plan is made from.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) spec: &'a Spec,
    pub(crate) ring: &'a Ring,
    pub(crate) method: &'a Method,
}

/// The passes of `operation`, in the order that the data goes through them.
pub(crate) fn plan(context: Context, operation: Operation) -> Vec<Pass> {
    match operation {
        Operation::Forward => transform::forward(context),
        Operation::Inverse => transform::inverse(context),
        Operation::PointwiseMul | Operation::PointwiseMulAdd => {
            vec![pointwise::pass(context, operation)]
        }
        Operation::Multiply => transform::multiply(context),
    }
}

/// One trip over the data: a straight-line codelet, and the loops around it.
pub(crate) struct Pass {
    /// What it does, as the end of a function's name.
    pub(crate) name: String,
    pub(crate) doc: String,
    /// Its own names for the arrays. It writes the first.
    pub(crate) buffers: Vec<Buffer>,
    /// The operation's arrays, for each time that the pass runs.
    pub(crate) calls: Vec<Vec<Buffer>>,
    pub(crate) sweep: Sweep,
    /// The last one stores, and no other does.
    pub(crate) stages: Vec<Stage>,
    pub(crate) ending: Ending,
}

#[derive(Clone, Copy)]
pub(crate) enum Sweep {
    /// In each `block` of elements, the codelet runs at `steps` consecutive vectors.
    Blocks { block: usize, steps: usize },
    /// It runs at each tile whose number, of `bits` bits, is in `relation` to its own reversal.
    Tiles { bits: u32, stride: usize, relation: Relation },
}

impl Pass {
    /// How often the codelet runs in one operation.
    pub(crate) fn runs(&self, n: usize) -> usize {
        self.calls.len()
            * match self.sweep {
                Sweep::Blocks { block, steps } => n / block * steps,
                Sweep::Tiles { bits, relation: Relation::Equal, .. } => 1 << bits.div_ceil(2),
                Sweep::Tiles { bits, .. } => ((1 << bits) - (1 << bits.div_ceil(2))) / 2,
            }
    }
}

/// The form in which a pass leaves its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// In any one range that the next pass can take.
    Lazy,
    /// In [0, q).
    Reduced,
    /// Bit for bit as they came.
    Untouched,
}

/// The same thing done to every register.
pub(crate) struct Stage {
    pub(crate) title: String,
    /// The bit of the register number along which its nodes join two registers, if they do.
    pub(crate) axis: Option<u32>,
    pub(crate) nodes: Vec<Node>,
}

pub(crate) enum Node {
    /// `range` is `None` for what the pass before left.
    Load {
        register: Register,
        from: Place,
        limb: u32,
        range: Option<Range>,
    },
    Compute {
        task: Task,
        registers: Vec<Register>,
        factor: Factor,
    },
    Shuffle {
        shuffle: Shuffle,
        registers: [Register; 2],
    },
    Store {
        register: Register,
        to: Place,
    },
}

impl Node {
    pub(crate) fn registers(&self) -> &[Register] {
        match self {
            Self::Load { register, .. } | Self::Store { register, .. } => {
                std::slice::from_ref(register)
            }
            Self::Compute { registers, .. } => registers,
            Self::Shuffle { registers, .. } => registers,
        }
    }
}

/// A vector in memory, `offset` elements past `cursor`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) buffer: Buffer,
    pub(crate) cursor: Index,
    pub(crate) offset: usize,
}

/// Modular arithmetic on registers x and y, with a known factor w.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Task {
    Butterfly(Direction),
    /// x becomes x + wy.
    Accumulate,
    /// x becomes wx.
    Scale,
    /// x becomes xy, divided by the method's `product_divisor`.
    Product,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Factor {
    One,
    Constant(u64),
    Roots(Roots),
}

impl Factor {
    fn constant(value: u64) -> Self {
        if value == 1 { Self::One } else { Self::Constant(value) }
    }
}

/// The ring's twiddles times `scale`, which differ by lane and by block of the sweep.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Roots {
    pub(crate) direction: Direction,
    depth: u32,
    /// Which of the layer's blocks each lane is in, for one period of the lanes and row 0.
    pub(crate) blocks: Vec<usize>,
    blocks_per_row: usize,
    scale: u64,
}

impl Roots {
    /// One period of the lanes, in the sweep's `row`-th block.
    pub(crate) fn values(&self, ring: &Ring, row: usize) -> impl Iterator<Item = u64> {
        self.blocks.iter().map(move |block| {
            let root = ring.twiddle(self.direction, self.depth, row * self.blocks_per_row + block);
            ring.q.mul(root, self.scale)
        })
    }
}
