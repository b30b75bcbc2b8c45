//! Sequences with one planted fault, each of which must be refused.

use ntt_ir::plan::{Algorithm, Array, ChirpRole, Length, Plan, Step};
use ntt_ir::schedule::executor::Direction;

use super::prove;
use crate::tests::kernel;

const THREE_STAGES: &str = "q = 7681, n = 60, cyclic";
const WITH_A_BASE: &str = "q = 7681, n = 48, cyclic";
const RADER: &str = "q = 1543, n = 514, cyclic";
const BLUESTEIN: &str = "q = 47, n = 46, cyclic";
const THREE_PRIMES: &str = "q = 10^9 + 7, n = 64, negacyclic, multiply_only";
const PADDED: &str = "q = 10^9 + 7, n = 100, cyclic, multiply_only";
const FOLDED: &str = "q = 998244353, n = 130, negacyclic, multiply_only";
const EVEN: &str = "q = 6, n = 4, cyclic, layers = 0";
const ALL: [&str; 8] =
    [THREE_STAGES, WITH_A_BASE, RADER, BLUESTEIN, THREE_PRIMES, PADDED, FOLDED, EVEN];

fn plan(spec: &str) -> Plan {
    kernel(&format!("{spec}, backends = [portable]"))
}

/// The refusal of each sequence that `plant` makes, at each place where it can.
fn refusals(spec: &str, plant: impl Fn(&mut Vec<Step>, usize) -> bool) -> Vec<String> {
    let (mut plan, mut refusals) = (plan(spec), Vec::new());
    for mut sequence in std::mem::take(&mut plan.sequences) {
        prove(&plan, &sequence).unwrap();
        for steps in mutants(&sequence.steps.clone(), &plant) {
            sequence.steps = steps;
            let refusal =
                prove(&plan, &sequence).expect_err(&format!("`{spec}`: {:#?}", sequence.steps));
            refusals.push(refusal.to_string());
        }
    }
    assert!(!refusals.is_empty(), "`{spec}` has no place for the fault");
    refusals
}

fn mutants(steps: &[Step], plant: &impl Fn(&mut Vec<Step>, usize) -> bool) -> Vec<Vec<Step>> {
    let mut all = Vec::new();
    for (i, step) in steps.iter().enumerate() {
        if let &Step::EachBase { array, ref body } = step {
            let around =
                |body| [&steps[..i], &[Step::EachBase { array, body }], &steps[i + 1..]].concat();
            all.extend(mutants(body, plant).into_iter().map(around));
        }
        let mut mutant = steps.to_vec();
        all.extend(plant(&mut mutant, i).then_some(mutant));
    }
    all
}

#[track_caller]
fn assert_all(refusals: &[String], cause: &str) {
    assert!(refusals.iter().all(|refusal| refusal.contains(cause)), "{refusals:#?}");
}

#[test]
fn any_step_that_is_left_out() {
    for spec in ALL {
        refusals(spec, |steps, i| {
            steps.remove(i);
            true
        });
    }
}

#[test]
fn stages_out_of_order() {
    let next_stage = |steps: &mut Vec<Step>, i: usize| match &mut steps[i] {
        Step::Pass { stage, .. } | Step::Regroup { stage, .. } => {
            *stage = (*stage + 1) % 3;
            true
        }
        _ => false,
    };
    refusals(THREE_STAGES, next_stage);

    let digit_first = |steps: &mut Vec<Step>, i: usize| {
        steps.swap(i, i.saturating_sub(1));
        i > 0
            && matches!(steps[i - 1], Step::Digit { .. })
            && matches!(steps[i], Step::Digit { .. })
    };
    assert_all(&refusals(THREE_PRIMES, digit_first), "out of order");
}

#[test]
fn a_step_in_the_other_direction() {
    let turn = |steps: &mut Vec<Step>, i: usize| {
        let direction = match &mut steps[i] {
            Step::Deal { direction, .. }
            | Step::BaseTransform { direction, .. }
            | Step::Rader { direction, .. }
            | Step::Pass { direction, .. }
            | Step::Regroup { direction, .. } => direction,
            Step::WriteChirp { chirp, .. } | Step::MultiplyByChirp { chirp, .. } => {
                &mut chirp.direction
            }
            _ => return false,
        };
        *direction =
            if *direction == Direction::Forward { Direction::Inverse } else { Direction::Forward };
        true
    };
    for spec in [THREE_STAGES, WITH_A_BASE, RADER, BLUESTEIN] {
        refusals(spec, turn);
    }
}

#[test]
fn a_wrong_chirp() {
    let other = |steps: &mut Vec<Step>, i: usize| {
        let Step::WriteChirp { chirp, .. } = &mut steps[i] else { return false };
        chirp.role = ChirpRole::After;
        true
    };
    assert_all(&refusals(BLUESTEIN, other), "a wrong chirp");
}

#[test]
fn a_base_transform_that_is_cleared() {
    let cleared = |steps: &mut Vec<Step>, i: usize| {
        steps.insert(i + 1, Step::Clear(Array::Base));
        matches!(steps[i], Step::Copy { from: Array::Base, .. })
    };
    assert_all(&refusals(BLUESTEIN, cleared), "the base transforms that follow");
}

#[test]
fn padding_that_is_not_cleared() {
    let uncleared = |steps: &mut Vec<Step>, i: usize| matches!(steps.remove(i), Step::Clear(_));
    assert_all(&refusals(THREE_STAGES, uncleared), "left in its padding");

    let twice = |steps: &mut Vec<Step>, i: usize| {
        steps.insert(i, steps[i].clone());
        matches!(steps[i], Step::PrimeProduct { .. })
    };
    assert_all(&refusals(PADDED, twice), "padding is not cleared");
}

#[test]
fn a_short_copy_and_arrays_that_overlap() {
    let short = |steps: &mut Vec<Step>, i: usize| {
        let Step::Copy { length, .. } = &mut steps[i] else { return false };
        *length -= 1;
        true
    };
    assert_all(&refusals(BLUESTEIN, short), "a wrong number of elements");

    let in_place = |steps: &mut Vec<Step>, i: usize| {
        let Step::Pass { to, from: from @ Array::Scratch(_), .. } = &mut steps[i] else {
            return false;
        };
        *to = *from;
        true
    };
    assert_all(&refusals(THREE_STAGES, in_place), "overlap");
}

#[test]
fn scratch_that_is_too_short() {
    let mut plan = plan(THREE_STAGES);
    let mut sequence = plan.sequences.remove(0);
    sequence.scratch[0].length = Length::Fixed(59);
    assert!(prove(&plan, &sequence).unwrap_err().to_string().contains("too short"));
}

#[test]
fn scratch_that_hides_an_operand() {
    let mut plan = plan(THREE_PRIMES);
    let mut sequence = plan.sequences.remove(0);
    sequence.scratch[0].name = "b".into();
    assert!(prove(&plan, &sequence).unwrap_err().to_string().contains("are called `b`"));
}

#[test]
fn a_layout_with_a_wrong_stride() {
    let mut plan = plan(THREE_STAGES);
    let Algorithm::MixedRadix(mixed) = &mut plan.algorithm else { panic!("it is of another kind") };
    mixed.stages[1].count += 1;
    assert!(prove(&plan, &plan.sequences[0]).unwrap_err().to_string().contains("a wrong place"));
}
