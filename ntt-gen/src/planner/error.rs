//! Why a valid spec gave no kernel.

use std::fmt;

use ntt_check::Refusal;
use ntt_spec::{Backend, Function, Spec};

/// Why the generator gave no kernel for a [`Spec`].
///
/// Either `functions` lists one that `no_alloc` rules out, which shows only once its scratch is
/// planned; or the generator could not plan or prove the kernel, which is a bug in the generator
/// that no spec is known to cause.
#[derive(Clone, Debug)]
pub struct GenerateError(Cause);

#[derive(Clone, Debug)]
enum Cause {
    NeedsAllocator { function: Function, bytes: usize },
    Bug(String),
}

impl GenerateError {
    pub(super) fn needs_allocator(function: Function, bytes: usize) -> Self {
        Self(Cause::NeedsAllocator { function, bytes })
    }

    pub(super) fn unsound(spec: &Spec, backend: Backend) -> Self {
        let backend = backend.name();
        Self::new(format!("no reductions keep the {backend} lanes of `{spec}` from overflowing"))
    }

    /// A bug in the generator.
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self(Cause::Bug(cause.to_string()))
    }

    /// Whether the spec is at fault, and not the generator.
    #[cfg(feature = "cli")]
    pub(crate) fn is_bad_spec(&self) -> bool {
        !matches!(self.0, Cause::Bug(_))
    }

    pub(crate) fn refused(refusal: Refusal) -> Self {
        Self::new(format!("the checker refuses {refusal}"))
    }
}

impl fmt::Display for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::NeedsAllocator { function, bytes } => write!(
                f,
                "`{}` takes {} KiB {}from `alloc`, which `no_alloc` rules out: leave out \
                 `no_alloc`, or take the function off the list in `functions`",
                function.name(),
                bytes.div_ceil(1024),
                if *function == Function::Prepare { "" } else { "of scratch " },
            ),
            Cause::Bug(cause) => {
                write!(f, "{cause}; this is a bug in ntt-gen, so please report it with the spec")
            }
        }
    }
}

impl std::error::Error for GenerateError {}
