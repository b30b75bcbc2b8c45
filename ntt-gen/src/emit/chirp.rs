//! Bluestein's transform in both directions: its chirps, and its cyclic product.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Reader, ident, inner, number, table};
use crate::Spec;
use crate::kernel::{Base, Kernel, Mixed};
use crate::schedule::chirp::ROW;

/// The sequence `scale`·`shift`^k·`root`^(k²).
struct Chirp<'a> {
    scale: &'a BigUint,
    shift: &'a BigUint,
    root: &'a BigUint,
}

pub(super) fn items(spec: &Spec, mixed: &Mixed, product: &Kernel, reader: Reader) -> TokenStream {
    let Base::Chirp { first, ratio, .. } = &mixed.base else {
        unreachable!("only a chirp has a product")
    };
    let (q, length, one) = (&spec.q, mixed.base_length, &BigUint::from(1u32));
    // The order of the ratio is odd, so one of its powers is its square root.
    let root = &q.pow(ratio, length.div_ceil(2) as u64);
    let (inverse, plain) = (&q.invert(root), |root| Chirp { scale: one, shift: one, root });
    let (scale, shift) = (&q.invert(&length.into()), &q.invert(first));
    let directions = [
        ("FORWARD", [Chirp { shift: first, ..plain(root) }, plain(inverse), plain(root)]),
        ("INVERSE", [plain(inverse), plain(root), Chirp { scale, shift, root: inverse }]),
    ];
    let mut statics = TokenStream::new();
    for (name, chirps) in directions {
        let mut roles = ["BEFORE", "OPERAND", "AFTER"].into_iter();
        let [before, operand, after] = chirps.map(|own| {
            own.literal(spec, &format!("{name}_{}", roles.next().expect("three")), &mut statics)
        });
        let (name, length) = (ident(name), number(length));
        statics.extend(quote! {
            static #name: schedule::chirp::Bluestein<Elem> = schedule::chirp::Bluestein {
                length: #length,
                before: #before,
                operand: #operand,
                after: #after,
                pointwise: passes::multiply,
                multiply: cyclic_product,
            };
        });
    }
    let (module, sized) =
        (inner("product", product, &quote!(), reader), quote!(try_into().expect("its length")));
    quote! {
        fn cyclic_product(out: &mut [Elem], a: &[Elem], b: &[Elem]) {
            product::multiply(out.#sized, a.#sized, b.#sized);
        }

        #statics
        #module
    }
}

impl Chirp<'_> {
    /// Its tables go in `statics`.
    fn literal(&self, spec: &Spec, name: &str, statics: &mut TokenStream) -> TokenStream {
        let (q, row) = (&spec.q, ROW as u64);
        let term =
            |linear: u64, square: u64| q.mul(&q.pow(self.shift, linear), &q.pow(self.root, square));
        let (first, steps) = (format_ident!("{name}_FIRST"), format_ident!("{name}_STEPS"));
        statics.extend(table::residues(
            spec,
            &first,
            (0..row).map(|k| q.mul(self.scale, &term(k, k * k))),
        ));
        statics.extend(table::residues(
            spec,
            &steps,
            (0..row).map(|k| term(row, (2 * k + row) * row)),
        ));
        let curve = table::residue(spec, &term(0, 2 * row * row));
        quote!(schedule::chirp::Chirp { first: &#first.0, steps: &#steps.0, curve: #curve })
    }
}
