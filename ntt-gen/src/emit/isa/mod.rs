//! How each instruction set spells the IR's operations. A value has the type `V`.

pub(super) mod barrier;
pub(super) mod limbs;
mod neon;
mod pin;
mod portable;
mod simd128;
pub(super) mod target;
#[cfg(test)]
mod tests;
mod vector;
pub(super) mod wide_memory;
pub(super) mod x86;

use proc_macro2::TokenStream;

use super::Reader;
use crate::machine::{Isa, Machine};
use ntt_ir::{Op, Shuffle};

/// The bodies of a load and of its store.
pub(super) struct LoadAndStore {
    pub(super) load: TokenStream,
    pub(super) store: TokenStream,
}

/// Each method gives the body of a function, unless it says otherwise.
pub(super) trait Spelling {
    /// The imports, the type `V`, and any functions that the bodies call, which take `features`.
    fn prelude(&self, features: &TokenStream) -> TokenStream;

    /// `value`, computed before whatever is next marked in this way.
    fn in_order(&self, value: TokenStream) -> TokenStream {
        value
    }

    /// `value`, the high half of a product, as a factor of another.
    fn high_as_factor(&self, value: TokenStream) -> TokenStream {
        value
    }

    /// `value`, a modulus of the form 2^k + 1, as a factor of a high half.
    fn sparse_modulus(&self, value: TokenStream) -> TokenStream {
        value
    }

    /// From `x: Lane`.
    fn splat(&self) -> TokenStream;

    /// From operands `a`, `b`, `c` and `d`.
    fn op(&self, op: Op) -> TokenStream;

    /// From `a` and `b`, to a pair.
    fn shuffle(&self, shuffle: &Shuffle) -> TokenStream;

    /// Limb number `limb` of the elements of the slice `from`, which has one for each lane.
    fn load(&self, limb: u32, is_wide: bool) -> TokenStream;

    /// `v` to the slice `to`, likewise.
    fn store(&self, is_wide: bool) -> TokenStream;

    /// `load` and `store` for elements wider than a lane, if those are quicker when the lanes may be in
    /// any order. The store undoes the order of the load.
    fn in_any_order(&self, _limb: u32) -> Option<LoadAndStore> {
        None
    }

    /// Asks for the pointer `line` to be brought to the second-level cache.
    fn prefetch(&self) -> TokenStream {
        unreachable!("the machine has no prefetch")
    }

    /// Repeats the `period` little-endian lanes of the byte slice `from`, which has just those.
    fn repeat(&self, period: usize) -> TokenStream;

    /// Lane number `LANE` of `v`, in every lane.
    fn broadcast_lane(&self) -> TokenStream {
        unreachable!("the machine does not multiply by a lane")
    }
}

pub(super) fn spelling(machine: Machine, reader: Reader<'_>) -> Box<dyn Spelling + '_> {
    match machine.isa {
        Isa::Scalar => Box::new(portable::Portable { lane: machine.lane }),
        Isa::Avx2 | Isa::Avx512 | Isa::Avx512Ifma => Box::new(x86::X86 { machine, reader }),
        Isa::Neon => Box::new(neon::Neon { machine, reader }),
        Isa::Simd128 => Box::new(simd128::Simd128 { machine, reader }),
    }
}
