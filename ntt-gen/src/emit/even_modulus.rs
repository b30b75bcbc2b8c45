//! The transform of one point, for an even modulus.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Reader, inner, number, weighted};
use ntt_ir::plan::{EvenModulus, Plan};

pub(super) fn items(kernel: &Plan, even: &EvenModulus, reader: Reader) -> TokenStream {
    let (spec, halves) = (&kernel.spec, number(2 * kernel.spec.q.limbs()));
    let word = match (spec.q.limbs(), spec.elem.is_signed()) {
        (1, true) => quote!(x as i64 as u64 ^ 1 << 63),
        (1, false) => quote!(x as u64),
        _ => quote!(x[i % #halves / 2]),
    };
    let product = kernel.has_products().then(|| inner("product", &even.product, &quote!(), reader));
    let sum = weighted::module(spec, &even.sum, reader);
    quote! {
        /// The residue of the sum of any elements.
        fn reduced_sum(both: [Elem; 2]) -> Elem {
            weighted::sum(|i| {
                let x = both[usize::from(i >= #halves)];
                ((#word) >> (i % 2 * 32)) as u32 as u64
            })
        }

        fn reduce(a: &mut [Elem]) {
            a.iter_mut().for_each(|x| *x = reduced_sum([*x, Default::default()]));
        }

        #sum
        #product
    }
}
