//! The equally long slices that a pass joins.

use super::primitives::{Element, Lined, MOST_PIECES};

/// At most `MOST_PIECES` of them.
pub struct Pieces<'a, E> {
    slices: [&'a mut [E]; MOST_PIECES],
    count: usize,
}

impl<'a, E: Element> Pieces<'a, E> {
    /// `block`, cut in 2^`bits`.
    #[inline]
    pub fn new(mut block: &'a mut [E], bits: u32) -> Self {
        let (length, mut own) = (block.len() >> bits, Self::empty(1 << bits));
        for slice in own.slices() {
            (*slice, block) = block.split_at_mut(length);
        }
        own
    }

    fn empty(count: usize) -> Self {
        Self { slices: Default::default(), count }
    }

    /// One for each piece.
    pub fn slices(&mut self) -> &mut [&'a mut [E]] {
        &mut self.slices[..self.count]
    }

    /// The elements in one piece.
    pub fn length(&self) -> usize {
        self.slices[0].len()
    }

    /// The elements in all of them.
    pub fn elements(&self) -> usize {
        self.length() * self.count
    }

    /// Each piece's first `middle` elements, and the rest.
    pub fn split_at(&mut self, middle: usize) -> (Pieces<'_, E>, Pieces<'_, E>) {
        let (mut low, mut high) = (Pieces::empty(self.count), Pieces::empty(self.count));
        for (k, slice) in self.slices().iter_mut().enumerate() {
            (low.slices[k], high.slices[k]) = slice.split_at_mut(middle);
        }
        (low, high)
    }

    /// Runs `pass`, which takes whole vectors of `lanes` ≤ `ROW` elements, on pieces of at least one.
    #[inline]
    pub fn cover<const ROW: usize>(&mut self, lanes: usize, pass: &dyn Fn(&mut [&mut [E]])) {
        match self.length() & (lanes - 1) {
            0 => pass(self.slices()),
            rest => self.cover_with_overlap::<ROW>(lanes, rest, pass),
        }
    }

    /// The last vector overlaps the one before. It is copied first, so both get the same values.
    #[inline(never)]
    fn cover_with_overlap<const ROW: usize>(
        &mut self,
        lanes: usize,
        rest: usize,
        pass: &dyn Fn(&mut [&mut [E]]),
    ) {
        let (length, mut room) = (self.length(), Lined([[E::default(); ROW]; MOST_PIECES]));
        let mut last =
            Pieces::new(&mut room.0.as_flattened_mut()[..lanes * self.count], self.count.ilog2());
        for (copy, slice) in last.slices().iter_mut().zip(self.slices()) {
            copy.copy_from_slice(&slice[length - lanes..]);
        }
        pass(self.split_at(length - rest).0.slices());
        pass(last.slices());
        for (copy, slice) in last.slices().iter().zip(self.slices()) {
            slice[length - lanes..].copy_from_slice(copy);
        }
    }
}
