//! PQClean's AVX2 assembly for ML-KEM and ML-DSA, which keeps a lane order of its own.

use ntt_suite::rival::Ring;
use pqcrypto_mldsa as _;
use pqcrypto_mlkem as _;

use super::{Output, Peer};

type InPlace<E> = unsafe extern "C" fn(*mut E);

unsafe extern "C" {
    fn PQCLEAN_MLKEM768_AVX2_poly_ntt(a: *mut i16);
    fn PQCLEAN_MLKEM768_AVX2_poly_invntt_tomont(a: *mut i16);
    fn PQCLEAN_MLKEM768_AVX2_poly_basemul_montgomery(out: *mut i16, a: *const i16, b: *const i16);
    fn PQCLEAN_MLKEM768_AVX2_poly_reduce(a: *mut i16);

    fn PQCLEAN_MLDSA65_AVX2_poly_ntt(a: *mut i32);
    fn PQCLEAN_MLDSA65_AVX2_poly_invntt_tomont(a: *mut i32);
    fn PQCLEAN_MLDSA65_AVX2_poly_pointwise_montgomery(out: *mut i32, a: *const i32, b: *const i32);
    fn PQCLEAN_MLDSA65_AVX2_poly_reduce(a: *mut i32);
    fn PQCLEAN_MLDSA65_AVX2_poly_caddq(a: *mut i32);
}

/// One scheme's routines.
trait Scheme: 'static {
    type Elem: Copy + Default + Into<i128> + TryFrom<u64> + 'static;
    const FORWARD: InPlace<Self::Elem>;
    const INVERSE: InPlace<Self::Elem>;
    const POINTWISE: unsafe extern "C" fn(*mut Self::Elem, *const Self::Elem, *const Self::Elem);
    /// What reduces the result of each transform.
    const AFTER_FORWARD: &[InPlace<Self::Elem>];
    const AFTER_INVERSE: &[InPlace<Self::Elem>];
}

struct MlKem;

impl Scheme for MlKem {
    type Elem = i16;
    const FORWARD: InPlace<i16> = PQCLEAN_MLKEM768_AVX2_poly_ntt;
    const INVERSE: InPlace<i16> = PQCLEAN_MLKEM768_AVX2_poly_invntt_tomont;
    const POINTWISE: unsafe extern "C" fn(*mut i16, *const i16, *const i16) =
        PQCLEAN_MLKEM768_AVX2_poly_basemul_montgomery;
    const AFTER_FORWARD: &[InPlace<i16>] = &[PQCLEAN_MLKEM768_AVX2_poly_reduce];
    const AFTER_INVERSE: &[InPlace<i16>] = Self::AFTER_FORWARD;
}

struct MlDsa;

impl Scheme for MlDsa {
    type Elem = i32;
    const FORWARD: InPlace<i32> = PQCLEAN_MLDSA65_AVX2_poly_ntt;
    const INVERSE: InPlace<i32> = PQCLEAN_MLDSA65_AVX2_poly_invntt_tomont;
    const POINTWISE: unsafe extern "C" fn(*mut i32, *const i32, *const i32) =
        PQCLEAN_MLDSA65_AVX2_poly_pointwise_montgomery;
    const AFTER_FORWARD: &[InPlace<i32>] =
        &[PQCLEAN_MLDSA65_AVX2_poly_reduce, PQCLEAN_MLDSA65_AVX2_poly_caddq];
    const AFTER_INVERSE: &[InPlace<i32>] = &[PQCLEAN_MLDSA65_AVX2_poly_caddq];
}

fn run<E>(first: InPlace<E>, then: &[InPlace<E>], a: &mut [E]) {
    // SAFETY: `main` has found AVX2, and a rival's data is 256 elements aligned to 64 bytes.
    unsafe {
        first(a.as_mut_ptr());
        then.iter().for_each(|routine| routine(a.as_mut_ptr()));
    }
}

fn peer<S: Scheme, const REDUCES: bool>(ring: Ring) -> Peer {
    let forward = |a: &mut [_]| run(S::FORWARD, if REDUCES { S::AFTER_FORWARD } else { &[] }, a);
    let inverse = |a: &mut [_]| run(S::INVERSE, if REDUCES { S::AFTER_INVERSE } else { &[] }, a);
    let rival = ring.rival("PQClean", forward, inverse, move |x, y, _| {
        run(S::FORWARD, &[], x);
        run(S::FORWARD, &[], y);
        let product = x.as_mut_ptr();
        // SAFETY: as in `run`; the routine allows its result to replace an operand.
        unsafe { S::POINTWISE(product, product, y.as_ptr()) };
        inverse(x);
    });
    let output = if REDUCES { Output::Reduced } else { Output::Unreduced };
    Peer { rival, output }
}

pub fn peers(ring: Ring) -> Vec<Peer> {
    match (ring.q, ring.n) {
        (3329, 256) => vec![peer::<MlKem, true>(ring), peer::<MlKem, false>(ring)],
        (8_380_417, 256) => vec![peer::<MlDsa, true>(ring), peer::<MlDsa, false>(ring)],
        _ => Vec::new(),
    }
}
