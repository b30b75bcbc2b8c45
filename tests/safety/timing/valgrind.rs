//! Valgrind reports each branch and address that depends on undefined memory, as the operands are.

use std::fs;
use std::process::Command;

use libtest_mimic::Failed;
use ntt_suite::toolchain::text_of;

use crate::checks::backend::Backend;
use crate::checks::program::{Job, Program};
use crate::checks::trial::{Outcome, expect_none};

pub fn check(program: &Program, backend: Backend) -> Outcome {
    expect_none(find(program, &program.jobs(backend))?)
}

/// A line for each job that fails, and then anything that Valgrind says.
pub fn find(program: &Program, jobs: &[Job]) -> Result<Vec<String>, Failed> {
    let log = tempfile::NamedTempFile::new()?;
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--quiet", "--error-limit=no", &format!("--log-file={}", log.path().display())]);
    valgrind.arg(program.path("undefined")).args(jobs.iter().map(|job| &job.argument));
    let (answers, log) = (text_of(&mut valgrind), fs::read_to_string(log.path())?);
    let answers = answers.map_err(|why| format!("{why}{log}"))?;
    assert_eq!(answers.lines().count(), jobs.len(), "answers");
    let mut findings = Vec::new();
    for (job, answer) in jobs.iter().zip(answers.lines()) {
        match answer.split_once(' ').ok_or("a strange answer")? {
            ("0", "0") => {}
            ("0", defined) => {
                findings.push(format!("{job}: Valgrind lost {defined} of the results"))
            }
            (errors, _) => findings.push(format!("{job}: {errors} errors")),
        }
    }
    findings.extend((!log.is_empty()).then_some(log));
    Ok(findings)
}
