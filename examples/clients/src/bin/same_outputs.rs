//! The spec that matches each library, held against it on the library's own memory.
//!
//! Nothing is converted: where a library keeps Montgomery's form, the kernel gets those words.

use std::fmt::Debug;
use std::iter::repeat_with;

use ark_ff::{BigInt, Fp256, MontBackend, MontConfig, PrimeField as _};
use ark_poly::{EvaluationDomain, Radix2EvaluationDomain};
use fastrand::Rng;
use halo2curves::ff::{Field as _, FromUniformBytes, PrimeField as _};
use winter_math::fields::f64::BaseElement;
use winter_math::{StarkField, fft};

/// Two choices of root can agree on shorter transforms.
const LENGTHS: [usize; 3] = [64, 1024, 1 << 15];

mod ark_bn254_kernel {
    ntt_macros::ntt!(q = bn254, n = ..=2 ^ 28, cyclic);
}
mod ark_bls12_381_kernel {
    ntt_macros::ntt!(q = bls12_381, n = ..=2 ^ 28, cyclic);
}
mod ark_coset_kernel {
    ntt_macros::ntt!(q = bn254, n = ..=2 ^ 15, cyclic, coset = 5);
}
mod halo2_kernel {
    ntt_macros::ntt!(q = bn254, n = ..=2 ^ 28, cyclic, generator = 7);
}
mod winterfell_kernel {
    ntt_macros::ntt!(q = goldilocks, n = ..=2 ^ 28, cyclic, generator = 14293326489335486720);
}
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

/// Both directions of a transform.
struct Transforms<'a, T> {
    forward: &'a dyn Fn(&mut [T]),
    inverse: &'a dyn Fn(&mut [T]),
}

macro_rules! ours {
    ($kernel:ident) => {
        Transforms {
            forward: &|a| $kernel::forward(sized(a)),
            inverse: &|a| $kernel::inverse(sized(a)),
        }
    };
}

/// A slice as what a kernel takes: an array, or in a family itself.
fn sized<S, T: TryFrom<S, Error: Debug>>(slice: S) -> T {
    slice.try_into().expect("n elements")
}

/// `raw` gives the words that an element has in memory.
fn compare<T: Clone, E: PartialEq>(
    name: &str,
    data: &[T],
    raw: fn(&T) -> E,
    theirs: Transforms<T>,
    ours: Transforms<E>,
) {
    for (theirs, ours) in [(theirs.forward, ours.forward), (theirs.inverse, ours.inverse)] {
        let (mut expected, mut actual) = (data.to_vec(), data.iter().map(raw).collect::<Vec<_>>());
        theirs(&mut expected);
        ours(&mut actual);
        assert!(expected.iter().map(raw).eq(actual), "{name} differs at n = {}", data.len());
    }
    println!("{name}, n = {}: the same, forward and inverse", data.len());
}

fn bytes(rng: &mut Rng) -> [u8; 64] {
    [(); 64].map(|()| rng.u8(..))
}

fn arkworks<C: MontConfig<4>>(
    name: &str,
    n: usize,
    shift: u64,
    ours: Transforms<[u64; 4]>,
    rng: &mut Rng,
) {
    let data: Vec<_> =
        repeat_with(|| Fp256::<MontBackend<C, 4>>::from_le_bytes_mod_order(&bytes(rng)))
            .take(n)
            .collect();
    let domain = Radix2EvaluationDomain::<Fp256<MontBackend<C, 4>>>::new_coset(n, shift.into())
        .expect("a root");
    let theirs = Transforms {
        forward: &|a: &mut [_]| a.copy_from_slice(&domain.fft(a)),
        inverse: &|a: &mut [_]| a.copy_from_slice(&domain.ifft(a)),
    };
    compare(name, &data, |&ark_ff::Fp(BigInt(limbs), _)| limbs, theirs, ours);
}

fn halo2(n: usize, rng: &mut Rng) {
    use halo2curves::{bn256::Fr, fft::best_fft};
    let data: Vec<_> = repeat_with(|| Fr::from_uniform_bytes(&bytes(rng))).take(n).collect();
    let [root, inverse] = [Fr::ROOT_OF_UNITY, Fr::ROOT_OF_UNITY_INV]
        .map(|own| own.pow_vartime([1 << (Fr::S - n.ilog2())]));
    let scale = Fr::TWO_INV.pow_vartime([n.ilog2().into()]);
    let theirs = Transforms {
        forward: &|a| best_fft(a, root, n.ilog2()),
        inverse: &|a: &mut [Fr]| {
            best_fft(a, inverse, n.ilog2());
            a.iter_mut().for_each(|x| *x *= scale);
        },
    };
    compare("halo2curves BN254", &data, |x| x.0, theirs, ours!(halo2_kernel));
}

fn winterfell(n: usize, rng: &mut Rng) {
    let data: Vec<_> =
        repeat_with(|| BaseElement::new(rng.u64(..BaseElement::MODULUS))).take(n).collect();
    let theirs = Transforms {
        forward: &|a| fft::evaluate_poly(a, &fft::get_twiddles::<BaseElement>(n)),
        inverse: &|a| fft::interpolate_poly(a, &fft::get_inv_twiddles::<BaseElement>(n)),
    };
    compare("winterfell Goldilocks", &data, BaseElement::inner, theirs, ours!(winterfell_kernel));
}

/// Its ψ is its own for each ring: the first value of its transform of the polynomial x.
macro_rules! tfhe {
    ($name:literal, $plans:ident, $kernel:ident, $rng:expr) => {{
        let plan = tfhe_ntt::$plans::Plan::try_new($kernel::N, $kernel::Q).expect("a root");
        let mut x = [0; $kernel::N];
        x[1] = 1;
        plan.fwd(&mut x);
        assert_eq!(x[0], $kernel::ROOT);
        let data = x.map(|_| $rng.u64(..) as $kernel::Elem % $kernel::Q);
        let inverse = |a: &mut [_]| {
            plan.inv(a);
            plan.normalize(a);
        };
        compare(
            $name,
            &data,
            |&x| x,
            Transforms { forward: &|a| plan.fwd(a), inverse: &inverse },
            ours!($kernel),
        );
    }};
}

fn main() {
    let rng = &mut Rng::with_seed(1);
    for n in LENGTHS {
        arkworks::<ark_bn254::FrConfig>("ark-poly BN254", n, 1, ours!(ark_bn254_kernel), rng);
        arkworks::<ark_bn254::FrConfig>(
            "ark-poly BN254, coset",
            n,
            5,
            ours!(ark_coset_kernel),
            rng,
        );
        arkworks::<ark_bls12_381::FrConfig>(
            "ark-poly BLS12-381",
            n,
            1,
            ours!(ark_bls12_381_kernel),
            rng,
        );
        halo2(n, rng);
        winterfell(n, rng);
    }
    tfhe!("tfhe-ntt Goldilocks", prime64, tfhe_goldilocks_kernel, rng);
    tfhe!("tfhe-ntt 7681", prime32, tfhe_7681_kernel, rng);
}
