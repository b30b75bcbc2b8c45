//! The values of the keys that take a name.

use std::ops::RangeInclusive;

use crate::number::big::BigModulus;
use crate::vocabulary::{BACKENDS, ELEMS, FUNCTIONS};

/// The order of the transformed side. Coefficients are always in natural order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// Index j holds the value at the j-th point.
    #[default]
    Natural,
    /// Index j holds the value at the bitrev(j)-th point, which saves a permutation.
    BitReversed,
}

/// Which values a kernel's functions accept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Input {
    /// Every value of the element type is valid and stands for its residue.
    #[default]
    Any,
    /// The caller promises values in [0, q), which saves the first reductions.
    Reduced,
}

/// The type of a kernel's elements, for a modulus of one word. A wider one has `[u64; L]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Elem {
    /// [`u16`]
    U16,
    /// [`u32`]
    U32,
    /// [`u64`]
    U64,
    /// [`i16`]
    I16,
    /// [`i32`]
    I32,
    /// [`i64`]
    I64,
}

impl Elem {
    /// The narrowest unsigned type that holds `q`, or one limb of it.
    pub(super) fn narrowest(q: &BigModulus) -> Self {
        [Self::U16, Self::U32].into_iter().find(|elem| elem.holds(q)).unwrap_or(Self::U64)
    }

    /// The narrowest signed type that holds `q`.
    pub(super) fn narrowest_signed(q: &BigModulus) -> Option<Self> {
        [Self::I16, Self::I32, Self::I64].into_iter().find(|elem| elem.holds(q))
    }

    /// Whether `q` itself is a value of the type, as a kernel's `Q` must be, or the type wraps at `q`.
    pub(super) fn holds(self, q: &BigModulus) -> bool {
        match self.is_signed() {
            true => q.value().bits() < self.bits().into() || q.exact_log() == Some(self.bits()),
            false => q.minus_one().bits() <= self.bits().into(),
        }
    }

    #[doc(hidden)]
    pub fn is_signed(self) -> bool {
        matches!(self, Self::I16 | Self::I32 | Self::I64)
    }

    #[doc(hidden)]
    pub fn values(self) -> RangeInclusive<i128> {
        let least = if self.is_signed() { -1 << (self.bits() - 1) } else { 0 };
        least..=least + (1 << self.bits()) - 1
    }

    #[doc(hidden)]
    pub fn bytes(self) -> usize {
        self.bits() as usize / 8
    }

    /// The width of the type, with its sign bit.
    #[doc(hidden)]
    pub fn bits(self) -> u32 {
        match self {
            Self::U16 | Self::I16 => 16,
            Self::U32 | Self::I32 => 32,
            Self::U64 | Self::I64 => 64,
        }
    }

    /// The name in a spec and in Rust.
    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        ELEMS.word(self)
    }
}

/// An instruction set that a kernel may hold code for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Safe Rust for any target. Every kernel has it as the last resort.
    Portable,
    /// The 256-bit vectors of x86.
    Avx2,
    /// The 512-bit vectors of x86.
    Avx512,
    /// The 512-bit vectors of x86, with their 52-bit integer multiply-add.
    Avx512Ifma,
    /// The 128-bit vectors of 64-bit Arm.
    Neon,
    /// The 128-bit vectors of WebAssembly, where the build enables `simd128`.
    Simd128,
}

impl Backend {
    /// All of them, in the order that a kernel tries them.
    #[doc(hidden)]
    pub const PREFERRED: [Self; 6] =
        [Self::Avx512Ifma, Self::Avx512, Self::Avx2, Self::Neon, Self::Simd128, Self::Portable];

    /// The name in a spec, which a kernel's `backend()` also returns.
    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        BACKENDS.word(self)
    }
}

/// A public function of a kernel, for the key `functions`. Every kernel also has `backend`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Function {
    /// `forward`, the transform.
    Forward,
    /// `inverse`, which undoes it.
    Inverse,
    /// `pointwise_mul`, the product on the transformed side.
    PointwiseMul,
    /// `pointwise_mul_add`, which adds that product to a sum.
    PointwiseMulAdd,
    /// `multiply`, the product of polynomials.
    Multiply,
    /// `forward_columns`, the transform of each column of a matrix.
    ForwardColumns,
    /// `inverse_columns`, which undoes it.
    InverseColumns,
    /// `lde_columns`, the low-degree extension of each column.
    LdeColumns,
    /// `interpolate_columns`, the first half of that extension.
    InterpolateColumns,
    /// `evaluate_columns`, its second half.
    EvaluateColumns,
    /// `add`, the sum of coefficients or of values.
    Add,
    /// `sub`, their difference.
    Sub,
    /// `scale`, their product with one factor.
    Scale,
    /// `dot`, a sum of products on the transformed side.
    Dot,
    /// `prepare`, which readies a transformed polynomial for many products.
    Prepare,
    /// `pointwise_mul_prepared`, the product by such a polynomial.
    PointwiseMulPrepared,
    /// `automorphism`, from the transform of a(x) to that of a(x^k).
    Automorphism,
}

impl Function {
    /// The name in a spec and in Rust.
    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        FUNCTIONS.word(self)
    }

    /// Whether it works on the columns of a matrix.
    #[doc(hidden)]
    pub fn takes_matrix(self) -> bool {
        matches!(self, Self::ForwardColumns | Self::InverseColumns) || self.is_extension()
    }

    /// Whether it is a ring function, which a kernel has only if `functions` lists it.
    #[doc(hidden)]
    pub fn is_ring_function(self) -> bool {
        self.is_linear()
            || matches!(
                self,
                Self::Dot | Self::Prepare | Self::PointwiseMulPrepared | Self::Automorphism
            )
    }

    /// Whether it is `add`, `sub` or `scale`, which are the same on coefficients and on values.
    #[doc(hidden)]
    pub fn is_linear(self) -> bool {
        matches!(self, Self::Add | Self::Sub | Self::Scale)
    }

    /// Whether it is the low-degree extension or a half of it, which only a cyclic family has.
    #[doc(hidden)]
    pub fn is_extension(self) -> bool {
        matches!(self, Self::LdeColumns | Self::InterpolateColumns | Self::EvaluateColumns)
    }
}
