//! The primitives for a modulus of several words, from a back end's operations on one vector.
//!
//! A product takes hundreds of instructions, so loops around calls cost nothing that unrolling would
//! save. Every value is a residue, and a factor is in Montgomery's form: times R = 2^(64·L).

use super::operations::Ring;
use super::primitives::{Parameters, Primitives, WIDE_ROW as ROW, Wrap};
use super::roots::Roots;

/// No back end has more lanes.
const MOST_LANES: usize = 8;

/// Modular arithmetic on as many elements as there are lanes. They are `stride` apart in memory.
pub trait Vectors: Sync {
    /// The kernel's `Elem`.
    type Elem: super::primitives::Element;
    /// The elements, as limbs in registers.
    type Vector: Copy;

    /// Elements in a vector.
    const LANES: usize;
    /// Any vector, to be overwritten.
    const BLANK: Self::Vector;

    /// Loads any elements.
    fn load(&self, x: &mut Self::Vector, from: &[Self::Elem], stride: usize);

    /// Loads factors, for `scale`.
    fn load_factor(&self, w: &mut Self::Vector, from: &[Self::Elem], stride: usize);

    /// Stores residues. It may overwrite `x`.
    fn store(&self, x: &mut Self::Vector, to: &mut [Self::Elem], stride: usize);

    /// (x + y, x − y), for residues. At most four follow each other between the other operations.
    fn butterfly(&self, x: &mut Self::Vector, y: &mut Self::Vector);

    /// x·w/R, for any x.
    fn scale(&self, x: &mut Self::Vector, w: &Self::Vector);
}

/// A ring on one back end.
pub struct Wide<'a, V: Vectors> {
    /// The back end.
    pub vectors: V,
    /// The ring.
    pub ring: &'a Ring<'a, V::Elem>,
    /// The back end's parameters. Its leaves are cyclic, of `LANES`² to `ROW`² elements.
    pub parameters: Parameters,
}

impl<V: Vectors> Wide<'_, V> {
    /// Broadcasts each of the `factors` to a vector of `into`.
    fn broadcast<const K: usize>(
        &self,
        into: &mut [V::Vector; K],
        factors: impl Iterator<Item = V::Elem>,
    ) {
        into.iter_mut()
            .zip(factors)
            .for_each(|(w, factor)| self.vectors.load_factor(w, &[factor], 0));
    }

    /// The twiddles of cyclic transforms of up to `length`, by the number of their block.
    fn twiddles(&self, into: &mut [V::Vector; ROW / 2], roots: Roots<'_, V::Elem>, length: usize) {
        self.broadcast(into, (0..length / 2).map(|j| roots.of_point::<ROW>(j, 1)[1]));
    }

    /// One layer of butterflies, or of their inverses, on blocks of twice `half` vectors.
    fn layer(&self, xs: &mut [V::Vector], half: usize, twiddles: &[V::Vector], is_inverse: bool) {
        for (j, block) in xs.chunks_mut(2 * half).enumerate() {
            let (low, high) = block.split_at_mut(half);
            if j > 0 && !is_inverse {
                high.iter_mut().for_each(|y| self.vectors.scale(y, &twiddles[j]));
            }
            low.iter_mut().zip(&mut *high).for_each(|(x, y)| self.vectors.butterfly(x, y));
            if j > 0 && is_inverse {
                high.iter_mut().for_each(|y| self.vectors.scale(y, &twiddles[j]));
            }
        }
    }

    fn transform(&self, xs: &mut [V::Vector], twiddles: &[V::Vector], is_inverse: bool) {
        let bits = xs.len().ilog2();
        for layer in 0..bits {
            self.layer(
                xs,
                1 << if is_inverse { layer } else { bits - 1 - layer },
                twiddles,
                is_inverse,
            );
        }
    }

    fn pass(&self, legs: &mut [&mut [V::Elem]], words: Option<&[V::Elem]>, is_inverse: bool) {
        let (count, roots) =
            (legs.len(), if is_inverse { self.ring.inverse } else { self.ring.forward });
        let (mut xs, mut powers, mut twiddles) =
            ([V::BLANK; ROW], [V::BLANK; ROW], [V::BLANK; ROW / 2]);
        let (xs, words) = (&mut xs[..count], words.map_or(&[][..], |prepared| &prepared[..count]));
        self.broadcast(&mut powers, words.iter().copied());
        self.twiddles(&mut twiddles, roots, count);
        let twist = |xs: &mut [V::Vector], first: usize| {
            (first..words.len()).for_each(|k| self.vectors.scale(&mut xs[k], &powers[k]));
        };
        for at in (0..legs[0].len() / V::LANES).map(|i| i * V::LANES) {
            xs.iter_mut().zip(&*legs).for_each(|(x, leg)| self.vectors.load(x, &leg[at..], 1));
            if is_inverse {
                self.transform(xs, &twiddles, true);
                twist(xs, 0);
            } else {
                twist(xs, 1);
                self.transform(xs, &twiddles, false);
            }
            xs.iter_mut()
                .zip(&mut *legs)
                .for_each(|(x, leg)| self.vectors.store(x, &mut leg[at..], 1));
        }
    }

    /// A leaf is a matrix: its columns are transformed, twisted, and then its rows. Each lane takes
    /// a column or a row of its own.
    fn leaf(&self, a: &mut [V::Elem], is_inverse: bool) {
        let roots = if is_inverse { self.ring.inverse } else { self.ring.forward };
        let width_bits = a.len().ilog2() / 2;
        let (height, width) = (a.len() >> width_bits, 1 << width_bits);
        let (mut xs, mut w, mut twiddles) = ([V::BLANK; ROW], V::BLANK, [V::BLANK; ROW / 2]);
        self.twiddles(&mut twiddles, roots, height);
        for is_columns in [!is_inverse, is_inverse] {
            let (length, count, along, across) =
                if is_columns { (height, width, width, 1) } else { (width, height, 1, width) };
            for first in (0..count / V::LANES).map(|i| i * V::LANES) {
                let (xs, a) = (&mut xs[..length], &mut a[first * across..]);
                xs.iter_mut()
                    .enumerate()
                    .for_each(|(k, x)| self.vectors.load(x, &a[k * along..], across));
                if !is_inverse {
                    self.transform(xs, &twiddles, false);
                }
                for (k, x) in xs.iter_mut().enumerate().skip(1).filter(|_| is_columns) {
                    self.vectors.load_factor(
                        &mut w,
                        &roots.of_point::<ROW>(k, width_bits)[first..],
                        1,
                    );
                    self.vectors.scale(x, &w);
                }
                if is_inverse {
                    self.transform(xs, &twiddles, true);
                }
                xs.iter_mut()
                    .enumerate()
                    .for_each(|(k, x)| self.vectors.store(x, &mut a[k * along..], across));
            }
        }
    }

    /// Does `work` on each vector of `a`, with its offset and a spare vector.
    fn each(&self, a: &mut [V::Elem], mut work: impl FnMut(&mut V::Vector, usize, &mut V::Vector)) {
        let (mut x, mut spare) = (V::BLANK, V::BLANK);
        for (i, elements) in a.chunks_mut(V::LANES).enumerate() {
            self.vectors.load(&mut x, elements, 1);
            work(&mut x, i * V::LANES, &mut spare);
            self.vectors.store(&mut x, elements, 1);
        }
    }

    /// Multiplies `x` by the `factors` that are `stride` apart.
    fn times(&self, x: &mut V::Vector, factors: &[V::Elem], stride: usize, spare: &mut V::Vector) {
        self.vectors.load_factor(spare, factors, stride);
        self.vectors.scale(x, spare);
    }

    /// Multiplies `x` by the first vector of the input `b`. A product divides by R, which one by `r_squared`
    /// undoes. A factor must be a residue, so if `b` may be anything, that product comes first.
    fn product(
        &self,
        x: &mut V::Vector,
        b: &[V::Elem],
        r_squared: &V::Vector,
        spare: &mut V::Vector,
    ) {
        if self.ring.keys.takes_any {
            let factors = &mut [V::Elem::default(); MOST_LANES];
            self.vectors.load(spare, b, 1);
            self.vectors.scale(spare, r_squared);
            self.vectors.store(spare, factors, 1);
            self.times(x, factors, 1, spare);
        } else {
            self.times(x, b, 1, spare);
            self.vectors.scale(x, r_squared);
        }
    }

    /// One factor, in every lane.
    fn factor(&self, factor: V::Elem) -> V::Vector {
        let mut w = V::BLANK;
        self.vectors.load_factor(&mut w, &[factor], 0);
        w
    }
}

