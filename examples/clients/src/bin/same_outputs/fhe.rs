//! tfhe-ntt and fhe-math. Each has a ψ of its own for a ring: the first value of its transform of x.

use fastrand::Rng;
use fhe_math::ntt::NttOperator;
use fhe_math::zq::Modulus;

use crate::compare::{Transforms, compare, ours, same};

mod tfhe_goldilocks_kernel {
    ntt_macros::ntt!(
        q = goldilocks,
        n = 4096,
        negacyclic,
        order = bit_reversed,
        root = 1206500561358145487
    );
}
mod tfhe_7681_kernel {
    ntt_macros::ntt!(q = 7681, n = 256, negacyclic, order = bit_reversed, root = 1129, elem = u32);
}
mod fhe_math_kernel {
    ntt_macros::ntt!(
        q = 1073479681,
        n = 1024,
        negacyclic,
        order = bit_reversed,
        root = 222229127,
        elem = u64
    );
}

fn root<E: Copy + From<u8>>(n: usize, forward: impl Fn(&mut [E])) -> E {
    let mut x = vec![E::from(0); n];
    x[1] = E::from(1);
    forward(&mut x);
    x[0]
}

macro_rules! tfhe {
    ($name:literal, $plans:ident, $kernel:ident, $rng:expr) => {{
        use $kernel::{Elem, N, Q, ROOT};
        let plan = tfhe_ntt::$plans::Plan::try_new(N, Q).expect("a root");
        assert_eq!(root(N, |a| plan.fwd(a)), ROOT);
        let [a, b, c] = [(); 3].map(|()| [(); N].map(|()| $rng.u64(..) as Elem % Q));
        let inverse = |a: &mut [_]| {
            plan.inv(a);
            plan.normalize(a);
        };
        let theirs = Transforms { forward: &|a| plan.fwd(a), inverse: &inverse };
        compare($name, &a, |&x| x, theirs, ours!($kernel));

        let (mut theirs, mut ours) = (c, c);
        plan.mul_accumulate(&mut theirs, &a, &b);
        $kernel::pointwise_mul_add(&mut ours, &a, &b);
        same(concat!($name, ", mul_accumulate"), &theirs, &ours);

        plan.mul_assign_normalize(&mut theirs, &b);
        plan.inv(&mut theirs);
        $kernel::pointwise_mul(&mut ours, &b);
        $kernel::inverse(&mut ours);
        same(concat!($name, ", mul_assign_normalize and inv"), &theirs, &ours);
    }};
}

fn fhe_math(rng: &mut Rng) {
    use fhe_math_kernel::{N, Q, ROOT};
    let modulus = Modulus::new(Q).expect("a modulus");
    let operator = NttOperator::new(&modulus, N).expect("a root");
    assert_eq!(root(N, |a| operator.forward(a)), ROOT);
    let [a, b] = [(); 2].map(|()| [(); N].map(|()| rng.u64(..Q)));
    let theirs =
        Transforms { forward: &|a| operator.forward(a), inverse: &|a| operator.backward(a) };
    compare("fhe-math", &a, |&x| x, theirs, ours!(fhe_math_kernel));

    let (mut theirs, mut ours) = (a, a);
    modulus.mul_vec(&mut theirs, &b);
    fhe_math_kernel::pointwise_mul(&mut ours, &b);
    same("fhe-math, mul_vec", &theirs, &ours);
}

pub fn check(rng: &mut Rng) {
    tfhe!("tfhe-ntt Goldilocks", prime64, tfhe_goldilocks_kernel, rng);
    tfhe!("tfhe-ntt 7681", prime32, tfhe_7681_kernel, rng);
    fhe_math(rng);
}
