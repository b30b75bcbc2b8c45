//! A method is a set of steps that work together, such as lazy Montgomery or double precision.

use std::collections::BTreeMap;

use ntt_ir::Sign;

use super::plain::Offset;
use super::{Field, Range, Step};
use crate::machine::Cost;

pub(crate) struct Method {
    /// The name that the header of a generated file shows.
    pub(crate) name: &'static str,
    pub(crate) field: Field,
    pub(crate) sum: Step,
    pub(crate) difference: Step,
    /// The ways to multiply by a known factor.
    pub(crate) twiddle_products: Vec<Step>,
    /// The factors that have a cheaper step than a general product, as powers of two do modulo
    /// Goldilocks. If there are any, they include every root of unity that one radix pass can need.
    pub(crate) shifts: BTreeMap<u64, Step>,
    /// Steps that do an entire forward butterfly and leave both results in [0, q).
    pub(crate) closing_butterflies: Vec<Step>,
    /// The ways to multiply two lanes. Each gives their product divided by `product_divisor`.
    pub(crate) products: Vec<Step>,
    pub(crate) product_divisor: u64,
    /// The ranges of input that the products accept.
    pub(crate) domains: Vec<Range>,
    /// Lists the steps that keep the residue and might suit a lane in the given range.
    pub(crate) reductions: fn(&Self, Range) -> Vec<Step>,
    pub(crate) conversion: Option<Conversion>,
}

/// The conversions of a method whose lanes are not two's complement integers.
pub(crate) struct Conversion {
    /// The integers that a lane holds exactly.
    pub(crate) exact: Range,
    /// The steps that convert an element to the method's representation.
    pub(crate) entries: Vec<Step>,
    /// The step that converts back, to an integer in [0, q).
    pub(crate) exit: Step,
}

impl Method {
    /// Whether a lane can represent every value in `range`. For integers, adding some multiple of q
    /// must move the whole range into the signed or the unsigned range of a lane.
    pub(crate) fn holds(&self, range: Range) -> bool {
        if let Some(conversion) = &self.conversion {
            return conversion.exact.contains(range);
        }
        Sign::BOTH.into_iter().any(|sign| {
            let lane = self.field.lane(sign);
            (range.low - lane.low).rem_euclid(self.field.q) + range.width() <= lane.width()
        })
    }

    /// The step that moves integers in `x` into `goal` by a multiple of q, if one does.
    pub(crate) fn offset_into(&self, x: Range, goal: Range) -> Option<Step> {
        Offset::into_domain(&self.field, x, goal).map(Step::from)
    }

    /// Whether it is worth trying only for pointwise products, as another has the same butterflies.
    pub(crate) fn is_for_pointwise_products(&self) -> bool {
        matches!(self.products[..], [Step::BarrettProduct(_), ..])
    }

    /// The cost of a butterfly that needs no reduction; `None` if the machine cannot do one.
    pub(crate) fn butterfly_cost(&self) -> Option<Cost> {
        let cost = |step: &Step| self.field.machine.cost(&step.rule().routine(&self.field));
        let is_sound = |step: &&Step| step.rule().range(&self.field, &[Range::ZERO]).is_some();
        let product = self.twiddle_products.iter().filter(is_sound).filter_map(cost).min()?;
        Some(product + cost(&self.sum)? + cost(&self.difference)?)
    }
}
