//! The iterative transform for a modulus of several words.

use std::fmt;
use std::iter::{successors, zip};

use super::error::{Cause, Error, assert_length};
use super::permutation::{bit_reverse, bit_reverse_blocks};
use crate::Variant;
use crate::number::{WideModulus, default_generator, widen};

/// [`Ntt`](super::Ntt) for an odd prime of `L` limbs, least significant first.
///
/// Both sides are in natural order. Any `[u64; L]` is valid input and stands for its residue, and
/// results are in [0, q).
///
/// ```
/// use ntt_gen::{Variant, generic::WideNtt};
///
/// // 2^64 + 13.
/// let ntt = WideNtt::new([13, 1], 2, Variant::Cyclic)?;
/// let mut a = [[3, 0], [4, 0]];
/// ntt.forward(&mut a);
/// assert_eq!(a, [[7, 0], [12, 1]]);
/// # Ok::<(), ntt_gen::generic::Error>(())
/// ```
#[derive(Clone)]
pub struct WideNtt<const L: usize> {
    q: WideModulus<L>,
    variant: Variant,
    root: [u64; L],
    block_length: usize,
    /// Every power of the root, times R.
    powers: Vec<[u64; L]>,
}

impl<const L: usize> WideNtt<L> {
    /// The transform with the default root, which is also a generated kernel's default.
    ///
    /// # Errors
    ///
    /// If `q` is not an odd prime, `n` is not a power of two, there is no root of order `n` (cyclic)
    /// or 2·`n` (negacyclic), or the tables cannot be allocated.
    pub fn new(q: [u64; L], n: usize, variant: Variant) -> Result<Self, Error> {
        Self::build(q, n, variant, None, None)
    }

    /// The transform whose ω (cyclic) or ψ (negacyclic) is the residue of `root`.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and if the order of `root` is not exactly the one needed.
    pub fn with_root(
        q: [u64; L],
        n: usize,
        variant: Variant,
        root: [u64; L],
    ) -> Result<Self, Error> {
        Self::build(q, n, variant, None, Some(root))
    }

    /// The transform that stops after `layers` layers, as [`Ntt::incomplete`](super::Ntt::incomplete).
    ///
    /// # Errors
    ///
    /// As for [`with_root`](Self::with_root), and if `layers` is above log₂ `n`.
    pub fn incomplete(
        q: [u64; L],
        n: usize,
        variant: Variant,
        layers: u32,
        root: [u64; L],
    ) -> Result<Self, Error> {
        Self::build(q, n, variant, Some(layers), Some(root))
    }

    fn build(
        q: [u64; L],
        n: usize,
        variant: Variant,
        layers: Option<u32>,
        root: Option<[u64; L]>,
    ) -> Result<Self, Error> {
        let q =
            WideModulus::new(q).filter(WideModulus::is_probably_prime).ok_or(Cause::NoOddPrime)?;
        if !n.is_power_of_two() {
            return Err(Cause::LengthNotPowerOfTwo { n }.into());
        }
        let layers = layers.unwrap_or(n.ilog2());
        if layers > n.ilog2() {
            return Err(Cause::TooManyLayers { n, layers }.into());
        }
        let (bits, twos) = (layers + variant.root_order(1).ilog2(), q.twos());
        if bits > twos {
            return Err(Cause::NoWideRoot { bits, twos }.into());
        }
        let by_default = || {
            if bits == 0 { widen(1) } else { q.cofactor_power(widen(default_generator(&q)), bits) }
        };
        let root = q.mul(root.unwrap_or_else(by_default), widen(1));
        if q.squares(root).take(bits as usize + 1).position(|x| x == widen(1))
            != Some(bits as usize)
        {
            return Err(Cause::WrongWideRoot { bits }.into());
        }
        let (mut powers, ratio) = (Vec::new(), q.times_radix(root));
        let order =
            1usize.checked_shl(bits).filter(|&order| powers.try_reserve_exact(order).is_ok());
        let all = successors(Some(q.times_radix(widen(1))), |&x| Some(q.montgomery(x, ratio)));
        powers.extend(all.take(order.ok_or(Cause::OutOfMemory { n })?));
        Ok(Self { q, variant, root, block_length: n >> layers, powers })
    }

    /// The modulus.
    pub fn q(&self) -> [u64; L] {
        self.q.q
    }

    /// The length.
    pub fn n(&self) -> usize {
        self.block_length << self.layers()
    }

    /// The number of layers: log₂ n, unless the transform is [incomplete](Self::incomplete).
    pub fn layers(&self) -> u32 {
        self.powers.len().ilog2() - self.variant.root_order(1).ilog2()
    }

