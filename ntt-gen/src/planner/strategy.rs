//! Which operations are fixed, the order of a schedule's root, and the scratch that each operation needs.

use ntt_ir::Operation;
use ntt_ir::schedule::blocks;
use ntt_spec::Spec;

use super::scratch::on_heap;
use super::sizes::{Emphasis, LEAST_ROW_BITS, Sizes};
use crate::arith;
use crate::codelet::extended_length;

/// Up to this many bytes of lanes, the full tables of both transforms stay within the budget.
pub(super) const FIXED_BYTES: usize = 128 << 10;
/// A transform of at most this many layers has small enough tables at any length.
const FIXED_LAYERS: u32 = 10;

/// The *grain*: a power of two that is a whole number of vectors on every back end.
pub(crate) fn grain(spec: &Spec) -> usize {
    Strategy(spec).lane_bytes().map_or(1 << LEAST_ROW_BITS, |bytes| 64 / bytes)
}

/// The decisions that follow from a spec alone, before anything is planned.
#[derive(Clone, Copy)]
pub(crate) struct Strategy<'a>(pub(crate) &'a Spec);

impl Strategy<'_> {
    /// The bytes in a lane, or `None` for a wide modulus.
    pub(super) fn lane_bytes(self) -> Option<usize> {
        self.0.q.word().map(|q| arith::narrowest_lane(q.0).bytes())
    }

    fn layers(self, operation: Operation) -> u32 {
        if operation == Operation::Multiply { self.0.most_layers() } else { self.0.layers() }
    }

    /// The coefficients in a block of the transformed side, as `operation` has it.
    pub(crate) fn block(self, operation: Operation) -> usize {
        self.0.n >> self.layers(operation)
    }

    /// Whether `operation` has all its twiddles in tables. Otherwise it is scheduled.
    pub(crate) fn is_fixed(self, operation: Operation) -> bool {
        let is_small =
            |bytes| self.0.n * bytes <= FIXED_BYTES || self.layers(operation) <= FIXED_LAYERS;
        !self.0.is_family && self.0.n.is_power_of_two() && self.lane_bytes().is_some_and(is_small)
    }

    /// The log of the order of a schedule's root.
    pub(super) fn order_bits(self) -> u32 {
        self.0.variant.root_order(1 << self.0.most_layers()).ilog2()
    }

    /// The elements of scratch that `operation` needs for its products of blocks.
    pub(crate) fn block_scratch(self, operation: Operation) -> usize {
        match (operation, self.block(operation)) {
            (Operation::Forward | Operation::Inverse, _) | (_, 1) => 0,
            (_, block) if self.is_fixed(operation) => extended_length(block.ilog2()),
            (_, block) => blocks::scratch_length(Sizes::new(self.0, Emphasis::Size).row, block),
        }
    }

    /// The bytes that `operation` takes from the heap at the longest length, if it takes any.
    pub(crate) fn heap_bytes(self, operation: Operation) -> Option<usize> {
        let second_operand = if operation == Operation::Multiply { self.0.n } else { 0 };
        on_heap((second_operand + self.block_scratch(operation)) * self.0.elem_bytes())
    }
}
