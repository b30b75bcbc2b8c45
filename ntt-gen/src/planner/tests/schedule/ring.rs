//! The keys of a ring, and the tables that they give.

use ntt_ir::schedule::executor;
use ntt_ir::schedule::operations::Ring;
use ntt_ir::schedule::roots::{Roots, WINDOW_BITS};
use ntt_ir::schedule::workers::Workers;

use super::field::{Q, invert, mul, pow, powers, root};
use super::ideal::Tagged;
use super::shapes::Shape;

pub(super) use ntt_ir::schedule::primitives::Wrap;

const COSET: u32 = 5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Keys {
    pub(super) wrap: Wrap,
    pub(super) is_natural: bool,
    pub(super) takes_any: bool,
    /// The fewest bytes that threads share, if there are any.
    pub(super) shared_bytes: Option<usize>,
}

impl Keys {
    pub(super) fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for wrap in [Wrap::Cyclic, Wrap::Negacyclic, Wrap::Coset] {
            for (is_natural, takes_any) in
                [(true, true), (true, false), (false, true), (false, false)]
            {
                let keys = |shared_bytes| Self { wrap, is_natural, takes_any, shared_bytes };
                all.extend([None, Some(0), Some(4096)].map(keys));
            }
        }
        all
    }

    /// The second half of any work runs first, which exposes a half that depends on the other.
    pub(super) fn workers(self) -> Workers {
        self.shared_bytes.map_or(Workers::ALONE, |least_bytes| Workers {
            join: Some(|first, second| (second(), first()).0),
            least_bytes,
        })
    }

    /// The s for which this many `points` are s·ω^j, in a ring of blocks of this length.
    pub(super) fn shift(self, points: usize, block: usize) -> u32 {
        match self.wrap {
            Wrap::Cyclic => 1,
            Wrap::Negacyclic => root(2 * points),
            Wrap::Coset => pow(COSET, block),
        }
    }
}

/// Tables in the layout of `planner::tables`, and no longer than the ring needs.
pub(super) struct Tables {
    /// The points and the shifts of each direction.
    roots: [[Vec<Tagged>; 2]; 2],
    halves: Vec<Tagged>,
    r_squared: Tagged,
    keys: Keys,
    block: usize,
}

impl Tables {
    pub(super) fn new(shape: Shape, keys: Keys, points: usize, block: usize) -> Self {
        let Shape { parameters, row, form } = shape;
        let bits =
            parameters.leaf_bits.max(points.ilog2() + u32::from(keys.wrap == Wrap::Negacyclic));
        let rows = |ratios: &[u32], length| {
            let mut rows = Vec::with_capacity(ratios.len() * length);
            for &ratio in ratios {
                rows.extend(powers(form.factor_for(1), ratio).take(length).map(Tagged::residue));
            }
            rows
        };
        let squares = |x| std::iter::successors(Some(x), |&x| Some(mul(x, x)));
        let roots = |root: u32, shift: u32| {
            let mut of_bit: Vec<_> = squares(root).take(bits as usize).collect();
            of_bit.reverse();
            of_bit.resize((bits + WINDOW_BITS) as usize, 0);
            let doubled = |points: Vec<u32>, &bit: &u32| {
                points.iter().copied().chain(points.iter().map(|&point| mul(point, bit))).collect()
            };
            let windows = of_bit.windows(WINDOW_BITS as usize);
            let ratios: Vec<_> =
                windows.flat_map(|window| window.iter().fold(vec![1], doubled)).collect();
            let squarings = if shift == 1 { 0 } else { (points * block * row).ilog2() + 1 };
            let shifts: Vec<_> = squares(shift).take(squarings as usize).collect();
            [rows(&ratios, row), rows(&shifts, row)]
        };
        let odd = block >> block.trailing_zeros();
        let (root, shift) =
            (root(1 << bits), if keys.wrap == Wrap::Coset { pow(COSET, odd) } else { 1 });
        Self {
            roots: [roots(root, shift), roots(invert(root), invert(shift))],
            halves: rows(&[Q.div_ceil(2)], bits as usize + 1),
            r_squared: Tagged::residue(form.factor_for(form.factor_for(1))),
            keys,
            block,
        }
    }

    pub(super) fn ring(&self) -> Ring<'_, Tagged> {
        let [forward, inverse] =
            self.roots.each_ref().map(|[points, shifts]| Roots { points, shifts });
        Ring {
            forward,
            inverse,
            halves: &self.halves,
            r_squared: self.r_squared,
            keys: executor::Keys {
                wrap: self.keys.wrap,
                is_natural: self.keys.is_natural,
                takes_any: self.keys.takes_any,
                order_bits: self.halves.len() as u32 - 1,
                block: self.block,
                product_block: self.block,
            },
        }
    }
}
