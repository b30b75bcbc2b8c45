//! Describes each operation as passes over memory, each of which loops over one *codelet*.
//!
//! A codelet is a straight-line block that loads a few registers, does some layers of butterflies
//! and stores the results. Everything here is exact modular arithmetic, as plain data: `ranges`
//! adds the reductions afterwards.
//!
//! An incomplete transform ends in *blocks*, which are residues modulo x^d − r. In a complete one,
//! d is 1. The *innermost* pass does the layers at the shortest distances.
//!
//! Reference: Frigo and Johnson, *The Fastest Fourier Transform in the West* (1997),
//! technical report MIT-LCS-TR-728.

mod access;
mod builder;
mod convolution;
pub(crate) mod crt;
pub(crate) mod elementwise;
mod layer_groups;
mod layout;
pub(crate) mod leaves;
pub(crate) mod mixed_radix;
mod multiply;
pub(crate) mod network;
mod pointwise;
pub(crate) mod primitive;
mod reorder;
mod roots;
mod shuffle_search;
mod transform;

pub(crate) use pointwise::{extended_length, suits_lanes};
pub(crate) use roots::{RootTable, Roots};

use ntt_ir::{Buffer, Index, Operation, Register, Relation, Routine, Shuffle, Twiddle};
use ntt_spec::Spec;

use crate::arith::{Method, Range, Step};
use crate::ring::{Direction, Ring};
use roots::RootKind;

/// The inputs from which codelets are built.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) spec: &'a Spec,
    pub(crate) ring: &'a Ring,
    pub(crate) method: &'a Method,
}

impl Context<'_> {
    fn log_lanes(&self) -> u32 {
        self.method.field.machine.log_lanes()
    }

    /// `value` as a factor, with the method's own step for it if there is one.
    fn constant(&self, value: u64) -> Factor {
        self.method.shifts.get(&value).map_or(Factor::constant(value), |&step| Factor::Shift(step))
    }

    /// Whether the twiddle tables stay in the cache. A product's arrays and tables together take
    /// about nine times the size of a polynomial, and the second-level cache is taken to hold 1
    /// MiB.
    fn tables(&self) -> shuffle_search::Tables {
        let bytes = self.ring.n() * self.method.field.machine.lane.bytes();
        if bytes >= 128 << 10 {
            shuffle_search::Tables::Streamed
        } else {
            shuffle_search::Tables::Cached
        }
    }
}

/// The passes of `operation`, in the order that the data goes through them.
pub(crate) fn plan(context: Context, operation: Operation) -> Vec<Pass> {
    match operation {
        Operation::Forward => transform::forward(context),
        Operation::Inverse => transform::inverse(context),
        Operation::PointwiseMul | Operation::PointwiseMulAdd => {
            pointwise::passes(context, operation)
        }
        Operation::Multiply => multiply::passes(context),
    }
}

/// One trip over the data: a straight-line codelet, and the loops around it.
pub(crate) struct Pass {
    /// The suffix of the generated function's name.
    pub(crate) name: String,
    pub(crate) doc: String,
    /// The arrays that it takes as parameters. It writes the first.
    pub(crate) buffers: Vec<Buffer>,
    /// The arrays that the operation passes as arguments, for each call of this pass.
    pub(crate) calls: Vec<Vec<Buffer>>,
    pub(crate) sweep: Sweep,
    /// The codelet. Only its last stage stores.
    pub(crate) stages: Vec<Stage>,
    pub(crate) ending: Ending,
}

/// The loops around a codelet.
#[derive(Clone, Copy)]
pub(crate) enum Sweep {
    /// In each `block` of elements, the codelet runs at `steps` consecutive vectors.
    Blocks { block: usize, steps: usize },
    /// It runs at each tile whose `bits`-bit number is in `relation` to that number's bit reversal.
    Tiles { bits: u32, stride: usize, steps: usize, relation: Relation },
    /// It runs at each vector of each block, sliding a window over an extended block (see
    /// `convolution`). With `terms`, it repeats for each group of that many coefficients of the
    /// other operand.
    Window { block: usize, terms: Option<usize> },
    /// It runs at each vector of some slices, whose common length is known only at run time.
    Slices,
    /// It runs every `stride` elements along a `row`, and covers `rows` rows of a slice at a time.
    Rows { row: usize, rows: usize, stride: usize },
    /// It runs at `steps` consecutive vectors in each of the `rows` of each of the `units`.
    Units { units: usize, rows: usize, steps: usize },
}

