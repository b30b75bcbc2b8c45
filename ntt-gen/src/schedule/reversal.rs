//! The bit reversal of a matrix's rows, in place.
//!
//! It swaps *cells*. A cell is a row; or, for a single column, a tile: one vector from the same place
//! in each of as many pieces as it has lanes.

use super::operations::Schedule;
use super::pieces::Pieces;
use super::primitives::{Element, Lined, MOST_PIECES};
use super::roots::reversed;

/// Cells are visited in squares of this many bits a side, so that both sides of a swap run along
/// cache lines and pages.
const SQUARE_BITS: u32 = 3;
/// The most top bits by which threads share out the cells. Each makes a thread's accesses sparser.
const SHARED_BITS: u32 = 3;

/// The cells whose numbers begin with the bits of `prefix`.
struct Group<'a, E> {
    pieces: Pieces<'a, E>,
    prefix: usize,
}

impl<E: Element> Group<'_, E> {
    fn halves(&mut self) -> [Group<'_, E>; 2] {
        let (middle, prefix) = (self.pieces.length() / 2, 2 * self.prefix);
        let (low, high) = self.pieces.split_at(middle);
        [Group { pieces: low, prefix }, Group { pieces: high, prefix: prefix + 1 }]
    }
}

#[derive(Clone, Copy)]
struct Reversal<'a, E: 'static, const ROW: usize> {
    schedule: &'a Schedule<'a, E, ROW>,
    /// The elements that a cell has in one piece.
    cell: usize,
    has_tiles: bool,
    /// The bits of a cell's number.
    bits: u32,
    /// The bits of a group's prefix.
    depth: u32,
}

impl<E: Element, const ROW: usize> Schedule<'_, E, ROW> {
    /// Swaps each row with the one whose number has the same bits in reverse order.
    pub fn reverse(&self, matrix: &mut [E], width: usize) {
        let side = self.traits.tile;
        let has_tiles = width == 1 && side > 1 && matrix.len() >= side * side;
        let (cell, pieces) = if has_tiles { (side, side.ilog2()) } else { (width, 0) };
        let mut whole = Group { pieces: Pieces::new(matrix, pieces), prefix: 0 };
        let bits = (whole.pieces.length() / cell).ilog2();
        Reversal { schedule: self, cell, has_tiles, bits, depth: 0 }.within(&mut whole);
    }
}

impl<E: Element, const ROW: usize> Reversal<'_, E, ROW> {
    /// The same for the halves of groups of so many `elements`, if threads should share them.
    fn shared(&self, elements: usize) -> Option<Self> {
        let can_share = self.depth < SHARED_BITS.min(self.bits / 2)
            && self.schedule.workers.share::<E>(elements);
        can_share.then(|| Self { depth: self.depth + 1, ..*self })
    }

    /// Swaps the cells of `x` whose partners are in `x`.
    fn within(&self, x: &mut Group<'_, E>) {
        let elements = x.pieces.elements();
        let Some(deeper) = self.shared(elements) else { return self.swap_all(x, None) };
        let [mut low, mut high] = x.halves();
        self.schedule
            .workers
            .both::<E>(elements, &mut || deeper.within(&mut low), &mut || deeper.within(&mut high));
        deeper.between(&mut low, &mut high);
    }

    /// Swaps the cells of `x` whose partners are in `y`.
    fn between(&self, x: &mut Group<'_, E>, y: &mut Group<'_, E>) {
        let elements = 2 * x.pieces.elements();
        let Some(deeper) = self.shared(elements) else { return self.swap_all(x, Some(y)) };
        let ([mut x0, mut x1], [mut y0, mut y1]) = (x.halves(), y.halves());
        let workers = self.schedule.workers;
        workers.both::<E>(elements, &mut || deeper.between(&mut x0, &mut y0), &mut || {
            deeper.between(&mut x1, &mut y1)
        });
        workers.both::<E>(elements, &mut || deeper.between(&mut x0, &mut y1), &mut || {
            deeper.between(&mut x1, &mut y0)
        });
    }

    fn swap_all(&self, x: &mut Group<'_, E>, y: Option<&mut Group<'_, E>>) {
        let prefixes = [x.prefix, y.as_ref().map_or(x.prefix, |own| own.prefix)];
        let (cell, x) = (self.cell, x.pieces.slices());
        match y.map(|own| own.pieces.slices()) {
            y if self.has_tiles => self.swap_tiles(prefixes, x, y),
            Some(y) => self
                .pairs(prefixes, |i, j| x[0][i..i + cell].swap_with_slice(&mut y[0][j..j + cell])),
            None if cell == 1 => self.pairs(prefixes, |i, j| x[0].swap(i, j)),
            None => self.pairs(prefixes, |i, j| {
                if let Ok([first, second]) = x[0].get_disjoint_mut([i..i + cell, j..j + cell]) {
                    first.swap_with_slice(second);
                }
            }),
        }
    }

    #[inline(never)]
    fn swap_tiles(&self, prefixes: [usize; 2], x: &mut [&mut [E]], mut y: Option<&mut [&mut [E]]>) {
        let primitives = self.schedule.primitives;
        let mut tiles = [(); 2].map(|()| Lined([E::default(); MOST_PIECES * MOST_PIECES]));
        let [first, second] = tiles.each_mut().map(|own| &mut own.0[..self.cell * self.cell]);
        self.pairs(prefixes, |i, j| {
            primitives.gather(first, x, i);
            if let Some(y) = &mut y {
                primitives.gather(second, y, j);
                primitives.scatter(y, j, first);
            } else {
                primitives.gather(second, x, j);
                primitives.scatter(x, j, first);
            }
            primitives.scatter(x, i, second);
        });
    }

    /// Calls `swap` once for each cell of the first group whose partner is in the second, with the
    /// offset of each in its group. A cell may be its own partner.
    fn pairs(&self, [first, second]: [usize; 2], mut swap: impl FnMut(usize, usize)) {
        let free = self.bits - 2 * self.depth;
        let side_bits = SQUARE_BITS.min(free / 2);
        let (centre_bits, side) = (free - 2 * side_bits, 1 << side_bits);
        let mirror: [usize; 1 << SQUARE_BITS] = ::core::array::from_fn(|i| reversed(i, side_bits));
        let offset = |top: usize, centre: usize, bottom: usize, other: usize| {
            ((((top << centre_bits | centre) << side_bits | bottom) << self.depth) | other)
                * self.cell
        };
        let [first_end, second_end] = [second, first].map(|prefix| reversed(prefix, self.depth));
        for centre in 0..1 << centre_bits {
            let opposite = reversed(centre, centre_bits);
            if first == second && centre > opposite {
                continue;
            }
            for top in 0..side {
                for bottom in 0..side {
                    let i = offset(top, centre, bottom, first_end);
                    let j = offset(mirror[bottom], opposite, mirror[top], second_end);
                    if first != second || centre != opposite || i <= j {
                        swap(i, j);
                    }
                }
            }
        }
    }
}
