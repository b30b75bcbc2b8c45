//! The ring functions, and the private modules that hold their passes.

use ntt_ir::Primitive;
use ntt_ir::plan::{Plan, RingFunctions};
use ntt_ir::schedule::elementwise::TERMS;
use ntt_spec::{Function as Listed, Input, Order, Variant};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::api::{Function, inputs, is_promised_residues, length_check};
use super::{Reader, ident, number, passes, prepared};

/// The module of the passes, other than those on prepared words.
const PASSES: &str = "ring_passes";

/// Its items other than its public functions.
pub(super) fn items(kernel: &Plan, reader: Reader) -> TokenStream {
    let Some(ring) = &kernel.ring_functions else { return TokenStream::new() };
    let passes = ring.passes.as_ref().map(|passes| passes::named(PASSES, passes, &[], reader));
    let printer = Printer { kernel, ring };
    let terms = kernel.functions.contains(&Listed::Dot).then(|| printer.sum_of_terms(reader));
    let prepared = prepared::items(kernel, ring, reader);
    quote!(#terms #prepared #passes)
}

pub(super) fn functions(kernel: &Plan) -> Vec<Function> {
    let Some(ring) = &kernel.ring_functions else { return Vec::new() };
    let printer = Printer { kernel, ring };
    let function = |&function: &Listed| {
        Some(match function {
            Listed::Add => printer.in_place(function, Primitive::Add, '+'),
            Listed::Sub => printer.in_place(function, Primitive::Subtract, '-'),
            Listed::Scale => printer.scale(),
            Listed::Dot => printer.dot(),
            Listed::Prepare => prepared::prepare(kernel, ring),
            Listed::PointwiseMulPrepared => prepared::product(kernel, ring),
            Listed::Automorphism => printer.automorphism(),
            _ => return None,
        })
    };
    kernel.functions.iter().filter_map(function).collect()
}

/// The type of a polynomial.
pub(super) fn polynomial(kernel: &Plan) -> TokenStream {
    if kernel.spec.is_family { quote!([Elem]) } else { quote!([Elem; N]) }
}

/// `primitive` as a `schedule::vectors::Pass` that reads so many `others`.
fn pass(primitive: Primitive, others: usize) -> TokenStream {
    let (module, name) = (ident(PASSES), ident(&primitive.name()));
    let others: Vec<_> = (0..others).map(|i| format_ident!("t{i}")).collect();
    quote!(&|to, [#(#others),*]| #module::#name(to #(, #others)*))
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    kernel: &'a Plan,
    ring: &'a RingFunctions,
}

impl Printer<'_> {
    fn in_place(self, function: Listed, primitive: Primitive, sign: char) -> Function {
        let (poly, grain, pass) =
            (polynomial(self.kernel), number(self.ring.grain), pass(primitive, 1));
        Function {
            name: function.name(),
            doc: format!(
                "`a` becomes `a {sign} b`. Both hold coefficients, or both transformed values."
            ),
            parameters: quote!(a: &mut #poly, b: &#poly),
            result: None,
            length_check: length_check(self.kernel, &["a", "b"]),
            inputs: inputs(&["a", "b"]),
            body: quote!(schedule::vectors::covered::<Elem, #grain, 1>(a, [b], #pass);),
        }
    }

    fn scale(self) -> Function {
        let (poly, grain) = (polynomial(self.kernel), number(self.ring.grain));
        let pass = pass(Primitive::Multiply, 1);
        Function {
            name: Listed::Scale.name(),
            doc: "Multiplies each coefficient, or each transformed value, by `factor`.".to_owned(),
            parameters: quote!(a: &mut #poly, factor: Elem),
            result: None,
            length_check: length_check(self.kernel, &["a"]),
            inputs: [inputs(&["a"]), vec![("factor".to_owned(), quote!(&[factor]))]].concat(),
            body: quote!(schedule::elementwise::scale::<Elem, #grain>(a, factor, #pass);),
        }
    }

    fn dot(self) -> Function {
        let (spec, poly) = (&self.kernel.spec, polynomial(self.kernel));
        let each = |check: TokenStream| quote!(for [a, b] in (0..a.len()).map(term) { #check });
        let of_family = length_check(self.kernel, &["out", "a", "b"]).map(|(_, check)| {
            let (_, of_out) = length_check(self.kernel, &["out"]).expect("it is a family");
            [of_out, each(check)].into_iter().collect::<TokenStream>()
        });
        let cause = match spec.is_family {
            true => {
                "Before anything is written, unless `a` and `b` have as many polynomials, and each has the\nlength of `out`, a power of two up to `N`."
            }
            false => "Before anything is written, unless `a` and `b` have as many polynomials.",
        };
        let check = quote! {
            ::core::assert!(a.len() == b.len(), "`a` has {} polynomials, but `b` has {}", a.len(), b.len());
            let term = |i: usize| -> [&[Elem]; 2] { [a[i].borrow(), b[i].borrow()] };
            #of_family
        };
        let residues = is_promised_residues(spec)
            .then(|| each(quote!(check_reduced(a, "a"); check_reduced(b, "b");)));
        let polynomials = quote!(&[impl ::core::borrow::Borrow<#poly>]);
        Function {
            name: Listed::Dot.name(),
            doc: "Sets `out` to the sum of the products `a[i] * b[i]` of transformed polynomials. It is 0 if\nthere are none.".to_owned(),
            parameters: quote!(out: &mut #poly, a: #polynomials, b: #polynomials),
            result: None,
            length_check: Some((cause, check)),
            inputs: Vec::new(),
            body: quote!(#residues sum_of_terms(out, a.len(), &term);),
        }
    }

    /// The work of `dot`. It is not generic, so it is compiled with the kernel and not with the caller.
    fn sum_of_terms(self, reader: Reader) -> TokenStream {
        let body = if self.ring.callee(Listed::Dot).is_some() {
            let sized = (!self.kernel.spec.is_family)
                .then(|| quote!(.map(|factor| &factor.as_chunks::<N>().0[0])));
            quote! {
                out.fill(Elem::default());
                for i in 0..count {
                    let [a, b] = terms(i) #sized;
                    pointwise_mul_add(out, a, b);
                }
            }
        } else {
            let [one, two, three, four] =
                [1, 2, 3, TERMS].map(|terms| pass(Primitive::Dot(terms), 2 * terms));
            let (more, grain) =
                (pass(Primitive::DotAdd(TERMS), 2 * TERMS), number(self.ring.grain));
            quote! {
                let passes = schedule::elementwise::Dot { one: #one, two: #two, three: #three, four: #four, four_more: #more };
                passes.run::<#grain>(out, count, terms);
            }
        };
        let (doc, poly) = (
            reader.private_doc("Sets `out` to the sum of the first `count` of the `terms`."),
            polynomial(self.kernel),
        );
        quote!(#doc fn sum_of_terms(out: &mut #poly, count: usize, terms: schedule::elementwise::Terms<'_, Elem>) { #body })
    }

    fn automorphism(self) -> Function {
        let (spec, poly, grain) =
            (&self.kernel.spec, polynomial(self.kernel), number(self.ring.grain));
        let ring = ident(if spec.variant == Variant::Negacyclic { "negacyclic" } else { "cyclic" });
        let order = ident(if spec.order == Order::Natural {
            "in_natural_order"
        } else {
            "in_bit_reversed_order"
        });
        let reduce = (spec.input == Input::Any).then(|| {
            let pass = pass(Primitive::Reduce, 0);
            quote!(schedule::vectors::covered::<Elem, #grain, 0>(out, [], #pass);)
        });
        let lengths = length_check(self.kernel, &["out", "a"]).map(|(_, check)| check);
        let cause = match spec.is_family {
            true => {
                "Before anything is written, if `k` is even, or unless both slices have the same length, a power\nof two up to `N`."
            }
            false => "Before anything is written, if `k` is even.",
        };
        let check = quote!(#lengths ::core::assert!(k & 1 == 1, "`k` is {k}, but must be odd"););
        Function {
            name: Listed::Automorphism.name(),
            doc: "From the transform `a` of a polynomial p(x), sets `out` to that of p(x^k).\n\n`k` is public: which memory is read depends on it.".to_owned(),
            parameters: quote!(out: &mut #poly, a: &#poly, k: usize),
            result: None,
            length_check: Some((cause, check)),
            inputs: inputs(&["a"]),
            body: quote!(schedule::automorphism::Automorphism::#ring(k).#order(out, a); #reduce),
        }
    }
}
