//! The functions of a program that are called from outside it.

use super::Buffer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    /// On arrays of length n.
    Operation(Operation),
    /// On slices.
    Primitive(Primitive),
}

impl Entry {
    pub(crate) fn name(self) -> String {
        match self {
            Self::Operation(operation) => operation.name().to_owned(),
            Self::Primitive(primitive) => primitive.name(),
        }
    }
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

/// A step of a schedule: see `schedule::Primitives`. The number of a split or a merge is the log of
/// its radix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Reduce,
    Multiply,
    MultiplyAdd,
    Prepare,
    /// A split whose twiddles are all 1.
    FirstSplit(u32),
    Split(u32),
    Merge(u32),
    Twist,
    Gather,
    Scatter,
    /// From a residue modulo one prime to its digit in the mixed radix of several.
    Digit,
    /// From such digits to a residue modulo q.
    Combine,
    /// The pass with this number of a mixed-radix transform.
    Join(usize),
    /// Undoes it.
    Part(usize),
}

impl Primitive {
    pub(crate) fn name(self) -> String {
        match self {
            Self::Reduce => "reduce".to_owned(),
            Self::Multiply => "multiply".to_owned(),
            Self::MultiplyAdd => "multiply_add".to_owned(),
            Self::Prepare => "prepare".to_owned(),
            Self::FirstSplit(bits) => format!("first_split_{}", 1 << bits),
            Self::Split(bits) => format!("split_{}", 1 << bits),
            Self::Merge(bits) => format!("merge_{}", 1 << bits),
            Self::Twist => "twist".to_owned(),
            Self::Gather => "gather".to_owned(),
            Self::Scatter => "scatter".to_owned(),
            Self::Digit => "digit".to_owned(),
            Self::Combine => "combine".to_owned(),
            Self::Join(number) => format!("join_{number}"),
            Self::Part(number) => format!("part_{number}"),
        }
    }
}
