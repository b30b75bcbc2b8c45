//! Which back end a kernel should run on this CPU.

use crate::backend::{self, IFMA, LEAST_VECTOR_KERNEL_BYTES, NEON, PORTABLE};
use crate::spec::Spec;

/// What `backend()` may return: one name, except where the generator is free to choose.
pub fn accepted(spec: &Spec) -> Vec<&'static str> {
    if spec.n * spec.lane().bytes < LEAST_VECTOR_KERNEL_BYTES {
        return vec![PORTABLE.name];
    }
    let best_of = |is_held: &dyn Fn(&str) -> bool| {
        backend::available().find(|backend| is_held(backend.name)).unwrap_or(PORTABLE).name
    };
    if let Some(listed) = &spec.backends {
        return vec![best_of(&|name| listed.iter().any(|backend| backend.name == name))];
    }
    let (with_ifma, without_ifma) = (best_of(&|_| true), best_of(&|name| name != IFMA.name));
    match spec.q.ilog2() + 1 {
        ..=32 => vec![without_ifma],
        33..=50 => vec![with_ifma],
        // Past the doubles, Arm's scalar multiplier is the quicker one.
        52.. if (NEON.is_available)() => vec![PORTABLE.name],
        // Little or no room is left in 52 bits, so IFMA may not help.
        _ => vec![with_ifma, without_ifma],
    }
}
