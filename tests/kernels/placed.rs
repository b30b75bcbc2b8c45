//! An array at a chosen misalignment, between guards that show a stray write.

use std::ops::Range;

use crate::elem::{Elem, Value};

/// The widest vector of any back end.
const VECTOR_BYTES: usize = 64;

/// Fits every `Elem`.
const GUARD: Value = 0x5a5a;

pub struct Placed<E> {
    buffer: Vec<E>,
    array: Range<usize>,
}

impl<E: Elem> Placed<E> {
    /// Copies `values` to `offset` elements past a multiple of the vector size.
    pub fn new(values: &[Value], offset: usize) -> Self {
        let lanes = VECTOR_BYTES / size_of::<E>();
        // A vector of guards on each side, and under one each for aligning and for the offset.
        let mut buffer = vec![E::from_value(GUARD); values.len() + 4 * lanes];
        let to_boundary = buffer.as_ptr().addr().wrapping_neg() % VECTOR_BYTES / size_of::<E>();
        let start = to_boundary + lanes + offset % lanes;
        for (slot, &value) in buffer[start..].iter_mut().zip(values) {
            *slot = E::from_value(value);
        }
        Self { buffer, array: start..start + values.len() }
    }

    pub fn array(&self) -> &[E] {
        &self.buffer[self.array.clone()]
    }

    pub fn array_mut(&mut self) -> &mut [E] {
        &mut self.buffer[self.array.clone()]
    }

    pub fn guards_are_intact(&self) -> bool {
        let guards = [&self.buffer[..self.array.start], &self.buffer[self.array.end..]].concat();
        guards == vec![E::from_value(GUARD); guards.len()]
    }
}
