//! Linear products of any lengths, from a family of cyclic transforms.

use super::executor::{Direction, Executor};
use super::linear_plan::{Limits, Method};
use super::operations::Schedule;
use super::primitives::Element;
use super::steps::{Length, Slice};
use super::terms::Terms;
use super::transform::{Start, Transform};

/// What a linear product asks of a cyclic family.
pub trait Family<L: Length, S: Slice<L, Element: Default> + ?Sized>: Sized {
    /// A method for operands of these lengths, and the length of its transforms. Any answer gives the
    /// right product, as a method is only used where it applies.
    fn choose(limits: Limits, long: L, short: L) -> (Method, L);

    /// Sets each block of `rows` of the `values` by `forward_block`.
    fn forward(&self, values: &mut S, a: &S, rows: L);

    /// Does `convolve`.
    fn convolve(&self, out: &mut S, values: &S);

    /// Does `by_method`. The checker puts that function's contract here, as its induction hypothesis.
    fn ordered(linear: &Linear<Self, L, S>, out: &mut S, a: &S, b: &S, spare: &mut S) {
        linear.by_method(out, a, b, spare);
    }
}

/// A cyclic family on one back end.
pub struct Linear<F, L: Length, S: Slice<L> + ?Sized> {
    /// Its transforms.
    pub family: F,
    /// Their lengths.
    pub limits: Limits,
    /// Its arithmetic.
    pub terms: Terms<L, S>,
}

impl<F: Family<L, S>, L: Length, S: Slice<L, Element: Default> + ?Sized> Linear<F, L, S> {
    /// Sets the start of `out`, which holds zeros, to a·b, where neither is empty. A zero follows the
    /// product, and then residues.
    pub fn multiply(&self, out: &mut S, a: &S, b: &S, spare: &mut S) {
        let (a, b) = if a.length() < b.length() { (b, a) } else { (a, b) };
        F::ordered(self, out, a, b, spare);
    }

    /// The same, where `a` is at least as long as `b`.
    pub fn by_method(&self, out: &mut S, a: &S, b: &S, spare: &mut S) {
        let (lead, (method, length)) =
            (b.length() - 1, F::choose(self.limits, a.length(), b.length()));
        let needed = a.length() + lead;
        let [length, full] = [length, needed].map(|least| self.limits.full_length(least));
        match method {
            Method::Schoolbook => self.terms.schoolbook(out, a, b, 0.into(), spare),
            Method::Wrapped
                if length * 2 <= full
                    && (a.length()..needed).contains(&length)
                    && needed * 2 <= length * 3 =>
            {
                self.cyclic(&mut out[..length], a, b, spare);
                // What wrapped around is the top of the product of the operands' tops.
                let (excess, top) = (needed - length, &mut out[length..]);
                let [a, b] = [a, b].map(|operand| &operand[operand.length() - excess..]);
                F::ordered(self, top, a, b, spare);
                top.move_to_start(excess - 1..excess * 2 - 1);
                top[excess..excess + 1].set_all(S::Element::default());
                self.terms.fold(out, length, excess, self.terms.minus_one, spare);
            }
            Method::Windows if length * 2 <= full && lead < length => {
                // Only the first `lead` coefficients of a window's cyclic product wrap around.
                let (values, window) = spare[..length * 2].cut(length);
                self.forward(values, b);
                out.each_run(needed, length - lead, window, |[out, window], start, count| {
                    let from = start.max(lead) - lead;
                    self.forward(window, &a[from..(start + count).min(a.length())]);
                    self.family.convolve(window, values);
                    out[..count].copy_from(&window[start - from..][..count]);
                });
            }
            Method::Cyclic | Method::Wrapped | Method::Windows => {
                self.cyclic(&mut out[..full], a, b, spare);
            }
        }
    }

    fn cyclic(&self, out: &mut S, a: &S, b: &S, spare: &mut S) {
        let values = &mut spare[..out.length()];
        self.forward(values, b);
        self.forward(out, a);
        self.family.convolve(out, values);
    }

    /// A polynomial is its own residue modulo anything longer, so the layers on padding are skipped.
    fn forward(&self, values: &mut S, a: &S) {
        self.family.forward(values, a, self.limits.full_length(a.length()));
    }
}

/// Sets `block` to the values of `a`, which is no longer, that a bit-reversed transform has from
/// `start` on.
pub fn forward_block<X: Executor>(
    executor: X,
    block: &mut X::Rows,
    a: &X::Rows,
    start: Start<X::Number>,
) {
    Transform::new(&executor, Direction::Forward, 1).reading(a).run(block, start);
}

/// Takes `out` from the values of one polynomial to its cyclic product with another. `pointwise`
/// multiplies by the values of that one.
pub fn convolve<X: Executor>(executor: X, out: &mut X::Rows, pointwise: impl FnOnce(&mut X::Rows)) {
    pointwise(out);
    Transform::new(&executor, Direction::Inverse, 1).on_residues().run(out, Start::Top);
}

impl<E: Element, const ROW: usize> Family<usize, [E]> for Schedule<'_, E, ROW> {
    fn choose(limits: Limits, long: usize, short: usize) -> (Method, usize) {
        limits.cheapest(long, short).0
    }

    fn forward(&self, values: &mut [E], a: &[E], rows: usize) {
        // A leaf spends less on the layers of padding than later blocks would on their twists.
        let rows = rows.max(values.len().min(1 << self.parameters.leaves.cyclic.ilog2()));
        for (i, block) in values.chunks_mut(rows).enumerate() {
            let start = if i == 0 { Start::Top } else { Start::Row(i * rows) };
            forward_block(self.executor(1), block, a, start);
        }
    }

    fn convolve(&self, out: &mut [E], values: &[E]) {
        convolve(self.executor(1), out, |out| self.pointwise_mul(out, values));
    }
}
