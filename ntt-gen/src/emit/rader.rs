//! The tables of Rader's algorithm, and the function that runs it on them.

use ntt_ir::plan::RaderTables;
use ntt_ir::schedule::executor::Direction;
use ntt_spec::Spec;
use num_bigint::BigUint;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Reader, table};

pub(super) fn items(
    spec: &Spec,
    order: &[usize],
    tables: &[RaderTables; 2],
    reader: Reader,
) -> TokenStream {
    let bytes = order.iter().flat_map(|&power| ((power - 1) as u16).to_le_bytes());
    let order = Literal::byte_string(&bytes.collect::<Vec<_>>());
    let [forward, inverse] = [(Direction::Forward, &tables[0]), (Direction::Inverse, &tables[1])]
        .map(|(direction, tables)| item(spec, &name(direction), tables));
    let doc = reader.private_doc("One base transform, in the direction of the `tables`.");
    quote! {
        static RADER_ORDER: &[u8] = #order;
        #forward
        #inverse

        #doc
        fn rader(tables: &schedule::rader::Rader<'_, Elem>, a: &mut [Elem], scratch: [&mut [Elem]; 2]) {
            let convolve = |out: &mut [Elem], a: &[Elem], b: &[Elem]| {
                let [a, b] = [a, b].map(|operand| operand.first_chunk().expect("a whole polynomial"));
                product::multiply(out.first_chunk_mut().expect("a whole polynomial"), a, b);
            };
            let (multiply, multiply_add) = (passes::multiply, passes::multiply_add);
            tables.transform(a, scratch, &schedule::rader::Arithmetic { multiply, multiply_add, convolve });
        }
    }
}

pub(super) fn name(direction: Direction) -> Ident {
    format_ident!("{}_RADER", format!("{direction:?}").to_uppercase())
}

fn item(spec: &Spec, name: &Ident, tables: &RaderTables) -> TokenStream {
    let mut statics = TokenStream::new();
    let mut slice = |suffix: &str, values: &[BigUint]| {
        if values.is_empty() {
            return quote!(&[]);
        }
        let name = format_ident!("{name}_{suffix}");
        statics.extend(table::residues(spec, &name, values));
        quote!(&#name.0)
    };
    let RaderTables { operand, before, after, scale } = tables;
    let (operand, before, after) =
        (slice("OPERAND", operand), slice("BEFORE", before), slice("AFTER", after));
    let [scale, one, minus_one] =
        [scale, &1u32.into(), &spec.q.minus_one()].map(|value| table::residue(spec, value));
    quote! {
        static #name: schedule::rader::Rader<'static, Elem> = schedule::rader::Rader {
            order: RADER_ORDER.as_chunks().0,
            operand: #operand,
            before: #before,
            after: #after,
            scale: #scale,
            signs: [#one, #minus_one],
        };
        #statics
    }
}
