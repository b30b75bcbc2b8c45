//! The operations on lanes. With W the lane width, every result wraps modulo 2^W.

use super::Sign;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Op {
    Add,
    Sub,
    HalfDifference,
    And,
    MulLow,
    MulLowDifference,
    MulHigh(Sign),
    MulHighRough,
    /// Some machines wrap where both operands are −2^(W−1), and some saturate, so no program may
    /// let that happen.
    MulHighRounded,
    MulHalves,
    MulHalfByOnes,
    ShiftLeft(u32),
    ShiftRight(Sign, u32),
    /// The count is not 0.
    ShiftRightRounded(u32),
    Min,
    AddIfNegative,
    AddIfBelow,
    AddMulLow52,
    AddMulHigh52,
    /// Reads the lanes as double-precision floats, and rounds once, to nearest.
    Float(FloatOp),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FloatOp {
    Add,
    Sub,
    Mul,
    MulAdd,
    SubProduct,
}

impl Op {
    pub fn name(self) -> String {
        let (stem, ..) = self.describe();
        match self {
            Self::MulHigh(sign) => format!("{stem}_{}", sign.name()),
            Self::ShiftRight(sign, count) => format!("{stem}_{}_{count}", sign.name()),
            Self::ShiftLeft(count) | Self::ShiftRightRounded(count) => format!("{stem}_{count}"),
            _ => stem.to_owned(),
        }
    }

    pub fn arity(self) -> usize {
        self.describe().1
    }

    /// Describes the operation, with its operands named a, b, c and d.
    pub fn meaning(self) -> &'static str {
        self.describe().2
    }

    /// The stem of the name, the arity and the meaning.
    fn describe(self) -> (&'static str, usize, &'static str) {
        match self {
            Self::Add => ("add", 2, "a + b."),
            Self::Sub => ("sub", 2, "a - b."),
            Self::HalfDifference => {
                ("half_difference", 2, "The signed (a - b) / 2, rounded down. It cannot overflow.")
            }
            Self::And => ("and", 2, "The bits set in both a and b."),
            Self::MulLow => ("mul_low", 2, "The low half of a * b."),
            Self::MulLowDifference => ("mul_low_difference", 4, "The low half of a * b - c * d."),
            Self::MulHigh(_) => ("mul_high", 2, "The high half of a * b."),
            Self::MulHighRough => (
                "mul_high_rough",
                2,
                "The high half of the unsigned a * b without its carries: at most 2 short.",
            ),
            Self::MulHighRounded => (
                "mul_high_rounded",
                2,
                "The high half of the signed 2 * a * b, rounded to nearest.",
            ),
            Self::MulHalves => {
                ("mul_halves", 2, "The product of the unsigned low halves of a and b.")
            }
            Self::MulHalfByOnes => {
                ("mul_half_by_ones", 1, "The unsigned low half of a, times 2^(W/2) - 1.")
            }
            Self::ShiftLeft(_) => ("shift_left", 1, "a, shifted left."),
            Self::ShiftRight(..) => ("shift_right", 1, "a, shifted right."),
            Self::ShiftRightRounded(_) => {
                ("shift_right_rounded", 1, "The signed a, shifted right and rounded to nearest.")
            }
            Self::Min => ("min", 2, "The lesser of the unsigned a and b."),
            Self::AddIfNegative => {
                ("add_if_negative", 2, "a + b where a is negative, and a elsewhere.")
            }
            Self::AddIfBelow => {
                ("add_if_below", 4, "a + b where the unsigned c is below d, and a elsewhere.")
            }
            Self::AddMulLow52 => {
                ("add_mul_low_52", 3, "a + the low 52 bits of b * c, each cut to 52 bits.")
            }
            Self::AddMulHigh52 => {
                ("add_mul_high_52", 3, "a + the high 52 bits of b * c, each cut to 52 bits.")
            }
            Self::Float(FloatOp::Add) => ("float_add", 2, "a + b, as floats."),
            Self::Float(FloatOp::Sub) => ("float_sub", 2, "a - b, as floats."),
            Self::Float(FloatOp::Mul) => ("float_mul", 2, "a * b, as floats."),
            Self::Float(FloatOp::MulAdd) => ("float_mul_add", 3, "a * b + c, rounded once."),
            Self::Float(FloatOp::SubProduct) => {
                ("float_sub_product", 3, "c - a * b, rounded once.")
            }
        }
    }
}
