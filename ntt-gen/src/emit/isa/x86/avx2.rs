//! What AVX2 spells in its own way: it has no mask registers, and little for 64-bit lanes.

use proc_macro2::TokenStream;
use quote::quote;

use super::X86;
use crate::emit::isa::LoadAndStore;
use crate::emit::isa::vector::{self, pieces};
use ntt_ir::{Lane, Op, Shuffle, ShuffleKind};

pub(super) fn op(x86: &X86, op: Op) -> Option<TokenStream> {
    let (add, sub, and) = (x86.mm("add_epi{W}"), x86.mm("sub_epi{W}"), x86.mm("and_si{R}"));
    let (mul, up) = (x86.mm("mul_epu32"), x86.mm("slli_epi64"));
    Some(match (op, x86.machine.lane) {
        (Op::MulHigh(sign), Lane::W32) => {
            let (products, blend) = (x86.wide_products(sign), x86.mm("blend_epi32"));
            let even = x86.upper(&quote!(even));
            let odd_lanes =
                if x86.machine.lanes() == 8 { quote!(0b1010_1010) } else { quote!(0b1010) };
            quote!(#products #blend::<#odd_lanes>(#even, odd))
        }
        (Op::MulLow, Lane::W64) => {
            let (a_high, b_high) = (x86.upper(&quote!(a)), x86.upper(&quote!(b)));
            quote!(#add(#mul(a, b), #up::<32>(#add(#mul(#a_high, b), #mul(a, #b_high)))))
        }
        // One 32-bit product gives both cross terms of a 64-bit one. Unpinned, LLVM negates a constant d
        // in 64 bits, and then needs a second product for its upper half.
        (Op::MulLowDifference, Lane::W64) => {
            let cross = x86.mm("mullo_epi32");
            let (a_swapped, d_swapped) = (x86.swapped(&quote!(a)), x86.swapped(&quote!(d)));
            let (add_32, sub_32) = (x86.mm("add_epi32"), x86.mm("sub_epi32"));
            let upper = x86.upper(&quote!(terms));
            quote! {
                let terms = #sub_32(#cross(#a_swapped, b), #cross(c, #d_swapped));
                #add(#sub(#mul(a, b), #mul(c, pin(d))), #up::<32>(#add_32(terms, #upper)))
            }
        }
        // Unpinned, LLVM makes the blend a comparison and a mask, which is one more operation.
        (Op::AddIfNegative, Lane::W64) => {
            let (to, from, blend) =
                (x86.mm("castsi{R}_pd"), x86.mm("castpd_si{R}"), x86.mm("blendv_pd"));
            quote!(#from(#blend(#to(a), #to(pin(#add(a, b))), #to(a))))
        }
        (Op::AddIfNegative, _) => {
            let (greater, zero) = (x86.mm("cmpgt_epi{W}"), x86.mm("setzero_si{R}"));
            quote!(#add(a, #and(#greater(#zero(), a), b)))
        }
        (Op::AddIfBelow, Lane::W64) => {
            let (greater, xor) = (x86.mm("cmpgt_epi64"), x86.mm("xor_si{R}"));
            let top = x86.set1(64, &quote!(i64::MIN));
            quote! {
                let top = #top;
                #add(a, #and(#greater(#xor(d, top), #xor(c, top)), b))
            }
        }
        (Op::AddIfBelow, _) => {
            let (equal, max) = (x86.mm("cmpeq_epi{W}"), x86.mm("max_epu{W}"));
            let unless = x86.mm("andnot_si{R}");
            quote!(#add(a, #unless(#equal(#max(c, d), c), b)))
        }
        _ => return None,
    })
}

/// Whether it has code of its own for 32-bit lanes in 64-bit elements. LLVM's moves lanes between the
/// halves of a register, which takes longer than a product does. Loads and stores of halves need not.
pub(super) fn packs(x86: &X86) -> bool {
    (x86.machine.register_bits, x86.machine.lane) == (256, Lane::W32)
}

const PAIR_IS_HALF: &str =
    "SAFETY: the pair is half a register long, and the access may be unaligned.";

/// Picks one `limb` of each element, from two registers.
fn limb_selector(limb: u32) -> TokenStream {
    if limb == 0 { quote!(0b10_00_10_00) } else { quote!(0b11_01_11_01) }
}

/// Whole registers are loaded and stored, and no lane leaves its half. So the lanes hold the elements
/// 0, 1, 4, 5, 2, 3, 6 and 7.
pub(super) fn within_halves(x86: &X86, limb: u32) -> LoadAndStore {
    let (read, limbs) = (vector::read(x86.reader, &quote!(part)), limb_selector(limb));
    let write = vector::write(x86.reader, &quote!(part));
    LoadAndStore {
        load: quote! {
            let read = |part: &[Elem]| { #read };
            let (low, high) = from.split_at(4);
            let (low, high) = (_mm256_castsi256_ps(read(low)), _mm256_castsi256_ps(read(high)));
            pin(_mm256_castps_si256(_mm256_shuffle_ps::<#limbs>(low, high)))
        },
        store: quote! {
            let write = |part: &mut [Elem], v: V| { #write };
            let (low, high) = to.split_at_mut(4);
            write(low, _mm256_unpacklo_epi32(v, _mm256_setzero_si256()));
            write(high, _mm256_unpackhi_epi32(v, _mm256_setzero_si256()));
        },
    }
}

pub(super) fn load_limb(x86: &X86, limb: u32) -> TokenStream {
    let safety = x86.reader.comment(PAIR_IS_HALF);
    let limbs = limb_selector(limb);
    quote! {
        let pairs = from.as_chunks::<2>().0;
        let half = |i: usize| {
            let pair = &pairs[i];
            #safety
            let half = unsafe { pair.as_ptr().cast::<__m128i>().read_unaligned() };
            half
        };
        let even = _mm256_castsi256_ps(pin(_mm256_set_m128i(half(2), half(0))));
        let odd = _mm256_castsi256_ps(pin(_mm256_set_m128i(half(3), half(1))));
        _mm256_castps_si256(_mm256_shuffle_ps::<#limbs>(even, odd))
    }
}

pub(super) fn store_widened(x86: &X86) -> TokenStream {
    let safety = x86.reader.comment(PAIR_IS_HALF);
    quote! {
        let (pairs, zero) = (to.as_chunks_mut::<2>().0, _mm256_setzero_si256());
        let mut put = |i: usize, half: __m128i| {
            let pair = &mut pairs[i];
            #safety
            unsafe { pair.as_mut_ptr().cast::<__m128i>().write_unaligned(half) };
        };
        let (even, odd) = (pin(_mm256_unpacklo_epi32(v, zero)), pin(_mm256_unpackhi_epi32(v, zero)));
        put(0, _mm256_castsi256_si128(even));
        put(1, _mm256_castsi256_si128(odd));
        put(2, _mm256_extracti128_si256::<1>(even));
        put(3, _mm256_extracti128_si256::<1>(odd));
    }
}

pub(super) fn shuffle(x86: &X86, shuffle: &Shuffle) -> TokenStream {
    let within = |bits: u32, span: usize, name: &str| {
        let count = (x86.machine.register_bits / bits) as usize;
        let pieces = pieces(shuffle, x86.machine.lane, bits);
        let indices: Vec<usize> = pieces[..count].iter().map(|piece| piece % span).collect();
        let (indices, permute) = (x86.constant(bits, &indices), x86.mm(name));
        quote!(#indices (#permute(a, INDICES), #permute(b, INDICES)))
    };
    match shuffle.kind {
        ShuffleKind::Bytes => within(8, 16, "shuffle_epi8"),
        ShuffleKind::Words => within(32, 8, "permutevar8x32_epi32"),
        ShuffleKind::Transpose(128) => {
            quote!((
                _mm256_permute2x128_si256::<0x20>(a, b),
                _mm256_permute2x128_si256::<0x31>(a, b)
            ))
        }
        ShuffleKind::Transpose(16) => {
            let (blend, up, down) =
                (x86.mm("blend_epi16"), x86.mm("slli_epi32"), x86.mm("srli_epi32"));
            quote!((#blend::<0b1010_1010>(a, #up::<16>(b)), #blend::<0b1010_1010>(#down::<16>(a), b)))
        }
        kind => unreachable!("AVX2 offers no {kind:?}"),
    }
}
