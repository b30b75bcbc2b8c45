//! A power-of-two transform: its fixed back ends, its schedule, and the calls to them.

use proc_macro2::TokenStream;
use quote::quote;

use super::backend::{self, Part};
use super::{Reader, api, dispatch, ident, memory, number, scheduled, table};
use crate::arith::narrowest_lane;
use crate::ir::Operation;
use crate::kernel::{Direct, Strategy};
use crate::{Order, Spec};

pub(super) fn items(spec: &Spec, direct: &Direct, reader: Reader) -> TokenStream {
    let fixed = direct.fixed.iter().flat_map(|own| &own.implementations);
    let backends = fixed.map(|own| backend::module(spec, own, Part::Fixed, &|_| quote!(), reader));
    let scheduled = direct.scheduled.as_ref().map(|own| scheduled::items(spec, own, reader));
    let encode = spec.q.word().map(|q| table::encoder(narrowest_lane(q.0), reader));
    quote!(#encode #(#backends)* #scheduled)
}

pub(super) fn body(
    spec: &Spec,
    direct: &Direct,
    operation: Operation,
    reader: Reader,
) -> TokenStream {
    match direct.fixed.as_ref().filter(|_| Strategy(spec).is_fixed(operation)) {
        Some(fixed) if !fixed.operations.contains(&operation) => api::composed_multiply(spec),
        Some(fixed) => {
            let (function, arrays) =
                (ident(operation.name()), operation.buffers().iter().map(|own| ident(&own.name())));
            dispatch::call(fixed.backends(), Part::Fixed, &quote!(#function(#(#arrays),*)), reader)
        }
        None => by_schedule(spec, operation),
    }
}

fn by_schedule(spec: &Spec, operation: Operation) -> TokenStream {
    let strategy = Strategy(spec);
    let (on_heap, for_blocks) =
        (strategy.heap_bytes(operation).is_some(), strategy.block_scratch(operation));
    let (block, is_natural) = (
        number(strategy.block(operation)),
        spec.order == Order::Natural && operation != Operation::Multiply,
    );
    let product = |target: TokenStream, other: Option<TokenStream>| {
        let a = other.as_ref().map_or(quote!(None), |a| quote!(Some(#a)));
        match other {
            _ if for_blocks > 0 => {
                quote!(own.block_products(#target, #a, b, schedule::blocks::Blocks { length: #block, is_natural: #is_natural }, extended))
            }
            Some(a) => quote!(own.pointwise_mul_add(#target, #a, b)),
            None => quote!(own.pointwise_mul(#target, b)),
        }
    };
    let length = number(for_blocks);
    let extended = (for_blocks > 0)
        .then(|| memory::scratch(&quote!(), "extended", &quote!(#length), None, on_heap));
    let work = match operation {
        Operation::Forward => quote!(own.forward(a, 1)),
        Operation::Inverse => quote!(own.inverse(a, 1)),
        Operation::PointwiseMul => product(quote!(a), None),
        Operation::PointwiseMulAdd => product(quote!(sum), Some(quote!(a))),
        Operation::Multiply => {
            let scratch =
                memory::scratch(&quote!(), "scratch", &quote!(N), Some(quote!(a.len())), on_heap);
            let product = product(quote!(a), None);
            quote!(#scratch own.multiply([out, scratch], [a, b], &mut |a, b| #product))
        }
    };
    quote!(let own = scheduled(a.len()); #extended #work;)
}
