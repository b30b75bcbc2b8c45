//! The back ends that a schedule can meet, as far as it can tell them apart.

use std::collections::BTreeMap;

use ntt_ir::schedule::primitives::{Leaves, Parameters, WIDE_ROW};
use ntt_spec::{Backend, Order, Variant};

use super::field::{Q, mul};
use crate::arith::narrowest_lane;
use crate::machine::Machine;
use crate::planner::scheduled::{wide_parameters, word_parameters};
use crate::planner::sizes::{Emphasis, Sizes, lengths};

/// One for each lane width, with a root of order 2^12.
const PRIMES: [u64; 3] = [12289, 998_244_353, 0xffff_ffff_0000_0001];

/// How a table holds a factor.
#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    Plain,
    /// With R = 2: any R but 1 shows a factor that is taken for a residue.
    Montgomery,
}

impl Form {
    pub(super) fn factor_for(self, value: u32) -> u32 {
        match self {
            Self::Plain => value,
            Self::Montgomery => mul(value, 2),
        }
    }

    pub(super) fn value_of(self, factor: u32) -> u32 {
        match self {
            Self::Plain => factor,
            Self::Montgomery => mul(factor, Q.div_ceil(2)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) parameters: Parameters,
    pub(super) row: usize,
    pub(super) form: Form,
}

/// The shapes of every family whose longer transforms end in leaves of `leaf_bits`, which is at most 8.
pub(super) fn with_short_leaves(leaf_bits: u32) -> Vec<Shape> {
    let lanes = [1, 8].into_iter().filter(|lanes| lanes * lanes <= 1 << leaf_bits);
    let mut shapes = of_words(leaf_bits, true);
    shapes.extend(lanes.map(|lanes| of_limbs(lanes, leaf_bits)));
    shapes
}

/// The shapes of one long length and of a long family, which have only single columns.
pub(super) fn with_long_leaves() -> Vec<Shape> {
    [of_words(12, false), of_words(12, true)].concat()
}

/// The shape of every machine, for a ring whose root has order 2^`order_bits`.
fn of_words(order_bits: u32, is_family: bool) -> Vec<Shape> {
    let mut distinct = BTreeMap::new();
    for (q, order) in
        PRIMES.into_iter().flat_map(|q| [(q, Order::Natural), (q, Order::BitReversed)])
    {
        let builder = crate::Spec::builder(q, 1 << order_bits, Variant::Cyclic);
        let spec = &builder.family(is_family).order(order).resolve().unwrap();
        for backend in Backend::PREFERRED {
            let widths = 0..=order_bits.min(Machine::MOST_LOG_LANES);
            let widest = widths
                .rev()
                .find_map(|log_lanes| Machine::new(backend, narrowest_lane(q), log_lanes));
            let Some(machine) = widest else { continue };
            let mut many = Sizes::new(spec, Emphasis::Speed);
            // Any keys may be dealt to it, so it gets the leaves of a negacyclic family too.
            many.leaves.negacyclic = many.leaves.cyclic & !(1 << order_bits);
            let one = Sizes::new(spec, Emphasis::Size);
            for sizes in [many, one].into_iter().filter(|sizes| sizes.leaf_bits == order_bits) {
                let parameters = word_parameters(spec, sizes, machine);
                let shape = Shape { parameters, row: sizes.row, form: Form::Plain };
                distinct.insert(format!("{shape:?}"), shape);
            }
        }
    }
    distinct.into_values().collect()
}

/// The shapes that `wide::Wide` has.
fn of_limbs(lanes: usize, leaf_bits: u32) -> Shape {
    let leaves = Leaves { cyclic: lengths(leaf_bits.min(1), leaf_bits), negacyclic: 0 };
    let parameters = wide_parameters(lanes, leaf_bits, Sizes { leaves, leaf_bits, row: WIDE_ROW });
    Shape { parameters, row: WIDE_ROW, form: Form::Montgomery }
}
