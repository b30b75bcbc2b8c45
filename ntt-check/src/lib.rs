//! The checker: proves the programs and the tables of a finished kernel, or refuses it.
//!
//! It reads the IR, the spec and the plain data that is emitted, and has its own modular arithmetic.
//! It never sees what the planner believed, such as the range of a step.
//!
//! | module | proves |
//! |---|---|
//! | `loops` | that every access is in bounds |
//! | `routines`, on `prover` | the range and the residue of each routine's results |
//! | `fixed` | that an operation of one length is the map of its spec |
//! | `passes` | that a pass over slices keeps its promise |
//! | `limbs`, on `prover` | the same for arithmetic on several words |
//! | `wide` | that the loops over that arithmetic are the passes and the leaves |
//! | `composition` | that the driver calls those passes so that they make the transform |
//! | `products` | that the loops which cut, correct and fold products are right at every length |
//! | `rader` | that Rader's algorithm makes a transform of a prime length |
//! | `sequence` | that the steps between passes and children make each other operation |
//! | `claims` | that those, with the tables and the inner kernels, are what a kernel needs |
//! | `coverage` | nothing; it lists the modules of the schedule that the others cover |

#![forbid(unsafe_code)]

mod certificate;
mod claims;
mod composition;
mod coverage;
mod fixed;
mod limbs;
mod linear;
mod loops;
mod modular;
mod passes;
mod polynomial;
mod products;
mod prover;
mod rader;
mod refusal;
mod registers;
mod residues;
mod routines;
mod sequence;
mod shuffles;
#[cfg(test)]
mod tests;
mod wide;

use ntt_ir::plan::Plan;
use ntt_ir::{Program, RoutineId, parallel};
use ntt_spec::Backend;

pub use certificate::Certificate;
pub use refusal::Refusal;
use refusal::{Checked, Within};
pub use routines::Bounds;
use routines::ProgramBounds;

/// A kernel whose every claim holds. Nothing else can be emitted.
pub struct Proved {
    kernel: Plan,
    /// One for each of [`Plan::implementations`].
    bounds: Vec<ProgramBounds>,
}

/// Something that must hold of a kernel.
pub struct Claim<'a> {
    /// The kernel, or one of its inner ones.
    pub kernel: &'a Plan,
    /// `None` if the claim holds for all back ends.
    pub backend: Option<Backend>,
    pub statement: String,
    /// The one that it is about, if any. Its proof then gives the ranges that it met.
    program: Option<&'a Program>,
    proof: Box<dyn Fn() -> Checked<ProgramBounds> + Sync + 'a>,
}

impl Proved {
    pub fn new(kernel: Plan) -> Result<Self, Refusal> {
        let bounds = prove(&kernel)?;
        Ok(Self { kernel, bounds })
    }

    pub fn kernel(&self) -> &Plan {
        &self.kernel
    }

    pub fn claims(&self) -> Vec<Claim<'_>> {
        claims::all(&self.kernel)
    }

    /// The ranges at a `routine` of one of its programs. `None` for a routine that only encodes
    /// twiddles, which is proved within the products by them.
    pub fn bounds(&self, program: &Program, routine: RoutineId) -> Option<&Bounds> {
        self.bounds[position(&self.kernel, program)?].0.get(&routine.0)
    }

    /// Whether it holds plain Rust that cuts and copies slices for its steps, which is tested.
    pub fn has_run_time_support(&self) -> bool {
        self.kernel.all().iter().any(|plan| {
            plan.scheduled().is_some()
                || !plan.sequences.is_empty()
                || plan.ring_functions.is_some()
        })
    }

    /// The modules of the schedule that it holds, but that are neither proved nor run-time support.
    pub fn unproved_modules(&self) -> Vec<&'static str> {
        coverage::unproved(self.kernel.schedule_modules())
    }
}

fn prove(kernel: &Plan) -> Checked<Vec<ProgramBounds>> {
    let claims = claims::all(kernel);
    let results = parallel::map(claims.iter(), |Claim { kernel, backend, proof, .. }| {
        let backend = backend.map_or(String::new(), |backend| format!(" on {}", backend.name()));
        proof().within(format_args!("`{}`{backend}", kernel.spec))
    });
    let mut bounds: Vec<_> =
        kernel.implementations().iter().map(|_| ProgramBounds::default()).collect();
    for (claim, result) in claims.iter().zip(results) {
        let found = result?;
        if let Some(i) = claim.program.and_then(|program| position(kernel, program)) {
            bounds[i] = std::mem::take(&mut bounds[i]).hull(found);
        }
    }
    Ok(bounds)
}

/// Where `program` is among the implementations of `kernel`.
fn position(kernel: &Plan, program: &Program) -> Option<usize> {
    kernel.implementations().iter().position(|listed| std::ptr::eq(&listed.program, program))
}
