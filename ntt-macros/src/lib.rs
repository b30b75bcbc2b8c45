//! The [`ntt!`] macro.

#![forbid(unsafe_code)]

use proc_macro::TokenStream;

/// Expands to the kernel for one ring.
#[proc_macro]
pub fn ntt(spec: TokenStream) -> TokenStream {
    ntt_gen::expand(spec.into()).into()
}
