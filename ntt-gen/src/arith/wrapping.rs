//! The method for q = 2^k. As q divides 2^W, overflow keeps the residue, and a mask reduces it.

use std::collections::BTreeMap;

use ntt_ir::Expr::{Const, Twiddle, Var};
use ntt_ir::{Op, Routine, Sign};

use super::step::Rule;
use super::{Field, Method, Range};
use crate::machine::Machine;

/// The method for q = 2^`bits`, where `bits` is at most the width of a lane.
pub(crate) fn method(bits: u32, machine: Machine) -> Method {
    let field = Field::new(1 << bits, machine);
    assert!(bits <= field.bits, "2^{bits} does not divide the lanes' modulus");
    Method {
        name: "wrapping integers",
        field,
        sum: Wrapping::Sum.into(),
        difference: Wrapping::Difference.into(),
        twiddle_products: vec![Wrapping::Twiddle.into()],
        shifts: BTreeMap::new(),
        closing_butterflies: Vec::new(),
        products: vec![Wrapping::Product.into()],
        product_divisor: 1,
        domains: vec![field.lane(Sign::Unsigned)],
        reductions: |_, _| vec![Wrapping::Mask.into()],
        conversion: None,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Wrapping {
    Sum,
    Difference,
    Twiddle,
    Product,
    Mask,
}

impl Rule for Wrapping {
    fn range(&self, field: &Field, _: &[Range]) -> Option<Range> {
        Some(if *self == Self::Mask { field.residues() } else { field.lane(Sign::Unsigned) })
    }

    fn routine(&self, field: &Field) -> Routine {
        let (x, y) = (Var("x"), Var("y"));
        match self {
            Self::Sum => Routine::new("add_wrapping", "x + y.", &["x", "y"]).output(x + y),
            Self::Difference => Routine::new("sub_wrapping", "x - y.", &["x", "y"]).output(x - y),
            Self::Twiddle => Routine::new("times", "x * w.", &["x"])
                .with_twiddle(1)
                .output(Op::MulLow.of([x, Twiddle(0)])),
            Self::Product => {
                Routine::new("product", "x * y.", &["x", "y"]).output(Op::MulLow.of([x, y]))
            }
            Self::Mask => Routine::new("mask", "x modulo q.", &["x"])
                .output(Op::And.of([x, Const(field.q - 1)])),
        }
    }

    fn twiddle(&self, _: &Field, factor: u64) -> Vec<i128> {
        vec![factor.into()]
    }
}
