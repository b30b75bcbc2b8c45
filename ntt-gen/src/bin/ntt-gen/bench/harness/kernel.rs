//! A generated kernel, as the harness sees it.

/// Any integer type that a kernel's `Elem` can be.
pub(crate) trait Element: Copy + Default + Into<i128> + TryFrom<i128> + 'static {}

impl<E: Copy + Default + Into<i128> + TryFrom<i128> + 'static> Element for E {}

type Ternary<A> = fn(&mut A, &A, &A);

/// The functions of a kernel that is forced to one back end.
pub(crate) struct Kernel<E, const N: usize> {
    pub(crate) backend: &'static str,
    /// If not, the functions fall back to the portable back end.
    pub(crate) runs_here: bool,
    pub(crate) forward: fn(&mut [E; N]),
    pub(crate) inverse: fn(&mut [E; N]),
    pub(crate) pointwise_mul: fn(&mut [E; N], &[E; N]),
    pub(crate) pointwise_mul_add: Ternary<[E; N]>,
    pub(crate) multiply: Option<Ternary<[E; N]>>,
}

/// `values` as a kernel's array, on the heap.
pub(super) fn operand<E: Element, const N: usize>(values: &[i128]) -> Box<[E; N]> {
    let element = |&value| E::try_from(value).ok().expect("an input fits an element");
    values.iter().map(element).collect::<Vec<_>>().try_into().ok().expect("N values")
}