    /// ω (cyclic) or ψ (negacyclic), in [0, q).
    pub fn root(&self) -> [u64; L] {
        self.root
    }

    /// As [`Ntt::forward`](super::Ntt::forward).
    ///
    /// # Panics
    ///
    /// If the length of `a` is not n.
    #[track_caller]
    pub fn forward(&self, a: &mut [[u64; L]]) {
        assert_length("a", a, self.n());
        let q = &self.q;
        a.iter_mut().for_each(|x| *x = q.montgomery(*x, self.powers[0]));
        self.permute(a);
        for layer in 0..self.layers() {
            self.step(a, layer, |x, y, exponent| {
                let odd = q.montgomery(y, self.powers[exponent]);
                (q.add(x, odd), q.sub(x, odd))
            });
        }
    }

    /// Undoes [`forward`](Self::forward), the scaling included.
    ///
    /// # Panics
    ///
    /// If the length of `a` is not n.
    #[track_caller]
    pub fn inverse(&self, a: &mut [[u64; L]]) {
        assert_length("a", a, self.n());
        let (q, last) = (&self.q, self.powers.len() - 1);
        let scale = (0..self.layers()).fold(self.powers[0], |x, _| q.halve(x));
        a.iter_mut().for_each(|x| *x = q.montgomery(*x, scale));
        for layer in (0..self.layers()).rev() {
            self.step(a, layer, |x, y, exponent| {
                (
                    q.add(x, y),
                    q.montgomery(q.sub(x, y), self.powers[exponent.wrapping_neg() & last]),
                )
            });
        }
        self.permute(a);
    }

    /// Multiplies `a` by `b`, both on the transformed side.
    ///
    /// # Panics
    ///
    /// If either length is not n, before anything is written.
    #[track_caller]
    pub fn pointwise_mul(&self, a: &mut [[u64; L]], b: &[[u64; L]]) {
        assert_length("a", a, self.n());
        assert_length("b", b, self.n());
        let (q, d) = (&self.q, self.block_length);
        if d == 1 {
            return zip(a, b).for_each(|(x, &y)| *x = q.mul(*x, y));
        }
        let mut product = vec![[0; L]; 2 * d];
        for (j, (x, y)) in zip(a.chunks_exact_mut(d), b.chunks_exact(d)).enumerate() {
            product.fill([0; L]);
            for (i, &x) in x.iter().enumerate() {
                zip(&mut product[i..], y).for_each(|(sum, &y)| *sum = q.add(*sum, q.mul(x, y)));
            }
            let point = self.powers[self.exponent(j)];
            for (k, x) in x.iter_mut().enumerate() {
                *x = q.add(product[k], q.montgomery(product[d + k], point));
            }
        }
    }

    /// As [`Ntt::multiply`](super::Ntt::multiply).
    ///
    /// # Panics
    ///
    /// If any length is not n, before anything is written.
    #[track_caller]
    pub fn multiply(&self, out: &mut [[u64; L]], a: &[[u64; L]], b: &[[u64; L]]) {
        assert_length("out", out, self.n());
        assert_length("a", a, self.n());
        assert_length("b", b, self.n());
        let mut b = b.to_vec();
        out.copy_from_slice(a);
        self.forward(out);
        self.forward(&mut b);
        self.pointwise_mul(out, &b);
        self.inverse(out);
    }

    /// Point j is the root to this power.
    fn exponent(&self, j: usize) -> usize {
        if self.variant == Variant::Cyclic { j } else { 2 * j + 1 }
    }

    fn permute(&self, a: &mut [[u64; L]]) {
        if self.block_length == 1 {
            bit_reverse(a)
        } else {
            bit_reverse_blocks(a, self.block_length)
        }
    }

    /// Merges transforms of 2^`layer` points in pairs. `butterfly` gets its twiddle's exponent.
    fn step(
        &self,
        a: &mut [[u64; L]],
        layer: u32,
        butterfly: impl Fn([u64; L], [u64; L], usize) -> ([u64; L], [u64; L]),
    ) {
        let (half, block_bits) = (self.block_length << layer, self.block_length.ilog2());
        let squarings = self.layers() - 1 - layer;
        for merged in a.chunks_exact_mut(2 * half) {
            let (low, high) = merged.split_at_mut(half);
            for (i, (x, y)) in zip(low, high).enumerate() {
                (*x, *y) = butterfly(*x, *y, self.exponent(i >> block_bits) << squarings);
            }
        }
    }
}

/// The parameters, without the tables.
impl<const L: usize> fmt::Debug for WideNtt<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WideNtt")
            .field("q", &self.q())
            .field("n", &self.n())
            .field("variant", &self.variant)
            .field("layers", &self.layers())
            .field("root", &self.root)
            .finish_non_exhaustive()
    }
}
