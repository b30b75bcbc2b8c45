//! The public items of a kernel.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::documentation::documentation;
use super::{
    Reader, columns, dispatch, doc, function, ident, mixed_radix, number, power_of_two,
    ring_functions, sequence, table,
};
use ntt_ir::Operation;
use ntt_ir::plan::{Algorithm, Plan};
use ntt_spec::{Input, Spec, Variant};

const WRONG_LENGTHS: &str =
    "Before anything is written, unless each slice has the same length, a power of two up to `N`.";

pub(super) fn names(kernel: &Plan) -> Vec<Ident> {
    let functions = kernel.functions.iter().map(|function| function.name()).chain(["backend"]);
    let Plan { spec, .. } = kernel;
    let constants = [
        Some("Elem"),
        spec.has_q().then_some("Q"),
        Some("N"),
        (!spec.multiply_only).then_some("ROOT"),
        kernel.functions.contains(&ntt_spec::Function::Prepare).then_some("Prepared"),
    ];
    constants.into_iter().flatten().chain(functions).map(ident).collect()
}

/// A public function.
pub(super) struct Function {
    pub(super) name: &'static str,
    pub(super) doc: String,
    pub(super) parameters: TokenStream,
    /// The type that it returns, if any.
    pub(super) result: Option<TokenStream>,
    /// When the lengths are wrong, if they can be; and the statements that panic then.
    pub(super) length_check: Option<(&'static str, TokenStream)>,
    /// The name of each input, with the slice of it that is read.
    pub(super) inputs: Vec<(String, TokenStream)>,
    pub(super) body: TokenStream,
}

pub(super) fn items(kernel: &Plan, reader: Reader) -> TokenStream {
    let spec = &kernel.spec;
    let (word, limbs) = (ident(spec.elem.name()), number(spec.q.limbs()));
    let (elem, order) = match spec.q.limbs() {
        1 => (quote!(#word), ""),
        _ => (quote!([#word; #limbs]), " The least significant limb is first."),
    };
    let elem_doc = doc(&match spec.has_q() {
        false if spec.elem.is_signed() => {
            format!("One coefficient, modulo 2^{}, in two's complement.", spec.elem.bits())
        }
        true => format!("One coefficient, or one transformed value.{order}"),
        false => format!("One coefficient, modulo 2^{}.{order}", 8 * spec.elem_bytes()),
    });
    let q = spec.has_q().then(|| table::residue(spec, spec.q.value())).map(|q| {
        quote! {
            /// The modulus.
            pub const Q: Elem = #q;
        }
    });
    let (n_doc, squares) = match (spec.is_family, spec.variant) {
        (true, Variant::Linear) => ("The longest length of an operand.", ""),
        (true, _) => (
            "The longest length. Each shorter power of two is a length too.",
            " Half the length uses its square.",
        ),
        (false, _) => ("The length of a polynomial.", ""),
    };
    let (n, n_doc) = (number(spec.n), doc(n_doc));
    let root = (!spec.multiply_only).then(|| {
        let doc = doc(&format!("The root of unity, of order {}.{squares}", spec.root_order()));
        let root = table::residue(spec, &spec.root);
        quote!(#doc pub const ROOT: Elem = #root;)
    });
    let operations = kernel.operations.iter().map(|&offered| operation(kernel, offered, reader));
    let functions = operations
        .chain(columns::functions(kernel))
        .chain(ring_functions::functions(kernel))
        .map(|function| function.item(spec, reader));
    let macros = match &kernel.algorithm {
        Algorithm::PowerOfTwo(transform) => power_of_two::macros(transform, reader),
        _ => TokenStream::new(),
    };
    let backend = dispatch::backend_name(kernel, reader);
    let check = is_promised_residues(spec).then(|| check_reduced(spec));
    let is_family = spec.is_family;
    let lengths = (is_family || spec.columns).then(|| quote! {
        const LENGTHS: schedule::lengths::Lengths = schedule::lengths::Lengths { n: N, is_family: #is_family };
    });
    quote! {
        #elem_doc
        pub type Elem = #elem;
        #q
        #n_doc
        pub const N: usize = #n;
        #root

        #macros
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
    fn item(self, spec: &Spec, reader: Reader) -> TokenStream {
        let Self { name, doc: mut text, parameters, result, length_check, inputs, body } = self;
        let is_reduced = is_promised_residues(spec);
        text += match is_reduced {
            _ if !spec.has_q() => "",
            true if result.is_some() => "\n\nEvery input must be in `0..Q`.",
            false if result.is_some() => "\n\nAny input stands for its residue.",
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
        let (name, doc) = (ident(name), reader.public_doc(&text));
        let (must_use, result) =
            result.map(|result| (quote!(#[must_use]), quote!(-> #result))).unzip();
        // It is not `#[inline]`, which would compile it with the caller's profile, and not the kernel's.
        quote! {
            #doc
            #must_use
            #track_caller
            pub fn #name(#parameters) #result {
                #length_check
                #(#checks)*
                #body
            }
        }
    }
}

fn operation(kernel: &Plan, operation: Operation, reader: Reader) -> Function {
    let (spec, buffers) = (&kernel.spec, operation.buffers());
    let names: Vec<String> = buffers.iter().map(|buffer| buffer.name()).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let body = match (kernel.sequence(operation), &kernel.algorithm) {
        (Some(steps), _) => sequence::body(kernel, steps),
        (None, Algorithm::PowerOfTwo(transform)) => {
            power_of_two::body(kernel, transform, operation, reader)
        }
        (None, Algorithm::MixedRadix(mixed)) => mixed_radix::pointwise(mixed, operation),
        // A product whose child does all the work.
        (None, _) => quote!(prime0::multiply(out, a, b);),
    };
    let is_linear = spec.variant == Variant::Linear;
    let length_check = match is_linear {
        true => spec.is_family.then(|| (
            "Before anything is written, if an operand is longer than `N`, or `out` has another length.",
            quote!(LENGTHS.check_linear(out.len(), a.len(), b.len());),
        )),
        false => length_check(kernel, &names),
    };
    // `multiply` never reads `out`.
    let inputs = inputs(&names[usize::from(operation == Operation::Multiply)..]);
    Function {
        name: operation.name(),
        doc: documentation(kernel, operation),
        parameters: match is_linear && !spec.is_family {
            true => quote!(out: &mut [Elem; 2 * N - 1], a: &[Elem; N], b: &[Elem; N]),
            false => function::parameters(buffers, spec.is_family),
        },
        result: None,
        length_check,
        inputs,
        body,
    }
}

/// Each of the slices with these `names`, as an input that is read whole.
pub(super) fn inputs(names: &[&str]) -> Vec<(String, TokenStream)> {
    let input = |&name: &&str| {
        let slice = ident(name);
        (name.to_owned(), quote!(#slice))
    };
    names.iter().map(input).collect()
}

/// In a family, the check of the slices with these `names`.
pub(super) fn length_check(kernel: &Plan, names: &[&str]) -> Option<(&'static str, TokenStream)> {
    let slices = names.iter().map(|name| ident(name));
    let lengths = quote!(&[#((#names, #slices.len())),*]);
    match (kernel.spec.is_family, kernel.spec.variant) {
        (false, _) => None,
        (true, Variant::Linear) => (names.len() > 1).then(|| {
            let cause = "Before anything is written, if the slices have different lengths.";
            (cause, quote!(schedule::lengths::Lengths::check_same(#lengths);))
        }),
        (true, _) => Some((WRONG_LENGTHS, quote!(LENGTHS.check(#lengths);))),
    }
}

/// Whether the caller makes a promise that can be broken.
pub(super) fn is_promised_residues(spec: &Spec) -> bool {
    spec.input == Input::Reduced && spec.has_q()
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
        /// Holds the caller to `input = reduced`, in debug builds only. The first loop has no early
        /// exit, so that an optimiser can vectorise it.
        #[inline]
        #[track_caller]
        fn check_reduced(values: &[Elem], name: &str) {
            if ::core::cfg!(debug_assertions) {
                let mut are_reduced = true;
                for index in 0..values.len() {
                    are_reduced &= #is_reduced;
                }
                if !are_reduced {
                    for index in 0..values.len() {
                        ::core::assert!(#is_reduced, #message);
                    }
                }
            }
        }
    }
}
