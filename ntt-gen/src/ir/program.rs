//! One back end's whole kernel: its functions, routines and tables.

use super::{Lane, Routine, RoutineId, Shuffle};

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) lane: Lane,
    /// Lanes in a register.
    pub(crate) lanes: usize,
    pub(crate) routines: Vec<Routine>,
    pub(crate) tables: Vec<Table>,
    pub(crate) functions: Vec<Function>,
    pub(crate) entries: Vec<(Operation, FunctionId)>,
}

/// A public function of the kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Forward,
    Inverse,
    PointwiseMul,
    PointwiseMulAdd,
    Multiply,
}

impl Operation {
    pub(crate) const ALL: [Self; 5] =
        [Self::Forward, Self::Inverse, Self::PointwiseMul, Self::PointwiseMulAdd, Self::Multiply];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Forward => "forward",
            Self::Inverse => "inverse",
            Self::PointwiseMul => "pointwise_mul",
            Self::PointwiseMulAdd => "pointwise_mul_add",
            Self::Multiply => "multiply",
        }
    }

    pub(crate) fn buffers(self) -> &'static [Buffer] {
        match self {
            Self::Forward | Self::Inverse => &[Buffer::A],
            Self::PointwiseMul => &[Buffer::A, Buffer::B],
            Self::PointwiseMulAdd => &[Buffer::Sum, Buffer::A, Buffer::B],
            Self::Multiply => &[Buffer::Out, Buffer::A, Buffer::B],
        }
    }
}

/// An array of elements, by its name in the function at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Buffer {
    A,
    B,
    Out,
    Sum,
    Scratch,
    /// Scratch of this length. All the others have length n.
    Extended(usize),
}

impl Buffer {
    pub(crate) fn is_scratch(self) -> bool {
        matches!(self, Self::Scratch | Self::Extended(_))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::A => "a",
            Self::B => "b",
            Self::Out => "out",
            Self::Sum => "sum",
            Self::Scratch => "scratch",
            Self::Extended(_) => "extended",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FunctionId(pub(crate) usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) doc: String,
    /// It writes the first and only reads the others.
    pub(crate) buffers: Vec<Buffer>,
    /// If it works on one of several chunks, how many there are: it then takes [`Index::Chunk`].
    pub(crate) chunks: Option<usize>,
    pub(crate) body: Vec<Stmt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Register(pub(crate) usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stmt {
    /// A comment for the reader.
    Note(String),
    /// Makes a scratch buffer available.
    Scratch(Buffer),
    Loop {
        index: Index,
        count: usize,
        body: Vec<Stmt>,
    },
    If {
        left: Index,
        relation: Relation,
        right: Index,
        body: Vec<Stmt>,
    },
    Let {
        index: Index,
        value: Affine,
    },
    /// Sets `index` to `of` with its low `bits` bits reversed.
    LetReversed {
        index: Index,
        of: Index,
        bits: u32,
    },
    Call {
        function: FunctionId,
        buffers: Vec<Buffer>,
        chunk: Option<Affine>,
    },
    /// Takes the `limb`-th lane-sized piece, from the least significant, of consecutive elements;
    /// or, if it `is_spread`, of one element in every lane.
    Load {
        register: Register,
        from: Address,
        limb: u32,
        is_spread: bool,
    },
    Copy {
        to: Register,
        from: Register,
    },
    /// Zero-extends each lane to an element.
    Store {
        register: Register,
        to: Address,
    },
    /// The routine's outputs replace its first inputs.
    Apply {
        routine: RoutineId,
        registers: Vec<Register>,
        twiddle: Option<Twiddle>,
    },
    Shuffle {
        shuffle: Shuffle,
        registers: [Register; 2],
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    Less,
}

/// A variable that counts or locates, and so never depends on the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Index {
    /// The counter of a loop over chunks, by its depth of nesting.
    Part(u8),
    Chunk,
    Block,
    Step,
    Group,
    Tile,
    Partner,
    /// The first element that a codelet touches.
    At,
    /// The same, in the partner tile or the other factor.
    Across,
    /// The same, in an extended block.
    Window,
    /// Where the codelet's forward twiddles begin in their table.
    Row,
    InverseRow,
}

/// A constant plus multiples of indices.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Affine {
    pub(crate) terms: Vec<(Index, isize)>,
    pub(crate) constant: usize,
}

impl Affine {
    pub(crate) fn constant(constant: usize) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub(crate) fn plus(mut self, index: Index, factor: usize) -> Self {
        self.terms.push((index, factor.cast_signed()));
        self
    }

    /// The sum must never be negative.
    pub(crate) fn minus(mut self, index: Index, factor: usize) -> Self {
        self.terms.push((index, -factor.cast_signed()));
        self
    }

    /// The same, for an `index` that counts to `count`: one that is always 0 is left out.
    pub(crate) fn plus_counter(self, index: Index, count: usize, factor: usize) -> Self {
        if count == 1 { self } else { self.plus(index, factor) }
    }

    pub(crate) fn times(mut self, factor: usize) -> Self {
        self.terms.iter_mut().for_each(|(_, own)| *own *= factor.cast_signed());
        self.constant *= factor;
        self
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Address {
    pub(crate) buffer: Buffer,
    pub(crate) element: Affine,
}

/// The precomputed words that stand for one factor in each lane.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Twiddle {
    Constant(Vec<i128>),
    /// Lane i of word k is the table's entry `at + k * stride + i % period`.
    Table {
        table: TableId,
        at: Affine,
        stride: usize,
        period: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TableId(pub(crate) usize);

#[derive(Debug)]
pub(crate) struct Table {
    pub(crate) name: String,
    /// Each is one lane, read as signed.
    pub(crate) entries: Vec<i64>,
}
