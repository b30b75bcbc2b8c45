//! What a caller can get wrong, and the words for it.

use std::fmt;

/// Why the parameters were refused. The message names the cause and, where there is one, the fix.
///
/// ```
/// use ntt_gen::{Variant, generic::Ntt};
///
/// let error = Ntt::new(7681, 1024, Variant::Cyclic).unwrap_err();
/// assert!(error.to_string().ends_with("the largest power of two that works is n = 512"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub(super) Cause);

/// Private, so that a limit can be lifted without leaving a dead variant in the API.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    ModulusBelowTwo { q: u64 },
    CompositeModulus { q: u64 },
    LengthNotPowerOfTwo { n: usize },
    NoRoot { q: u64, n: usize, order: u128, largest_n: Option<u64> },
    TooManyLayers { n: usize, layers: u32 },
    NoRootForLayers { q: u64, layers: u32, order: u128, most: u32 },
    WrongRoot { q: u64, root: u64, order: Option<u64>, needed: u64, valid: u64 },
    OutOfMemory { n: usize },
    NoOddPrime,
    NoWideRoot { bits: u32, twos: u32 },
    WrongWideRoot { bits: u32 },
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self(cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause::ModulusBelowTwo { q } => write!(f, "q = {q} is too small: it must be 2 or more"),
            Cause::CompositeModulus { q } => write!(f, "q = {q} is not prime"),
            Cause::LengthNotPowerOfTwo { n } => write!(f, "n = {n} is not a power of two"),
            Cause::NoRoot { q, n, order, largest_n } => {
                write!(f, "n = {n} needs a root of order {order}, and q = {q} has none; ")?;
                match largest_n {
                    Some(n) => write!(f, "the largest power of two that works is n = {n}"),
                    None => write!(f, "a negacyclic transform needs an odd q"),
                }
            }
            Cause::TooManyLayers { n, layers } => {
                write!(f, "layers = {layers} is too many: n = {n} has at most {}", n.ilog2())
            }
            Cause::NoRootForLayers { q, layers, order, most } => write!(
                f,
                "layers = {layers} needs a root of order {order}, and q = {q} has none; \
                 the most that works is layers = {most}"
            ),
            Cause::WrongRoot { q, root, order, needed, valid } => {
                match order {
                    Some(order) => write!(f, "root = {root} has order {order} modulo {q}")?,
                    None => write!(f, "root = {root} is zero modulo {q}")?,
                }
                write!(f, "; the transform needs a root of order {needed}, such as {valid}")
            }
            Cause::NoOddPrime => {
                write!(f, "q is not an odd prime; its least significant limb comes first")
            }
            Cause::NoWideRoot { bits, twos } => write!(
                f,
                "the transform needs a root of order 2^{bits}, and q has none above 2^{twos}"
            ),
            Cause::WrongWideRoot { bits } => write!(
                f,
                "the root does not have order 2^{bits}; `WideNtt::new` finds one that does"
            ),
            Cause::OutOfMemory { n } => write!(f, "the tables for n = {n} do not fit in memory"),
        }
    }
}

impl std::error::Error for Error {}

/// Panics unless the argument called `name` has `n` elements.
#[track_caller]
pub(super) fn assert_length<T>(name: &str, slice: &[T], n: usize) {
    assert!(slice.len() == n, "`{name}` has length {}, but n is {n}", slice.len());
}
