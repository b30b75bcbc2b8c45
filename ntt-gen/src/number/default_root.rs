//! The rule that picks a root of unity. Users' stored data depends on it, so it never changes.

use super::{Modulus, least_primitive_root};

/// The root of this `order`, which must divide q − 1, for a spec that chooses none.
pub(crate) fn default_root(q: Modulus, order: u64) -> u64 {
    root_from_generator(q, least_primitive_root(q), order)
}

/// `generator`^((q − 1)/`order`), which has that order if the generator is primitive.
pub(crate) fn root_from_generator(q: Modulus, generator: u64, order: u64) -> u64 {
    q.pow(generator, (q.0 - 1) / order)
}
