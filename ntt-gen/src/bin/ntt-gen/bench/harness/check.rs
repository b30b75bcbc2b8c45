//! Holds each function of a kernel against the reference.

use ntt_gen::reference::{Element, Reference, Value};

use super::kernel::{Kernel, operand, random};

/// A long transform meets more values in one trial than a short one does in all of them.
const LONG: usize = 1 << 16;

/// Describes the first wrong value, if there is one.
pub(super) fn check<E: Element<L>, const L: usize>(
    reference: &Reference<L>,
    kernels: &[&Kernel<E>],
) -> Result<(), String> {
    let n = reference.keys.n;
    let trials = if n > LONG { 1 } else { 4 };
    let edges =
        reference.extremes().into_iter().take(trials).map(|edge| [(); 3].map(|()| vec![edge; n]));
    let random =
        (0..trials as u64).map(|trial| [0, 1, 2].map(|i| random(reference, 3 * trial + i)));
    random.chain(edges).try_for_each(|[a, b, c]| trial(reference, kernels, &a, &b, &c))
}

fn trial<E: Element<L>, const L: usize>(
    reference: &Reference<L>,
    kernels: &[&Kernel<E>],
    a: &[Value<L>],
    b: &[Value<L>],
    c: &[Value<L>],
) -> Result<(), String> {
    // Each function writes its result over a copy of `a`.
    let compare = |name: &str, expected: Vec<Value<L>>, function: &dyn Fn(&Kernel<E>, &mut [E])| {
        kernels.iter().try_for_each(|kernel| {
            let mut result = operand(a);
            function(kernel, &mut result);
            let Some(index) = (0..a.len()).find(|&i| result[i].to_bits() != expected[i]) else { return Ok(()) };
            Err(format!(
                "`{name}` on {} gives {:?} at index {index}, but the generic implementation gives {:?}",
                kernel.backend,
                result[index],
                E::from_bits(expected[index]),
            ))
        })
    };
    let (y, z) = (&operand(b), &operand(c));
    compare("forward", reference.forward(a), &|own, x| (own.forward)(x))?;
    compare("inverse", reference.inverse(a), &|own, x| (own.inverse)(x))?;
    compare("pointwise_mul", reference.pointwise_mul(a, b), &|own, x| (own.pointwise_mul)(x, y))?;
    let sum = reference.pointwise_mul_add(a, b, c);
    compare("pointwise_mul_add", sum, &|own, x| (own.pointwise_mul_add)(x, y, z))?;
    if kernels.iter().all(|own| own.multiply.is_none()) {
        return Ok(());
    }
    compare("multiply", reference.multiply(b, c), &|own, x| {
        own.multiply.expect("all or none have it")(x, y, z)
    })
}
