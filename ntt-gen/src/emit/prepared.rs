//! The type `Prepared`, and the two functions that make and use it.

use ntt_ir::plan::{Plan, PreparedWords, RingFunctions};
use ntt_spec::Function as Listed;
use proc_macro2::TokenStream;
use quote::quote;

use super::api::{Function, inputs, length_check};
use super::ring_functions::polynomial;
use super::{Reader, number, passes};

/// What the field `items` holds.
struct Items {
    /// The type of one: a row of words, or an element.
    kind: TokenStream,
    zeros: TokenStream,
    /// How many the longest length needs, and how many `b` needs.
    most: usize,
    needed: TokenStream,
    is_on_heap: bool,
}

impl Items {
    fn new(kernel: &Plan, ring: &RingFunctions) -> Self {
        let (n, is_on_heap) = (kernel.spec.n, kernel.heap_bytes_of(Listed::Prepare).is_some());
        let Some(&PreparedWords { row, count, .. }) = ring.words() else {
            let (kind, zeros) = (quote!(Elem), quote!(Elem::default()));
            return Self { kind, zeros, most: n, needed: quote!(b.len()), is_on_heap };
        };
        let (length, row_length) = (number(count * row), number(row));
        Self {
            kind: quote!(schedule::elementwise::Row<Elem, #length>),
            zeros: quote!(schedule::elementwise::Row([0; #length])),
            most: n.div_ceil(row),
            needed: quote!(b.len().div_ceil(#row_length)),
            is_on_heap,
        }
    }
}

pub(super) fn items(kernel: &Plan, ring: &RingFunctions, reader: Reader) -> TokenStream {
    if ring.prepared.is_none() {
        return TokenStream::new();
    }
    let Items { kind, most, is_on_heap, .. } = Items::new(kernel, ring);
    let most = number(most);
    let items = if is_on_heap { quote!(alloc::vec::Vec<#kind>) } else { quote!([#kind; #most]) };
    let length = kernel.spec.is_family.then(|| quote!(length: usize,));
    let passes =
        ring.words().map(|words| passes::named("prepared_passes", &words.passes, &[], reader));
    quote! {
        /// A transformed polynomial that `prepare` has readied for `pointwise_mul_prepared`.
        ///
        /// What it holds depends on the CPU, so it has no stored form.
        #[derive(Clone)]
        pub struct Prepared { #length items: #items }

        /// It shows no value, as those may be secret.
        impl ::core::fmt::Debug for Prepared {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_struct("Prepared").finish_non_exhaustive()
            }
        }

        #passes
    }
}

/// The generic arguments of the schedule's two functions on rows.
fn sizes(ring: &RingFunctions, words: &PreparedWords) -> TokenStream {
    let [grain, row, length] = [ring.grain, words.row, words.count * words.row].map(number);
    quote!(::<Elem, #grain, #row, #length>)
}

pub(super) fn prepare(kernel: &Plan, ring: &RingFunctions) -> Function {
    let (Items { zeros, most, needed, is_on_heap, .. }, poly) =
        (Items::new(kernel, ring), polynomial(kernel));
    let most = number(most);
    let room =
        if is_on_heap { quote!(alloc::vec![#zeros; #needed]) } else { quote!([#zeros; #most]) };
    let fill = match ring.words().map(|words| sizes(ring, words)) {
        Some(sizes) => {
            quote!(schedule::elementwise::prepare #sizes(&mut items, b, prepared_passes::prepare_factors);)
        }
        None => quote!(items[..b.len()].copy_from_slice(b);),
    };
    let length = kernel.spec.is_family.then(|| quote!(length: b.len(),));
    let memory = kernel.heap_bytes_of(Listed::Prepare).map_or(String::new(), |bytes| {
        let at_most = if kernel.spec.is_family { "up to " } else { "" };
        format!("\n\nIts result takes {at_most}{} KiB from `alloc`.", bytes.div_ceil(1024))
    });
    Function {
        name: Listed::Prepare.name(),
        doc: format!(
            "Readies a transformed polynomial for many calls of `pointwise_mul_prepared`.{memory}"
        ),
        parameters: quote!(b: &#poly),
        result: Some(quote!(Prepared)),
        length_check: length_check(kernel, &["b"]),
        inputs: inputs(&["b"]),
        body: quote!(let mut items = #room; #fill Prepared { #length items }),
    }
}

pub(super) fn product(kernel: &Plan, ring: &RingFunctions) -> Function {
    let (poly, is_family) = (polynomial(kernel), kernel.spec.is_family);
    let check = is_family.then(|| {
        let cause =
            "Before anything is written, unless `b` was prepared from a slice as long as `a`.";
        (cause, quote!(LENGTHS.check(&[("a", a.len()), ("b", b.length)]);))
    });
    Function {
        name: Listed::PointwiseMulPrepared.name(),
        doc: "Does `pointwise_mul` by the polynomial that `b` was prepared from.".to_owned(),
        parameters: quote!(a: &mut #poly, b: &Prepared),
        result: None,
        length_check: check,
        inputs: inputs(&["a"]),
        body: match ring.words().map(|words| sizes(ring, words)) {
            Some(sizes) => {
                quote!(schedule::elementwise::multiply_prepared #sizes(a, &b.items, prepared_passes::multiply_prepared);)
            }
            None if is_family => quote!(pointwise_mul(a, &b.items[..b.length]);),
            None => quote!(pointwise_mul(a, &b.items.as_chunks().0[0]);),
        },
    }
}
