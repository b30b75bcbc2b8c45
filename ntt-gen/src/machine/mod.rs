//! What the planner knows about each instruction set: what it can do, and at what cost.

mod avx2;
mod avx512;
mod neon;
mod scalar;
mod shuffles;
mod simd128;

use ntt_ir::plan::Implementation;
use ntt_ir::{Lane, Op, Routine, Shuffle};
use ntt_spec::Backend;

/// Modelled time. One addition of two registers is [`ADD`].
pub(crate) type Cost = u64;
pub(crate) const ADD: Cost = 8;
/// Only half of the vector units can multiply, so a product costs a little more than an addition.
const MUL: Cost = 10;

/// The narrowest vector register of any instruction set.
const NARROWEST_VECTOR: u32 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Isa {
    Scalar,
    Avx2,
    Avx512,
    Avx512Ifma,
    Neon,
    Simd128,
}

/// A build holds the back ends of at most one of these, and the portable one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Architecture {
    X86,
    Arm,
    Wasm,
}

impl Architecture {
    pub(crate) const ALL: [Self; 3] = [Self::X86, Self::Arm, Self::Wasm];

    /// `None` for the portable back end.
    pub(crate) fn of(backend: Backend) -> Option<Self> {
        Isa::of(backend).architecture()
    }

    /// The architecture with this `target_arch`, or `None` if it has no vector back end.
    #[cfg(any(test, feature = "cli"))]
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "x86_64" => Some(Self::X86),
            "aarch64" => Some(Self::Arm),
            "wasm32" => Some(Self::Wasm),
            _ => None,
        }
    }

    /// Whether a build for `target` holds `backend`.
    pub(crate) fn builds(target: Option<Self>, backend: Backend) -> bool {
        [None, target].contains(&Self::of(backend))
    }
}

impl Isa {
    /// The instruction set that `backend` uses for its widest registers.
    pub(crate) fn of(backend: Backend) -> Self {
        match backend {
            Backend::Portable => Self::Scalar,
            Backend::Avx2 => Self::Avx2,
            Backend::Avx512 => Self::Avx512,
            Backend::Avx512Ifma => Self::Avx512Ifma,
            Backend::Neon => Self::Neon,
            Backend::Simd128 => Self::Simd128,
            _ => unreachable!("{backend:?} has no instruction set"),
        }
    }

