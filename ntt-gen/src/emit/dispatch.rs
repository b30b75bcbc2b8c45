//! The choice of a back end at run time, with `core` alone.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::isa::x86_cpu;
use super::{Reader, ident};
use crate::Backend;
use crate::ir::Operation;
use crate::kernel::Kernel;

/// The back ends that a CPU may lack, the most preferred first.
fn optional(kernel: &Kernel) -> Vec<Backend> {
    let backends = kernel.implementations.iter().map(|own| own.backend);
    backends.filter(|&backend| backend != Backend::Portable).collect()
}

/// `choose` for the best back end that runs here, as the body of a function.
fn select(kernel: &Kernel, choose: impl Fn(Backend) -> TokenStream) -> TokenStream {
    let gate = x86_cpu::gate();
    let attempts = optional(kernel).into_iter().map(|backend| {
        let (test, chosen) = (ident(&format!("has_{}", backend.name())), choose(backend));
        quote!(#gate if cpu::#test() { #chosen })
    });
    let portable = choose(Backend::Portable);
    quote!(#(#attempts)* #portable)
}

pub(super) fn call(kernel: &Kernel, operation: Operation, reader: Reader) -> TokenStream {
    let function = ident(operation.name());
    select(kernel, |backend| {
        let module = ident(backend.name());
        let arguments = operation.buffers().iter().map(|buffer| ident(buffer.name()));
        let call = quote!(#module::#function(#(#arguments),*));
        if backend == Backend::Portable {
            return quote!(#call;);
        }
        let safety =
            reader.comment("SAFETY: this CPU has every feature that the function enables.");
        quote!(#safety return unsafe { #call };)
    })
}

pub(super) fn backend_name(kernel: &Kernel) -> TokenStream {
    select(kernel, |backend| {
        let name = backend.name();
        if backend == Backend::Portable { quote!(#name) } else { quote!(return #name;) }
    })
}

/// The module `cpu`, with a test for each optional back end.
pub(super) fn items(kernel: &Kernel, reader: Reader) -> TokenStream {
    let backends = optional(kernel);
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
