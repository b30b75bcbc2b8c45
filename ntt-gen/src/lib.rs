//! Generates number theoretic transform kernels: Rust code made for exactly one ring, with its
//! roots, twiddles and butterflies worked out in advance, that depends on no crate.
//!
//! Most users want the `ntt!` macro of `ntt-macros`. This crate is the same generator for build
//! scripts, the `ntt-gen` command, and the [`generic`] transforms that kernels are held against.
//!
//! ```
//! # #[cfg(feature = "source")] {
//! let spec: ntt_gen::Spec = "q = 7681, n = 256, negacyclic".parse()?;
//! let source: String = ntt_gen::generate(&spec)?;
//! assert!(source.contains("pub fn forward(a: &mut [Elem; N])"));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

// Each module uses only those above it: see `tests/imports.rs`.

mod number;

mod spec;

pub mod generic;

#[cfg(any(test, feature = "source"))]
#[allow(missing_docs, reason = "only `__private` exposes it")]
mod reference;

mod ir;

mod machine;

mod ring;

mod arith;

mod plan;

mod ranges;

mod lower;

mod schedule;

mod kernel;

mod check;

mod emit;

#[cfg(feature = "cli")]
mod explain;

#[cfg(feature = "cli")]
mod cli;

pub use kernel::GenerateError;
pub use spec::{Backend, Elem, Input, Integer, Order, Spec, SpecBuilder, SpecError, Variant};

use check::Proved;
use kernel::Kernel;

/// The kernel for `spec`, as the text of a source file. It works under `mod` and under `include!`,
/// and is the same on every run and host.
///
/// # Errors
///
/// If the checker cannot prove the kernel, which no spec is known to cause.
#[cfg(feature = "source")]
pub fn generate(spec: &Spec) -> Result<String, GenerateError> {
    emit::source(&Proved::new(Kernel::new(spec)?)?)
}

/// For this project's own macro, command and tests. It is no part of the API, and may change in any
/// release.
#[doc(hidden)]
pub mod __private {
    use proc_macro2::TokenStream;

    #[cfg(feature = "cli")]
    pub use crate::cli::main;
    use crate::{Kernel, Proved, Spec, emit};

    #[cfg(any(test, feature = "source"))]
    pub mod reference {
        pub use crate::reference::*;
    }

    /// The body of `ntt_macros::ntt!`.
    pub fn expand(spec: TokenStream) -> TokenStream {
        let spec = match Spec::from_tokens(spec) {
            Ok(spec) => spec,
            Err(error) => return error.into_compile_error(),
        };
        match Kernel::new(&spec).and_then(Proved::new) {
            Ok(kernel) => emit::items(&kernel, emit::Reader::Compiler),
            Err(error) => {
                syn::Error::new(proc_macro2::Span::call_site(), error).into_compile_error()
            }
        }
    }
}
