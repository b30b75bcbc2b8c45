//! What the planner knows about each instruction set: what it can do, and at what cost.

mod avx2;
mod avx512;
mod scalar;

use crate::Backend;
use crate::ir::{Lane, Op, Routine, Shuffle};

/// Modelled time. One addition of two registers is [`ADD`].
pub(crate) type Cost = u64;
pub(crate) const ADD: Cost = 8;
/// Half of the vector units multiply, so a product is a little dearer than its slot.
const MUL: Cost = 10;

/// The narrowest vector register of any instruction set.
const NARROWEST_VECTOR: u32 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Isa {
    Scalar,
    Avx2,
    Avx512,
    Avx512Ifma,
}

impl Isa {
    /// What `backend` uses on its widest registers.
    pub(crate) fn of(backend: Backend) -> Self {
        match backend {
            Backend::Portable => Self::Scalar,
            Backend::Avx2 => Self::Avx2,
            Backend::Avx512 => Self::Avx512,
            Backend::Avx512Ifma => Self::Avx512Ifma,
        }
    }
}

/// An instruction set, at one lane width and one register width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Machine {
    pub(crate) isa: Isa,
    pub(crate) lane: Lane,
    pub(crate) register_bits: u32,
}

/// How many registers of data a codelet may hold, each as a power of two.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// Live at once, leaving room for twiddles and temporaries.
    pub(crate) live: u32,
    /// Of each operand, where a product holds two.
    pub(crate) paired: u32,
    /// In a transform that is one codelet with no loop.
    pub(crate) unrolled: u32,
}

impl Machine {
    /// The log of the most lanes in any register.
    pub(crate) const MOST_LOG_LANES: u32 = 5;

    /// The widest registers of `backend` with at most 2^`log_lanes` lanes.
    pub(crate) fn new(backend: Backend, lane: Lane, log_lanes: u32) -> Option<Self> {
        let most = lane.bits() << log_lanes;
        let (isa, register_bits) = match Isa::of(backend) {
            Isa::Scalar => (Isa::Scalar, lane.bits()),
            _ if most < NARROWEST_VECTOR => return None,
            isa @ (Isa::Avx512 | Isa::Avx512Ifma) if most >= 512 => (isa, 512),
            _ => (Isa::Avx2, most.min(256)),
        };
        Some(Self { isa, lane, register_bits })
    }

    pub(crate) fn lanes(self) -> usize {
        (self.register_bits / self.lane.bits()) as usize
    }

    pub(crate) fn log_lanes(self) -> u32 {
        self.lanes().ilog2()
    }

    /// The bit of the lane number at which pieces of `bits` bits begin to differ.
    fn position(self, bits: u32) -> usize {
        (bits / self.lane.bits()).ilog2() as usize
    }

    /// How many bits of the lane number stay within 128 bits, where shuffles are cheapest.
    pub(crate) fn near_positions(self) -> usize {
        self.position(NARROWEST_VECTOR)
    }

    /// The fewest lanes that one load can repeat across a register without a shuffle.
    pub(crate) fn shortest_period(self) -> usize {
        if self.isa != Isa::Scalar && self.lane == Lane::W16 { 2 } else { 1 }
    }

    pub(crate) fn budget(self) -> Budget {
        match self.isa {
            Isa::Scalar => scalar::BUDGET,
            Isa::Avx2 => avx2::BUDGET,
            Isa::Avx512 | Isa::Avx512Ifma => avx512::BUDGET,
        }
    }

    /// `None` if this machine lacks the operation.
    pub(crate) fn op_cost(self, op: Op) -> Option<Cost> {
        match self.isa {
            Isa::Scalar => scalar::cost(op, self.lane),
            Isa::Avx2 => avx2::cost(op, self.lane),
            Isa::Avx512 => avx512::cost(op, self.lane),
            Isa::Avx512Ifma => avx512::cost_with_ifma(op, self.lane),
        }
    }

    /// The cost of a routine that calls no other.
    pub(crate) fn cost(self, routine: &Routine) -> Option<Cost> {
        routine.ops().into_iter().map(|op| self.op_cost(op)).sum()
    }

    /// The shuffles worth trying, each with its cost per register.
    pub(crate) fn shuffles(self) -> Vec<(Shuffle, Cost)> {
        match self.isa {
            Isa::Scalar => Vec::new(),
            Isa::Avx2 => avx2::shuffles(self),
            Isa::Avx512 | Isa::Avx512Ifma => avx512::shuffles(self),
        }
    }

    pub(crate) fn has_prefetch(self) -> bool {
        self.isa != Isa::Scalar
    }

    /// Whether [`Self::any_shuffle`] works here.
    pub(crate) fn has_any_shuffle(self) -> bool {
        self.register_bits == 512
    }

    /// The shuffle with these `sources`, whatever they are.
    pub(crate) fn any_shuffle(self, sources: Vec<u32>) -> (Shuffle, Cost) {
        avx512::select(self, sources)
    }
}
