//! Checks the lengths of a caller's slices, before anything is written.

use super::bits::log_ratio;

/// The lengths that a kernel has transforms for.
#[derive(Clone, Copy)]
pub struct Lengths {
    /// The longest length.
    pub n: usize,
    /// Whether each shorter power of two is a valid length too.
    pub is_family: bool,
}

impl Lengths {
    fn allows(self, length: usize) -> bool {
        length == self.n || (self.is_family && length.is_power_of_two() && length < self.n)
    }

    /// Checks that the named `slices` of one call have the same valid length.
    #[track_caller]
    pub fn check(self, slices: &[(&str, usize)]) {
        let (first, length) = slices[0];
        ::core::assert!(self.allows(length), "`{first}` has length {length}, but needs {self}");
        Self::check_same(slices);
    }

    /// Checks only that they have the same length.
    #[track_caller]
    pub fn check_same(slices: &[(&str, usize)]) {
        let (first, length) = slices[0];
        for &(name, actual) in slices {
            ::core::assert!(
                actual == length,
                "`{name}` has length {actual}, but `{first}` has length {length}"
            );
        }
    }

    /// Checks the lengths of a linear product, whose operands may have any length up to the longest.
    #[track_caller]
    pub fn check_linear(self, out: usize, a: usize, b: usize) {
        for (name, length) in [("a", a), ("b", b)] {
            ::core::assert!(
                length <= self.n,
                "`{name}` has length {length}, but may have at most N = {}",
                self.n
            );
        }
        let needed = if a == 0 || b == 0 { 0 } else { a + b - 1 };
        ::core::assert!(
            out == needed,
            "`out` has length {out}, but the product of lengths {a} and {b} has {needed}"
        );
    }

    /// The height of the matrix called `name`, which must be valid.
    #[track_caller]
    pub fn height(self, name: &str, length: usize, width: usize) -> usize {
        ::core::assert!(width > 0, "`width` is 0, but a matrix needs at least one column");
        let height = if self.is_family { 1 << log_ratio(length.max(1), width) } else { self.n };
        ::core::assert!(
            width.checked_mul(height) == Some(length) && self.allows(height),
            "`{name}` has length {length}, but needs the width of {width} times {self}",
        );
        height
    }

    /// Checks an extension from this many `rows` to the matrix called `name`, of this `height`.
    #[track_caller]
    pub fn check_extension(rows: usize, name: &str, height: usize) {
        ::core::assert!(
            rows.is_power_of_two() && rows <= height,
            "{rows} rows cannot be extended to the {height} of `{name}`: that needs a power of two up to {height}",
        );
    }
}

impl ::core::fmt::Display for Lengths {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        let family = if self.is_family { "a power of two up to " } else { "" };
        ::core::write!(f, "{family}N = {}", self.n)
    }
}
