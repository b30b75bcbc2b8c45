//! The choice of a back end at run time, with `core` alone.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::backend::Part;
use super::isa::x86_cpu;
use super::{Reader, ident};
use crate::Backend;
use crate::kernel::Kernel;

/// `choose` for the first of `backends` that runs here, as the body of a function.
fn select(
    backends: impl Iterator<Item = Backend>,
    choose: impl Fn(Backend) -> TokenStream,
) -> TokenStream {
    let gate = x86_cpu::gate();
    let attempts = backends.filter(|&own| own != Backend::Portable).map(|backend| {
        let (test, chosen) = (ident(&format!("has_{}", backend.name())), choose(backend));
        quote!(#gate if cpu::#test() { #chosen })
    });
    let portable = choose(Backend::Portable);
    quote!(#(#attempts)* #portable)
}

/// Makes `call` in the module for `part`.
pub(super) fn call(
    backends: impl Iterator<Item = Backend>,
    part: Part,
    call: &TokenStream,
    reader: Reader,
) -> TokenStream {
    select(backends, |backend| {
        let module = part.module(backend);
        if backend == Backend::Portable {
            return quote!(#module::#call);
        }
        let safety =
            reader.comment("SAFETY: this CPU has every feature that the function enables.");
        quote!(#safety return unsafe { #module::#call };)
    })
}

pub(super) fn backend_name(kernel: &Kernel) -> TokenStream {
    select(kernel.backends().into_iter().map(|(own, _)| own), |backend| {
        let name = backend.name();
        if backend == Backend::Portable { quote!(#name) } else { quote!(return #name;) }
    })
}

/// The module `cpu`, with a test for each optional back end.
pub(super) fn items(kernel: &Kernel, reader: Reader) -> TokenStream {
    let backends = kernel.optional_backends();
    if backends.is_empty() {
        return TokenStream::new();
    }
    let flag = |position: usize| Literal::u8_unsuffixed(2 << position);
    let tests = backends.iter().enumerate().map(|(position, &backend)| {
        let (name, flag) = (ident(&format!("has_{}", backend.name())), flag(position));
        let features = x86_cpu::features(backend);
        quote! {
            #[inline]
            pub(super) fn #name() -> bool {
                ::core::cfg!(all(#(target_feature = #features),*)) || found() & #flag != 0
            }
        }
    });
    let detect =
        x86_cpu::detect(backends.iter().enumerate().map(|(i, &own)| (own, flag(i))), reader);
    let gate = x86_cpu::gate();
    quote! {
        /// Which back ends can run. Features that the build already assumes are not tested.
        #gate
        mod cpu {
            use ::core::sync::atomic::{AtomicU8, Ordering};

            #(#tests)*

            /// A bit for each back end, and the lowest to tell that the CPU has been asked.
            /// Threads that race store the same value.
            static FOUND: AtomicU8 = AtomicU8::new(0);

            #[inline]
            fn found() -> u8 {
                match FOUND.load(Ordering::Relaxed) {
                    0 => ask(),
                    found => found,
                }
            }

            #[cold]
            fn ask() -> u8 {
                let found = detect() | 1;
                FOUND.store(found, Ordering::Relaxed);
                found
            }

            #detect
        }
    }
}
