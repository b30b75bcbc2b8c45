//! The order of the passes, where lengths are long or known only at run time.
//!
//! These files hold no arithmetic: they cut a matrix into blocks and call a back end's
//! [`primitives`]. `emit` copies them into the kernels that need them, so they may use only `core`
//! and must compile in editions 2021 and 2024. They are compiled here for the tests, which run them
//! on interpreted primitives.

#[cfg(test)]
pub(crate) mod bits;
#[cfg(test)]
pub(crate) mod blocks;
#[cfg(test)]
pub(crate) mod extension;
#[cfg(test)]
pub(crate) mod leaves;
#[cfg(test)]
#[expect(dead_code, reason = "only the emitted functions call it")]
pub(crate) mod lengths;
#[cfg(test)]
pub(crate) mod operations;
#[cfg(test)]
pub(crate) mod pieces;
#[cfg_attr(not(test), expect(dead_code, reason = "the generator needs only its constants"))]
pub(crate) mod primitives;
#[cfg(test)]
pub(crate) mod reversal;
#[cfg(test)]
pub(crate) mod roots;
#[cfg(test)]
pub(crate) mod walk;
#[cfg(test)]
pub(crate) mod wide;
#[cfg(test)]
pub(crate) mod workers;
