//! Safe Rust on one integer at a time.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Spelling;
use crate::emit::number;
use crate::ir::{Lane, Op, Shuffle, Sign};

pub(super) struct Portable {
    pub(super) lane: Lane,
}

impl Spelling for Portable {
    fn prelude(&self, _: &TokenStream) -> TokenStream {
        quote!(
            type V = Lane;
        )
    }

    fn splat(&self) -> TokenStream {
        quote!(x)
    }

    fn op(&self, op: Op) -> TokenStream {
        let width = self.lane.bits() as usize;
        let (bits, top) = (number(width), number(width - 1));
        let unsigned = format_ident!("u{width}");
        let (wide, wide_unsigned) =
            (format_ident!("i{}", 2 * width), format_ident!("u{}", 2 * width));
        match op {
            Op::Add => quote!(a.wrapping_add(b)),
            Op::Sub => quote!(a.wrapping_sub(b)),
            Op::And => quote!(a & b),
            Op::MulLow => quote!(a.wrapping_mul(b)),
            Op::MulLowDifference => quote!(a.wrapping_mul(b).wrapping_sub(c.wrapping_mul(d))),
            Op::MulHigh(Sign::Signed) => {
                quote!(((a as #wide).wrapping_mul(b as #wide) >> #bits) as V)
            }
            Op::MulHigh(Sign::Unsigned) => quote! {
                let (a, b) = (a as #unsigned as #wide_unsigned, b as #unsigned as #wide_unsigned);
                (a.wrapping_mul(b) >> #bits) as V
            },
            Op::ShiftRight(sign, count) => {
                let count = number(count as usize);
                match sign {
                    Sign::Signed => quote!(a >> #count),
                    Sign::Unsigned => quote!((a as #unsigned >> #count) as V),
                }
            }
            Op::AddIfNegative => add_if(&quote!(a < 0), &quote!(a >> #top)),
            Op::AddIfBelow => add_if(
                &quote!((c as #unsigned) < (d as #unsigned)),
                &quote!(((!c & d) | (!(c ^ d) & c.wrapping_sub(d))) >> #top),
            ),
            _ => unreachable!("{op:?} has no cost"),
        }
    }

    fn shuffle(&self, _: &Shuffle) -> TokenStream {
        unreachable!("one lane needs no shuffle")
    }

    fn load(&self, limb: u32, _: bool) -> TokenStream {
        let shift = number((limb * self.lane.bits()) as usize);
        if limb == 0 { quote!(from[0] as V) } else { quote!((from[0] >> #shift) as V) }
    }

    fn store(&self, is_wide: bool) -> TokenStream {
        let unsigned = format_ident!("u{}", self.lane.bits());
        if is_wide { quote!(to[0] = v as #unsigned as Elem;) } else { quote!(to[0] = v as Elem;) }
    }

    fn repeat(&self, _: usize) -> TokenStream {
        let bytes = number(self.lane.bytes());
        quote!(V::from_le_bytes(from.as_chunks::<#bytes>().0[0]))
    }
}

/// a + b where `condition` holds, or where `mask` is all ones, which is the same.
fn add_if(condition: &TokenStream, mask: &TokenStream) -> TokenStream {
    select(condition, &quote!(a.wrapping_add(b)), &quote!(a), &quote!(a.wrapping_add((#mask) & b)))
}

/// `then` where `condition` holds and `otherwise` elsewhere, or `masked`, which is the same.
///
/// The compiler sees through a mask, and is then free to make it a branch. Where there is a
/// conditional move, asking for it by name withdraws that freedom.
pub(super) fn select(
    condition: &TokenStream,
    then: &TokenStream,
    otherwise: &TokenStream,
    masked: &TokenStream,
) -> TokenStream {
    quote! {
        if ::core::cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) {
            ::core::hint::select_unpredictable(#condition, #then, #otherwise)
        } else {
            #masked
        }
    }
}
