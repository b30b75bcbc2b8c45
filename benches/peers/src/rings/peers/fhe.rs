//! fhe-math's scalar transform, in its faster, variable-time form.

use fhe_math::ntt::NttOperator;
use fhe_math::zq::Modulus;
use ntt_suite::rival::Ring;

use super::{Output, Peer};

pub fn peers(ring: Ring) -> Vec<Peer> {
    let Ok(modulus) = Modulus::new(ring.q) else { return Vec::new() };
    let Some(ntt) = NttOperator::new(&modulus, ring.n) else { return Vec::new() };
    let ntt = &*Box::leak(Box::new(ntt));
    // SAFETY (all three): a rival's data is n elements, and none of it is secret.
    let forward = |a: &mut [u64]| unsafe { ntt.forward_vt(a.as_mut_ptr()) };
    let inverse = |a: &mut [u64]| unsafe { ntt.backward_vt(a.as_mut_ptr()) };
    let rival = ring.rival("fhe-math", forward, inverse, move |x, y, _| {
        forward(x);
        forward(y);
        unsafe { modulus.mul_vec_vt(x, y) };
        inverse(x);
    });
    vec![Peer { rival, output: Output::Reduced }]
}
