//! The published libraries, each called in its fastest way.
//!
//! A product is two forward transforms in place, the pointwise step and an inverse. That
//! overwrites both operands, which spares the peers a copy that our `multiply` does not need.

mod fhe;
mod fn_dsa;
mod pqclean;
mod tfhe;

use ntt_suite::rival::{Ring, Rival};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    /// Reduced and scaled, as ours is.
    Reduced,
    /// Left for the caller to reduce or to scale.
    Unreduced,
}

pub struct Peer {
    pub rival: Rival,
    pub output: Output,
}

/// Every peer that supports `ring`.
pub fn all(ring: Ring) -> Vec<Peer> {
    [tfhe::peers, pqclean::peers, fn_dsa::peers, fhe::peers]
        .iter()
        .flat_map(|library| library(ring))
        .collect()
}

/// tfhe-ntt's forward transform, if it supports `ring`.
pub fn tfhe_forward(ring: Ring) -> Option<Box<dyn FnMut()>> {
    tfhe::peers(ring).into_iter().next().map(|peer| peer.rival.into_forward())
}
