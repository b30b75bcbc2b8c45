//! What must hold of a kernel.

mod contract;
pub mod known_answers;

use std::fmt::Display;

use libtest_mimic::Failed;

use crate::elem::Value;
use crate::kernel::Kernel;
use crate::spec::{Input, Spec};

pub type Verdict = Result<(), Failed>;

#[derive(Clone, Copy)]
pub struct Check {
    pub name: &'static str,
    pub run: fn(&Kernel) -> Verdict,
    pub catches_panics: bool,
}

impl Check {
    pub const fn new(name: &'static str, run: fn(&Kernel) -> Verdict) -> Self {
        Self { name, run, catches_panics: false }
    }
}

/// The checks that a kernel gets without asking.
pub fn implied_by(spec: &Spec) -> Vec<Check> {
    let mut checks = vec![Check::new("matches_generic", contract::matches_generic)];
    if spec.input == Input::Reduced && cfg!(debug_assertions) {
        let check = Check::new("names_a_broken_promise", contract::names_a_broken_promise);
        checks.push(Check { catches_panics: true, ..check });
    }
    checks
}

/// Reports the first difference, as the arrays may be long.
fn compare(what: impl Display, actual: &[Value], expected: &[Value]) -> Verdict {
    assert_eq!(actual.len(), expected.len(), "{what}");
    if actual == expected {
        return Ok(());
    }
    let wrong: Vec<usize> = (0..actual.len()).filter(|&i| actual[i] != expected[i]).collect();
    let (first, count) = (wrong[0], wrong.len());
    let (found, right) = (actual[first], expected[first]);
    Err(format!("{what}: {count} wrong; index {first} holds {found}, not {right}").into())
}
