//! A schedule's leaves, and the choice among them by back end and by length.

use ntt_ir::plan::Implementation;
use ntt_ir::schedule::primitives::Leaf;
use ntt_ir::{Entry, Operation};
use ntt_spec::{Backend, Spec};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::backend::{self, Module, Part};
use super::dispatch::Dispatch;
use super::{Reader, ident, memory, number};

const OPERATIONS: [Operation; 2] = [Operation::Forward, Operation::Inverse];

/// Each back end's module, and the functions that call the best.
pub(super) fn items(spec: &Spec, leaves: &[Implementation], reader: Reader) -> TokenStream {
    let Some(Implementation { program, .. }) = leaves.last() else { return quote!() };
    let dispatch = Dispatch::new(Part::Leaves, leaves.iter().map(|found| found.backend));
    let function = |operation: Operation| {
        let (name, transform) =
            (format_ident!("{}_leaf", operation.name()), ident(operation.name()));
        let call = dispatch.call(&quote!(#transform(a, wrap)), reader);
        quote! {
            #[inline(never)]
            fn #name(a: &mut [Elem], wrap: schedule::primitives::Wrap) { #call }
        }
    };
    let is_there = |&operation: &Operation| {
        program.entries.iter().any(|(entry, _)| entry.operation() == Some(operation))
    };
    let functions = OPERATIONS.into_iter().filter(is_there).map(function);
    let modules = leaves.iter().map(|implementation| {
        backend::module(spec, implementation, Part::Leaves, &|_| quote!(), reader)
    });
    let definition = dispatch.definition(reader);
    quote!(#definition #(#functions)* #(#modules)*)
}

/// The functions of one back end's module that call the leaf for a slice.
pub(super) fn selectors(module: &mut Module, backend: Backend) -> TokenStream {
    let part = memory::part(&mut module.helpers);
    let selector = |operation: Operation| {
        let arms = module.program.entries.iter().filter_map(|&(entry, _)| match entry {
            Entry::Leaf(listed, Leaf { bits, wrap }) if listed == operation => {
                let (length, wrap) = (number(1 << bits), ident(&format!("{wrap:?}")));
                let function = ident(&entry.name());
                Some(quote!((#length, Wrap::#wrap) => #function(#part(a, 0)),))
            }
            _ => None,
        });
        let (arms, name) = (arms.collect::<Vec<_>>(), ident(operation.name()));
        let (features, portable) =
            (&module.helpers.features, Part::Leaves.module(Backend::Portable));
        let otherwise = match backend {
            Backend::Portable => quote!(::core::unreachable!("there is no such leaf")),
            _ => quote!(super::#portable::#name(a, wrap)),
        };
        (!arms.is_empty()).then(|| {
            quote! {
                #features
                pub(super) fn #name(a: &mut [Elem], wrap: Wrap) {
                    match (a.len(), wrap) { #(#arms)* _ => #otherwise }
                }
            }
        })
    };
    let selectors = OPERATIONS.map(selector);
    quote!(use super::schedule::primitives::Wrap; #(#selectors)*)
}
