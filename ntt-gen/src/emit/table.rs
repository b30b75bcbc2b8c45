//! Twiddle tables, as little-endian bytes, which read the same on any target.
//!
//! Small tables are written as numbers, for the reader. Large ones are byte strings, which are one
//! token each however long they are.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{ident, integer, number};
use crate::ir::{Program, Table};
use crate::kernel::Kernel;

/// A program's tables are numbers while they have at most this many entries in all.
const LEGIBLE_ENTRIES: usize = 4096;

/// Which tables of `program` are written as numbers: the smallest, as far as the budget goes.
fn is_legible(program: &Program, table: &Table) -> bool {
    let lengths = program.tables.iter().map(|own| own.entries.len());
    lengths.filter(|&length| length <= table.entries.len()).sum::<usize>() <= LEGIBLE_ENTRIES
}

pub(super) fn statics(program: &Program) -> TokenStream {
    let width = program.lane.bytes();
    let item = |table: &Table| {
        let bytes = if is_legible(program, table) {
            let entries = table.entries.iter().map(|&entry| integer(entry.into()));
            quote!(super::little_endian(&[#(#entries),*]))
        } else {
            let mut bytes = Vec::with_capacity(table.entries.len() * width);
            for entry in &table.entries {
                bytes.extend_from_slice(&entry.to_le_bytes()[..width]);
            }
            let bytes = Literal::byte_string(&bytes);
            quote!(*#bytes)
        };
        let (name, length) = (ident(&table.name), number(table.entries.len() * width));
        quote!(static #name: super::Aligned<[u8; #length]> = super::Aligned(#bytes);)
    };
    program.tables.iter().map(item).collect()
}

/// The function that turns numbers into bytes at compile time.
pub(super) fn encoder(kernel: &Kernel) -> TokenStream {
    let lane = kernel.implementations[0].program.lane;
    let (entry, width) = (format_ident!("i{}", lane.bits()), number(lane.bytes()));
    quote! {
        const fn little_endian<const BYTES: usize>(entries: &[#entry]) -> [u8; BYTES] {
            let mut bytes = [0; BYTES];
            let mut i = 0;
            while i < BYTES {
                bytes[i] = (entries[i / #width] >> (i % #width * 8)) as u8;
                i += 1;
            }
            bytes
        }
    }
}
