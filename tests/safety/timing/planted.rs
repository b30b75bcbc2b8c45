//! Each check finds the leaks that are planted for it, and passes the function that has none.

use std::slice;
use std::sync::{Arc, LazyLock};

use libtest_mimic::{Failed, Trial};

use super::trace::{self, Verdict};
use super::{DRIVERS, divisions, valgrind};
use crate::checks::backend::{Backend, PORTABLE};
use crate::checks::kernel::Kernel;
use crate::checks::program::{Job, Program};
use crate::checks::trial::{Outcome, backend, slow_on};

/// A function of `planted/leaks.rs`, and words from what a check must find in it.
type Case = (&'static str, Option<&'static str>);

const VALGRIND: [Case; 4] = [
    ("adds", None),
    ("branches", Some("Conditional jump")),
    ("indexes", Some("Use of uninitialised value")),
    ("forgets", Some("lost 1 of the results")),
];

const DIVISIONS: [Case; 3] = [
    ("divides", Some(" div ")),
    ("divides_floats", Some("divss")),
    ("divides_wide", Some("__umodti3")),
];

const TRACE: [Case; 8] = [
    ("selects_512", None),
    ("branches_512", Some("the branch differs for q - 1")),
    ("jumps_512", Some("the next instruction differs")),
    ("indexes_512", Some("the address differs for Elem::MAX")),
    ("prefetches_512", Some("the address differs")),
    ("masks_load_512", Some("the mask differs")),
    ("masks_store_512", Some("the mask differs")),
    ("gathers_512", Some("Vpgatherdd is refused")),
];

static KERNEL: LazyLock<Kernel> = LazyLock::new(|| {
    let cases = VALGRIND.iter().chain(&DIVISIONS).chain(&TRACE);
    let functions: Vec<_> = cases.map(|&(function, _)| function).collect();
    Kernel::planted(include_str!("../planted/leaks.rs"), &functions, 16)
});

type Find = fn(&Program, &Job) -> Result<Vec<String>, Failed>;

pub fn trials() -> Vec<Trial> {
    let program =
        Arc::new(LazyLock::new(|| Program::build(slice::from_ref(&KERNEL), "3", &DRIVERS)));
    let trial = |name: &str, backend: Backend, cases: &'static [Case], find: Find| {
        let program = program.clone();
        slow_on(backend, format!("timing::{name}::planted_leaks_are_found"), move || {
            check(program.as_ref().as_ref().map_err(Failed::clone)?, backend, cases, find)
        })
    };
    vec![
        trial("valgrind", PORTABLE, &VALGRIND, |program, job| {
            valgrind::find(program, slice::from_ref(job))
        }),
        trial("divisions", PORTABLE, &DIVISIONS, |program, _| divisions::find(program)),
        trial("trace", backend("avx512"), &TRACE, |program, job| {
            Ok(match trace::examine(program, job)? {
                Verdict::Same { .. } => Vec::new(),
                Verdict::Leak(leak) => vec![leak],
            })
        }),
    ]
}

fn check(program: &Program, backend: Backend, cases: &[Case], find: Find) -> Outcome {
    let jobs = program.jobs(backend);
    for &(function, expected) in cases {
        let job = jobs.iter().find(|job| job.call.function == function).ok_or(function)?;
        let findings = find(program, job)?.join("\n");
        let is_right = expected.map_or(findings.is_empty(), |words| findings.contains(words));
        assert!(is_right, "`{function}` should give {expected:?}, but gave:\n{findings}");
    }
    Ok(())
}
