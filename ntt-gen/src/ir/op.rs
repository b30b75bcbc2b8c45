//! The operations on lanes. With W the lane width, every result wraps modulo 2^W.

use super::Sign;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Op {
    Add,
    Sub,
    MulLow,
    MulLowDifference,
    MulHigh(Sign),
    MulHighRough,
    MulHighRounded,
    ShiftRight(Sign, u32),
    Min,
    AddIfNegative,
    AddIfBelow,
}

impl Op {
    pub(crate) fn name(self) -> String {
        match self {
            Self::Add => "add".into(),
            Self::Sub => "sub".into(),
            Self::MulLow => "mul_low".into(),
            Self::MulLowDifference => "mul_low_difference".into(),
            Self::MulHigh(sign) => format!("mul_high_{}", sign.name()),
            Self::MulHighRough => "mul_high_rough".into(),
            Self::MulHighRounded => "mul_high_rounded".into(),
            Self::ShiftRight(sign, count) => format!("shift_right_{}_{count}", sign.name()),
            Self::Min => "min".into(),
            Self::AddIfNegative => "add_if_negative".into(),
            Self::AddIfBelow => "add_if_below".into(),
        }
    }

    /// The meaning, over operands named a, b, c and d.
    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Add => "a + b.",
            Self::Sub => "a - b.",
            Self::MulLow => "The low half of a * b.",
            Self::MulLowDifference => "The low half of a * b - c * d.",
            Self::MulHigh(_) => "The high half of a * b.",
            Self::MulHighRough => {
                "The high half of the unsigned a * b without its carries: at most 2 short."
            }
            Self::MulHighRounded => "The high half of the signed 2 * a * b, rounded to nearest.",
            Self::ShiftRight(..) => "a, shifted right.",
            Self::Min => "The lesser of the unsigned a and b.",
            Self::AddIfNegative => "a + b where a is negative, and a elsewhere.",
            Self::AddIfBelow => "a + b where the unsigned c is below d, and a elsewhere.",
        }
    }

    pub(crate) fn arity(self) -> usize {
        match self {
            Self::ShiftRight(..) => 1,
            Self::MulLowDifference | Self::AddIfBelow => 4,
            _ => 2,
        }
    }
}
