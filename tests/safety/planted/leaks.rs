//! A kernel whose functions each leak in one way. Those that end in `_512` need AVX-512.

use std::arch::asm;
use std::arch::x86_64::*;
use std::hint::{black_box, select_unpredictable};

pub type Elem = u32;
pub const Q: Elem = 7681;

static TABLE: [Elem; 32] = [1; 32];

fn has_avx512() -> bool {
    crate::allowed() & 2 != 0 && is_x86_feature_detected!("avx512f")
}

pub fn backend() -> &'static str {
    if has_avx512() { "avx512" } else { "portable" }
}

pub fn adds(x: &mut [Elem], a: &[Elem]) {
    x.iter_mut().zip(a).for_each(|(x, a)| *x = x.wrapping_add(*a));
}

pub fn branches(x: &mut [Elem], a: &[Elem]) {
    if a[0] == 5 {
        black_box(x);
    }
}

pub fn indexes(x: &mut [Elem], a: &[Elem]) {
    x[0] ^= black_box(&TABLE)[a[0] as usize % 32];
}

/// No leak, but nothing could be learnt from a kernel whose results Valgrind took for defined.
pub fn forgets(x: &mut [Elem], _: &[Elem]) {
    x[0] = 0;
}

pub fn divides(x: &mut [Elem], a: &[Elem]) {
    x[0] /= a[0] | 1;
}

pub fn divides_floats(x: &mut [Elem], a: &[Elem]) {
    x[0] = (f32::from_bits(x[0]) / f32::from_bits(a[0])).to_bits();
}

pub fn divides_wide(x: &mut [Elem], a: &[Elem]) {
    x[0] = (black_box(u128::MAX) % black_box(u128::from(a[0] | 1)).max(1)) as Elem;
}

/// Each body takes the first vector of `a`, and gives that of `x`.
macro_rules! in_avx512 {
    ($(fn $name:ident($v:ident) $body:block)+) => {$(
        pub fn $name(x: &mut [Elem], a: &[Elem]) {
            #[target_feature(enable = "avx512f")]
            fn body($v: __m512i) -> __m512i $body

            assert!(has_avx512() && x.len() >= 16 && a.len() >= 16);
            // SAFETY: the CPU has the feature, and both slices hold a vector.
            unsafe {
                let result = body(_mm512_loadu_si512(a.as_ptr().cast()));
                _mm512_storeu_si512(x.as_mut_ptr().cast(), result);
            }
        }
    )+};
}

in_avx512! {
    // A secret mask is no leak while it stays among the registers.
    fn selects_512(v) {
        _mm512_mask_add_epi32(v, black_box(_mm512_test_epi32_mask(v, v)), v, v)
    }

    // Of the inputs, only q − 1 takes the branch, which may skip no instruction.
    fn branches_512(v) {
        let is_greatest = _mm512_cmpeq_epi32_mask(v, _mm512_set1_epi32(Q as i32 - 1));
        if is_greatest != 0 { black_box(v) } else { v }
    }

    fn jumps_512(v) {
        let [even, odd]: [fn() -> i32; 2] = black_box([|| 1, || 2]);
        let way = select_unpredictable(_mm512_cvtsi512_si32(v) & 1 == 0, even, odd);
        _mm512_set1_epi32(way())
    }

    fn indexes_512(v) {
        let index = _mm512_cvtsi512_si32(v) as usize % 16;
        // SAFETY: the table has 16 elements from there on.
        unsafe { _mm512_loadu_si512(black_box(&TABLE)[index..].as_ptr().cast()) }
    }

    fn prefetches_512(v) {
        let line = TABLE.as_ptr().wrapping_add(_mm512_cvtsi512_si32(v) as usize % 32);
        // SAFETY: a prefetch changes nothing.
        unsafe { asm!("prefetcht0 [{}]", in(reg) line) };
        v
    }

    fn masks_load_512(v) {
        let table = black_box(TABLE.as_ptr()).cast();
        // SAFETY: the table holds a vector.
        unsafe { _mm512_maskz_loadu_epi32(_mm512_test_epi32_mask(v, v), table) }
    }

    fn masks_store_512(v) {
        let mut room = [0; 16];
        let to = black_box(room.as_mut_ptr());
        // SAFETY: the room holds a vector.
        unsafe { _mm512_mask_storeu_epi32(to, _mm512_test_epi32_mask(v, v), v) };
        black_box(room);
        v
    }

    fn gathers_512(v) {
        let indices = _mm512_and_si512(v, _mm512_set1_epi32(31));
        // SAFETY: the indices are within the table.
        unsafe { _mm512_i32gather_epi32::<4>(indices, black_box(TABLE.as_ptr()).cast()) }
    }
}
