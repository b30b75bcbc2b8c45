//! The module `passes`: a function for each pass between inner kernels, on the best back end.

use proc_macro2::TokenStream;
use quote::quote;

use super::backend::{self, Part};
use super::dispatch::Dispatch;
use super::{Reader, function, ident, nested, table};
use ntt_ir::Buffer;
use ntt_ir::plan::Passes;

/// Plain Rust that is compiled once for each back end, so that the compiler can vectorise it.
pub(super) struct Movement {
    pub(super) name: &'static str,
    /// From the slice `from`, to the slice `to`.
    pub(super) body: TokenStream,
}

pub(super) fn module(passes: &Passes, movements: &[Movement], reader: Reader) -> TokenStream {
    named("passes", passes, movements, reader)
}

/// The same module under another `name`.
pub(super) fn named(
    name: &str,
    passes: &Passes,
    movements: &[Movement],
    reader: Reader,
) -> TokenStream {
    let Passes { spec, implementations } = passes;
    let (program, ends) = (&implementations[0].program, [Buffer::To(0), Buffer::From(0)]);
    let dispatch = Dispatch::new(Part::Passes, passes.backends());
    let dispatcher = |name: &str, buffers: &[Buffer]| {
        let (name, parameters) = (ident(name), function::parameters(buffers, true));
        let arguments = buffers.iter().map(|buffer| ident(&buffer.name()));
        let call = dispatch.call(&quote!(#name(#(#arguments),*)), reader);
        quote!(pub(super) fn #name(#parameters) { #call })
    };
    let entries = program
        .entries
        .iter()
        .map(|(entry, id)| dispatcher(&entry.name(), &program.functions[id.0].buffers));
    let dispatchers =
        entries.chain(movements.iter().map(|movement| dispatcher(movement.name, &ends)));
    let more = |features: &TokenStream| {
        let item = |Movement { name, body }: &Movement| {
            let (name, parameters) = (ident(name), function::parameters(&ends, true));
            quote!(#features pub(super) fn #name(#parameters) { #body })
        };
        movements.iter().map(item).collect()
    };
    let backends = implementations
        .iter()
        .map(|implementation| backend::module(spec, implementation, Part::Passes, &more, reader));
    let (elem, encoder) = (ident(spec.elem.name()), table::encoder(program.lane, reader));
    let definition = dispatch.definition(reader);
    let items = quote!(type Elem = #elem; #definition #(#dispatchers)* #encoder #(#backends)*);
    nested(name, &format!("Single passes modulo {}, on whole vectors.", spec.q), &items)
}
