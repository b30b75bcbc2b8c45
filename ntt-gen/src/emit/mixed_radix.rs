//! What the steps of a mixed-radix transform call: its layouts, its passes and its children.

use ntt_ir::Operation;
use ntt_ir::plan::{Base, MixedRadix, Plan};
use ntt_ir::schedule::layout::Layout;
use proc_macro2::TokenStream;
use quote::quote;

use super::passes::Movement;
use super::{Reader, bluestein, ident, inner, number, passes, rader, table, wide_passes};

pub(super) fn items(kernel: &Plan, mixed: &MixedRadix, reader: Reader) -> TokenStream {
    let spec = &kernel.spec;
    let layouts = mixed.stages.iter().copied().chain([Layout::single(spec.n)]).map(layout);
    let movement = |name| {
        let (method, home) = (ident(name), mixed.passes.as_ref().map(|_| quote!(super::)));
        Movement { name, body: quote!(#home LAYOUTS[0].#method(to, from);) }
    };
    let movements = if mixed.stages.is_empty() {
        Vec::new()
    } else {
        vec![movement("deal"), movement("collect")]
    };
    let (passes, exposed) = match &mixed.passes {
        Some(passes) => (passes::module(passes, &movements, reader), quote!()),
        None => (wide_passes::module(spec, mixed, &movements), wide_passes::exposed()),
    };
    let base = mixed.power_of_two().map(|base| inner("base", base, &exposed, reader));
    let convolution = mixed.product(&kernel.operations).map(|product| {
        let tables = match &mixed.base {
            Base::Rader { order, tables, .. } => rader::items(spec, order, tables, reader),
            Base::Bluestein { chirps, .. } => bluestein::items(spec, chirps),
            Base::None | Base::PowerOfTwo(_) => unreachable!("it has no product"),
        };
        [tables, inner("product", product, &quote!(), reader)].into_iter().collect::<TokenStream>()
    });
    let (count, decoder) = (number(mixed.stages.len() + 1), table::decoder(spec));
    quote! {
        /// That of each stage, and then that of the values.
        const LAYOUTS: [schedule::layout::Layout; #count] = [#(#layouts),*];

        #decoder
        #passes
        #base
        #convolution
    }
}

fn layout(Layout { radix, length, count, group, unit, leg }: Layout) -> TokenStream {
    let [radix, length, count, group, unit, leg] =
        [radix, length, count, group, unit, leg].map(number);
    quote!(schedule::layout::Layout { radix: #radix, length: #length, count: #count, group: #group, unit: #unit, leg: #leg })
}

/// The body of either pointwise product.
pub(super) fn pointwise(mixed: &MixedRadix, operation: Operation) -> TokenStream {
    let grain = number(mixed.grain);
    if operation == Operation::PointwiseMul {
        quote!(schedule::vectors::covered::<Elem, #grain, 1>(a, [b], &|a, [b]| passes::multiply(a, b));)
    } else {
        quote!(schedule::vectors::covered::<Elem, #grain, 2>(sum, [a, b], &|sum, [a, b]| passes::multiply_add(sum, a, b));)
    }
}
