//! What the `ntt-gen` binary needs beyond the public API. It may change in any release.

use crate::ir::Operation;
use crate::kernel::Kernel;
use crate::number::ntt_prime_below;
use crate::{Backend, GenerateError, Input, Order, Spec, Variant, generate};

/// A spec's values, and its kernel taken apart by back end.
pub struct Lineup {
    /// The modulus.
    pub q: u64,
    /// The length.
    pub n: usize,
    /// Cyclic or negacyclic.
    pub variant: Variant,
    /// log2(n) for a complete transform.
    pub layers: u32,
    /// ω or ψ.
    pub root: u64,
    /// The order of the transformed side.
    pub order: Order,
    /// Which values the kernel accepts.
    pub input: Input,
    /// Whether the kernel has `multiply`.
    pub multiplies: bool,
    /// One for each back end that the kernel holds, the portable one first.
    pub kernels: Vec<ForcedKernel>,
}

/// A kernel that runs one back end, or the portable one on a CPU without it.
pub struct ForcedKernel {
    /// As in the `backends` key.
    pub backend: &'static str,
    /// What [`generate`] gives.
    pub source: String,
}

impl Lineup {
    /// Generates `spec` once for each of its back ends.
    pub fn new(spec: &Spec) -> Result<Self, GenerateError> {
        let whole = Kernel::new(spec)?;
        let kernels = whole.backends().into_iter().rev().map(|(backend, _)| force(spec, backend));
        let kernels = kernels.collect::<Result<_, _>>()?;
        let multiplies = whole.operations.contains(&Operation::Multiply);
        let Spec { n, variant, layers, order, input, .. } = *spec;
        let [q, root] = [spec.q.value(), &spec.root].map(crate::prime::to_word);
        Ok(Self { q, n, variant, layers, root, order, input, multiplies, kernels })
    }
}

fn force(spec: &Spec, backend: Backend) -> Result<ForcedKernel, GenerateError> {
    let mut backends = vec![Backend::Portable, backend];
    backends.dedup();
    let source = generate(&Spec { backends: Some(backends), ..spec.clone() })?;
    Ok(ForcedKernel { backend: backend.name(), source })
}

/// The primes of exactly `bits` bits, from 1 to 64, that are 1 modulo `order`: the largest first.
pub fn ntt_primes(bits: u32, order: u64) -> impl Iterator<Item = u64> {
    // Saturating loses only 2^64 − 1, which is composite.
    let largest = ntt_prime_below(2_u64.saturating_pow(bits), order);
    std::iter::successors(largest, move |&prime| ntt_prime_below(prime, order))
        .take_while(move |prime| prime.ilog2() + 1 == bits)
}