impl Pass {
    /// How often the codelet runs in one operation. A pass that is an entry by itself may count as
    /// one run, since its cost is not weighed against other passes.
    pub(crate) fn runs(&self, n: usize, lanes: usize) -> usize {
        let per_call = match self.sweep {
            Sweep::Slices | Sweep::Rows { .. } | Sweep::Units { .. } => 1,
            Sweep::Blocks { block, steps } => n / block * steps,
            Sweep::Window { block, terms } => n / lanes * terms.map_or(1, |terms| block / terms),
            Sweep::Tiles { bits, steps, relation, .. } => {
                let fixed = 1 << bits.div_ceil(2);
                steps * if relation == Relation::Equal { fixed } else { ((1 << bits) - fixed) / 2 }
            }
        };
        per_call * self.calls.len()
    }
}

/// The form in which a pass leaves its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// In any one range that the next pass can take.
    Lazy,
    /// In [0, q).
    Reduced,
    /// As integers in this range.
    Within(Range),
    /// In this range and in the method's representation, for a pass that is planned already.
    LanesWithin(Range),
    /// Bit for bit as they came.
    Untouched,
}

/// One step of a codelet across all its registers, such as a layer of butterflies.
pub(crate) struct Stage {
    pub(crate) title: String,
    /// The bits of the register number in which a node's registers may differ.
    pub(crate) axes: usize,
    pub(crate) nodes: Vec<Node>,
    /// For each node, the data register that it contributes to. `lower` orders the nodes by these.
    pub(crate) homes: Vec<Register>,
}

pub(crate) enum Node {
    /// `range` is `None` for values that the previous pass left unreduced.
    Load {
        register: Register,
        from: Place,
        limb: u32,
        is_broadcast: bool,
        range: Option<Range>,
    },
    /// The same residue in every lane.
    Constant {
        register: Register,
        value: i128,
    },
    /// Copies the second register into the first.
    Copy {
        registers: [Register; 2],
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
    /// The `encodings` are applied to the value, in order, before it is stored.
    Store {
        register: Register,
        to: Place,
        encodings: Vec<Routine>,
    },
}

impl Node {
    fn compute<const K: usize>(task: Task, registers: [Register; K], factor: Factor) -> Self {
        Self::Compute { task, registers: registers.into(), factor }
    }

    pub(crate) fn registers(&self) -> &[Register] {
        match self {
            Self::Load { register, .. }
            | Self::Constant { register, .. }
            | Self::Store { register, .. } => std::slice::from_ref(register),
            Self::Compute { registers, .. } => registers,
            Self::Copy { registers } | Self::Shuffle { registers, .. } => registers,
        }
    }

    /// The registers that it sets.
    pub(crate) fn outputs(&self) -> &[Register] {
        match self {
            Self::Store { .. } => &[],
            Self::Shuffle { .. } | Self::Compute { task: Task::Butterfly(_), .. } => {
                self.registers()
            }
            _ => &self.registers()[..1],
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
    /// x is converted from an integer to the method's representation.
    Enter,
    /// x becomes x + wy.
    Accumulate,
    /// x becomes x − y.
    Subtract,
    /// x becomes wx.
    Scale,
    /// x becomes xy, divided by the method's `product_divisor`.
    Product,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Factor {
    One,
    Constant(u64),
    /// The constant that this step multiplies by.
    Shift(Step),
    Roots(Roots),
    /// A factor that is known only at run time, stored as the words that this step needs.
    Given(Step, Twiddle),
}

impl Factor {
    fn constant(value: u64) -> Self {
        if value == 1 { Self::One } else { Self::Constant(value) }
    }
}
