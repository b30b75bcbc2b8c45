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

// What the stages have in common.
mod big;
mod error;
mod ir;
mod machine;
mod number;
mod parallel;
mod variant;

// The stages, in order. Each uses only those before it.
mod spec;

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

pub mod generic;

#[cfg(feature = "source")]
#[doc(hidden)]
pub mod reference;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use error::GenerateError;
pub use spec::{Backend, Elem, Input, Integer, Order, Spec, SpecBuilder, SpecError};
pub use variant::Variant;

use check::Proved;
use kernel::Kernel;
use proc_macro2::TokenStream;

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

/// The body of `ntt_macros::ntt!`. Not part of the public API.
#[doc(hidden)]
pub fn expand(spec: TokenStream) -> TokenStream {
    let spec = match Spec::from_tokens(spec) {
        Ok(spec) => spec,
        Err(error) => return error.into_compile_error(),
    };
    match Kernel::new(&spec).and_then(Proved::new) {
        Ok(kernel) => emit::items(&kernel, emit::Reader::Compiler),
        Err(error) => syn::Error::new(proc_macro2::Span::call_site(), error).into_compile_error(),
    }
}
