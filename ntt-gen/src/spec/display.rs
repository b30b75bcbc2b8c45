//! A [`Spec`] back to text.

use std::fmt;

use super::vocabulary::Vocabulary;
use super::{Elem, Input, Order, Spec};
use crate::number::{Modulus, default_root};

/// One canonical line, without the keys that are at their default.
impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // No `..`, so that a new field cannot be left out of the line.
        let Self { q, n, variant, layers, root, order, input, elem, ref backends, no_alloc } =
            *self;

        write!(f, "q = {q}, n = {n}, {}", variant.word())?;
        if layers != n.ilog2() {
            write!(f, ", layers = {layers}")?;
        }
        if order != Order::default() {
            write!(f, ", order = {}", order.word())?;
        }
        if root != default_root(Modulus(q), variant.root_order(1 << layers)) {
            write!(f, ", root = {root}")?;
        }
        if input != Input::default() {
            write!(f, ", input = {}", input.word())?;
        }
        if elem != Elem::narrowest(q) {
            write!(f, ", elem = {}", elem.word())?;
        }
        if let Some(backends) = backends {
            let words: Vec<_> = backends.iter().map(|backend| backend.word()).collect();
            write!(f, ", backends = [{}]", words.join(", "))?;
        }
        if no_alloc {
            f.write_str(", no_alloc")?;
        }
        Ok(())
    }
}
