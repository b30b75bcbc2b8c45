//! Cuts the operands of the ring functions into what their passes take.
//!
//! A pass takes any multiple of `GRAIN` elements, and one on prepared words at most a `ROW`.

use super::bits::padded;
use super::primitives::{CacheAligned, Element, no_tail_call};
use super::vectors::{Pass, covered};

/// The most terms that one pass of `dot` sums.
pub const TERMS: usize = 4;
/// `scale` repeats its factor this many times, which every grain divides.
const RUN: usize = 128;

/// Multiplies `a` by one `factor`, by way of the pass that `multiply`s two slices.
pub fn scale<E: Element, const GRAIN: usize>(a: &mut [E], factor: E, multiply: Pass<'_, E, 1>) {
    let factors = CacheAligned([factor; RUN]);
    for run in a.chunks_mut(RUN) {
        covered::<E, GRAIN, 1>(run, [&factors.0[..run.len()]], multiply);
    }
}

/// The two factors of a term, by its number.
pub type Terms<'a, E> = &'a dyn Fn(usize) -> [&'a [E]; 2];

/// The passes of `dot`. Each takes the two factors of each of its terms.
pub struct Dot<'a, E> {
    /// Sets the sum to one term.
    pub one: Pass<'a, E, 2>,
    /// Sets it to two.
    pub two: Pass<'a, E, 4>,
    /// Sets it to three.
    pub three: Pass<'a, E, 6>,
    /// Sets it to four.
    pub four: Pass<'a, E, 8>,
    /// Adds four more.
    pub four_more: Pass<'a, E, 8>,
}

impl<E: Element> Dot<'_, E> {
    /// Sets `out` to the sum of the first `count` of the `terms`.
    #[inline]
    pub fn run<const GRAIN: usize>(&self, out: &mut [E], count: usize, terms: Terms<'_, E>) {
        let Some(last) = count.checked_sub(1) else { return out.fill(E::default()) };
        // The first pass takes the terms that do not fill a later one.
        let mut done = (last & (TERMS - 1)) + 1;
        match done {
            1 => covered::<E, GRAIN, 2>(out, factors(terms, 0), self.one),
            2 => covered::<E, GRAIN, 4>(out, factors(terms, 0), self.two),
            3 => covered::<E, GRAIN, 6>(out, factors(terms, 0), self.three),
            _ => covered::<E, GRAIN, 8>(out, factors(terms, 0), self.four),
        }
        while done < count {
            covered::<E, GRAIN, 8>(out, factors(terms, done), self.four_more);
            done += TERMS;
        }
    }
}

/// The first `K` factors of the `terms` from number `first` on.
#[inline]
fn factors<E, const K: usize>(terms: Terms<'_, E>, first: usize) -> [&[E]; K] {
    let mut factors: [&[E]; K] = [&[]; K];
    for (i, pair) in factors.as_chunks_mut().0.iter_mut().enumerate() {
        *pair = terms(first + i);
    }
    no_tail_call();
    factors
}

/// The `LENGTH` words that are prepared from a row of factors.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Row<E, const LENGTH: usize>(pub [E; LENGTH]);

/// Sets the words of each of the `rows` from the next `ROW` factors of `b`, by that `pass`.
pub fn prepare<E: Element, const GRAIN: usize, const ROW: usize, const LENGTH: usize>(
    rows: &mut [Row<E, LENGTH>],
    b: &[E],
    pass: impl Fn(&mut [E], &[E]),
) {
    // Zipping the chunks would count them, by a division.
    for (i, run) in b.chunks(ROW).enumerate() {
        let words = &mut rows[i];
        if run.len() & (GRAIN - 1) == 0 {
            pass(&mut words.0, run);
        } else {
            pass(&mut words.0, &with_zeros::<E, ROW>(run)[..padded(run.len(), GRAIN)]);
        }
    }
}

/// Multiplies `a` by the factors that the `rows` were prepared from, by that `pass`.
pub fn multiply_prepared<E: Element, const GRAIN: usize, const ROW: usize, const LENGTH: usize>(
    a: &mut [E],
    rows: &[Row<E, LENGTH>],
    pass: impl Fn(&mut [E], &[E]),
) {
    for (i, run) in a.chunks_mut(ROW).enumerate() {
        let words = &rows[i];
        if run.len() & (GRAIN - 1) == 0 {
            pass(run, &words.0);
        } else {
            let mut copy = with_zeros::<E, ROW>(run);
            pass(&mut copy[..padded(run.len(), GRAIN)], &words.0);
            run.copy_from_slice(&copy[..run.len()]);
        }
    }
}

fn with_zeros<E: Element, const ROW: usize>(run: &[E]) -> [E; ROW] {
    let mut row = [E::default(); ROW];
    row[..run.len()].copy_from_slice(run);
    row
}
