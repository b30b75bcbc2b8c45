//! A kernel's programs, to Rust.

mod api;
mod backend;
mod bluestein;
mod columns;
mod constants;
mod contract;
#[cfg(feature = "source")]
pub(crate) mod counts;
mod dispatch;
mod documentation;
mod even_modulus;
mod function;
#[cfg(feature = "source")]
mod header;
mod isa;
mod leaves;
mod lints;
mod memory;
mod mixed_radix;
mod passes;
mod power_of_two;
mod prepared;
mod primitives;
mod product;
mod rader;
mod ring_functions;
mod routine;
mod schedule;
mod scheduled;
mod sequence;
mod shuffle;
#[cfg(feature = "source")]
mod source;
mod table;
mod tokens;
mod twiddle;
mod weighted;
mod wide;
mod wide_passes;

use proc_macro2::TokenStream;
use quote::quote;
#[cfg(feature = "source")]
pub(crate) use source::source;
use tokens::{doc, ident, integer, number};

use ntt_check::Proved;
use ntt_ir::plan::{Algorithm, Plan};

/// Who reads the tokens.
#[derive(Clone, Copy)]
pub(crate) enum Reader<'a> {
    Compiler,
    /// Through a formatted file, which keeps comments. Those quote what was proved.
    #[cfg_attr(not(feature = "source"), expect(dead_code, reason = "only a file has one"))]
    Person(&'a Proved),
}

/// Begins a doc attribute that stands for a plain comment, which tokens cannot hold.
const COMMENT: &str = "~";

/// Begins a doc attribute that holds one line of the item after it, as a file is to show that item.
const VERBATIM: &str = "^";

impl Reader<'_> {
    fn is_compiler(self) -> bool {
        matches!(self, Self::Compiler)
    }

    /// The documentation of a public item. Only a file needs an attribute for each line.
    fn public_doc(self, text: &str) -> TokenStream {
        if self.is_compiler() { quote!(#[doc = #text]) } else { doc(text) }
    }

    /// The documentation of a private item, of which a kernel has hundreds.
    fn private_doc(self, text: &str) -> TokenStream {
        if self.is_compiler() { TokenStream::new() } else { doc(text) }
    }

    /// A comment on the statement that follows.
    fn comment(self, text: &str) -> TokenStream {
        if self.is_compiler() {
            return TokenStream::new();
        }
        let lines = text.lines().map(|line| format!("{COMMENT} {line}"));
        quote!(#(#[doc = #lines])*)
    }
}

/// An item that ends in braces, from its `text`. A file shows that text as it stands, which suits
/// a macro: the formatter can neither lay one out nor keep its comments.
fn verbatim(text: &str) -> TokenStream {
    let (lines, item) = (text.lines().map(|line| format!("{VERBATIM}{line}")), tokens::parse(text));
    quote!(#(#[doc = #lines])* #item)
}

/// The kernel's items. Only the public names and one module reach the caller's scope, and nothing
/// in that module can see the caller's items.
pub(crate) fn items(proved: &Proved, reader: Reader) -> TokenStream {
    let kernel = proved.kernel();
    let names = api::names(kernel);
    let (contents, dispatch) = (contents(kernel, reader), dispatch::items(kernel, reader));
    let (support, schedule) = (memory::support(kernel), schedule::module(kernel, reader));
    let module = quote!(#contents #dispatch #support #schedule);
    let (on_exports, on_module) = (lints::on_exports(reader), lints::on_module(&module, reader));
    // A user's `cargo fmt` must not make the file stale. The plain attribute needs the prelude.
    let keep_format = (!reader.is_compiler()).then(|| quote!(#[cfg_attr(rustfmt, rustfmt::skip)]));
    quote! {
        #keep_format
        #on_exports
        pub use __ntt_kernel::{#(#names),*};

        #keep_format
        #on_module
        mod __ntt_kernel { #module }
    }
}

/// What a kernel has for itself. It shares the rest with its inner kernels.
fn contents(kernel: &Plan, reader: Reader) -> TokenStream {
    let (spec, api) = (&kernel.spec, api::items(kernel, reader));
    let ring_functions = ring_functions::items(kernel, reader);
    let body = match &kernel.algorithm {
        _ if kernel.has_only_ring_functions() => TokenStream::new(),
        Algorithm::PowerOfTwo(transform) => power_of_two::items(spec, transform, reader),
        Algorithm::MixedRadix(mixed) => mixed_radix::items(kernel, mixed, reader),
        Algorithm::Product(_) if kernel.operations.is_empty() => TokenStream::new(),
        Algorithm::Product(product) => product::items(spec, product, reader),
        Algorithm::EvenModulus(even) => even_modulus::items(kernel, even, reader),
    };
    quote!(#api #body #ring_functions)
}

/// A module that sees the items of the one around it, unless it has its own of the same name.
fn nested(name: &str, text: &str, items: &TokenStream) -> TokenStream {
    let (name, doc) = (ident(name), doc(text));
    quote!(#doc mod #name { use super::*; #items })
}

/// An inner kernel, with `more` items that can see its private ones.
fn inner(name: &str, kernel: &Plan, more: &TokenStream, reader: Reader) -> TokenStream {
    let contents = contents(kernel, reader);
    nested(name, &format!("The kernel `{}`.", kernel.spec), &quote!(#contents #more))
}

/// For a module that needs it, in case the caller's has `no_implicit_prelude`.
fn prelude() -> TokenStream {
    quote!(
        use ::core::prelude::rust_2021::*;
    )
}
