//! Holds each function of a kernel against the reference.

use super::kernel::{Element, Kernel, operand};
use super::reference::Reference;

const RANDOM_TRIALS: u64 = 4;

/// Describes the first wrong value, if there is one.
pub(super) fn check<E: Element, const N: usize>(
    reference: &Reference,
    kernel: &Kernel<E, N>,
) -> Result<(), String> {
    // Overflow shows first at the ends of the range.
    let edges = [*reference.inputs.start(), *reference.inputs.end(), reference.ntt.q() as i128 - 1];
    let edges = edges.into_iter().map(|edge| [(); 3].map(|()| vec![edge; N]));
    let random = (0..RANDOM_TRIALS).map(|trial| [0, 1, 2].map(|i| reference.random(3 * trial + i)));
    random.chain(edges).try_for_each(|[a, b, c]| trial(reference, kernel, &a, &b, &c))
}

fn trial<E: Element, const N: usize>(
    reference: &Reference,
    kernel: &Kernel<E, N>,
    a: &[i128],
    b: &[i128],
    c: &[i128],
) -> Result<(), String> {
    // Each function writes its result over a copy of `a`.
    let compare = |name: &str, expected: Vec<u64>, function: &dyn Fn(&mut [E; N])| {
        let mut result = operand(a);
        function(&mut result);
        let pairs = result.iter().map(|&found| found.into()).zip(expected);
        match pairs.enumerate().find(|&(_, (found, expected))| found != i128::from(expected)) {
            None => Ok(()),
            Some((index, (found, expected))) => Err(format!(
                "`{name}` on {} gives {found} at index {index}, \
                 but the generic implementation gives {expected}",
                kernel.backend
            )),
        }
    };
    let (y, z) = (&operand(b), &operand(c));
    compare("forward", reference.forward(a), &kernel.forward)?;
    compare("inverse", reference.inverse(a), &kernel.inverse)?;
    compare("pointwise_mul", reference.pointwise_mul(a, b), &|x| (kernel.pointwise_mul)(x, y))?;
    let sum = reference.pointwise_mul_add(a, b, c);
    compare("pointwise_mul_add", sum, &|x| (kernel.pointwise_mul_add)(x, y, z))?;
    kernel.multiply.map_or(Ok(()), |multiply| {
        compare("multiply", reference.multiply(b, c), &|x| multiply(x, y, z))
    })
}
