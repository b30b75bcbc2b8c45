//! What a scheduled kernel adds: its tables, and the choice of primitives.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::backend::{self, Part};
use super::dispatch::{self, Dispatch};
use super::{Reader, ident, leaves, number, primitives, table, wide};
use ntt_ir::plan::{Arithmetic, Scheduled};
use ntt_ir::schedule::executor::Keys;
use ntt_spec::Spec;

/// The choice among the modules that hold its primitives.
pub(super) fn dispatch(scheduled: &Scheduled) -> Dispatch {
    Dispatch::new(Part::Primitives, scheduled.backends().iter().map(|summary| summary.backend))
}

/// With `tells_name`, each module of primitives also answers for `backend()`.
pub(super) fn items(
    spec: &Spec,
    scheduled: &Scheduled,
    tells_name: bool,
    reader: Reader,
) -> TokenStream {
    let (ring, row) = (ring(spec, scheduled), number(scheduled.row));
    let description = |backend, features: &TokenStream| {
        let parameters = scheduled.parameters_of(backend).expect("the checker has found them");
        let parameters = primitives::parameters(parameters, reader);
        let name = tells_name.then(|| dispatch::name_function(backend, features, reader));
        quote!(#name #parameters)
    };
    let best = dispatch(scheduled).call(&quote!(primitives()), reader);
    let (backends, primitives) = match &scheduled.arithmetic {
        Arithmetic::Word { leaves, primitives } => {
            let modules = primitives.iter().map(|implementation| {
                let more = |features: &_| description(implementation.backend, features);
                backend::module(spec, implementation, Part::Primitives, &more, reader)
            });
            let leaves = leaves::items(spec, leaves, reader);
            (quote!(#leaves #(#modules)*), quote!(let _ = elements; #best))
        }
        Arithmetic::Wide { backends } => {
            let modules = backends.iter().map(|limbs| {
                wide::module(spec, limbs, &|features| description(limbs.backend, features), reader)
            });
            (quote!(#(#modules)*), wide::choice(backends, &best, reader))
        }
    };
    let workers = match spec.threads {
        true => {
            quote!(Workers::new::<Elem>(elements, |first, second| ::rayon::join(first, second).0))
        }
        false => quote!(Workers::ALONE),
    };
    quote! {
        type Primitives = &'static dyn schedule::primitives::Primitives<Elem>;

        /// For work on so many `elements`.
        #[inline]
        fn scheduled(elements: usize) -> schedule::operations::Schedule<'static, Elem, #row> {
            use schedule::workers::Workers;
            let workers = #workers;
            schedule::operations::Schedule::new(primitives(elements), &RING, workers)
        }

        #[inline]
        fn primitives(elements: usize) -> Primitives { #primitives }

        #ring
        #backends
    }
}

fn ring(spec: &Spec, Scheduled { tables, keys, .. }: &Scheduled) -> TokenStream {
    let mut statics = TokenStream::new();
    let mut slice = |name: &str, limbs: &[u64]| {
        if limbs.is_empty() {
            return quote!(&[]);
        }
        let name = ident(name);
        statics.extend(table::elements(spec, &name, limbs));
        quote!(&#name.0)
    };
    let [forward, inverse] =
        [("", &tables.forward), ("INVERSE_", &tables.inverse)].map(|(prefix, roots)| {
            let points = slice(&format!("{prefix}POINTS"), &roots.points);
            let shifts = slice(&format!("{prefix}SHIFTS"), &roots.shifts);
            quote!(schedule::roots::Roots { points: #points, shifts: #shifts })
        });
    let (halves, r_squared) = (slice("HALVES", &tables.halves), table::element(&tables.r_squared));
    let Keys { wrap, is_natural, takes_any, order_bits, block, product_block } = *keys;
    let [order_bits, block, product_block] =
        [order_bits as usize, block, product_block].map(number);
    let (wrap, decoder) = (format_ident!("{}", format!("{wrap:?}")), table::decoder(spec));
    quote! {
        static RING: schedule::operations::Ring<'static, Elem> = schedule::operations::Ring {
            forward: #forward,
            inverse: #inverse,
            halves: #halves,
            r_squared: #r_squared,
            keys: schedule::executor::Keys {
                wrap: schedule::primitives::Wrap::#wrap,
                is_natural: #is_natural,
                takes_any: #takes_any,
                order_bits: #order_bits,
                block: #block,
                product_block: #product_block,
            },
        };
        #statics
        #decoder
    }
}
