//! tfhe-ntt, which picks its instructions at run time, among those that it is built with.
//! Its inverse leaves 1/n to another call.

use ntt_suite::rival::Ring;

use super::{Output, Peer};

macro_rules! with_plan {
    ($ring:expr, $plan:expr) => {{
        let Some(plan) = $plan else { return Vec::new() };
        let plan = &*Box::leak(Box::new(plan));
        let peer = |output| {
            let inverse = move |a: &mut [_]| {
                plan.inv(a);
                if output == Output::Reduced {
                    plan.normalize(a);
                }
            };
            let rival = $ring.rival(
                "tfhe-ntt",
                |a| plan.fwd(a),
                inverse,
                |x, y, _| {
                    plan.fwd(x);
                    plan.fwd(y);
                    plan.mul_assign_normalize(x, y);
                    plan.inv(x);
                },
            );
            Peer { rival, output }
        };
        vec![peer(Output::Reduced), peer(Output::Unreduced)]
    }};
}

pub fn peers(ring: Ring) -> Vec<Peer> {
    match u32::try_from(ring.q) {
        Ok(q) => with_plan!(ring, tfhe_ntt::prime32::Plan::try_new(ring.n, q)),
        Err(_) => with_plan!(ring, tfhe_ntt::prime64::Plan::try_new(ring.n, ring.q)),
    }
}
