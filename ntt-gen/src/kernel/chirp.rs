//! The tables of Bluestein's transform: see `schedule::chirp`.

use num_bigint::BigUint;

use crate::number::big::BigModulus;
use crate::schedule::chirp::ROW;

/// The sequence c·sᵏ·v^(k²), as its first row and the way from each row to the next.
pub(crate) struct Chirp {
    pub(crate) first: Vec<BigUint>,
    pub(crate) steps: Vec<BigUint>,
    pub(crate) curve: BigUint,
}

impl Chirp {
    /// For the transform of an odd `length` at the points `first`·`ratio`^j, and then for its inverse:
    /// what the input is multiplied by, the other operand of the product, and what that is multiplied by.
    pub(super) fn all(
        q: &BigModulus,
        length: usize,
        first: &BigUint,
        ratio: &BigUint,
    ) -> [[Self; 3]; 2] {
        // The order of the ratio is odd, so one of its powers is its square root.
        let root = &q.pow(ratio, length.div_ceil(2) as u64);
        let (inverse, one) = (&q.invert(root), &BigUint::from(1u32));
        let plain = |root| Self::new(q, one, one, root);
        let last = Self::new(q, &q.invert(&length.into()), &q.invert(first), inverse);
        [
            [Self::new(q, one, first, root), plain(inverse), plain(root)],
            [plain(inverse), plain(root), last],
        ]
    }

    fn new(q: &BigModulus, scale: &BigUint, shift: &BigUint, root: &BigUint) -> Self {
        let (row, term) =
            (ROW as u64, |linear, square| q.mul(&q.pow(shift, linear), &q.pow(root, square)));
        Self {
            first: (0..row).map(|k| q.mul(scale, &term(k, k * k))).collect(),
            steps: (0..row).map(|k| term(row, (2 * k + row) * row)).collect(),
            curve: term(0, 2 * row * row),
        }
    }
}
