//! Why a valid spec gave no kernel.

use std::fmt;

use crate::{Backend, Spec};

/// The generator could not plan or prove a kernel, and so gave none.
///
/// No valid [`Spec`] is known to cause this; one that does is a bug in the generator.
#[derive(Clone, Debug)]
pub struct GenerateError {
    cause: String,
}

impl GenerateError {
    pub(super) fn unsound(spec: &Spec, backend: Backend) -> Self {
        let backend = backend.name();
        Self::new(format!("no reductions keep the {backend} lanes of `{spec}` from overflowing"))
    }

    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { cause: cause.to_string() }
    }
}

impl fmt::Display for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; this is a bug in ntt-gen, so please report it with the spec", self.cause)
    }
}

impl std::error::Error for GenerateError {}