impl<V: Vectors> Primitives<V::Elem> for Wide<'_, V> {
    fn parameters(&self) -> Parameters {
        self.parameters
    }

    fn reduce(&self, a: &mut [V::Elem]) {
        let one = self.factor(self.ring.halves[0]);
        self.each(a, |x, _, _| self.vectors.scale(x, &one));
    }

    fn multiply(&self, a: &mut [V::Elem], b: &[V::Elem]) {
        let r_squared = &self.factor(self.ring.r_squared);
        self.each(a, |x, at, spare| self.product(x, &b[at..], r_squared, spare));
    }

    fn multiply_add(&self, sum: &mut [V::Elem], a: &[V::Elem], b: &[V::Elem]) {
        let (r_squared, mut term) = (&self.factor(self.ring.r_squared), V::BLANK);
        if self.ring.keys.takes_any {
            self.reduce(sum);
        }
        self.each(sum, |x, at, spare| {
            self.vectors.load(&mut term, &a[at..], 1);
            self.product(&mut term, &b[at..], r_squared, spare);
            self.vectors.butterfly(x, &mut term);
        });
    }

    fn scale(&self, a: &mut [V::Elem], factors: &[V::Elem]) {
        self.each(a, |x, at, spare| self.times(x, &factors[at..], 1, spare));
    }

    fn prepare(&self, words: &mut [V::Elem], a: &[V::Elem], b: &[V::Elem]) {
        words[..a.len()].copy_from_slice(a);
        self.scale(&mut words[..a.len()], b);
    }

    fn forward_pass(&self, legs: &mut [&mut [V::Elem]], words: Option<&[V::Elem]>) {
        self.pass(legs, words, false);
    }

    fn inverse_pass(&self, legs: &mut [&mut [V::Elem]], words: &[V::Elem]) {
        self.pass(legs, Some(words), true);
    }

    fn twist(&self, a: &mut [V::Elem], coarse: &[V::Elem], fine: &[V::Elem]) {
        self.each(a, |x, at, spare| {
            self.times(x, &coarse[at / ROW..], 0, spare);
            self.times(x, &fine[at % ROW..], 1, spare);
        });
    }

    fn forward_leaf(&self, a: &mut [V::Elem], _: Wrap) {
        self.leaf(a, false);
    }

    fn inverse_leaf(&self, a: &mut [V::Elem], _: Wrap) {
        self.leaf(a, true);
    }
}
