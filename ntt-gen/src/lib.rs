//! Generates number theoretic transform kernels.

#![forbid(unsafe_code)]

pub mod generic;
mod number;
mod spec;
mod variant;

pub use spec::{Backend, Elem, Input, Integer, Order, Spec, SpecBuilder, SpecError};
pub use variant::Variant;

use proc_macro2::TokenStream;

/// Why a valid spec gave no kernel.
#[derive(Debug)]
pub struct GenerateError(String);

impl std::fmt::Display for GenerateError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for GenerateError {}

/// The kernel for `spec`, as a source file.
#[cfg(feature = "source")]
pub fn generate(spec: &Spec) -> Result<String, GenerateError> {
    Ok(format!("// {spec:?}\n"))
}

/// The body of `ntt_macros::ntt!`. Not part of the public API.
#[doc(hidden)]
pub fn expand(spec: TokenStream) -> TokenStream {
    match Spec::from_tokens(spec) {
        Ok(_) => TokenStream::new(),
        Err(error) => error.into_compile_error(),
    }
}
