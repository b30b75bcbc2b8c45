//! The checker: proves the programs and the tables of a finished kernel, or refuses it.
//!
//! It reads the IR, the spec and the plain data that is emitted, and has arithmetic of its own.
//! What the planner believed, such as a step's range, it never sees. It does not prove `schedule`.
//!
//! | module | proves |
//! |---|---|
//! | `loops` | that every access is in bounds |
//! | `steps`, on `prover` | the range and the residue of each routine's results |
//! | `fixed` | that an operation of one length is the map of its spec |
//! | `passes` | that a pass over slices keeps its promise |
//! | `limbs`, on `prover` | the same for arithmetic on several words |
//! | `claims` | that those, with the tables and the inner kernels, are what a kernel needs |

#[cfg(feature = "cli")]
mod certificate;
mod claims;
mod entries;
mod fixed;
mod limbs;
mod linear;
mod loops;
mod modular;
mod passes;
mod prover;
mod refusal;
mod registers;
mod residues;
mod shuffles;
mod steps;
#[cfg(test)]
mod tests;

#[cfg(feature = "cli")]
pub(crate) use certificate::Certificate;
use refusal::{Checked, Within};

use crate::kernel::{Kernel, parallel};
use crate::{Backend, GenerateError};

/// A kernel whose every claim holds. Nothing else can be emitted.
pub(crate) struct Proved(Kernel);

/// Something that must hold of a kernel.
pub(crate) struct Claim<'a> {
    /// The kernel, or one of its inner ones.
    pub(crate) kernel: &'a Kernel,
    /// `None` for what all back ends share.
    pub(crate) backend: Option<Backend>,
    #[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only `verify` prints it"))]
    pub(crate) statement: String,
    proof: Box<dyn Fn() -> Checked + Sync + 'a>,
}

impl Proved {
    pub(crate) fn new(kernel: Kernel) -> Result<Self, GenerateError> {
        prove(&kernel)
            .map_err(|cause| GenerateError::new(format!("the checker refuses {cause}")))?;
        Ok(Self(kernel))
    }

    pub(crate) fn kernel(&self) -> &Kernel {
        &self.0
    }

    #[cfg(feature = "cli")]
    pub(crate) fn claims(&self) -> Vec<Claim<'_>> {
        claims::all(&self.0)
    }
}

fn prove(kernel: &Kernel) -> Checked {
    let claims = claims::all(kernel);
    let results = parallel::map(claims.iter(), |Claim { kernel, backend, proof, .. }| {
        let backend = backend.map_or(String::new(), |own| format!(" on {}", own.name()));
        proof().within(format_args!("`{}`{backend}", kernel.spec))
    });
    results.into_iter().collect()
}
