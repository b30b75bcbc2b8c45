//! Shoup's product by a known factor w, which needs only one high half.
//!
//! Store w' = wR/q − ε, and take t = xw'/R − δ. Then xw − tq = q(xε/R + δ) is small, so its low
//! half is all of it.

use super::range::{div_round, mul_shift};
use super::step::{Rule, Word};
use super::{Field, Range};
use crate::ir::Expr::{Const, Twiddle, Var};
use crate::ir::{Op, Routine, Sign};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shoup {
    /// |ε| ≤ 1/2 and 0 ≤ δ < 1. For odd q, |w| < q/2, so w' fits a signed lane.
    Signed,
    /// 0 ≤ ε < 1 and 0 ≤ δ < 1.
    Unsigned,
    /// 0 ≤ ε < 1 and 0 ≤ δ < 3.
    Rough,
}

impl Rule for Shoup {
    fn range(&self, field: &Field, inputs: &[Range]) -> Option<Range> {
        let (x, q) = (inputs[0], field.q);
        let sign = if *self == Self::Signed { Sign::Signed } else { Sign::Unsigned };
        if !field.lane(sign).contains(x) || (sign == Sign::Signed && q % 2 == 0) {
            return None;
        }
        let drift = mul_shift(x.magnitude(), q, field.bits);
        Some(match self {
            Self::Signed => Range::new(-drift / 2, q + drift / 2),
            Self::Unsigned => Range::new(0, q + drift),
            Self::Rough => Range::new(0, 3 * q + drift),
        })
    }

    fn routine(&self, field: &Field) -> Routine {
        let (name, high) = match self {
            Self::Signed => ("shoup_signed", Op::MulHigh(Sign::Signed)),
            Self::Unsigned => ("shoup_unsigned", Op::MulHigh(Sign::Unsigned)),
            Self::Rough => ("shoup_rough", Op::MulHighRough),
        };
        Routine::new(name, "x * w modulo q. The twiddle is w, and w * 2^W / q.", &["x"])
            .with_twiddle(2)
            .bind("t", high.of([Var("x"), Twiddle(1)]))
            .output(Op::MulLowDifference.of([Var("x"), Twiddle(0), Var("t"), Const(field.q)]))
    }

    fn twiddle(&self, field: &Field, factor: u64) -> Vec<i128> {
        if *self == Self::Signed {
            let w = field.modulus().centre(factor);
            vec![w, div_round(w << field.bits, field.q)]
        } else {
            vec![factor.into(), (i128::from(factor) << field.bits) / field.q]
        }
    }

    /// With r the residue of wR, w' is (wR − r)/q exactly, which is −r/q modulo R.
    fn recipe(&self, field: &Field) -> Option<Vec<Word>> {
        let sign = if *self == Self::Signed { Sign::Signed } else { Sign::Unsigned };
        let (shift, factor) = match field.q % 2 {
            1 => (field.bits, -field.q_inverse),
            // The even prime divides R.
            _ => (0, (1 << field.bits) / field.q),
        };
        let quotient = Op::MulLow.of([Var("x"), Const(factor)]);
        Some(vec![Word::new(field, 0, sign, Var("x")), Word::new(field, shift, sign, quotient)])
    }
}
