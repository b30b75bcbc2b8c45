//! Loads, stores and scratch.
//!
//! Every access first takes a checked slice, so memory safety never rests on the planner. The
//! offsets are constants and loop counters, and optimised builds drop the checks.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::backend::{Definition, Helpers, Module};
use super::isa::LoadAndStore;
use super::{ident, number, routine};
use ntt_ir::Buffer;
use ntt_ir::plan::Plan;

pub(super) fn is_wide(module: &Module) -> bool {
    module.spec.elem.bits() > module.program.lane.bits()
}

/// The quicker accesses that the function at hand can use, if there are any.
fn in_any_order(module: &Module, limb: u32) -> Option<LoadAndStore> {
    module.helpers.spelling.in_any_order(limb).filter(|_| is_wide(module) && module.is_lanewise)
}

pub(super) fn load(module: &mut Module, limb: u32) -> Ident {
    let (is_wide, permuted) = (is_wide(module), in_any_order(module, limb));
    let stem = if permuted.is_some() { "load_permuted" } else { "load" };
    let name = if limb == 0 { stem.to_owned() } else { format!("{stem}_limb_{limb}") };
    module.helpers.helper(&name, |helpers| {
        let order = if permuted.is_some() { ", in the order of `store_permuted`" } else { "" };
        let doc = match is_wide {
            true => format!("The lane-sized limb {limb} of each element from `at` on{order}."),
            false => "The elements from `at` on.".to_owned(),
        };
        let load = permuted.map_or_else(|| helpers.spelling.load(limb, is_wide), |both| both.load);
        let lanes = number(helpers.machine.lanes());
        let body = quote!(let from = &from[at..at + #lanes]; #load);
        Definition { doc, signature: quote!((from: &[Elem], at: usize) -> V), body }
    })
}

pub(super) fn broadcast(module: &mut Module, limb: u32) -> Ident {
    if module.program.lanes == 1 {
        return load(module, limb);
    }
    module.helpers.helper(&format!("broadcast_limb_{limb}"), |helpers| {
        let (splat, shift) = (
            routine::splat_function(helpers),
            number((limb * helpers.machine.lane.bits()) as usize),
        );
        Definition {
            doc: format!("The lane-sized limb {limb} of one element, in every lane."),
            signature: quote!((from: &[Elem], at: usize) -> V),
            body: quote!(#splat((from[at] >> #shift) as Lane)),
        }
    })
}

pub(super) fn store(module: &mut Module) -> Ident {
    let (is_wide, permuted) = (is_wide(module), in_any_order(module, 0));
    let (name, order) = match permuted {
        Some(_) => ("store_permuted", ", from lanes in the order that is quickest"),
        None => ("store", ""),
    };
    module.helpers.helper(name, |helpers| {
        let store = permuted.map_or_else(|| helpers.spelling.store(is_wide), |both| both.store);
        let lanes = number(helpers.machine.lanes());
        Definition {
            doc: format!("Sets the elements from `at` on{order}."),
            signature: quote!((to: &mut [Elem], at: usize, v: V)),
            body: quote!(let to = &mut to[at..at + #lanes]; #store),
        }
    })
}

pub(super) fn prefetch(helpers: &mut Helpers) -> Ident {
    helpers.helper("prefetch", |helpers| {
        let prefetch = helpers.spelling.prefetch();
        let line = quote!(from.as_ptr().wrapping_add(at).cast::<i8>().wrapping_add(512));
        Definition {
            doc: "Asks for what is eight cache lines past `at`.".to_owned(),
            signature: quote!((from: &[Elem], at: usize)),
            body: quote!(let line = #line; #prefetch),
        }
    })
}

pub(super) fn part(helpers: &mut Helpers) -> Ident {
    helpers.helper("part", |_| Definition {
        doc: "As many elements from `at` on as a function takes.".to_owned(),
        signature: quote!(<const LENGTH: usize>(a: &mut [Elem], at: usize) -> &mut [Elem; LENGTH]),
        body: quote!(&mut a[at..at + LENGTH].as_chunks_mut().0[0]),
    })
}

pub(super) fn length(buffer: Buffer) -> TokenStream {
    buffer.length().map_or(quote!(N), |length| number(length).into_token_stream())
}

/// The statements that define scratch called `name`: an array of `length` elements, or a slice of
/// just those that are `used`. `home` is the path to the kernel's module.
pub(super) fn scratch(
    home: &TokenStream,
    name: &str,
    length: &TokenStream,
    used: Option<TokenStream>,
    on_heap: bool,
) -> TokenStream {
    scratch_of(&quote!(Elem), home, name, length, used, on_heap)
}

/// The same for any type of `element`.
pub(super) fn scratch_of(
    element: &TokenStream,
    home: &TokenStream,
    name: &str,
    length: &TokenStream,
    used: Option<TokenStream>,
    on_heap: bool,
) -> TokenStream {
    let (name, zero) = (ident(name), quote!(<#element as ::core::default::Default>::default()));
    let (heap, stack) = (
        quote!(#home Scratch::<#element>),
        quote!(#home Aligned::<[#element; #length]>([#zero; #length]).0),
    );
    match (on_heap, used) {
        (true, Some(used)) => quote!(let mut heap = #heap::new(#used); let #name = heap.aligned();),
        (true, None) => {
            quote!(let mut heap = #heap::new(#length); let #name = &mut heap.aligned().as_chunks_mut::<#length>().0[0];)
        }
        (false, Some(used)) => quote!(let #name = &mut #stack[..#used];),
        (false, None) => quote!(let #name = &mut #stack;),
    }
}

/// What the back ends and the inner kernels share.
pub(super) fn support(kernel: &Plan) -> TokenStream {
    let allocates =
        kernel.functions.iter().any(|&function| kernel.heap_bytes_of(function).is_some());
    let heap = allocates.then(heap_scratch);
    quote! {
        /// At the start of a cache line, so that no vector spans two.
        #[repr(C, align(64))]
        struct Aligned<T>(T);

        #heap
    }
}

fn heap_scratch() -> TokenStream {
    quote! {
        extern crate alloc;

        /// Room for some elements, and to align them.
        struct Scratch<E>(alloc::vec::Vec<E>);

        impl<E: ::core::marker::Copy + ::core::default::Default> Scratch<E> {
            const SLACK: usize = usize::div_ceil(64, ::core::mem::size_of::<E>());

            fn new(length: usize) -> Self {
                Self(alloc::vec![E::default(); length + Self::SLACK])
            }

            fn aligned(&mut self) -> &mut [E] {
                let (start, length) = (self.0.as_ptr().align_offset(64) % Self::SLACK, self.0.len() - Self::SLACK);
                &mut self.0[start..][..length]
            }
        }
    }
}
