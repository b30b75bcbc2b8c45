//! Barrett reduction, which brings one lane close to [0, q) without a division.
//!
//! It estimates the quotient t of x by q, from a product with a precomputed reciprocal of q or from
//! a shift alone, and returns x − tq. Any t keeps the residue, and a better t narrows the range.
//!
//! Reference: Becker et al., *Neon NTT: Faster Dilithium, Kyber, and Saber on Cortex-A72 and Apple
//! M1* (2021), <https://eprint.iacr.org/2021/986>.

use ntt_ir::Expr::{Const, Var};
use ntt_ir::{Op, Routine, Sign};

use super::range::{div_ceil, div_round};
use super::step::Rule;
use super::{Field, Range};

/// The estimate is t = ⌊(x·`factor` + b) / 2^S⌋, where `factor` is close to 2^S/q.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Barrett {
    factor: i128,
    estimate: Estimate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Estimate {
    /// The high half of the product, shifted right by k bits. Then S = W + k and b = 0.
    Floor(Sign, u32),
    /// The rounded high half, which centres the result. Then S = W − 1 and b = 2^(S − 1).
    Nearest,
}

impl Barrett {
    pub(super) fn all(field: &Field) -> Vec<Self> {
        let (q, bits) = (field.q, field.bits);
        let nearest = Self { factor: div_round(1 << (bits - 1), q), estimate: Estimate::Nearest };
        let floor = |sign, shift, factor| Self { factor, estimate: Estimate::Floor(sign, shift) };
        // The longest factor that fits, rounded up, gives the true quotient for most unsigned x.
        let shift = (q - 1).ilog2();
        vec![
            nearest,
            floor(Sign::Signed, 0, div_round(1 << bits, q)),
            floor(Sign::Unsigned, 0, (1 << bits) / q),
            floor(Sign::Unsigned, shift, div_ceil(1 << (bits + shift), q)),
        ]
    }

    /// The rounded high half as a shift, if q is so near a power of two that the factor is one.
    fn as_shift(self, field: &Field) -> Option<Op> {
        let log = self.factor.checked_ilog2().filter(|&log| self.factor == 1 << log)?;
        let count = (field.bits - 1).checked_sub(log).filter(|&count| count > 0)?;
        Some(Op::ShiftRightRounded(count)).filter(|&op| field.machine.op_cost(op).is_some())
    }
}

impl Rule for Barrett {
    /// Let d = 2^S − q·factor, and let the floor drop ρ/2^S, with 0 ≤ ρ < 2^S.
    /// Then x − tq = (xd + q(ρ − b)) / 2^S.
    fn range(&self, field: &Field, inputs: &[Range]) -> Option<Range> {
        let (x, q) = (inputs[0], field.q);
        let (sign, scale, bias) = match self.estimate {
            Estimate::Floor(sign, shift) => (sign, 1 << (field.bits + shift), 0),
            Estimate::Nearest => (Sign::Signed, 1 << (field.bits - 1), 1 << (field.bits - 2)),
        };
        if !field.lane(sign).contains(x.hull(Range::new(0, self.factor))) {
            return None;
        }
        let excess = scale - q * self.factor;
        let drift = Range::between(x.low * excess, x.high * excess).shifted(-q * bias);
        Some(Range::new(div_ceil(drift.low, scale), q + (drift.high - q).div_euclid(scale)))
    }

    fn routine(&self, field: &Field) -> Routine {
        let operands = [Var("x"), Const(self.factor)];
        let (name, quotient) = match self.estimate {
            Estimate::Nearest => match self.as_shift(field) {
                Some(shift) => ("centred", shift.of([Var("x")])),
                None => ("centred", Op::MulHighRounded.of(operands)),
            },
            Estimate::Floor(sign, 0) => (sign.name(), Op::MulHigh(sign).of(operands)),
            Estimate::Floor(sign, shift) => {
                ("precise", Op::ShiftRight(sign, shift).of([Op::MulHigh(sign).of(operands)]))
            }
        };
        Routine::new(format!("barrett_{name}"), "x - t * q, for an estimate t of x / q.", &["x"])
            .bind("t", quotient)
            .output(Var("x") - Op::MulLow.of([Var("t"), Const(field.q)]))
    }
}

/// Uses x >> `shift` as the quotient of x by m, the multiple of q nearest to 2^`shift`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ShiftBarrett {
    sign: Sign,
    shift: u32,
}

impl ShiftBarrett {
    pub(super) fn all(field: &Field) -> Vec<Self> {
        let nearest = (field.q + field.q / 2).ilog2();
        let shifts = (nearest..field.bits).take(2);
        shifts.flat_map(|shift| Sign::BOTH.map(|sign| Self { sign, shift })).collect()
    }

    fn multiple(self, field: &Field) -> i128 {
        div_round(1 << self.shift, field.q) * field.q
    }
}

impl Rule for ShiftBarrett {
    /// x − tm = t(2^shift − m) + (x mod 2^shift).
    fn range(&self, field: &Field, inputs: &[Range]) -> Option<Range> {
        let (x, excess) = (inputs[0], (1 << self.shift) - self.multiple(field));
        let drift = Range::between((x.low >> self.shift) * excess, (x.high >> self.shift) * excess);
        field.lane(self.sign).contains(x).then(|| drift + Range::below(1 << self.shift))
    }

    fn routine(&self, field: &Field) -> Routine {
        let name = format!("trim_{}_{}", self.sign.name(), self.shift);
        let doc = format!("x - t * m, where m is the multiple of q nearest to 2^{}.", self.shift);
        Routine::new(name, doc, &["x"])
            .bind("t", Op::ShiftRight(self.sign, self.shift).of([Var("x")]))
            .output(Var("x") - Op::MulLow.of([Var("t"), Const(self.multiple(field))]))
    }
}
