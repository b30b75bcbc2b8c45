//! What all vector instruction sets spell alike. Each is little-endian, so a register is its
//! lanes in the order of memory.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::emit::{Reader, ident, number};
use crate::machine::Machine;
use ntt_ir::{Lane, Shuffle};

const SAFETY: &str = "SAFETY: it is one vector long, and may be unaligned.";

/// The vector that `array` is as long as.
pub(super) fn read(reader: Reader, array: &TokenStream) -> TokenStream {
    read_as(&ident("V"), reader, array)
}

pub(super) fn read_as(vector: &Ident, reader: Reader, array: &TokenStream) -> TokenStream {
    let safety = reader.comment(SAFETY);
    quote!(#safety let v = unsafe { #array.as_ptr().cast::<#vector>().read_unaligned() }; v)
}

/// Stores `v` to an `array` that is as long.
pub(super) fn write(reader: Reader, array: &TokenStream) -> TokenStream {
    let safety = reader.comment(SAFETY);
    quote!(#safety unsafe { #array.as_mut_ptr().cast::<V>().write_unaligned(v) };)
}

pub(super) fn load(machine: Machine, reader: Reader, limb: u32, is_wide: bool) -> TokenStream {
    if !is_wide {
        return read(reader, &quote!(from));
    }
    let (lanes, shift) = (number(machine.lanes()), number((limb * machine.lane.bits()) as usize));
    let read = read(reader, &quote!(limbs));
    quote! {
        let mut limbs: [Lane; #lanes] = [0; #lanes];
        for i in 0..#lanes {
            limbs[i] = (from[i] >> #shift) as Lane;
        }
        #read
    }
}

pub(super) fn store(machine: Machine, reader: Reader, is_wide: bool) -> TokenStream {
    if !is_wide {
        return write(reader, &quote!(to));
    }
    let (lanes, unsigned) = (number(machine.lanes()), format_ident!("u{}", machine.lane.bits()));
    let write = write(reader, &quote!(lanes));
    quote! {
        let mut lanes: [#unsigned; #lanes] = [0; #lanes];
        #write
        for i in 0..#lanes {
            to[i] = lanes[i] as Elem;
        }
    }
}

/// The `period` lanes of the byte slice `from`, repeated. They are one register, or a piece of at
/// most 64 bits, which `splat` broadcasts given its bits.
pub(super) fn repeat(
    machine: Machine,
    reader: Reader,
    period: usize,
    splat: impl FnOnce(u32, TokenStream) -> TokenStream,
) -> TokenStream {
    if period == machine.lanes() {
        return read(reader, &quote!(from));
    }
    let bits = period as u32 * machine.lane.bits();
    let (piece, bytes) = (format_ident!("i{bits}"), number(bits as usize / 8));
    splat(bits, quote!(#piece::from_le_bytes(from.as_chunks::<#bytes>().0[0])))
}

/// The result's pieces of `bits` bits, as numbers of the operands' pieces.
pub(super) fn pieces(shuffle: &Shuffle, lane: Lane, bits: u32) -> Vec<usize> {
    let lanes = shuffle.lanes();
    if bits >= lane.bits() {
        let group = (bits / lane.bits()) as usize;
        lanes.into_iter().step_by(group).map(|origin| origin / group).collect()
    } else {
        let parts = (lane.bits() / bits) as usize;
        lanes.into_iter().flat_map(|origin| origin * parts..(origin + 1) * parts).collect()
    }
}
