//! fn-dsa, whose residues run from 1 to q.

use fastrand::Rng;
use fn_dsa_comm::mq;

use crate::compare::same;

macro_rules! falcon {
    ($n:literal, $rng:expr) => {{
        ntt_macros::ntt!(falcon, n = $n);
        let log_n = N.ilog2();
        let [mut theirs, b] = [(); 2].map(|()| [(); N].map(|()| $rng.u16(1..=Q)));
        // Its zero, which the kernel must take as it is.
        theirs[0] = Q;
        let mut ours = theirs;
        let agree = |call, mut theirs: [Elem; N], ours: [Elem; N]| {
            mq::mqpoly_int_to_ext(log_n, &mut theirs);
            same(&format!("fn-dsa, n = {N}, {call}"), &theirs, &ours);
        };

        mq::mqpoly_int_to_NTT(log_n, &mut theirs);
        forward(&mut ours);
        agree("mqpoly_int_to_NTT", theirs, ours);

        mq::mqpoly_mul_ntt(log_n, &mut theirs, &b);
        pointwise_mul(&mut ours, &b);
        agree("mqpoly_mul_ntt", theirs, ours);

        mq::mqpoly_NTT_to_int(log_n, &mut theirs);
        inverse(&mut ours);
        agree("mqpoly_NTT_to_int", theirs, ours);
    }};
}

pub fn check(rng: &mut Rng) {
    falcon!(512, rng);
    falcon!(1024, rng);
}
