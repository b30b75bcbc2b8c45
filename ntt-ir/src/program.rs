//! One back end's whole kernel: its functions, routines and tables.

use std::ops::RangeInclusive;

use super::{Entry, Lane, Routine, RoutineId, Shuffle};

#[derive(Clone, Debug)]
pub struct Program {
    pub lane: Lane,
    /// Lanes in a register.
    pub lanes: usize,
    pub routines: Vec<Routine>,
    pub tables: Vec<Table>,
    pub functions: Vec<Function>,
    pub entries: Vec<(Entry, FunctionId)>,
    /// The range of the unreduced values that forward passes leave in memory. The checker proves
    /// it.
    pub lazy: Option<RangeInclusive<i128>>,
}

/// An array of elements, by its name within the current function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Buffer {
    A,
    B,
    Out,
    Sum,
    Scratch,
    /// Scratch of this length.
    Extended(usize),
    /// One leg of a radix pass, by its number.
    Leg(usize),
    /// Run-time twiddles, in this many elements.
    Words(usize),
    /// Run-time twiddles that each apply to a whole row, in this many elements.
    CoarseWords(usize),
    /// A square of this many elements.
    Tile(usize),
    /// One of the slices that a pass only reads, by its number.
    Term(usize),
    /// The input of an out-of-place pass, of this many elements.
    From(usize),
    /// The output of such a pass.
    To(usize),
}

impl Buffer {
    pub fn is_scratch(self) -> bool {
        matches!(self, Self::Scratch | Self::Extended(_))
    }

    /// Its length, if that is fixed. All other buffers have the same length: n, or that of the
    /// slices.
    pub fn length(self) -> Option<usize> {
        match self {
            Self::Extended(length)
            | Self::Words(length)
            | Self::CoarseWords(length)
            | Self::Tile(length)
            | Self::From(length)
            | Self::To(length) => Some(length),
            _ => None,
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::A => "a",
            Self::B => "b",
            Self::Out => "out",
            Self::Sum => "sum",
            Self::Scratch => "scratch",
            Self::Extended(_) => "extended",
            Self::Leg(number) => return format!("leg{number}"),
            Self::Words(_) => "words",
            Self::CoarseWords(_) => "coarse",
            Self::Tile(_) => "tile",
            Self::Term(number) => return format!("t{number}"),
            Self::From(_) => "from",
            Self::To(_) => "to",
        }
        .to_owned()
    }

    /// Whether a function with these `buffers` may write it. It may write the first, and any leg.
    pub fn is_written(self, buffers: &[Self]) -> bool {
        self == buffers[0] || matches!(self, Self::Leg(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionId(pub usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    pub name: String,
    pub doc: String,
    pub buffers: Vec<Buffer>,
    /// In a leaf, the length of its arrays. Elsewhere it is n, or that of the slices.
    pub length: Option<usize>,
    /// If it works on one of several chunks, how many there are: it then takes [`Index::Chunk`].
    pub chunks: Option<usize>,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Register(pub usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stmt {
    /// A comment for the reader.
    Note(String),
    /// Makes a scratch buffer available.
    Scratch(Buffer),
    Loop {
        index: Index,
        count: usize,
        body: Vec<Stmt>,
    },
    /// A loop that runs once for each whole `length` elements of `buffer`.
    EachChunk {
        index: Index,
        buffer: Buffer,
        length: usize,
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
        /// If the function takes shorter arrays, where those begin in the `buffers`.
        offset: Option<Affine>,
        chunk: Option<Affine>,
    },
    /// Loads consecutive elements, or broadcasts one if it `is_broadcast`. An element may be wider
    /// than a lane, so `limb` picks its lane-sized part, counting from the least significant.
    Load {
        register: Register,
        from: Address,
        limb: u32,
        is_broadcast: bool,
    },
    /// Sets every lane to `value` modulo 2^W.
    Constant {
        register: Register,
        value: i128,
    },
    /// Prefetches the cache line that a load from here will reach later. It changes no value.
    Prefetch(Address),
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
pub enum Relation {
    Equal,
    Less,
}

/// A variable that counts or locates, and so never depends on the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Index {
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
    /// The first element that it touches in the partner tile, or in the other operand.
    Across,
    /// The first element that it touches in an extended block.
    Window,
    /// Where the codelet's forward twiddles begin in their table.
    Row,
    InverseRow,
    CoarseRow,
}

/// A constant plus multiples of indices.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Affine {
    pub terms: Vec<(Index, isize)>,
    pub constant: usize,
}

impl Affine {
    pub fn constant(constant: usize) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub fn plus(mut self, index: Index, factor: usize) -> Self {
        self.terms.push((index, factor.cast_signed()));
        self
    }

    /// Subtracts `factor` times `index`. The result must never be negative.
    pub fn minus(mut self, index: Index, factor: usize) -> Self {
        self.terms.push((index, -factor.cast_signed()));
        self
    }

    /// As [`Self::plus`], for a loop counter below `count`. A counter that is always 0 is left out.
    pub fn plus_counter(self, index: Index, count: usize, factor: usize) -> Self {
        if count == 1 { self } else { self.plus(index, factor) }
    }

    pub fn times(mut self, factor: usize) -> Self {
        self.terms.iter_mut().for_each(|(_, coefficient)| *coefficient *= factor.cast_signed());
        self.constant *= factor;
        self
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    pub buffer: Buffer,
    pub element: Affine,
}

/// The precomputed words that stand for one factor in each lane.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Twiddle {
    Constant(Vec<i128>),
    /// Lane i of word k is the table's entry `at + k * stride + i % period`.
    Table {
        table: TableId,
        at: Affine,
        stride: usize,
        period: usize,
    },
    /// Word k is loaded from `k * stride` elements past `from`.
    Given {
        from: Address,
        stride: usize,
        is_broadcast: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableId(pub usize);

#[derive(Clone, Debug)]
pub struct Table {
    pub name: String,
    /// Each is one lane, read as signed.
    pub entries: Vec<i64>,
}
