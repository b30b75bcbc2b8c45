//! What AVX2 and AVX-512 spell alike, at any register width.

mod avx2;
mod avx512;
pub(in crate::emit) mod cpu;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::pin::Pin;
use super::vector;
use super::{LoadAndStore, Spelling};
use crate::emit::{Reader, ident, number};
use crate::machine::{Isa, Machine};
use ntt_ir::{FloatOp, Lane, Op, Shuffle, ShuffleKind, Sign};

/// A statement that aligns the stack frame of its function for vectors. LLVM does not do that for the
/// registers that it spills, so half of those could straddle two cache lines.
pub(in crate::emit) fn align_frame(reader: Reader) -> TokenStream {
    let reason = reader.comment("This aligns the frame, for the registers that are spilled.");
    quote!(#reason let _ = ::core::hint::black_box(&mut ::core::mem::MaybeUninit::<V>::uninit());)
}

pub(super) struct X86<'a> {
    pub(super) machine: Machine,
    pub(super) reader: Reader<'a>,
}

impl X86<'_> {
    /// The intrinsic for this register width. In `name`, `{W}` is the width of a lane and `{R}`
    /// that of a register.
    pub(super) fn mm(&self, name: &str) -> Ident {
        let (lane, register) = (self.machine.lane.bits(), self.machine.register_bits);
        let name = name.replace("{W}", &lane.to_string()).replace("{R}", &register.to_string());
        if register == 128 {
            format_ident!("_mm_{name}")
        } else {
            format_ident!("_mm{register}_{name}")
        }
    }

    /// A register with `x` in every piece of `bits` bits.
    pub(super) fn set1(&self, bits: u32, x: &TokenStream) -> TokenStream {
        let suffix = if bits == 64 && self.machine.isa == Isa::Avx2 { "x" } else { "" };
        let set1 = self.mm(&format!("set1_epi{bits}{suffix}"));
        quote!(#set1(#x))
    }

    /// A constant register, from its pieces of `bits` bits.
    pub(super) fn constant(&self, bits: u32, pieces: &[usize]) -> TokenStream {
        let (piece, count) = (format_ident!("u{bits}"), number(pieces.len()));
        let pieces = pieces.iter().map(|&piece| number(piece));
        let safety =
            self.reader.comment("SAFETY: the sizes match, and any bits are a valid vector.");
        quote! {
            #safety
            const INDICES: V = unsafe { ::core::mem::transmute::<[#piece; #count], V>([#(#pieces),*]) };
        }
    }

    /// Each 64 bits' upper half, in its lower half. What is left above does not matter.
    pub(super) fn upper(&self, x: &TokenStream) -> TokenStream {
        let shuffle = self.mm("shuffle_epi32");
        quote!(#shuffle::<0b11_11_01_01>(#x))
    }

    /// Each 64 bits with its halves swapped. The pin lets the high and the low product of `x` share it.
    pub(super) fn swapped(&self, x: &TokenStream) -> TokenStream {
        let shuffle = self.mm("shuffle_epi32");
        quote!(pin(#shuffle::<0b10_11_00_01>(#x)))
    }

    /// The high half of a 64-bit product, from 32-bit ones.
    fn mul_high_64(&self, carries: bool) -> TokenStream {
        let (mul, add, shift) = (self.mm("mul_epu32"), self.mm("add_epi64"), self.mm("srli_epi64"));
        let a_high = if self.machine.isa == Isa::Avx2 { Self::swapped } else { Self::upper };
        let (a_high, b_high) = (a_high(self, &quote!(a)), self.upper(&quote!(b)));
        let halves = quote!(let (a_high, b_high) = (#a_high, #b_high););
        if !carries {
            return quote! {
                #halves
                let middle = #add(#shift::<32>(#mul(a_high, b)), #shift::<32>(#mul(a, b_high)));
                #add(#mul(a_high, b_high), middle)
            };
        }
        let (and, mask) = (self.mm("and_si{R}"), self.set1(64, &quote!(0xffff_ffff)));
        quote! {
            #halves
            let first = #add(#mul(a_high, b), #shift::<32>(#mul(a, b)));
            let second = #add(#mul(a, b_high), #and(first, #mask));
            #add(#add(#mul(a_high, b_high), #shift::<32>(first)), #shift::<32>(second))
        }
    }

    /// The products of the even and of the odd 32-bit lanes, as `even` and `odd`.
    pub(super) fn wide_products(&self, sign: Sign) -> TokenStream {
        let mul = self.mm(if sign == Sign::Signed { "mul_epi32" } else { "mul_epu32" });
        let (a_odd, b_odd) = (self.upper(&quote!(a)), self.upper(&quote!(b)));
        quote!(let (even, odd) = (#mul(a, b), #mul(#a_odd, #b_odd));)
    }

    fn rearranged(&self, shuffle: &Shuffle) -> TokenStream {
        match shuffle.kind {
            ShuffleKind::Unpack(bits) => {
                let [low, high] =
                    ["lo", "hi"].map(|half| self.mm(&format!("unpack{half}_epi{bits}")));
                quote!((#low(a, b), #high(a, b)))
            }
            ShuffleKind::Deinterleave(32) => {
                let (to, from) = (self.mm("castsi{R}_ps"), self.mm("castps_si{R}"));
                let pick = self.mm("shuffle_ps");
                quote! {
                    let (a, b) = (#to(a), #to(b));
                    (#from(#pick::<0b10_00_10_00>(a, b)), #from(#pick::<0b11_01_11_01>(a, b)))
                }
            }
            ShuffleKind::Select(bits) => avx512::select(self, shuffle, bits),
            _ => avx2::shuffle(self, shuffle),
        }
    }

    fn float(&self, op: FloatOp) -> TokenStream {
        let intrinsic = self.mm(match op {
            FloatOp::Add => "add_pd",
            FloatOp::Sub => "sub_pd",
            FloatOp::Mul => "mul_pd",
            FloatOp::MulAdd => "fmadd_pd",
            FloatOp::SubProduct => "fnmadd_pd",
        });
        let (to, from) = (self.mm("castsi{R}_pd"), self.mm("castpd_si{R}"));
        let operands = ["a", "b", "c"].into_iter().take(Op::Float(op).arity()).map(ident);
        quote!(#from(#intrinsic(#(#to(#operands)),*)))
    }
}

impl Spelling for X86<'_> {
    fn prelude(&self, features: &TokenStream) -> TokenStream {
        let Machine { lane, register_bits, .. } = self.machine;
        let vector = format_ident!("__m{register_bits}i");
        let class = match register_bits {
            128 => "xmm_reg",
            256 => "ymm_reg",
            _ => "zmm_reg",
        };
        let pins = [Pin::Vector, Pin::Order].map(|pin| pin.function(class, features, self.reader));
        let pin_mask = (register_bits == 512 && lane == Lane::W32)
            .then(|| Pin::Mask.function("kreg", features, self.reader));
        quote! {
            use ::core::arch::x86_64::*;
            type V = #vector;
            #(#pins)*
            #pin_mask
        }
    }

    fn in_order(&self, value: TokenStream) -> TokenStream {
        quote!(in_order(#value))
    }

    /// Unpinned, LLVM does the second 16-bit product in 32-bit lanes, which takes twice as long.
    fn high_as_factor(&self, value: TokenStream) -> TokenStream {
        if self.machine.lane == Lane::W16 { quote!(pin(#value)) } else { value }
    }

    /// Unpinned, LLVM does the long products of 32-bit lanes by shifts, which takes more instructions.
    fn sparse_modulus(&self, value: TokenStream) -> TokenStream {
        if self.machine.lane == Lane::W32 { quote!(pin(#value)) } else { value }
    }

    fn splat(&self) -> TokenStream {
        self.set1(self.machine.lane.bits(), &quote!(x))
    }

    fn op(&self, op: Op) -> TokenStream {
        let particular = if self.machine.isa == Isa::Avx2 { avx2::op } else { avx512::op };
        if let Some(body) = particular(self, op) {
            return body;
        }
        let name = match (op, self.machine.lane) {
            (Op::Add, _) => "add_epi{W}",
            (Op::Sub, _) => "sub_epi{W}",
            (Op::And, _) => "and_si{R}",
            (Op::Float(float_op), _) => return self.float(float_op),
            (Op::MulLow, _) => "mullo_epi{W}",
            (Op::MulHalves, Lane::W64) => "mul_epu32",
            // With a factor that it can see, LLVM prefers three operations to this one.
            (Op::MulHalfByOnes, Lane::W64) => {
                let (mul, ones) = (self.mm("mul_epu32"), self.set1(64, &quote!(0xffff_ffff)));
                return quote!(#mul(a, pin(#ones)));
            }
            (Op::Min, _) => "min_epu{W}",
            (Op::MulHigh(Sign::Signed), Lane::W16) => "mulhi_epi16",
            (Op::MulHigh(Sign::Unsigned), Lane::W16) => "mulhi_epu16",
            (Op::MulHighRounded, Lane::W16) => "mulhrs_epi16",
            (Op::MulHigh(Sign::Unsigned), Lane::W64) => return self.mul_high_64(true),
            (Op::MulHighRough, Lane::W64) => return self.mul_high_64(false),
            (Op::MulLowDifference, _) => {
                let (sub, mul) = (self.mm("sub_epi{W}"), self.mm("mullo_epi{W}"));
                return quote!(#sub(#mul(a, b), #mul(c, d)));
            }
            (Op::ShiftLeft(count), _) => {
                let (shift, count) = (self.mm("slli_epi{W}"), number(count as usize));
                return quote!(#shift::<#count>(a));
            }
            (Op::ShiftRight(sign, count), _) => {
                let shift =
                    self.mm(if sign == Sign::Signed { "srai_epi{W}" } else { "srli_epi{W}" });
                let count = number(count as usize);
                return quote!(#shift::<#count>(a));
            }
            _ => unreachable!("{op:?} has no cost on {:?}", self.machine),
        };
        let intrinsic = self.mm(name);
        quote!(#intrinsic(a, b))
    }

    /// Unpinned, a shuffle and a sum can become `vphaddd`.
    fn shuffle(&self, shuffle: &Shuffle) -> TokenStream {
        let pair = self.rearranged(shuffle);
        quote!(let (a, b) = { #pair }; (pin(a), pin(b)))
    }

    fn load(&self, limb: u32, is_wide: bool) -> TokenStream {
        if is_wide && avx2::packs(self) {
            return avx2::load_limb(self, limb);
        }
        vector::load(self.machine, self.reader, limb, is_wide)
    }

    fn store(&self, is_wide: bool) -> TokenStream {
        if is_wide && avx2::packs(self) {
            return avx2::store_widened(self);
        }
        vector::store(self.machine, self.reader, is_wide)
    }

    fn in_any_order(&self, limb: u32) -> Option<LoadAndStore> {
        avx2::packs(self).then(|| avx2::within_halves(self, limb))
    }

    /// The `unsafe` is needed outside a function with target features, and by older compilers.
    fn prefetch(&self) -> TokenStream {
        let safety = self
            .reader
            .comment("SAFETY: every x86-64 has a prefetch, and it faults at no address.");
        quote!(#safety unsafe { _mm_prefetch::<_MM_HINT_T1>(line) };)
    }

    fn repeat(&self, period: usize) -> TokenStream {
        let bits = period as u32 * self.machine.lane.bits();
        if bits <= 64 || bits == self.machine.register_bits {
            let splat = |bits, piece| self.set1(bits, &piece);
            return vector::repeat(self.machine, self.reader, period, splat);
        }
        let broadcast = self.mm(match (self.machine.register_bits, bits) {
            (512, 128) => "broadcast_i32x4",
            (512, _) => "broadcast_i64x4",
            _ => "broadcastsi128_si256",
        });
        let part = format_ident!("__m{bits}i");
        let load = vector::read_as(&part, self.reader, &quote!(from));
        quote!(#broadcast({ #load }))
    }
}