    pub(crate) fn architecture(self) -> Option<Architecture> {
        match self {
            Self::Scalar => None,
            Self::Avx2 | Self::Avx512 | Self::Avx512Ifma => Some(Architecture::X86),
            Self::Neon => Some(Architecture::Arm),
            Self::Simd128 => Some(Architecture::Wasm),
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

/// How many registers of data a codelet may hold. Each field is a base-2 logarithm.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// The registers that are live at once, leaving room for twiddles and temporaries.
    pub(crate) live: u32,
    /// The registers for each operand, in a product that holds two.
    pub(crate) paired: u32,
    /// The registers in a transform that is a single codelet with no loop.
    pub(crate) unrolled: u32,
}

impl Machine {
    /// The machine that `implementation` was planned for.
    pub(crate) fn of(Implementation { backend, program, .. }: &Implementation) -> Self {
        Self::new(*backend, program.lane, program.lanes.ilog2()).expect("it has such registers")
    }

    /// The log of the most lanes in any register.
    pub(crate) const MOST_LOG_LANES: u32 = 5;

    /// The widest registers of `backend` with at most 2^`log_lanes` lanes.
    pub(crate) fn new(backend: Backend, lane: Lane, log_lanes: u32) -> Option<Self> {
        let most = lane.bits() << log_lanes;
        let (isa, register_bits) = match Isa::of(backend) {
            Isa::Scalar => (Isa::Scalar, lane.bits()),
            _ if most < NARROWEST_VECTOR => return None,
            isa @ (Isa::Avx512 | Isa::Avx512Ifma) if most >= 512 => (isa, 512),
            Isa::Avx2 | Isa::Avx512 | Isa::Avx512Ifma => (Isa::Avx2, most.min(256)),
            isa @ (Isa::Neon | Isa::Simd128) => (isa, NARROWEST_VECTOR),
        };
        Some(Self { isa, lane, register_bits })
    }

    pub(crate) fn lanes(self) -> usize {
        (self.register_bits / self.lane.bits()) as usize
    }

    pub(crate) fn log_lanes(self) -> u32 {
        self.lanes().ilog2()
    }

    /// The lowest bit of the lane number that tells one group of `bits` bits from the next.
    fn position(self, bits: u32) -> usize {
        (bits / self.lane.bits()).ilog2() as usize
    }

    /// How many bits of the lane number stay within 128 bits, where shuffles are cheapest.
    pub(crate) fn near_positions(self) -> usize {
        self.position(NARROWEST_VECTOR)
    }

    /// The fewest lanes that one load can repeat across a register without a shuffle.
    pub(crate) fn shortest_period(self) -> usize {
        if self.is_x86() && self.lane == Lane::W16 { 2 } else { 1 }
    }

    /// The multiple of `period` that is quickest to load, if the size of the table does not matter.
    pub(crate) fn quickest_period(self, period: usize) -> usize {
        match self.isa {
            // A broadcasting load occupies a vector unit, and needs a separate address.
            Isa::Neon if period > 1 => self.lanes(),
            _ => self.shortest_period().max(period),
        }
    }

    pub(crate) fn budget(self) -> Budget {
        match self.isa {
            Isa::Scalar => scalar::BUDGET,
            Isa::Avx2 => avx2::BUDGET,
            Isa::Avx512 | Isa::Avx512Ifma => avx512::BUDGET,
            Isa::Neon => neon::budget(self.lane),
            Isa::Simd128 => simd128::BUDGET,
        }
    }

    /// `None` if this machine lacks the operation.
    pub(crate) fn op_cost(self, op: Op) -> Option<Cost> {
        match self.isa {
            Isa::Scalar => scalar::cost(op, self.lane),
            Isa::Avx2 => avx2::cost(op, self.lane),
            Isa::Avx512 => avx512::cost(op, self.lane),
            Isa::Avx512Ifma => avx512::cost_with_ifma(op, self.lane),
            Isa::Neon => neon::cost(op, self.lane),
            Isa::Simd128 => simd128::cost(op, self.lane),
        }
    }

    /// The cost of a routine that calls no other.
    pub(crate) fn cost(self, routine: &Routine) -> Option<Cost> {
        let all: Cost = routine.ops().into_iter().map(|op| self.op_cost(op)).sum::<Option<_>>()?;
        Some(match self.isa {
            Isa::Neon => all - neon::saving(routine, self.lane),
            Isa::Avx2 => all + avx2::surcharge(routine, self.lane),
            _ => all,
        })
    }

    /// The shuffles worth trying, each with its cost per register.
    pub(crate) fn shuffles(self) -> Vec<(Shuffle, Cost)> {
        match self.isa {
            Isa::Scalar => Vec::new(),
            Isa::Avx2 => avx2::shuffles(self),
            Isa::Avx512 | Isa::Avx512Ifma => avx512::shuffles(self),
            Isa::Neon => neon::shuffles(self),
            Isa::Simd128 => simd128::shuffles(self),
        }
    }

    fn is_x86(self) -> bool {
        self.isa.architecture() == Some(Architecture::X86)
    }

    pub(crate) fn has_prefetch(self) -> bool {
        self.is_x86()
    }

    /// Whether these vectors beat scalar code only with floats, as they lack 64-bit integer
    /// products.
    pub(crate) fn gains_only_by_floats(self) -> bool {
        self.isa == Isa::Neon && self.lane == Lane::W64
    }

    /// Whether a product can take one lane of a register as its factor in every lane.
    pub(crate) fn multiplies_by_lane(self) -> bool {
        self.isa == Isa::Neon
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
