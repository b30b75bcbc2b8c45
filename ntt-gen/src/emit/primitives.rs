//! How a schedule reaches one back end's primitives.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::backend::Helpers;
use super::isa::target;
use super::tokens::parse;
use super::{Reader, ident, number, prelude};
use ntt_ir::plan::Implementation;
use ntt_ir::schedule::primitives::Parameters;
use ntt_ir::{Entry, Primitive};
use ntt_spec::{Backend, Spec};

/// `call`, from a method of a type that stands for the back end's features.
pub(super) fn enabled(backend: Backend, reader: Reader, call: TokenStream) -> TokenStream {
    if target::features(backend).is_empty() {
        return quote!(#call;);
    }
    let safety = reader
        .comment("SAFETY: only `primitives` hands out a `Self`, and it needs these features.");
    quote!(#safety unsafe { #call };)
}

/// The type `Available`, which implements the schedule's trait, and the function that gives one.
pub(super) fn items(
    spec: &Spec,
    implementation: &Implementation,
    helpers: &Helpers,
) -> TokenStream {
    let (features, reader) = (&helpers.features, helpers.reader);
    let Implementation { backend, ref program, .. } = *implementation;
    let simple = |primitive: Primitive, arguments: TokenStream| {
        let name = ident(&primitive.name());
        enabled(backend, reader, quote!(#name(#arguments)))
    };
    let (mut forward_arms, mut inverse_arms, mut tiles) = (Vec::new(), Vec::new(), Vec::new());
    for &(entry, function) in &program.entries {
        let Entry::Primitive(primitive) = entry else { continue };
        let buffers = program.functions[function.0].buffers.iter();
        let legs: Vec<_> = buffers
            .filter(|buffer| buffer.length().is_none())
            .map(|buffer| ident(&buffer.name()))
            .collect();
        let (call, pattern) = (|arguments| simple(primitive, arguments), quote!([#(#legs),*]));
        let (all_legs, from_at) = (quote!(#(#legs),*), quote!(#(&mut #legs[at..]),*));
        let unpack = quote!(let #pattern = legs else { ::core::unreachable!() };);
        match primitive {
            Primitive::PlainForwardPass(_) => {
                forward_arms.push((quote!((#pattern, None)), call(all_legs)))
            }
            Primitive::ForwardPass(_) => {
                forward_arms.push((quote!((#pattern, Some(words))), call(quote!(#all_legs, words))))
            }
            Primitive::InversePass(_) => {
                inverse_arms.push((pattern, call(quote!(#all_legs, words))))
            }
            Primitive::Gather => {
                let call = call(quote!(tile, #from_at));
                tiles.push(quote!(fn gather(&self, tile: &mut [Elem], legs: &mut [&mut [Elem]], at: usize) { #unpack #call }));
            }
            Primitive::Scatter => {
                let call = call(quote!(#from_at, tile));
                tiles.push(quote!(fn scatter(&self, legs: &mut [&mut [Elem]], at: usize, tile: &[Elem]) { #unpack #call }));
            }
            _ => {}
        }
    }
    let [forward_pass, inverse_pass] =
        [(forward_arms, quote!((legs, words))), (inverse_arms, quote!(legs))].map(
            |(arms, value)| {
                let none = quote!(::core::unreachable!("there is no such pass"));
                let arms: Vec<_> =
                    arms.iter().map(|(pattern, call)| quote!(#pattern => { #call })).collect();
                if arms.is_empty() {
                    quote!(let _ = (legs, words); #none)
                } else {
                    quote!(match #value { #(#arms)* _ => #none })
                }
            },
        );
    let reduce = simple(Primitive::Reduce, quote!(a));
    let multiply = simple(Primitive::Multiply, quote!(a, b));
    let multiply_add = simple(Primitive::MultiplyAdd, quote!(sum, a, b));
    let prepare = simple(Primitive::Prepare, quote!(words, a, b));
    let twist = simple(Primitive::Twist, quote!(a, coarse, fine));
    let leaf = |is_needed: bool, function: TokenStream| match is_needed {
        true => quote!(super::#function(a, wrap);),
        false => quote!(let _ = (a, wrap); ::core::unreachable!("no function goes this way")),
    };
    let forward_leaf = leaf(spec.needs_forward(), quote!(forward_leaf));
    let inverse_leaf = leaf(spec.needs_inverse(), quote!(inverse_leaf));
    let prefetch = helpers.machine.has_prefetch().then(|| {
        let (prefetch, per_line) = (helpers.spelling.prefetch(), number(64 / spec.elem.bytes()));
        quote! {
            fn prefetch(&self, a: &[Elem], ahead: usize) {
                for line in a.chunks(#per_line).map(|chunk| chunk.as_ptr().wrapping_add(ahead).cast::<i8>()) { #prefetch }
            }
        }
    });
    let prelude = prelude();
    quote! {
        #prelude

        #[inline]
        #features
        pub(super) fn primitives() -> super::Primitives { &Available }

        struct Available;

        impl super::schedule::primitives::Primitives<Elem> for Available {
            fn parameters(&self) -> super::schedule::primitives::Parameters { PARAMETERS }
            fn reduce(&self, a: &mut [Elem]) { #reduce }
            fn multiply(&self, a: &mut [Elem], b: &[Elem]) { #multiply }
            fn multiply_add(&self, sum: &mut [Elem], a: &[Elem], b: &[Elem]) { #multiply_add }
            fn prepare(&self, words: &mut [Elem], a: &[Elem], b: &[Elem]) { #prepare }
            fn forward_pass(&self, legs: &mut [&mut [Elem]], words: Option<&[Elem]>) { #forward_pass }
            fn inverse_pass(&self, legs: &mut [&mut [Elem]], words: &[Elem]) { #inverse_pass }
            fn twist(&self, a: &mut [Elem], coarse: &[Elem], fine: &[Elem]) { #twist }
            fn forward_leaf(&self, a: &mut [Elem], wrap: super::schedule::primitives::Wrap) { #forward_leaf }
            fn inverse_leaf(&self, a: &mut [Elem], wrap: super::schedule::primitives::Wrap) { #inverse_leaf }
            #prefetch
            #(#tiles)*
        }
    }
}

/// The constant that holds a back end's `parameters`, for its module.
pub(super) fn parameters(parameters: Parameters, reader: Reader) -> TokenStream {
    let Parameters {
        lanes,
        radix_bits,
        next_radix_bits,
        leaves,
        leaf_bits,
        leaf_scales,
        twist_bits,
        narrow,
        tile,
        is_lazy,
    } = parameters;
    let [lanes, narrow, tile] = [lanes, narrow, tile].map(number);
    let [radix_bits, leaf_bits, twist_bits] =
        [radix_bits, leaf_bits, twist_bits].map(|bits| number(bits as usize));
    let [cyclic, negacyclic] =
        [leaves.cyclic, leaves.negacyclic].map(|set| parse(&format!("{set:#b}")));
    let next_radix_bits = if reader.is_compiler() {
        let bytes = Literal::byte_string(&next_radix_bits);
        quote!(*#bytes)
    } else {
        let entries = next_radix_bits.map(|bits| number(bits.into()));
        quote!([#(#entries),*])
    };
    quote! {
        const PARAMETERS: super::schedule::primitives::Parameters = super::schedule::primitives::Parameters {
            lanes: #lanes,
            radix_bits: #radix_bits,
            next_radix_bits: #next_radix_bits,
            leaves: super::schedule::primitives::Leaves { cyclic: #cyclic, negacyclic: #negacyclic },
            leaf_bits: #leaf_bits,
            leaf_scales: #leaf_scales,
            twist_bits: #twist_bits,
            narrow: #narrow,
            tile: #tile,
            is_lazy: #is_lazy,
        };
    }
}
