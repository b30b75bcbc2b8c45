//! A complete transform whose length is no power of two, by mixed-radix decimation in time.
//!
//! The coefficients are dealt into many short *base* transforms. Then one stage for each remaining
//! factor of the length combines that many transforms into a longer one. The data moves between the
//! stages as in Stockham's algorithm, so that the result is in natural order.

use num_bigint::BigUint;

use super::{Implementation, Passes, Plan, Summary};
use crate::Operation;
use crate::schedule::layout::Layout;

pub struct MixedRadix {
    pub base: Base,
    pub base_length: usize,
    /// A power of two that the lanes of every back end divide.
    pub grain: usize,
    /// Whether a function on matrices copies each column to the heap, and not to the stack.
    pub column_is_on_heap: bool,
    /// For a wide modulus whose base is no power of two: the two-point transform, whose butterflies
    /// and products its passes are made of.
    pub arithmetic: Option<Plan>,
    /// Where each stage finds its shorter transforms.
    pub stages: Vec<Layout>,
    /// `None` for a wide modulus.
    pub passes: Option<Passes>,
    /// For a wide modulus: the forward pass of each stage, and then its inverse.
    pub wide_passes: Vec<WidePass>,
}

pub enum Base {
    /// The base transforms have length 1.
    None,
    PowerOfTwo(Plan),
    /// They have a prime length, and each is this cyclic product of one less.
    Rader {
        product: Plan,
        /// The powers of a generator modulo that prime.
        order: Vec<usize>,
        /// Those of the forward transform, and those of the inverse.
        tables: Box<[RaderTables; 2]>,
    },
    /// They have an odd length, and each is this cyclic product between two chirps.
    Bluestein {
        product: Plan,
        chirps: Box<[[Chirp; 3]; 2]>,
    },
}

/// The fields of the same names in [`crate::schedule::rader::Rader`].
pub struct RaderTables {
    pub operand: Vec<BigUint>,
    pub before: Vec<BigUint>,
    pub after: Vec<BigUint>,
    pub scale: BigUint,
}

/// The sequence c·sᵏ·v^(k²), as its first row and the ratios from each row to the next: see
/// [`crate::schedule::bluestein`].
pub struct Chirp {
    pub first: Vec<BigUint>,
    pub steps: Vec<BigUint>,
    pub curve: BigUint,
}

/// One direction of a stage modulo several words. Each register holds a vector of
/// [`crate::schedule::primitives::WIDE_ROW`] elements, and each factor is in Montgomery form.
pub struct WidePass {
    /// Whether the twist comes last.
    pub is_inverse: bool,
    /// Whether the input may be outside [0, q).
    pub reduces: bool,
    /// The elements of a unit that share a coarse twiddle.
    pub row: usize,
    /// For each leg but the first, the twiddle of each element of a row. Empty if all are 1.
    pub fine: Vec<BigUint>,
    /// For each row, the twiddle of each leg but the first. Empty if a unit has only one row.
    pub coarse: Vec<BigUint>,
    pub registers: usize,
    /// The transform across the legs, which start in the first registers.
    pub instructions: Vec<WideInstruction>,
    /// The register of each result.
    pub outputs: Vec<usize>,
}

/// An operation on the registers with the numbers x and y.
pub enum WideInstruction {
    /// x becomes y.
    Copy(usize, usize),
    /// x is multiplied by a factor.
    Scale(usize, BigUint),
    /// (x, y) becomes (x + y, x − y).
    Butterfly(usize, usize),
}

impl MixedRadix {
    /// The child that is a power-of-two transform. A wide modulus computes with its primitives.
    pub fn power_of_two(&self) -> Option<&Plan> {
        if let Base::PowerOfTwo(base) = &self.base { Some(base) } else { self.arithmetic.as_ref() }
    }

    /// The product inside Rader's or Bluestein's algorithm, if one of `operations` needs it.
    pub fn product(&self, operations: &[Operation]) -> Option<&Plan> {
        let (Base::Rader { product, .. } | Base::Bluestein { product, .. }) = &self.base else {
            return None;
        };
        operations.iter().any(|operation| operation.is_transform()).then_some(product)
    }

    pub(super) fn backends(&self) -> Vec<Summary> {
        match &self.passes {
            Some(passes) => passes.implementations.iter().map(Implementation::summary).collect(),
            None => self.power_of_two().map(Plan::backends).unwrap_or_default(),
        }
    }
}
