//! The back ends that a schedule can meet, as far as it can tell them apart.

use std::collections::BTreeMap;
use std::fmt;

use super::field::{Q, mul};
use crate::arith::narrowest_lane;
use crate::kernel::{Strategy, traits};
use crate::machine::Machine;
use crate::schedule::primitives::{MOST_PIECES, Traits, WIDE_ROW};
use crate::{Backend, Order, Spec, Variant};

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

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) traits: Traits,
    pub(super) row: usize,
    pub(super) form: Form,
}

impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { traits, row, form } = *self;
        let Traits { lanes, radix_bits, leaf_bits, leaf_scales, narrow, tile, is_lazy } = traits;
        write!(
            f,
            "lanes {lanes}, radix_bits {radix_bits}, leaf_bits {leaf_bits}, leaf_scales {leaf_scales}, \
             narrow {narrow}, tile {tile}, is_lazy {is_lazy}, row {row}, {form:?}"
        )
    }
}

/// Those of every family, whose leaves have `leaf_bits` and are at most 2^8 long.
pub(super) fn with_short_leaves(leaf_bits: u32) -> Vec<Shape> {
    let lanes = [1, 8].into_iter().filter(|lanes| lanes * lanes <= 1 << leaf_bits);
    let mut shapes = of_words(leaf_bits, true);
    shapes.extend(lanes.map(|lanes| of_limbs(lanes, leaf_bits)));
    shapes
}

/// Those of one long length, which has only whole columns and complete transforms.
pub(super) fn with_long_leaves() -> Vec<Shape> {
    of_words(12, false)
}

/// Every machine's, for a ring whose root has order 2^`order_bits`.
fn of_words(order_bits: u32, is_family: bool) -> Vec<Shape> {
    let mut distinct = BTreeMap::new();
    for (q, order) in
        PRIMES.into_iter().flat_map(|q| [(q, Order::Natural), (q, Order::BitReversed)])
    {
        let builder = Spec::builder(q, 1 << order_bits, Variant::Cyclic);
        let spec = &builder.family(is_family).order(order).build().unwrap();
        for backend in Backend::PREFERRED {
            let widths = 0..=order_bits.min(Machine::MOST_LOG_LANES);
            let widest = widths.rev().find_map(|own| Machine::new(backend, narrowest_lane(q), own));
            let (row, form) = (Strategy(spec).row(), Form::Plain);
            let shape = widest.map(|machine| Shape { traits: traits(spec, machine), row, form });
            distinct.extend(shape.map(|own| (format!("{own:?}"), own)));
        }
    }
    distinct.into_values().collect()
}

/// As `wide::Wide` has them.
fn of_limbs(lanes: usize, leaf_bits: u32) -> Shape {
    let radix_bits = leaf_bits.min(MOST_PIECES.ilog2());
    let traits = Traits {
        lanes,
        radix_bits,
        leaf_bits,
        leaf_scales: false,
        narrow: lanes,
        tile: 1,
        is_lazy: false,
    };
    Shape { traits, row: WIDE_ROW, form: Form::Montgomery }
}
