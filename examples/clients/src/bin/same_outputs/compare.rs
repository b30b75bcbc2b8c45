//! A library's results against a kernel's.

use std::fmt::Debug;

/// Both directions of a transform.
pub struct Transforms<'a, T> {
    pub forward: &'a dyn Fn(&mut [T]),
    pub inverse: &'a dyn Fn(&mut [T]),
}

macro_rules! ours {
    ($kernel:ident) => {
        Transforms {
            forward: &|a| $kernel::forward($crate::compare::sized(a)),
            inverse: &|a| $kernel::inverse($crate::compare::sized(a)),
        }
    };
}
pub(crate) use ours;

/// A slice as what a kernel takes: an array, or in a family itself.
pub fn sized<S, T: TryFrom<S, Error: Debug>>(slice: S) -> T {
    slice.try_into().expect("n elements")
}

/// `raw` gives the words that an element has in memory.
pub fn compare<T: Clone, E: PartialEq>(
    name: &str,
    data: &[T],
    raw: fn(&T) -> E,
    theirs: Transforms<T>,
    ours: Transforms<E>,
) {
    for (theirs, ours) in [(theirs.forward, ours.forward), (theirs.inverse, ours.inverse)] {
        let (mut expected, mut actual) = (data.to_vec(), data.iter().map(raw).collect::<Vec<_>>());
        theirs(&mut expected);
        ours(&mut actual);
        assert!(expected.iter().map(raw).eq(actual), "{name} differs at n = {}", data.len());
    }
    println!("{name}, n = {}: the same, forward and inverse", data.len());
}

/// For any other call than a transform.
pub fn same<E: PartialEq>(name: &str, theirs: &[E], ours: &[E]) {
    assert!(theirs == ours, "{name} differs");
    println!("{name}: the same");
}
