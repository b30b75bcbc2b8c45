//! What the `ntt-gen` binary needs beyond the public API. It may change in any release.

use num_bigint::BigUint;

use crate::big::to_limbs;
use crate::check::{Certificate, Claim, Proved};
pub use crate::explain::Explanation;
use crate::kernel::{Body, Kernel};
use crate::number::ntt_prime_below;
use crate::{Backend, GenerateError, Input, Order, Spec, Variant, generate};

/// The length at which a longer family is raced.
const FAMILY_LENGTH: usize = 1 << 20;

/// A spec's values, and its kernel taken apart by back end. Numbers are limbs, the least first.
pub struct Lineup {
    /// The modulus, or zeros for 2^(64·L).
    pub q: Vec<u64>,
    /// The length to race at.
    pub n: usize,
    /// Which products.
    pub variant: Variant,
    /// The blocks of the transformed side.
    pub points: usize,
    /// ω or ψ, for that length.
    pub root: Vec<u64>,
    /// The shift.
    pub coset: Vec<u64>,
    /// The order of the transformed side.
    pub order: Order,
    /// Which values the kernel accepts.
    pub input: Input,
    /// How the race departs from the spec.
    pub notes: Vec<String>,
    /// The names of the kernel's operations.
    pub operations: Vec<&'static str>,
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
    /// The length that `spec` would be raced at.
    pub fn length(spec: &Spec) -> usize {
        if spec.is_family { spec.n.min(FAMILY_LENGTH) } else { spec.n }
    }

    /// Generates `spec` once for each of its back ends.
    pub fn new(spec: &Spec) -> Result<Self, GenerateError> {
        let (alone, n) = (Spec { threads: false, ..spec.clone() }, Self::length(spec));
        let whole = Kernel::new(&alone)?;
        let kernels = whole.backends().into_iter().rev().map(|(backend, _)| force(&alone, backend));
        let notes = [
            spec.is_family.then(|| format!("at n = {n}")),
            spec.threads.then(|| "on one thread, as there is no `rayon` here".to_owned()),
        ];
        let limbs = |x: &BigUint| to_limbs(x, spec.q.limbs());
        Ok(Self {
            q: to_limbs(spec.q.value(), spec.q.limbs() + 1)[..spec.q.limbs()].to_vec(),
            n,
            variant: spec.variant,
            points: spec.points.min(n),
            root: limbs(&spec.q.pow(&spec.root, (spec.n / n) as u64)),
            coset: limbs(&spec.coset),
            order: spec.order,
            input: spec.input,
            notes: notes.into_iter().flatten().collect(),
            operations: whole.operations.iter().map(|own| own.name()).collect(),
            kernels: kernels.collect::<Result<_, _>>()?,
        })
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

/// A kernel that the checker has proved.
pub struct Verified(Proved);

impl Verified {
    /// The greatest n that has a certificate.
    pub const LONGEST_CERTIFICATE: usize = Certificate::LONGEST;

    /// Plans the kernel, and proves it.
    pub fn new(spec: &Spec) -> Result<Self, GenerateError> {
        Proved::new(Kernel::new(spec)?).map(Self)
    }

    /// What was proved of the kernel and of each inner one, in that order.
    pub fn parts(&self) -> Vec<ProvedPart> {
        let claims = self.0.claims();
        let part = |claims: &[Claim]| {
            let claim = |own: &Claim| ProvedClaim {
                backend: own.backend.map(Backend::name),
                statement: own.statement.clone(),
            };
            let kernel = claims[0].kernel;
            ProvedPart { spec: kernel.spec.clone(), claims: claims.iter().map(claim).collect() }
        };
        claims.chunk_by(|a, b| std::ptr::eq(a.kernel, b.kernel)).map(part).collect()
    }

    /// Whether plain Rust, which is not proved, calls the proved parts in their order.
    pub fn has_glue(&self) -> bool {
        let Kernel { body: Body::Direct(own), operations, .. } = self.0.kernel() else {
            return true;
        };
        // A large fixed `multiply` calls the other operations.
        own.scheduled.is_some()
            || own.fixed.as_ref().is_some_and(|own| own.operations != *operations)
    }

    /// The text of a file for Coq, if the kernel is of a kind that has one.
    pub fn certificate(&self) -> Result<Option<String>, GenerateError> {
        Ok(Certificate::new(&self.0)?.map(|own| own.to_string()))
    }
}

/// A kernel, or one of its inner ones.
pub struct ProvedPart {
    /// Its own spec.
    pub spec: Spec,
    /// What holds of it.
    pub claims: Vec<ProvedClaim>,
}

/// One thing that was proved.
pub struct ProvedClaim {
    /// `None` for what all back ends share.
    pub backend: Option<&'static str>,
    /// A phrase for the reader.
    pub statement: String,
}
