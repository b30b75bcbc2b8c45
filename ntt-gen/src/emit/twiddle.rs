//! The loads of twiddles.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::backend::{Definition, Helpers, Module};
use super::{memory, number};
use crate::machine::Machine;
use ntt_ir::Affine;

/// Where the words of one twiddle are.
#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    pub(super) at: &'a Affine,
    pub(super) count: usize,
    pub(super) stride: usize,
}

/// How many entries past the end of a table its last twiddle may load.
pub(super) fn overrun(machine: Machine) -> usize {
    if machine.multiplies_by_lane() { machine.lanes() - 1 } else { 0 }
}

/// The helper that loads `words` from a table, where each has `period` entries.
pub(super) fn stored(helpers: &mut Helpers, words: Words, period: usize) -> Ident {
    if period == 1 && helpers.machine.multiplies_by_lane() {
        let load = repeat(helpers, helpers.machine.lanes());
        return by_lane(helpers, "twiddle", &load, &quote!(u8), words);
    }
    let (load, mut name) = (repeat(helpers, period), format!("twiddle_{period}"));
    if words.stride != period {
        name += &format!("_every_{}", words.stride);
    }
    if words.count != 2 {
        name += &format!("_in_{}", words.count);
    }
    helpers.helper(&name, |_| by_register(&load, &quote!(u8), words))
}

/// The same for a run-time twiddle, whose words are elements.
pub(super) fn given(module: &mut Module, words: Words, is_broadcast: bool) -> Ident {
    // A row holds whole vectors, so the one around a known place is within it.
    let is_by_lane = module.helpers.machine.multiplies_by_lane() && words.at.terms.is_empty();
    if is_broadcast && is_by_lane && !memory::is_wide(module) {
        let load = memory::load(module, 0);
        return by_lane(&mut module.helpers, "broadcast_twiddle", &load, &quote!(Elem), words);
    }
    let (name, load) = if is_broadcast {
        ("broadcast_twiddle".to_owned(), memory::broadcast(module, 0))
    } else {
        let load = memory::load(module, 0);
        (format!("{load}_twiddle"), load)
    };
    module.helpers.helper(&name, |_| {
        let definition = by_register(&load, &quote!(Elem), words);
        let scope = if is_broadcast { "All lanes share it." } else { "Each lane has its own." };
        Definition { doc: format!("{} {scope}", definition.doc), ..definition }
    })
}

fn repeat(helpers: &mut Helpers, period: usize) -> Ident {
    helpers.helper(&format!("repeat_{period}"), |helpers| {
        let (bytes, body) = (helpers.machine.lane.bytes(), helpers.spelling.repeat(period));
        let (length, bytes) = (number(period * bytes), number(bytes));
        Definition {
            doc: format!("Fills the lanes with {period} of the table's entries, from `at` on."),
            signature: quote!((table: &[u8], at: usize) -> V),
            body: quote!(let from = &table[#bytes * at..#bytes * at + #length]; #body),
        }
    })
}

/// Each word is what `load` gives.
fn by_register(load: &Ident, entry: &TokenStream, words: Words) -> Definition {
    let loads = (0..words.count).map(|word| {
        let at = moved(word * words.stride, 0);
        quote!(#load(table, #at))
    });
    definition(&format!("{}, by `{load}`.", layout(words)), entry, loads.collect())
}

/// Each word is one lane of what `load` gives. Neighbouring twiddles load the same vector, and so
/// share one register.
fn by_lane(
    helpers: &mut Helpers,
    stem: &str,
    load: &Ident,
    entry: &TokenStream,
    words: Words,
) -> Ident {
    let broadcast = helpers.helper("broadcast_lane", |helpers| Definition {
        doc: "One lane of v, in every lane. Most products do this for free.".to_owned(),
        signature: quote!(<const LANE: i32>(v: V) -> V),
        body: helpers.spelling.broadcast_lane(),
    });
    let (Words { at, count, stride }, lanes) = (words, helpers.machine.lanes());
    let name = format!("{stem}_from_lane_{}_every_{stride}_in_{count}", at.constant % lanes);
    let loads = (0..count).map(|word| {
        let lane = (at.constant + word * stride) % lanes;
        let (start, lane) = (moved(word * stride, lane), number(lane));
        quote!(#broadcast::<#lane>(#load(table, #start)))
    });
    helpers.helper(&name, |_| {
        let (layout, lane) = (layout(words), at.constant % lanes);
        let doc = format!("{layout}, where `at` is lane {lane} of what `{load}` gives.");
        definition(&doc, entry, loads.collect())
    })
}

/// The start of a sentence on where the words are.
fn layout(Words { count, stride, .. }: Words) -> String {
    match count {
        1 => "The one word of a twiddle at `at`".to_owned(),
        _ => format!("The {count} words of a twiddle, {stride} apart from `at` on"),
    }
}

/// `at` + `forth` − `back`.
fn moved(forth: usize, back: usize) -> TokenStream {
    let distance = number(forth.abs_diff(back));
    match forth.cmp(&back) {
        std::cmp::Ordering::Less => quote!(at - #distance),
        std::cmp::Ordering::Equal => quote!(at),
        std::cmp::Ordering::Greater => quote!(at + #distance),
    }
}

fn definition(doc: &str, entry: &TokenStream, words: Vec<TokenStream>) -> Definition {
    let count = number(words.len());
    Definition {
        doc: doc.to_owned(),
        signature: quote!((table: &[#entry], at: usize) -> [V; #count]),
        body: quote!([#(#words),*]),
    }
}
