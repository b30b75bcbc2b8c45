//! fn-dsa's AVX2 transform for Falcon, on its own form of residues, 1 to q.

use fn_dsa_comm::mq_avx2::{mqpoly_NTT_to_int, mqpoly_int_to_NTT, mqpoly_mul_ntt};
use ntt_suite::rival::Ring;

use super::{Output, Peer};

pub fn peers(ring: Ring) -> Vec<Peer> {
    if ring.q != 12289 || ring.n > 1024 {
        return Vec::new();
    }
    let log_n = ring.n.ilog2();
    // SAFETY (all three): `main` has found AVX2, and a rival's data is n elements.
    let forward = move |a: &mut [u16]| unsafe { mqpoly_int_to_NTT(log_n, a) };
    let inverse = move |a: &mut [u16]| unsafe { mqpoly_NTT_to_int(log_n, a) };
    let rival = ring.rival("fn-dsa", forward, inverse, move |x, y, _| {
        forward(x);
        forward(y);
        unsafe { mqpoly_mul_ntt(log_n, x, y) };
        inverse(x);
    });
    vec![Peer { rival, output: Output::Reduced }]
}
