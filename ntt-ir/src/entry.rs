//! The functions of a program that are called from outside it.

use ntt_spec::Function;

use super::Buffer;
use super::schedule::primitives::{Leaf, Wrap};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// A public function, on arrays of length n.
    Operation(Operation),
    /// One direction of a schedule's leaf, on an array of the leaf's length.
    Leaf(Operation, Leaf),
    /// A single pass, on slices.
    Primitive(Primitive),
}

impl Entry {
    pub fn name(self) -> String {
        match self {
            Self::Operation(operation) => operation.name().to_owned(),
            Self::Leaf(operation, Leaf { bits, wrap }) => {
                let ring = if wrap == Wrap::Negacyclic { "negacyclic" } else { "cyclic" };
                format!("{}_{ring}_{}", operation.name(), 1u64 << bits)
            }
            Self::Primitive(primitive) => primitive.name(),
        }
    }

    /// What it computes, unless it is a single pass.
    pub fn operation(self) -> Option<Operation> {
        match self {
            Self::Operation(operation) | Self::Leaf(operation, _) => Some(operation),
            Self::Primitive(_) => None,
        }
    }
}

/// A public function of the kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Forward,
    Inverse,
    PointwiseMul,
    PointwiseMulAdd,
    Multiply,
}

impl Operation {
    pub const ALL: [Self; 5] =
        [Self::Forward, Self::Inverse, Self::PointwiseMul, Self::PointwiseMulAdd, Self::Multiply];

    /// The operations that `multiply` calls if it has no program of its own.
    pub const IN_MULTIPLY: [Self; 3] = [Self::Forward, Self::Inverse, Self::PointwiseMul];

    /// The operation for `function`, or `None` for a ring function or one on matrices.
    pub fn of(function: Function) -> Option<Self> {
        Self::ALL.into_iter().find(|operation| operation.name() == function.name())
    }

    pub fn is_transform(self) -> bool {
        matches!(self, Self::Forward | Self::Inverse)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Forward => "forward",
            Self::Inverse => "inverse",
            Self::PointwiseMul => "pointwise_mul",
            Self::PointwiseMulAdd => "pointwise_mul_add",
            Self::Multiply => "multiply",
        }
    }

    pub fn buffers(self) -> &'static [Buffer] {
        match self {
            Self::Forward | Self::Inverse => &[Buffer::A],
            Self::PointwiseMul => &[Buffer::A, Buffer::B],
            Self::PointwiseMulAdd => &[Buffer::Sum, Buffer::A, Buffer::B],
            Self::Multiply => &[Buffer::Out, Buffer::A, Buffer::B],
        }
    }
}

/// A single pass that a driver calls: see [`crate::schedule::primitives::Primitives`]. The number
/// in a forward or an inverse pass is the log of its radix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Reduce,
    Multiply,
    MultiplyAdd,
    Prepare,
    /// A forward pass whose twiddles are all 1.
    PlainForwardPass(u32),
    ForwardPass(u32),
    InversePass(u32),
    Twist,
    Gather,
    Scatter,
    /// Garner's step from a residue modulo one auxiliary prime to that prime's digit.
    Digit,
    /// The weighted sum of those digits modulo q.
    Combine,
    /// The pass with this number of a mixed-radix transform.
    MixedForward(usize),
    /// The inverse of the mixed-radix pass with this number.
    MixedInverse(usize),
    /// a = a + b.
    Add,
    /// a = a − b.
    Subtract,
    /// The sum of this many element-wise products.
    Dot(usize),
    /// Adds such a sum to one that is reduced.
    DotAdd(usize),
    /// Turns up to a row of factors into the words that `MultiplyPrepared` takes.
    PrepareFactors,
    /// Multiplies each element by the factor that its words were prepared from.
    MultiplyPrepared,
}

impl Primitive {
    pub fn name(self) -> String {
        match self {
            Self::Reduce => "reduce".to_owned(),
            Self::Multiply => "multiply".to_owned(),
            Self::MultiplyAdd => "multiply_add".to_owned(),
            Self::Prepare => "prepare".to_owned(),
            Self::PlainForwardPass(bits) => format!("plain_forward_pass_{}", 1 << bits),
            Self::ForwardPass(bits) => format!("forward_pass_{}", 1 << bits),
            Self::InversePass(bits) => format!("inverse_pass_{}", 1 << bits),
            Self::Twist => "twist".to_owned(),
            Self::Gather => "gather".to_owned(),
            Self::Scatter => "scatter".to_owned(),
            Self::Digit => "digit".to_owned(),
            Self::Combine => "combine".to_owned(),
            Self::MixedForward(number) => format!("mixed_forward_{number}"),
            Self::MixedInverse(number) => format!("mixed_inverse_{number}"),
            Self::Add => "add_elements".to_owned(),
            Self::Subtract => "subtract_elements".to_owned(),
            Self::Dot(terms) => format!("dot_{terms}"),
            Self::DotAdd(terms) => format!("dot_add_{terms}"),
            Self::PrepareFactors => "prepare_factors".to_owned(),
            Self::MultiplyPrepared => "multiply_prepared".to_owned(),
        }
    }
}
