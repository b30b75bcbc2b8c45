//! The chirps of Bluestein's algorithm, in both directions.

use ntt_ir::plan::{Chirp, ChirpId, ChirpRole};
use ntt_ir::schedule::executor::Direction;
use ntt_spec::Spec;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::table;

pub(super) fn items(spec: &Spec, chirps: &[[Chirp; 3]; 2]) -> TokenStream {
    let roles = [ChirpRole::Before, ChirpRole::Operand, ChirpRole::After];
    let ids = [Direction::Forward, Direction::Inverse]
        .map(|direction| roles.map(|role| ChirpId { direction, role }));
    let statics = ids
        .as_flattened()
        .iter()
        .zip(chirps.as_flattened())
        .map(|(&id, chirp)| item(spec, &name(id), chirp));
    statics.collect()
}

pub(super) fn name(ChirpId { direction, role }: ChirpId) -> Ident {
    format_ident!("{}", format!("{direction:?}_CHIRP_{role:?}").to_uppercase())
}

fn item(spec: &Spec, name: &Ident, chirp: &Chirp) -> TokenStream {
    let (first, steps) = (format_ident!("{name}_FIRST"), format_ident!("{name}_STEPS"));
    let tables =
        [table::residues(spec, &first, &chirp.first), table::residues(spec, &steps, &chirp.steps)];
    let curve = table::residue(spec, &chirp.curve);
    quote! {
        static #name: schedule::bluestein::Chirp<Elem> =
            schedule::bluestein::Chirp { first: &#first.0, steps: &#steps.0, curve: #curve };
        #(#tables)*
    }
}
