//! The cheapest way to a linear product, by the lengths of its operands alone.

use super::steps::Length;
use super::terms::schoolbook_cost;

/// The cyclic transforms that there are: those of the powers of two in a range.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The shortest length. A shorter transform would be no faster.
    pub shortest: usize,
    /// A multiple of the lanes.
    pub grain: usize,
}

/// How a linear product is computed.
#[derive(Clone, Copy)]
pub enum Method {
    /// Term by term.
    Schoolbook,
    /// One cyclic product that is long enough.
    Cyclic,
    /// One that is a little too short, and a small product for what wraps around.
    Wrapped,
    /// Overlap-save: one cyclic product for each window of the longer operand.
    Windows,
}

/// What a transform costs, in butterflies on one element. Copies and products add a few layers.
pub fn transform_cost(length: usize) -> u64 {
    length as u64 * u64::from(length.ilog2() + 3) / 2
}

impl Limits {
    /// The cost of a scheduled transform, which includes a fixed cost to start it. That is much lower
    /// in a family that has short leaves.
    fn cost(self, length: usize) -> u64 {
        transform_cost(length) + 8 * self.shortest as u64
    }

    /// The shortest transform in which a product of `needed` coefficients does not wrap around.
    pub fn full_length<L: Length>(self, needed: L) -> L {
        needed.power_of_two(self.shortest)
    }

    /// The cheapest method with the length of its transforms, and its cost, for `long` ≥ `short` ≥ 1.
    pub fn cheapest(self, long: usize, short: usize) -> ((Method, usize), u64) {
        let (needed, full_length) = (long + short - 1, self.full_length(long + short - 1));
        let mut best = ((Method::Schoolbook, 0), schoolbook_cost(short, needed, self.grain));
        let mut consider = |method, cost| {
            if cost < best.1 {
                best = (method, cost);
            }
        };
        consider((Method::Cyclic, full_length), 3 * self.cost(full_length));
        let half = full_length / 2;
        if half >= self.shortest.max(long) && 2 * (needed - half) <= half {
            let (_, correction) = self.cheapest(needed - half, needed - half);
            consider((Method::Wrapped, half), 3 * self.cost(half) + correction);
        }
        let mut length = self.full_length(short + short / 2 + 1);
        while length <= half {
            let (mut windows, step) = (1, length - short + 1);
            while windows * step < needed {
                windows += 1 + windows / 16;
            }
            consider((Method::Windows, length), (2 * windows as u64 + 1) * self.cost(length));
            length *= 2;
        }
        best
    }
}
