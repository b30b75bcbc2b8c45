//! Does the driver's steps on slices.
//!
//! What is decided here changes no result: how work is shared between threads, cut into strips that
//! fit a cache, aligned to vectors and prefetched.

use super::bits::{kib, log_ratio, reversed};
use super::executor::{Direction, Executor, Input, Keys};
use super::legs::Legs;
use super::operations::Schedule;
use super::primitives::{COLUMN, CacheAligned, Element, Leaf, Parameters, Words, no_tail_call};
use super::roots::{Roots, WINDOW};

/// The first pass copies or reduces this much input at a time, so that it is still in a cache.
const STRIP_BYTES: usize = kib(256);
/// Scattered rows are prefetched this far in advance.
const ROWS_AHEAD: usize = 16;

/// The executor of a kernel, for matrices of one width.
#[derive(Clone, Copy)]
pub struct Slices<'a, E: 'static, const ROW: usize> {
    /// Its back end, tables and threads.
    pub schedule: &'a Schedule<'a, E, ROW>,
    /// The elements in a row.
    pub width: usize,
}

/// Where a strip of the first pass finds its legs in the input.
#[derive(Clone, Copy)]
struct Strip<'a, E> {
    input: &'a Input<'a, [E]>,
    offset: usize,
    stride: usize,
}

impl<E: Element, const ROW: usize> Slices<'_, E, ROW> {
    fn roots(&self, direction: Direction) -> &Roots<'_, E> {
        let ring = self.schedule.ring;
        if direction == Direction::Forward { &ring.forward } else { &ring.inverse }
    }

    fn point(&self, direction: Direction, row: usize) -> &[E; ROW] {
        &self.roots(direction).points.as_chunks().0[row]
    }

    /// Runs `primitive` on the `legs`, in strips where that helps.
    fn pass(
        &self,
        legs: &mut Legs<'_, E>,
        strip: Option<Strip<'_, E>>,
        primitive: &(dyn Fn(&mut [&mut [E]]) + Sync),
    ) {
        let workers = self.schedule.workers;
        let (elements, middle) = (legs.elements(), legs.length() / ROW / 2 * ROW);
        let is_too_long = strip.is_some() && elements * ::core::mem::size_of::<E>() > STRIP_BYTES;
        if middle > 0 && (is_too_long || workers.share::<E>(elements)) {
            let (mut low, mut high) = legs.split_at(middle);
            let later = strip.map(|strip| Strip { offset: strip.offset + middle, ..strip });
            return workers.both::<E>(
                elements,
                &mut || self.pass(&mut low, strip, primitive),
                &mut || self.pass(&mut high, later, primitive),
            );
        }
        if let Some(Strip { input, offset, stride }) = strip {
            for (k, leg) in legs.slices().iter_mut().enumerate() {
                self.take_from(leg, input, offset + k * stride);
            }
        }
        legs.cover::<ROW>(self.schedule.parameters.lanes, primitive);
    }

    /// Does `take` on the elements of `input` from `offset` on.
    fn take_from(&self, mut part: &mut [E], input: &Input<'_, [E]>, offset: usize) {
        if let Some(source) = input.source {
            let from = &source[offset.min(source.len())..(offset + part.len()).min(source.len())];
            let fetched = self.schedule.worth_fetching(from.len(), source.len());
            self.schedule.primitives.prefetch(&from[..fetched], from.len());
            let (given, rest) = part.split_at_mut(from.len());
            given.copy_from_slice(from);
            rest.fill(E::default());
            part = given;
        }
        if input.reduces && !part.is_empty() {
            self.schedule.reduce(part);
        }
    }
}

