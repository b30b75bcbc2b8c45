//! The order of the passes, where lengths are long or known only at run time.
//!
//! These files hold no arithmetic: they cut the data into blocks and call a back end's passes, such
//! as its [`primitives`]. `emit` copies them into the kernels that need them, so they may use only
//! `core` and must compile in editions 2021 and 2024. The generator itself needs only some of their
//! lengths; the tests run them on interpreted primitives.

#![allow(dead_code, reason = "the emitted functions call the rest")]

pub(crate) mod bits;
pub(crate) mod chirp;
pub(crate) mod layout;
pub(crate) mod linear_plan;
pub(crate) mod primitives;
pub(crate) mod roots;
pub(crate) mod route;
pub(crate) mod terms;

#[cfg(test)]
mod tests;

#[cfg(test)]
pub(crate) mod blocks;
#[cfg(test)]
pub(crate) mod extension;
#[cfg(test)]
pub(crate) mod leaves;
#[cfg(test)]
pub(crate) mod lengths;
#[cfg(test)]
pub(crate) mod linear;
#[cfg(test)]
pub(crate) mod operations;
#[cfg(test)]
pub(crate) mod pieces;
#[cfg(test)]
pub(crate) mod reversal;
#[cfg(test)]
pub(crate) mod vectors;
#[cfg(test)]
pub(crate) mod walk;
#[cfg(test)]
pub(crate) mod wide;
#[cfg(test)]
pub(crate) mod wide_join;
#[cfg(test)]
pub(crate) mod workers;
