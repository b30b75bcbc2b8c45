//! Loads, stores and scratch.
//!
//! Every access first takes a checked slice, so memory safety never rests on the planner. The
//! offsets are constants and loop counters, and optimised builds drop the checks.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::backend::{Definition, Module};
use super::{ident, number, routine, table};
use crate::ir::Buffer;
use crate::kernel::{Kernel, heap_bytes};

fn is_wide(module: &Module) -> bool {
    module.spec.elem.bits() > module.program.lane.bits()
}

pub(super) fn load(module: &mut Module, limb: u32) -> Ident {
    let name = if limb == 0 { "load".to_owned() } else { format!("load_limb_{limb}") };
    module.helper(&name, |module| {
        let (lanes, load) =
            (number(module.program.lanes), module.spelling.load(limb, is_wide(module)));
        let doc = match is_wide(module) {
            true => format!("Lane-sized piece {limb} of each element from `at` on."),
            false => "The elements from `at` on.".to_owned(),
        };
        let body = quote!(let from = &from[at..at + #lanes]; #load);
        Definition { doc, signature: quote!((from: &[Elem], at: usize) -> V), body }
    })
}

pub(super) fn spread(module: &mut Module, limb: u32) -> Ident {
    if module.program.lanes == 1 {
        return load(module, limb);
    }
    module.helper(&format!("spread_limb_{limb}"), |module| {
        let (splat, shift) =
            (routine::splat_function(module), number((limb * module.program.lane.bits()) as usize));
        Definition {
            doc: format!("Lane-sized piece {limb} of one element, in every lane."),
            signature: quote!((from: &[Elem], at: usize) -> V),
            body: quote!(#splat((from[at] >> #shift) as Lane)),
        }
    })
}

pub(super) fn store(module: &mut Module) -> Ident {
    module.helper("store", |module| {
        let (lanes, store) = (number(module.program.lanes), module.spelling.store(is_wide(module)));
        Definition {
            doc: "Sets the elements from `at` on.".to_owned(),
            signature: quote!((to: &mut [Elem], at: usize, v: V)),
            body: quote!(let to = &mut to[at..at + #lanes]; #store),
        }
    })
}

/// The helper that loads a twiddle of so many `words`, `stride` entries apart.
pub(super) fn twiddle(module: &mut Module, words: usize, stride: usize, period: usize) -> Ident {
    let repeat = module.helper(&format!("repeat_{period}"), |module| {
        let (bytes, body) = (module.program.lane.bytes(), module.spelling.repeat(period));
        let (length, bytes) = (number(period * bytes), number(bytes));
        Definition {
            doc: format!("Fills the lanes with {period} of the table's entries, from `at` on."),
            signature: quote!((table: &[u8], at: usize) -> V),
            body: quote!(let from = &table[#bytes * at..#bytes * at + #length]; #body),
        }
    });
    let mut name = format!("twiddle_{period}");
    if stride != period {
        name += &format!("_every_{stride}");
    }
    if words != 2 {
        name += &format!("_in_{words}");
    }
    module.helper(&name, |_| {
        let offsets = (1..words).map(|word| number(word * stride));
        let words = number(words);
        Definition {
            doc: "The words of one twiddle.".to_owned(),
            signature: quote!((table: &[u8], at: usize) -> [V; #words]),
            body: quote!([#repeat(table, at) #(, #repeat(table, at + #offsets))*]),
        }
    })
}

pub(super) fn length(buffer: Buffer) -> TokenStream {
    match buffer {
        Buffer::Extended(length) => number(length).into_token_stream(),
        _ => quote!(N),
    }
}

/// The statements that define a scratch `buffer`.
pub(super) fn scratch(module: &Module, buffer: Buffer) -> TokenStream {
    let (name, length) = (ident(buffer.name()), length(buffer));
    if module.allocates {
        quote! {
            let mut heap = super::Scratch::<#length>::new();
            let #name = heap.aligned();
        }
    } else {
        quote!(let #name = &mut super::Aligned::<[Elem; #length]>([0; #length]).0;)
    }
}

/// What the back ends share.
pub(super) fn support(kernel: &Kernel) -> TokenStream {
    let allocates = kernel.operations.iter().any(|&own| heap_bytes(kernel.spec, own).is_some());
    let heap = allocates.then(heap_scratch);
    let encode = table::encoder(kernel);
    quote! {
        /// At the start of a cache line, so that no vector spans two.
        #[repr(C, align(64))]
        struct Aligned<T>(T);

        #encode
        #heap
    }
}

fn heap_scratch() -> TokenStream {
    quote! {
        extern crate alloc;

        /// Room for `LENGTH` elements, and to align them.
        struct Scratch<const LENGTH: usize>(alloc::vec::Vec<Elem>);

        impl<const LENGTH: usize> Scratch<LENGTH> {
            const SLACK: usize = 64 / ::core::mem::size_of::<Elem>();

            fn new() -> Self {
                Self(alloc::vec![0; LENGTH + Self::SLACK])
            }

            fn aligned(&mut self) -> &mut [Elem; LENGTH] {
                let start = self.0.as_ptr().align_offset(64) % Self::SLACK;
                &mut self.0[start..].as_chunks_mut().0[0]
            }
        }
    }
}
