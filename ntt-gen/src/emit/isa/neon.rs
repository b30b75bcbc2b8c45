//! NEON. Its intrinsics are typed by their lanes, and `V` has signed ones.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::pin::Pin;
use super::{Spelling, vector};
use crate::emit::{Reader, ident, number};
use crate::machine::Machine;
use ntt_ir::{FloatOp, Lane, Op, Shuffle, ShuffleKind, Sign};

pub(super) struct Neon<'a> {
    pub(super) machine: Machine,
    pub(super) reader: Reader<'a>,
}

/// How an intrinsic reads a register, which is the end of its name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    Integers(Sign, u32),
    Floats,
}

const U32: View = View::Integers(Sign::Unsigned, 32);
const U64: View = View::Integers(Sign::Unsigned, 64);

impl View {
    fn intrinsic(self, stem: &str) -> Ident {
        format_ident!("{stem}_{}", self.suffix())
    }

    fn suffix(self) -> String {
        match self {
            Self::Integers(Sign::Signed, bits) => format!("s{bits}"),
            Self::Integers(Sign::Unsigned, bits) => format!("u{bits}"),
            Self::Floats => "f64".to_owned(),
        }
    }

    /// The same bits as `x`, seen in the `other` way.
    fn cast(self, x: impl ToTokens, other: Self) -> TokenStream {
        let cast = self.intrinsic(&format!("vreinterpretq_{}", other.suffix()));
        if self == other { quote!(#x) } else { quote!(#cast(#x)) }
    }
}

impl Neon<'_> {
    fn lanes(&self, sign: Sign) -> View {
        View::Integers(sign, self.machine.lane.bits())
    }

    fn native_view(&self) -> View {
        self.lanes(Sign::Signed)
    }

    /// An intrinsic that takes and gives `view`, as one on `V`.
    fn call(&self, stem: &str, view: View, operands: &[&str]) -> TokenStream {
        let operands = operands.iter().map(|name| self.native_view().cast(ident(name), view));
        let intrinsic = view.intrinsic(stem);
        view.cast(quote!(#intrinsic(#(#operands),*)), self.native_view())
    }

    /// Binds each of `names` again, to the same bits in `view`.
    fn rebind(&self, names: &[&str], view: View) -> TokenStream {
        let values = names.iter().map(|name| self.native_view().cast(ident(name), view));
        let names = names.iter().map(|name| ident(name));
        if view == self.native_view() { quote!() } else { quote!(#(let #names = #values;)*) }
    }

    /// a + b in the lanes of the unsigned `mask`.
    fn add_where(&self, mask: TokenStream) -> TokenStream {
        let [add, and] = ["vaddq", "vandq"].map(|stem| self.native_view().intrinsic(stem));
        let mask = self.lanes(Sign::Unsigned).cast(mask, self.native_view());
        quote!(#add(a, #and(#mask, b)))
    }

    /// The odd halves of the long products.
    fn mul_high(&self, sign: Sign) -> TokenStream {
        let (view, long) = (self.lanes(sign), View::Integers(sign, 2 * self.machine.lane.bits()));
        let [mul, mul_upper, lower, odd] =
            ["vmull", "vmull_high", "vget_low", "vuzp2q"].map(|stem| view.intrinsic(stem));
        let first = long.cast(quote!(#mul(#lower(a), #lower(b))), view);
        let second = long.cast(quote!(#mul_upper(a, b)), view);
        let (operands, result) = (
            self.rebind(&["a", "b"], view),
            view.cast(quote!(#odd(#first, #second)), self.native_view()),
        );
        quote!(#operands #result)
    }

    /// The products of 64-bit lanes, from those of their halves.
    fn mul_64(&self, op: Op) -> TokenStream {
        let names = &["a", "b", "c", "d"][..op.arity()];
        let [a, b, c, d] = ["a", "b", "c", "d"].map(|name| U64.cast(ident(name), U32));
        let halves = quote! {
            let (a_low, a_high) = (vmovn_u64(a), vshrn_n_u64::<32>(a));
            let (b_low, b_high) = (vmovn_u64(b), vshrn_n_u64::<32>(b));
        };
        // One 32-bit product gives both cross terms of a 64-bit one.
        let cross = quote!(vmulq_u32(#a, vrev64q_u32(#b)));
        let with_lows = |cross: TokenStream| quote!(vmlal_u32(vshlq_n_u64::<32>(vpaddlq_u32(#cross)), vmovn_u64(a), vmovn_u64(b)));
        let (lets, result) = match op {
            Op::MulHalves => (quote!(), quote!(vmull_u32(vmovn_u64(a), vmovn_u64(b)))),
            Op::MulHalfByOnes => (
                quote!(let ones = vget_low_u32(vreinterpretq_u32_s64(pin(vdupq_n_s64(-1))));),
                quote!(vmull_u32(vmovn_u64(a), ones)),
            ),
            Op::MulLow => (quote!(), with_lows(cross)),
            Op::MulLowDifference => {
                let sum = with_lows(quote!(vmlsq_u32(#cross, #c, vrev64q_u32(#d))));
                (quote!(), quote!(vmlsl_u32(#sum, vmovn_u64(c), vmovn_u64(d))))
            }
            Op::MulHighRough => (
                quote!(#halves let first = vsraq_n_u64::<32>(vmull_u32(a_high, b_high), vmull_u32(a_high, b_low));),
                quote!(vsraq_n_u64::<32>(first, vmull_u32(a_low, b_high))),
            ),
            Op::MulHigh(Sign::Unsigned) => (
                quote! {
                    #halves
                    let first = vsraq_n_u64::<32>(vmull_u32(a_high, b_low), vmull_u32(a_low, b_low));
                    let second = vmlal_u32(vandq_u64(first, vdupq_n_u64(0xffff_ffff)), a_low, b_high);
                },
                quote!(vsraq_n_u64::<32>(
                    vsraq_n_u64::<32>(vmull_u32(a_high, b_high), first),
                    second
                )),
            ),
            _ => unreachable!("{op:?} has no cost on {:?}", self.machine),
        };
        let (operands, result) = (self.rebind(names, U64), U64.cast(result, self.native_view()));
        quote!(#operands #lets #result)
    }

    fn float(&self, op: FloatOp) -> TokenStream {
        let result = match op {
            FloatOp::Add => quote!(vaddq_f64(a, b)),
            FloatOp::Sub => quote!(vsubq_f64(a, b)),
            FloatOp::Mul => quote!(vmulq_f64(a, b)),
            FloatOp::MulAdd => quote!(vfmaq_f64(c, a, b)),
            FloatOp::SubProduct => quote!(vfmsq_f64(c, a, b)),
        };
        let operands = self.rebind(&["a", "b", "c"][..Op::Float(op).arity()], View::Floats);
        let result = View::Floats.cast(result, self.native_view());
        quote!(#operands #result)
    }

    /// In the model, 64-bit lanes are a few percent slower when their butterflies are kept in order.
    fn keeps_order(&self) -> bool {
        self.machine.lane != Lane::W64
    }

    fn shift(&self, stem: &str, sign: Sign, count: u32) -> TokenStream {
        let (view, count_literal) = (self.lanes(sign), number(count as usize));
        let (shift, a) = (view.intrinsic(stem), self.native_view().cast(ident("a"), view));
        // No instruction shifts right by 0.
        if count == 0 {
            quote!(a)
        } else {
            view.cast(quote!(#shift::<#count_literal>(#a)), self.native_view())
        }
    }
}

impl Spelling for Neon<'_> {
    fn prelude(&self, features: &TokenStream) -> TokenStream {
        let vector = format_ident!("int{}x{}_t", self.machine.lane.bits(), self.machine.lanes());
        let pins = [Pin::Vector].into_iter().chain(self.keeps_order().then_some(Pin::Order));
        let pins = pins.map(|pin| pin.function("vreg", features, self.reader));
        quote! {
            use ::core::arch::aarch64::*;
            type V = #vector;
            #(#pins)*
        }
    }

    fn in_order(&self, value: TokenStream) -> TokenStream {
        if self.keeps_order() { quote!(in_order(#value)) } else { value }
    }

    /// Unpinned, a constant is made again in each iteration of a loop, and `umin` becomes a comparison.
    fn splat(&self) -> TokenStream {
        let splat = self.native_view().intrinsic("vdupq_n");
        quote!(pin(#splat(x)))
    }

    fn op(&self, op: Op) -> TokenStream {
        let (native, unsigned) = (self.native_view(), self.lanes(Sign::Unsigned));
        let stem = match op {
            Op::Add => "vaddq",
            Op::Sub => "vsubq",
            Op::HalfDifference => "vhsubq",
            Op::And => "vandq",
            Op::Min => return self.call("vminq", unsigned, &["a", "b"]),
            Op::ShiftLeft(count) => return self.shift("vshlq_n", Sign::Signed, count),
            Op::ShiftRight(sign, count) => return self.shift("vshrq_n", sign, count),
            Op::ShiftRightRounded(count) => return self.shift("vrshrq_n", Sign::Signed, count),
            Op::AddIfNegative => {
                let negative = native.intrinsic("vcltzq");
                return self.add_where(quote!(#negative(a)));
            }
            Op::AddIfBelow => {
                let [c, d] = ["c", "d"].map(|name| native.cast(ident(name), unsigned));
                let below = unsigned.intrinsic("vcltq");
                return self.add_where(quote!(#below(#c, #d)));
            }
            Op::Float(op) => return self.float(op),
            _ if self.machine.lane == Lane::W64 => return self.mul_64(op),
            Op::MulLow => "vmulq",
            Op::MulHighRounded => "vqrdmulhq",
            Op::MulHigh(sign) => return self.mul_high(sign),
            // Unpinned, the product that is ready last may come first.
            Op::MulLowDifference => {
                let [less, mul] = ["vmlsq", "vmulq"].map(|stem| native.intrinsic(stem));
                return quote!(#less(pin(#mul(a, b)), c, d));
            }
            _ => unreachable!("{op:?} has no cost on {:?}", self.machine),
        };
        self.call(stem, native, &["a", "b"])
    }

    /// Unpinned, it can merge with a load, a store or a shuffle into a slower `ld2`, `st2` or `tbl`.
    fn shuffle(&self, shuffle: &Shuffle) -> TokenStream {
        let (stem, bits) = match shuffle.kind {
            ShuffleKind::Unpack(bits) => ("vzip", bits),
            ShuffleKind::Deinterleave(bits) => ("vuzp", bits),
            ShuffleKind::Transpose(bits) => ("vtrn", bits),
            kind => unreachable!("NEON offers no {kind:?}"),
        };
        let view = View::Integers(Sign::Signed, bits);
        let [first, second] =
            [1, 2].map(|half| self.call(&format!("{stem}{half}q"), view, &["a", "b"]));
        quote!(let (a, b) = (pin(a), pin(b)); (pin(#first), pin(#second)))
    }

    fn load(&self, limb: u32, is_wide: bool) -> TokenStream {
        vector::load(self.machine, self.reader, limb, is_wide)
    }

    fn store(&self, is_wide: bool) -> TokenStream {
        vector::store(self.machine, self.reader, is_wide)
    }

    fn repeat(&self, period: usize) -> TokenStream {
        vector::repeat(self.machine, self.reader, period, |bits, piece| {
            let view = View::Integers(Sign::Signed, bits);
            let splat = view.intrinsic("vdupq_n");
            view.cast(quote!(#splat(#piece)), self.native_view())
        })
    }

    /// Unpinned, the lane would be loaded on its own, into a register of its own.
    fn broadcast_lane(&self) -> TokenStream {
        let broadcast = self.native_view().intrinsic("vdupq_laneq");
        quote!(#broadcast::<LANE>(pin(v)))
    }
}
