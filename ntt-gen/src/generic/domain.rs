//! The points at which a transform evaluates, and the checks that they exist.

use super::error::{Cause, Error};
use crate::Variant;
use crate::number::{Modulus, default_root, is_prime, order};

/// The n roots of xⁿ − 1 or xⁿ + 1 modulo a prime. Point j is `first_point` · `omega`^j.
#[derive(Clone, Copy, Debug)]
pub(super) struct Domain {
    pub(super) q: Modulus,
    pub(super) n: usize,
    pub(super) variant: Variant,
    pub(super) root: u64,
}

impl Domain {
    /// The domain of the default root.
    pub(super) fn new(q: u64, n: usize, variant: Variant) -> Result<Self, Error> {
        let modulus = checked_modulus(q)?;
        if !is_prime(q) {
            return Err(Cause::CompositeModulus { q }.into());
        }
        if !n.is_power_of_two() {
            return Err(Cause::LengthNotPowerOfTwo { n }.into());
        }
        // In 128 bits, as n may be 2^63.
        let order = u128::from(variant.root_order(1)) * n as u128;
        if !u128::from(q - 1).is_multiple_of(order) {
            let largest_n = (1 << (q - 1).trailing_zeros()) / variant.root_order(1);
            let largest_n = (largest_n > 0).then_some(largest_n);
            return Err(Cause::NoRoot { q, n, order, largest_n }.into());
        }
        let root = default_root(modulus, order as u64);
        Ok(Self { q: modulus, n, variant, root })
    }

    /// The 2^`layers` points of an incomplete transform of length `n`, from the default root.
    pub(super) fn of_blocks(
        q: u64,
        n: usize,
        variant: Variant,
        layers: u32,
    ) -> Result<Self, Error> {
        if !n.is_power_of_two() {
            return Err(Cause::LengthNotPowerOfTwo { n }.into());
        }
        if layers > n.ilog2() {
            return Err(Cause::TooManyLayers { n, layers }.into());
        }
        Self::new(q, 1 << layers, variant).map_err(|error| match error.0 {
            Cause::NoRoot { order, largest_n: Some(blocks), .. } => {
                Cause::NoRootForLayers { q, layers, order, most: blocks.ilog2() }.into()
            }
            _ => error,
        })
    }

    /// The same points, in the order that `root` gives them.
    pub(super) fn with_root(self, root: u64) -> Result<Self, Error> {
        let q = self.q.0;
        let residue = root % q;
        let order = (residue != 0).then(|| order(self.q, residue));
        let needed = self.variant.root_order(self.n as u64);
        if order != Some(needed) {
            return Err(Cause::WrongRoot { q, root, order, needed, valid: self.root }.into());
        }
        Ok(Self { root: residue, ..self })
    }

    /// 1 (cyclic) or ψ (negacyclic).
    pub(super) fn first_point(self) -> u64 {
        match self.variant {
            Variant::Cyclic => 1,
            Variant::Negacyclic => self.root,
        }
    }

    /// ω, of order n: the ratio of each point to the one before.
    pub(super) fn omega(self) -> u64 {
        self.q.mul(self.first_point(), self.root)
    }

    pub(super) fn points(self) -> impl Iterator<Item = u64> {
        geometric(self.q, self.first_point(), self.omega()).take(self.n)
    }

    /// The domain whose points are the squares of these, for n ≥ 2.
    pub(super) fn squared(self) -> Self {
        Self { n: self.n / 2, root: self.q.mul(self.root, self.root), ..self }
    }

    /// The domain whose points are the inverses of these.
    pub(super) fn inverted(self) -> Self {
        Self { root: self.q.invert(self.root), ..self }
    }

    /// 1/n, which exists because n divides q − 1.
    pub(super) fn n_inverse(self) -> u64 {
        self.q.invert(self.n as u64)
    }
}

pub(super) fn checked_modulus(q: u64) -> Result<Modulus, Error> {
    if q < 2 { Err(Cause::ModulusBelowTwo { q }.into()) } else { Ok(Modulus(q)) }
}

/// `first`, `first` · `ratio`, `first` · `ratio`², …
pub(super) fn geometric(q: Modulus, first: u64, ratio: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(first), move |&term| Some(q.mul(term, ratio)))
}
