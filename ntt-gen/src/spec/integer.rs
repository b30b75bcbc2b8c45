//! The numbers that the builder takes.

use num_bigint::BigInt;

/// A modulus, root or generator for a [`SpecBuilder`](super::SpecBuilder).
///
/// Every primitive integer converts into one. Rust takes a bare literal for an `i32`, so give a
/// larger one a suffix: `0xffff_ffff_0000_0001_u64`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Integer(pub(super) BigInt);

macro_rules! integer_from {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Integer {
            fn from(value: $primitive) -> Self {
                Self(value.into())
            }
        }
    )*};
}

integer_from!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
