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

/// `N` elements on the heap. They start a cache line, so that times do not depend on the allocator.
pub(super) struct Operand<E, const N: usize> {
    room: Vec<E>,
    start: usize,
}

impl<E: Element, const N: usize> Operand<E, N> {
    pub(super) fn new(values: &[i128]) -> Self {
        const CACHE_LINE: usize = 64;
        let mut room = vec![E::default(); N + CACHE_LINE];
        let start = room.as_ptr().align_offset(CACHE_LINE);
        for (element, &value) in room[start..].iter_mut().zip(values) {
            *element = E::try_from(value).ok().expect("an input fits an element");
        }
        Self { room, start }
    }

    pub(super) fn array(&mut self) -> &mut [E; N] {
        self.room[self.start..].first_chunk_mut().expect("there is room for N elements")
    }
}
