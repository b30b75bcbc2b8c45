//! The public items of a kernel, with their documentation.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::backend::Part;
use super::{Reader, columns, dispatch, doc, function, ident, memory, number, table};
use crate::ir::Operation;
use crate::kernel::{Kernel, Strategy};
use crate::prime::to_limbs;
use crate::{Input, Order, Spec, Variant};

pub(super) fn names(kernel: &Kernel) -> Vec<Ident> {
    let operations = kernel.operations.iter().map(|operation| operation.name());
    let columns = columns::functions(kernel.spec).into_iter().map(|own| own.name);
    let functions = operations.chain(columns).chain(["backend"]);
    ["Elem", "Q", "N", "ROOT"].into_iter().chain(functions).map(ident).collect()
}

/// A public function.
pub(super) struct Function {
    pub(super) name: &'static str,
    pub(super) doc: String,
    pub(super) parameters: TokenStream,
    /// When the lengths are wrong, if they can be; and the statements that panic then.
    pub(super) length_check: Option<(&'static str, TokenStream)>,
    /// The name of each input, with the slice of it that is read.
    pub(super) inputs: Vec<(String, TokenStream)>,
    pub(super) body: TokenStream,
}

pub(super) fn items(kernel: &Kernel, reader: Reader) -> TokenStream {
    let spec = kernel.spec;
    let (word, limbs) = (ident(spec.elem.name()), number(spec.q.limbs()));
    let (elem, order) = match spec.q.limbs() {
        1 => (quote!(#word), ""),
        _ => (quote!([#word; #limbs]), " The least significant limb is first."),
    };
    let elem_doc = doc(&format!("One coefficient, or one transformed value.{order}"));
    let [q, root] =
        [spec.q.value(), &spec.root].map(|own| table::element(&to_limbs(own, spec.q.limbs())));
    let (n, root_order) = (number(spec.n), spec.variant.root_order(1 << spec.layers));
    let (n_doc, squares) = match spec.is_family {
        true => (
            "The longest length. Each shorter power of two is a length too.",
            " Half the length uses its square.",
        ),
        false => ("The length of a polynomial.", ""),
    };
    let (n_doc, root_doc) =
        (doc(n_doc), doc(&format!("The root of unity, of order {root_order}.{squares}")));
    let operations = kernel.operations.iter().map(|&own| operation(kernel, own, reader));
    let functions = operations.chain(columns::functions(spec)).map(|own| own.item(spec));
    let backend = dispatch::backend_name(kernel);
    let check = (spec.input == Input::Reduced).then(|| check_reduced(spec));
    let is_family = spec.is_family;
    let lengths = (is_family || spec.columns).then(|| quote! {
        const LENGTHS: schedule::lengths::Lengths = schedule::lengths::Lengths { n: N, is_family: #is_family };
    });
    quote! {
        #elem_doc
        pub type Elem = #elem;
        /// The modulus.
        pub const Q: Elem = #q;
        #n_doc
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
        #lengths
    }
}

impl Function {
    fn item(self, spec: &Spec) -> TokenStream {
        let Self { name, doc: mut text, parameters, length_check, inputs, body } = self;
        let is_reduced = spec.input == Input::Reduced;
        text += match is_reduced {
            true => "\n\nEvery input must be in `0..Q`, and then every result is.",
            false => "\n\nAny input stands for its residue. Every result is in `0..Q`.",
        };
        let (wrong_lengths, length_check) = length_check.unzip();
        let causes = wrong_lengths
            .into_iter()
            .chain(is_reduced.then_some("With debug assertions, if an input is not in `0..Q`."));
        let causes: Vec<_> = causes.collect();
        if !causes.is_empty() {
            text += &format!("\n\n# Panics\n\n{}", causes.join("\n"));
        }
        let track_caller = match wrong_lengths {
            Some(_) => Some(quote!(#[track_caller])),
            None => is_reduced.then(|| quote!(#[cfg_attr(debug_assertions, track_caller)])),
        };
        let checks = inputs
            .iter()
            .filter(|_| is_reduced)
            .map(|(name, slice)| quote!(check_reduced(#slice, #name);));
        let (name, doc) = (ident(name), doc(&text));
        quote! {
            #doc
            #[inline]
            #track_caller
            pub fn #name(#parameters) {
                #length_check
                #(#checks)*
                #body
            }
        }
    }
}

fn operation(kernel: &Kernel, operation: Operation, reader: Reader) -> Function {
    let (spec, buffers) = (kernel.spec, operation.buffers());
    let names: Vec<String> = buffers.iter().map(|own| own.name()).collect();
    let arrays: Vec<Ident> = names.iter().map(|name| ident(name)).collect();
    let body = match kernel.fixed.as_ref().filter(|_| Strategy(spec).is_fixed(operation)) {
        Some(fixed) if !fixed.operations.contains(&operation) => {
            let scratch = memory::scratch(&quote!(), "scratch", &quote!(N), None, true);
            quote! {
                #scratch
                out.copy_from_slice(a);
                scratch.copy_from_slice(b);
                forward(out);
                forward(scratch);
                pointwise_mul(out, scratch);
                inverse(out);
            }
        }
        Some(fixed) => {
            let function = ident(operation.name());
            dispatch::call(fixed.backends(), Part::Fixed, &quote!(#function(#(#arrays),*)), reader)
        }
        None => scheduled(spec, operation),
    };
    let cause = "Before anything is written, unless each slice has the same length, a power of two up to `N`.";
    // `multiply` never reads `out`.
    let inputs = names.iter().zip(&arrays).skip(usize::from(operation == Operation::Multiply));
    Function {
        name: operation.name(),
        doc: documentation(spec, operation),
        parameters: function::parameters(buffers, spec.is_family),
        length_check: spec
            .is_family
            .then(|| (cause, quote!(LENGTHS.check(&[#((#names, #arrays.len())),*]);))),
        inputs: inputs.map(|(name, array)| (name.clone(), quote!(#array))).collect(),
        body,
    }
}

fn scheduled(spec: &Spec, operation: Operation) -> TokenStream {
    let strategy = Strategy(spec);
    let (on_heap, for_blocks) =
        (strategy.heap_bytes(operation).is_some(), strategy.block_scratch(operation));
    let (bits, is_natural) = (
        number(strategy.block_bits(operation) as usize),
        spec.order == Order::Natural && operation != Operation::Multiply,
    );
    let product = |target: TokenStream, other: Option<TokenStream>| {
        let a = other.as_ref().map_or(quote!(None), |a| quote!(Some(#a)));
        match other {
            _ if for_blocks > 0 => {
                quote!(own.block_products(#target, #a, b, schedule::blocks::Blocks { bits: #bits, is_natural: #is_natural }, extended))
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

fn documentation(spec: &Spec, operation: Operation) -> String {
    let n = if spec.is_family { "n" } else { "N" };
    let (shift, constant) = match spec.has_coset() {
        true => (format!("{} * ", spec.coset), format!("{}^{n}", spec.coset)),
        false => (String::new(), "1".to_owned()),
    };
    let (sign, exponent) = match spec.variant {
        Variant::Cyclic => ('-', "k"),
        Variant::Negacyclic => ('+', "(2k + 1)"),
    };
    let root = if spec.is_family { "(ROOT^(N/n))" } else { "ROOT" };
    let place = match spec.order {
        Order::Natural => "index `k`",
        Order::BitReversed => "the bit reversal of `k`",
    };
    let block = spec.n >> spec.layers;
    let mut text = match operation {
        Operation::Forward if block > 1 => {
            let shift = shift.replace(" *", &format!("^{block} *"));
            format!(
                "Transforms coefficients in place, into blocks of {block}.\n\n\
                 The remainder modulo `x^{block} - {shift}ROOT^{exponent}` is the block at {place}."
            )
        }
        Operation::Forward => format!(
            "Transforms coefficients in place.\n\n\
             The polynomial's value at `{shift}{root}^{exponent}` is left at {place}."
        ),
        Operation::Inverse => "Undoes [`forward`] in place, its scaling included.".into(),
        Operation::PointwiseMul => {
            "Multiplies transformed polynomials: `a` becomes `a * b`.".into()
        }
        Operation::PointwiseMulAdd => {
            "Multiplies transformed polynomials and adds: `sum` becomes `sum + a * b`.".into()
        }
        Operation::Multiply => {
            format!("Sets `out` to the coefficients of `a * b` modulo `x^{n} {sign} {constant}`.")
        }
    };
    if spec.is_family && matches!(operation, Operation::Forward | Operation::Multiply) {
        text += " Here `n` is the length of `a`.";
    }
    if let Some(bytes) = Strategy(spec).heap_bytes(operation) {
        let at_most = if spec.is_family { "up to " } else { "" };
        text +=
            &format!("\n\nIt takes {at_most}{} KiB of scratch from `alloc`.", bytes.div_ceil(1024));
    }
    text
}

fn check_reduced(spec: &Spec) -> TokenStream {
    let (is_reduced, message) = match spec.q.limbs() {
        1 => (quote!((0..Q).contains(&values[index])), "0..{Q}"),
        _ => (quote!(values[index].iter().rev().lt(Q.iter().rev())), "0..Q"),
    };
    let message = format!(
        "`input = reduced` is broken at index {{index}}: {{name}}[{{index}}] is not in {message}"
    );
    quote! {
        /// Holds the caller to `input = reduced`, in debug builds only.
        #[inline]
        #[track_caller]
        fn check_reduced(values: &[Elem], name: &str) {
            let mut index = 0;
            while ::core::cfg!(debug_assertions) && index < values.len() {
                ::core::assert!(#is_reduced, #message);
                index += 1;
            }
        }
    }
}
