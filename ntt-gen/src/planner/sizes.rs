//! Which leaves a schedule has, and how long the rows of its tables are.

use ntt_ir::schedule::primitives::{COLUMN, Leaves};
use ntt_spec::{Spec, Variant};

use super::{Strategy, grain};

/// The log of the length of the leaves in which a long single column ends. One fits a first-level
/// cache, and is long enough that few twiddles are computed at run time.
const LONG_LEAF_BITS: u32 = 12;
/// The log of the length of a family's shortest leaf. A shorter transform is padded to it.
const SHORTEST_LEAF_BITS: u32 = 5;
/// A family's leaves have tables for a cyclic transform of this many bytes of lanes.
const TABLED_BYTES: usize = 32 << 10;
/// The log of the shortest row of twiddles. A row needs one for each leg of a radix pass.
pub(super) const LEAST_ROW_BITS: u32 = 4;

/// What a family spends code and tables on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Emphasis {
    /// Each short length has a leaf of its own.
    Speed,
    /// One leaf serves all the lengths.
    Size,
}

impl Emphasis {
    /// The length to which a long family pads any shorter transform.
    pub(super) fn shortest_leaf(self) -> usize {
        if self == Self::Speed { 1 << SHORTEST_LEAF_BITS } else { COLUMN }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    pub(crate) leaves: Leaves,
    /// The log of the length of the cyclic leaf in which a longer transform ends.
    pub(crate) leaf_bits: u32,
    /// The length of a row of the tables. It is at least a vector, and at least the square root of
    /// that leaf's length.
    pub(crate) row: usize,
}

impl Sizes {
    pub(crate) fn new(spec: &Spec, emphasis: Emphasis) -> Self {
        let (order_bits, lane_bytes) = (Strategy(spec).order_bits(), Strategy(spec).lane_bytes());
        let has_many = spec.is_family && emphasis == Emphasis::Speed;
        let copies_long_columns = spec.columns || spec.points < spec.n || lane_bytes.is_none();
        let is_short = copies_long_columns || (spec.is_family && !has_many);
        let leaf_bits = order_bits.min(if is_short { COLUMN.ilog2() } else { LONG_LEAF_BITS });
        let one = Leaves { cyclic: 1 << leaf_bits, negacyclic: 0 };
        let leaves = match lane_bytes {
            _ if !has_many => one,
            // Its leaves are one loop, whatever their length.
            None => Leaves { cyclic: one.cyclic | lengths(1, leaf_bits), ..one },
            Some(bytes) => {
                let shortest = SHORTEST_LEAF_BITS.min(order_bits);
                let longest = (TABLED_BYTES / bytes).ilog2().min(order_bits);
                match spec.variant {
                    Variant::Negacyclic => Leaves {
                        cyclic: one.cyclic | 1 << shortest,
                        negacyclic: lengths(shortest, longest - 1),
                    },
                    // Each length is twisted, and only a leaf of up to `leaf_bits` can be.
                    _ if spec.has_coset() => Leaves { cyclic: lengths(shortest, leaf_bits), ..one },
                    _ => Leaves { cyclic: lengths(shortest, longest), ..one },
                }
            }
        };
        let row = grain(spec).max(1 << leaf_bits.div_ceil(2).max(LEAST_ROW_BITS));
        Self { leaves, leaf_bits, row }
    }
}

/// The set of the lengths whose logs are from `least` to `most`.
pub(super) fn lengths(least: u32, most: u32) -> u32 {
    (least..=most).map(|bits| 1 << bits).sum()
}
