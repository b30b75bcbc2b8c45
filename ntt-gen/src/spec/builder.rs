//! Typed calls to a [`Draft`].

use super::draft::{Draft, Located, Root};
use super::validate::validate;
use super::{Backend, Elem, Input, Integer, Order, Spec, SpecError};
use crate::Variant;

/// Makes a [`Spec`] from typed values, with the checks and the errors of a parsed one.
///
/// Each method sets one key, and a later call for the same key replaces an earlier one.
///
/// ```
/// use ntt_gen::{Order, Spec, Variant};
///
/// let spec = Spec::builder(7681, 256, Variant::Negacyclic).order(Order::BitReversed).build()?;
/// assert_eq!(spec, "q = 7681, n = 256, negacyclic, order = bit_reversed".parse()?);
/// # Ok::<(), ntt_gen::SpecError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a builder does nothing until `build` is called"]
pub struct SpecBuilder {
    draft: Draft,
}

impl SpecBuilder {
    pub(super) fn new(q: Integer, n: usize, variant: Variant) -> Self {
        let draft = Draft {
            q: Some(Located::nowhere(q.0)),
            n: Some(Located::nowhere(n.into())),
            variant: Some(variant),
            ..Draft::default()
        };
        Self { draft }
    }

    /// Sets the order of the transformed side. The default is [`Order::Natural`].
    pub fn order(mut self, order: Order) -> Self {
        self.draft.order = Some(order);
        self
    }

    /// Sets ω (cyclic) or ψ (negacyclic) to `root` modulo q.
    pub fn root(mut self, root: impl Into<Integer>) -> Self {
        self.draft.root = Some(Located::nowhere(Root::Given(root.into().0)));
        self
    }

    /// Sets the root to the least one of the right order, as `root = smallest` does.
    pub fn smallest_root(mut self) -> Self {
        self.draft.root = Some(Located::nowhere(Root::Smallest));
        self
    }

    /// Derives the root of order m as `generator`^((q − 1)/m). It cannot be combined with a root.
    ///
    /// The default is the least primitive root of q.
    pub fn generator(mut self, generator: impl Into<Integer>) -> Self {
        self.draft.generator = Some(Located::nowhere(generator.into().0));
        self
    }

    /// Sets which values the kernel accepts. The default is [`Input::Any`].
    pub fn input(mut self, input: Input) -> Self {
        self.draft.input = Some(input);
        self
    }

    /// Sets the element type. The default is the narrowest unsigned type that holds q.
    pub fn elem(mut self, elem: Elem) -> Self {
        self.draft.elem = Some(Located::nowhere(elem));
        self
    }

    /// Limits the kernel to `backends` and [`Backend::Portable`]. The default is all that help.
    pub fn backends(mut self, backends: impl IntoIterator<Item = Backend>) -> Self {
        self.draft.backends = Some(backends.into_iter().map(Located::nowhere).collect());
        self
    }

    /// Sets whether to leave out the functions that need an allocator. The default is `false`.
    pub fn no_alloc(mut self, no_alloc: bool) -> Self {
        self.draft.no_alloc = no_alloc;
        self
    }

    /// Checks the values and works out the root.
    ///
    /// # Errors
    ///
    /// If the values describe no transform, or one that is not supported.
    pub fn build(self) -> Result<Spec, SpecError> {
        validate(self.draft).map_err(SpecError::unspanned)
    }
}
