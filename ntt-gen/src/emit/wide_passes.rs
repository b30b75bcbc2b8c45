//! The module `passes` of a mixed-radix transform modulo several words: tables for `schedule::wide_join`.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::passes::Movement;
use super::{ident, nested, number, table};
use crate::ir::Primitive;
use crate::kernel::Mixed;
use crate::plan::join::Join;
use crate::plan::network::Instruction;
use crate::ring::Direction;
use crate::{Input, Spec};

/// What the inner kernel `base` adds.
pub(super) fn exposed() -> TokenStream {
    quote!(
        pub(super) fn arithmetic(elements: usize) -> Primitives {
            primitives(elements)
        }
    )
}

pub(super) fn module(spec: &Spec, mixed: &Mixed, movements: &[Movement]) -> TokenStream {
    let joins = mixed.steps.iter().enumerate().flat_map(|(i, own)| {
        [
            join(spec, i, Primitive::Join(i), &own.forward),
            join(spec, i, Primitive::Part(i), &own.inverse),
        ]
    });
    let movements = movements.iter().map(|Movement { name, body }| {
        let name = ident(name);
        quote!(pub(super) fn #name(to: &mut [Elem], from: &[Elem]) { #body })
    });
    let items = quote! {
        #[allow(unused_imports)]
        use super::schedule::wide_join::Instruction as Do;

        pub(super) fn multiply(a: &mut [Elem], b: &[Elem]) {
            base::arithmetic(N).multiply(a, b);
        }

        pub(super) fn multiply_add(sum: &mut [Elem], a: &[Elem], b: &[Elem]) {
            base::arithmetic(N).multiply_add(sum, a, b);
        }

        #(#movements)*
        #(#joins)*
    };
    nested(
        "passes",
        "Single passes, on whole rows. Their factors are in Montgomery's form.",
        &items,
    )
}

fn join(spec: &Spec, index: usize, primitive: Primitive, join: &Join) -> TokenStream {
    let (q, network, name) = (&spec.q, join.network(&spec.q), primitive.name());
    let (one, spare, radix) = (BigUint::from(1u32), network.registers, q.radix());
    let scale = |x: usize, w: &BigUint| {
        let (x, factor) = (number(x), table::residue(spec, &q.mul(w, &radix)));
        (*w != one).then(|| quote!(Do::Scale(#x, #factor)))
    };
    let pair = |name: &str, x: usize, y: usize| {
        let (name, x, y) = (ident(name), number(x), number(y));
        Some(quote!(Do::#name(#x, #y)))
    };
    let lowered = |own: &Instruction| match *own {
        Instruction::Copy(x, y) => [pair("Copy", x, y), None, None],
        Instruction::Scale(x, ref w) => [scale(x, w), None, None],
        Instruction::Add(x, y, ref w) => {
            [pair("Copy", spare, y), scale(spare, w), pair("Butterfly", x, spare)]
        }
        Instruction::Subtract(x, y) => {
            [pair("Copy", spare, y), pair("Butterfly", x, spare), pair("Copy", x, spare)]
        }
        Instruction::Butterfly(x, y, ref w) => [scale(y, w), pair("Butterfly", x, y), None],
    };
    let instructions = network.stages.iter().flat_map(|(_, own)| own).flat_map(lowered);
    let instructions = instructions.chain([scale(network.outputs[0], &join.scale)]).flatten();

    let is_plain = join.length == 1 && join.first == one && join.scale == one;
    let fine = (1..join.radix).filter(|_| !is_plain).flat_map(|k| {
        let [first, ratio] = join.fine(q, k);
        let period: Vec<_> =
            q.powers(q.mul(&first, &radix), ratio).take(join.length.min(join.row)).collect();
        period.into_iter().cycle().take(join.row)
    });
    let ratios =
        q.powers(one.clone(), join.coarse(q, 1)).take(if join.rows > 1 { join.rows } else { 0 });
    let coarse = ratios.flat_map(|ratio| q.powers(radix.clone(), ratio).take(join.radix).skip(1));
    let [fine_name, coarse_name] =
        ["FINE", "COARSE"].map(|own| format_ident!("{}_{own}", name.to_uppercase()));
    let tables =
        [table::residues(spec, &fine_name, fine), table::residues(spec, &coarse_name, coarse)];

    let (is_inverse, reduces) = (join.direction == Direction::Inverse, join.input == Input::Any);
    let ([index, row, registers], outputs) =
        ([index, join.row, spare + 1].map(number), network.outputs.iter().copied().map(number));
    let name = ident(&name);
    quote! {
        pub(super) fn #name(to: &mut [Elem], from: &[Elem]) {
            static JOIN: schedule::wide_join::Join<Elem, #registers> = schedule::wide_join::Join {
                layout: LAYOUTS[#index],
                is_inverse: #is_inverse,
                reduces: #reduces,
                row: #row,
                fine: &#fine_name.0,
                coarse: &#coarse_name.0,
                instructions: &[#(#instructions),*],
                outputs: &[#(#outputs),*],
            };
            JOIN.run(base::arithmetic(N), to, from);
        }

        #(#tables)*
    }
}