impl<E: Element, const ROW: usize> Executor for Slices<'_, E, ROW> {
    type Rows = [E];
    type Number = usize;
    type Shifts = [[E; ROW]];
    type Powers = CacheAligned<[E; ROW]>;
    type Twiddles = Words<E, ROW>;

    fn keys(&self) -> &Keys {
        &self.schedule.ring.keys
    }

    fn parameters(&self) -> &Parameters {
        &self.schedule.parameters
    }

    fn row_bits(&self) -> u32 {
        ROW.ilog2()
    }

    fn height_bits(&self, rows: &[E]) -> u32 {
        log_ratio(rows.len(), self.width)
    }

    fn is_narrower(&self, width: usize) -> bool {
        self.width < width
    }

    fn grouped(self, block: usize) -> Self {
        Self { width: self.width * block, ..self }
    }

    fn shifts(&self, direction: Direction) -> &[[E; ROW]] {
        self.roots(direction).shifts.as_chunks().0
    }

    fn shift_powers(&self, shifts: &[[E; ROW]], row: u32) -> Self::Powers {
        CacheAligned(shifts[row as usize])
    }

    fn point_powers(&self, direction: Direction, row: usize) -> Self::Powers {
        CacheAligned(*self.point(direction, row))
    }

    fn multiply_by_point(&self, powers: &mut Self::Powers, direction: Direction, row: usize) {
        // The first point of each window is 1.
        if row & (WINDOW - 1) != 0 {
            self.schedule.primitives.scale(&mut powers.0, self.point(direction, row));
            no_tail_call();
        }
    }

    fn halve(&self, powers: &mut Self::Powers, bits: u32) {
        let half = self.schedule.ring.halves[bits as usize];
        self.schedule.primitives.scale(&mut powers.0, &[half; ROW]);
    }

    fn prepare(
        &self,
        twiddles: &mut Self::Twiddles,
        count: usize,
        powers: &Self::Powers,
        direction: Direction,
        row: usize,
    ) {
        let (words, point) = (twiddles.0.as_flattened_mut(), self.point(direction, row));
        self.schedule.primitives.prepare(words, &powers.0[..count], &point[..count]);
        no_tail_call();
    }

    fn each_block<const K: usize>(
        &self,
        rows: &mut [E],
        bits: u32,
        body: impl Fn(&mut [E], usize, &mut [Self::Twiddles; K]) + Sync,
    ) {
        let length = self.width << bits;
        self.schedule.workers.parts(rows, 0, length, &|part, first| {
            let mut twiddles = [(); K].map(|()| CacheAligned([[E::default(); ROW]; 3]));
            for (i, block) in part.chunks_mut(length).enumerate() {
                body(block, first + i, &mut twiddles);
            }
        });
    }

    #[inline(never)]
    fn each_column(&self, rows: &mut [E], room_bits: u32, body: impl Fn(&mut [E])) {
        let (width, height) = (self.width, 1 << self.height_bits(rows));
        let mut room = CacheAligned([E::default(); COLUMN]);
        let copy = &mut room.0[..1 << room_bits];
        for column in 0..width {
            copy[..height]
                .iter_mut()
                .enumerate()
                .for_each(|(i, to)| *to = rows[i * width + column]);
            body(copy);
            copy[..height]
                .iter()
                .enumerate()
                .for_each(|(i, from)| rows[i * width + column] = *from);
        }
    }

    fn take(&self, rows: &mut [E], input: &Input<'_, [E]>) {
        self.take_from(rows, input, 0);
    }

    fn gather(&self, rows: &mut [E], source: &[E], start: usize) {
        let (primitives, bits) = (self.schedule.primitives, self.height_bits(source));
        let row = |number| &source[reversed(number, bits) * self.width..][..self.width];
        let fetched = self.schedule.worth_fetching(self.width, source.len());
        for (i, to) in rows.chunks_mut(self.width).enumerate() {
            primitives.prefetch(&row(start + i + ROWS_AHEAD)[..fetched], 0);
            primitives.prefetch(&to[..fetched], ROWS_AHEAD * self.width);
            to.copy_from_slice(row(start + i));
        }
    }

    fn reduce(&self, rows: &mut [E]) {
        self.schedule.reduce(rows);
    }

    fn forward_pass(
        &self,
        rows: &mut [E],
        radix_bits: u32,
        twiddles: Option<&Self::Twiddles>,
        input: Option<&Input<'_, [E]>>,
    ) {
        let strip = input.map(|input| Strip { input, offset: 0, stride: rows.len() >> radix_bits });
        let words = twiddles.map(|twiddles| twiddles.0.as_flattened());
        let mut legs = Legs::empty(1 << radix_bits);
        legs.cut(rows);
        self.pass(&mut legs, strip, &|legs| {
            self.schedule.primitives.forward_pass(legs, words);
            no_tail_call();
        });
    }

    fn inverse_pass(&self, rows: &mut [E], radix_bits: u32, twiddles: &Self::Twiddles) {
        let mut legs = Legs::empty(1 << radix_bits);
        legs.cut(rows);
        self.pass(&mut legs, None, &|legs| {
            self.schedule.primitives.inverse_pass(legs, twiddles.0.as_flattened());
            no_tail_call();
        });
    }

    fn twist(&self, column: &mut [E], [coarse, fine]: &[Self::Twiddles; 2]) {
        self.schedule.primitives.twist(column, coarse.0.as_flattened(), fine.0.as_flattened());
        no_tail_call();
    }

    fn leaf(&self, column: &mut [E], Leaf { bits, wrap }: Leaf, direction: Direction) {
        let (primitives, a) = (self.schedule.primitives, &mut column[..1 << bits]);
        match direction {
            Direction::Forward => primitives.forward_leaf(a, wrap),
            Direction::Inverse => primitives.inverse_leaf(a, wrap),
        }
        no_tail_call();
    }

    fn clear_padding(&self, column: &mut [E], count: usize) {
        column[count..].fill(E::default());
    }

    fn repeat(&self, column: &mut [E], count: usize, times: usize) {
        for i in (0..count).rev() {
            let value = column[i];
            column[i * times..][..times].fill(value);
        }
    }

    fn decimate(&self, column: &mut [E], count: usize, stride: usize) {
        (0..count).for_each(|i| column[i] = column[i * stride]);
    }

    fn reverse(&self, rows: &mut [E]) {
        self.schedule.reverse(rows, self.width);
    }
}
