//! The public items of a kernel, with their documentation.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Reader, dispatch, doc, function, ident, integer, number};
use crate::ir::Operation;
use crate::kernel::{Kernel, heap_bytes};
use crate::{Input, Order, Spec, Variant};

pub(super) fn names(kernel: &Kernel) -> Vec<Ident> {
    let operations = kernel.operations.iter().map(|operation| operation.name());
    ["Elem", "Q", "N", "ROOT"].into_iter().chain(operations).chain(["backend"]).map(ident).collect()
}

pub(super) fn items(kernel: &Kernel, reader: Reader) -> TokenStream {
    let spec = kernel.spec;
    let elem = ident(spec.elem.name());
    let (q, n, root) = (integer(spec.q.into()), number(spec.n), integer(spec.root.into()));
    let root_doc =
        doc(&format!("The root of unity, of order {}.", spec.variant.root_order(1 << spec.layers)));
    let functions = kernel.operations.iter().map(|&own| operation(kernel, own, reader));
    let backend = dispatch::backend_name(kernel);
    let check = (spec.input == Input::Reduced).then(check_reduced);
    quote! {
        /// One coefficient, or one transformed value.
        pub type Elem = #elem;
        /// The modulus.
        pub const Q: Elem = #q;
        /// The length of a polynomial.
        pub const N: usize = #n;
        #root_doc
        pub const ROOT: Elem = #root;

        #(#functions)*

        /// The back end that runs on this CPU, named as in `backends`.
        #[must_use]
        pub fn backend() -> &'static str {
            #backend
        }

        #check
    }
}

fn operation(kernel: &Kernel, operation: Operation, reader: Reader) -> TokenStream {
    let (spec, buffers) = (kernel.spec, operation.buffers());
    let (name, parameters) = (ident(operation.name()), function::parameters(buffers));
    let doc = doc(&documentation(spec, operation));
    // `multiply` never reads `out`.
    let inputs = &buffers[usize::from(operation == Operation::Multiply)..];
    let checks = inputs.iter().filter(|_| spec.input == Input::Reduced).map(|buffer| {
        let (array, text) = (ident(buffer.name()), buffer.name());
        quote!(check_reduced(#array, #text);)
    });
    let track_caller =
        (spec.input == Input::Reduced).then(|| quote!(#[cfg_attr(debug_assertions, track_caller)]));
    let call = dispatch::call(kernel, operation, reader);
    quote! {
        #doc
        #[inline]
        #track_caller
        pub fn #name(#parameters) {
            #(#checks)*
            #call
        }
    }
}

fn documentation(spec: &Spec, operation: Operation) -> String {
    let (sign, exponent) = match spec.variant {
        Variant::Cyclic => ('-', "k"),
        Variant::Negacyclic => ('+', "(2k + 1)"),
    };
    let place = match spec.order {
        Order::Natural => "index `k`",
        Order::BitReversed => "the bit reversal of `k`",
    };
    let block = spec.n >> spec.layers;
    let mut text = match operation {
        Operation::Forward if block > 1 => format!(
            "Transforms coefficients in place, into blocks of {block}.\n\n\
             The remainder modulo `x^{block} - ROOT^{exponent}` is the block at {place}."
        ),
        Operation::Forward => format!(
            "Transforms coefficients in place.\n\n\
             The polynomial's value at `ROOT^{exponent}` is left at {place}."
        ),
        Operation::Inverse => "Undoes [`forward`] in place, its scaling included.".into(),
        Operation::PointwiseMul => {
            "Multiplies transformed polynomials: `a` becomes `a * b`.".into()
        }
        Operation::PointwiseMulAdd => {
            "Multiplies transformed polynomials and adds: `sum` becomes `sum + a * b`.".into()
        }
        Operation::Multiply => {
            format!("Sets `out` to the coefficients of `a * b` modulo `x^N {sign} 1`.")
        }
    };
    if let Some(bytes) = heap_bytes(spec, operation) {
        text += &format!("\n\nIt takes {} KiB of scratch from `alloc`.", bytes.div_ceil(1024));
    }
    text += match spec.input {
        Input::Any => "\n\nAny input stands for its residue. Every result is in `0..Q`.",
        Input::Reduced => {
            "\n\nEvery input must be in `0..Q`, and then every result is.\n\n\
             # Panics\n\n\
             With debug assertions, if an input is not."
        }
    };
    text
}

fn check_reduced() -> TokenStream {
    quote! {
        /// Holds the caller to `input = reduced`, in debug builds only.
        #[inline]
        #[track_caller]
        fn check_reduced(values: &[Elem; N], name: &str) {
            let mut index = 0;
            while ::core::cfg!(debug_assertions) && index < N {
                ::core::assert!(
                    (0..Q).contains(&values[index]),
                    "`input = reduced` is broken at index {index}: {name}[{index}] is not in 0..{Q}",
                );
                index += 1;
            }
        }
    }
}
