//! The meaning of each integer operation of the IR, in terms of polynomials and splits.

use ntt_ir::{Op, Sign};

use super::{Interval, Poly, Prover, Ratio, Unknown};
use crate::refusal::{Checked, ensure, refuse};

/// What a lane holds.
#[derive(Clone)]
pub(crate) enum Bits {
    /// This integer, modulo 2^W. Its atoms and its coefficients are integers.
    Integer(Poly),
    /// The float with exactly this value.
    Float(Poly),
}

impl Prover<'_> {
    /// The result of `op` in a lane of `width` bits.
    pub(crate) fn apply(&mut self, op: Op, width: u32, operands: &[Bits]) -> Checked<Bits> {
        ensure!(operands.len() == op.arity(), "{op:?} has {} operands", operands.len());
        if let Op::Float(float_op) = op {
            ensure!(width == 64, "a float needs 64 bits");
            return self.apply_float(float_op, operands).map(Bits::Float);
        }
        let operands =
            operands.iter().map(|operand| self.integer(operand)).collect::<Checked<Vec<_>>>()?;
        self.apply_integer(op, width, &operands).map(Bits::Integer)
    }

    fn apply_integer(&mut self, op: Op, width: u32, x: &[Poly]) -> Checked<Poly> {
        Ok(match op {
            Op::Add => x[0].clone() + &x[1],
            Op::Sub => x[0].clone() - &x[1],
            Op::HalfDifference => {
                let [a, b] = [0, 1].map(|i| self.read(&x[i], Sign::Signed, width));
                self.split(&(a - &b), 1).high
            }
            Op::And => {
                let mask = self.read(&x[1], Sign::Unsigned, width).as_constant();
                let Some(end) = mask
                    .map(|mask| mask.floor() + 1u32)
                    .filter(|end| end.magnitude().count_ones() == 1)
                else {
                    refuse!("a mask is not one of low bits");
                };
                self.split(&x[0], end.bits() as u32 - 1).low
            }
            Op::MulLow => &x[0] * &x[1],
            Op::MulLowDifference => &x[0] * &x[1] - &(&x[2] * &x[3]),
            Op::MulHigh(sign) => {
                let product = self.product(x, sign, width);
                self.split(&product, width).high
            }
            Op::MulHighRough => {
                let product = self.product(x, Sign::Unsigned, width);
                self.rough_high(&product, width)
            }
            Op::MulHighRounded => {
                let product = self.product(x, Sign::Signed, width);
                let fits = self.quick_bound(&product).high < Ratio::power_of_two(2 * width - 2);
                ensure!(fits, "a rounded product may saturate");
                self.split(&(product + &Ratio::power_of_two(width - 2).into()), width - 1).high
            }
            Op::MulHalves => self.product(x, Sign::Unsigned, width / 2),
            Op::MulHalfByOnes => {
                self.split(&x[0], width / 2).low.scaled(&Interval::unsigned(width / 2).high)
            }
            Op::ShiftLeft(count) | Op::ShiftRight(_, count) if count >= width => {
                refuse!("a shift by {count} leaves the lane")
            }
            Op::ShiftLeft(count) => self.split(&x[0].shifted(count), width).low,
            Op::ShiftRight(sign, count) => {
                let value = self.read(&x[0], sign, width);
                self.split(&value, count).high
            }
            Op::ShiftRightRounded(count) => {
                ensure!((1..width).contains(&count), "{op:?} is no shift of a lane");
                let value = self.read(&x[0], Sign::Signed, width);
                self.split(&(value + &Ratio::power_of_two(count - 1).into()), count).high
            }
            Op::Min => {
                let [a, b] = [0, 1].map(|i| self.read_by_cases(&x[i], Sign::Unsigned, width));
                let least = if self.is_negative(&(a.clone() - &b)) { a } else { b };
                self.name(least)
            }
            Op::AddIfNegative => {
                let a = self.read_by_cases(&x[0], Sign::Signed, width);
                self.add_if_negative(x, &a)
            }
            Op::AddIfBelow => {
                let [c, d] = [2, 3].map(|i| self.read_by_cases(&x[i], Sign::Unsigned, width));
                self.add_if_negative(x, &(c - &d))
            }
            Op::AddMulLow52 | Op::AddMulHigh52 => {
                ensure!(width == 64, "{op:?} needs 64 bits");
                let product = self.product(&x[1..], Sign::Unsigned, 52);
                let parts = self.split(&product, 52);
                x[0].clone() + if op == Op::AddMulLow52 { &parts.low } else { &parts.high }
            }
            Op::Float(_) => unreachable!("floats have their own meaning"),
        })
    }

    /// The integer that the low `bits` of `value` are read as.
    pub(crate) fn read(&mut self, value: &Poly, sign: Sign, bits: u32) -> Poly {
        let least = least(sign, bits);
        self.split(&(value.clone() - &least), bits).low + &least
    }

    /// Like [`Self::read`], but if the value may or may not wrap around once, makes a case of each.
    fn read_by_cases(&mut self, value: &Poly, sign: Sign, bits: u32) -> Poly {
        let (above, down) = (value.clone() - &least(sign, bits), -i64::from(bits));
        let range = self.quick_bound(&above);
        let wraps = range.high.shifted(down).floor();
        if wraps == range.low.shifted(down).floor() + 1 {
            self.is_negative(&(above - &Poly::of(wraps << bits)));
        }
        self.read(value, sign, bits)
    }

    fn product(&mut self, x: &[Poly], sign: Sign, bits: u32) -> Poly {
        &self.read(&x[0], sign, bits) * &self.read(&x[1], sign, bits)
    }

    fn add_if_negative(&mut self, x: &[Poly], condition: &Poly) -> Poly {
        let result = if self.is_negative(condition) { x[0].clone() + &x[1] } else { x[0].clone() };
        self.name(result)
    }

    /// The approximate high half omits the product of the low halves, and the low half of each
    /// cross term. Each of those three is less than 2^W.
    fn rough_high(&mut self, product: &Poly, width: u32) -> Poly {
        let down = -i64::from(width);
        let rest = self.input(Interval::of(0, (3u128 << width) - 1));
        let range = Interval::of(0, self.quick_bound(product).high.shifted(down).floor());
        let in_lows = Some((product.clone() - &rest.into()).shifted(down));
        self.add(Unknown { range, in_lows, ..Unknown::default() }).into()
    }
}

fn least(sign: Sign, bits: u32) -> Poly {
    Poly::of(if sign == Sign::Signed { -1i128 << (bits - 1) } else { 0 })
}
