//! Traces with one planted fault. Each must be refused, and for that reason.

use ntt_ir::schedule::blocks::Blocks;
use ntt_ir::schedule::executor::Direction;
use ntt_ir::schedule::primitives::{Leaf, Wrap};
use ntt_ir::schedule::roots::WINDOW;

use super::number::Number;
use super::statement::Statement;
use super::trace::{Action, Factor, Rows, Shifts, Step, Trace, Twiddles};
use super::{Call, Composition, recorder, rules};
use crate::tests::kernel;

const CYCLIC: &str = "q = babybear, n = ..=2^20, cyclic, columns";
const NEGACYCLIC: &str = "q = babybear, n = ..=2^20, negacyclic, columns, order = bit_reversed";
const COSET: &str = "q = babybear, n = ..=2^20, cyclic, coset = 7, columns";
const WIDE: &str = "q = bn254, n = ..=2^20, cyclic, columns";

/// The refusal of each trace that `plant` makes of one call's, at each place where it can.
fn refusals(
    spec: &str,
    (call, bits, width): (Call, usize, usize),
    plant: impl Fn(&mut Vec<Step>, usize) -> bool,
) -> Vec<String> {
    let plan = kernel(&format!("{spec}, backends = [portable]"));
    let scheduled = plan.scheduled().unwrap();
    let (parameters, order_bits) = (scheduled.parameters[0].1, scheduled.keys.order_bits);
    let composition = Composition { spec: &plan.spec, scheduled, parameters, order_bits };
    let statement = &Statement::all(composition, call).unwrap()[bits];
    let trace = recorder::record(composition, statement, width);
    rules::follow(composition, statement, &trace).unwrap();
    let refusals: Vec<_> = mutants(&trace.steps, &plant)
        .into_iter()
        .map(|steps| {
            let mutant = Trace { steps, ..trace.clone() };
            let result = rules::follow(composition, statement, &mutant);
            result.expect_err(&format!("{mutant:#?} is accepted")).to_string()
        })
        .collect();
    assert!(!refusals.is_empty(), "{call:?} has no place for the fault");
    refusals
}

fn mutants(steps: &[Step], plant: &impl Fn(&mut Vec<Step>, usize) -> bool) -> Vec<Vec<Step>> {
    let mut all = Vec::new();
    for i in 0..steps.len() {
        let mut mutant = steps.to_vec();
        let inner = body(&mut mutant[i]).map(|body| mutants(body, plant));
        for changed in inner.into_iter().flatten() {
            let mut mutant = steps.to_vec();
            *body(&mut mutant[i]).unwrap() = changed;
            all.push(mutant);
        }
        if plant(&mut mutant, i) {
            all.push(mutant);
        }
    }
    all
}

fn body(step: &mut Step) -> Option<&mut Vec<Step>> {
    match &mut step.action {
        Action::EachBlock { body, .. }
        | Action::EachColumn { body, .. }
        | Action::Split { body, .. } => Some(body),
        _ => None,
    }
}

fn twiddles(step: &mut Step) -> Vec<&mut Twiddles> {
    match &mut step.action {
        Action::ForwardPass { twiddles, .. } => twiddles.iter_mut().collect(),
        Action::InversePass { twiddles, .. } => vec![twiddles],
        Action::Twist { coarse, fine } => vec![coarse, fine],
        _ => Vec::new(),
    }
}

/// Removes each step that `is_chosen` in turn.
fn without(is_chosen: impl Fn(&Action) -> bool) -> impl Fn(&mut Vec<Step>, usize) -> bool {
    move |steps, i| is_chosen(&steps.remove(i).action)
}

/// Changes the first factor of a step's twiddles for which `change` has another.
fn with_factor(
    change: impl Fn(Factor) -> Option<Factor>,
) -> impl Fn(&mut Vec<Step>, usize) -> bool {
    move |steps, i| {
        let mut factors =
            twiddles(&mut steps[i]).into_iter().flat_map(|twiddles| &mut twiddles.powers.0);
        factors.any(|factor| change(*factor).map(|changed| *factor = changed).is_some())
    }
}

#[track_caller]
fn assert_all(refusals: &[String], causes: &[&str]) {
    for refusal in refusals {
        assert!(causes.iter().any(|cause| refusal.contains(cause)), "{refusal}");
    }
}

/// A narrow matrix and a wide one, through each function.
fn each_long_call(test: impl Fn(&str, (Call, usize, usize))) {
    for width in [1, 16] {
        test(CYCLIC, (Call::Extend, 17, width));
        test(NEGACYCLIC, (Call::Forward, 20, width));
        test(WIDE, (Call::Inverse, 20, width));
    }
    test(COSET, (Call::Multiply, 17, 1));
}

#[test]
fn a_pass_that_is_left_out() {
    let is_arithmetic = |action: &Action| {
        use Action::{ForwardPass, InversePass, Leaf, Pointwise, Twist};
        matches!(
            action,
            ForwardPass { .. } | InversePass { .. } | Twist { .. } | Leaf(..) | Pointwise { .. }
        )
    };
    each_long_call(|spec, call| assert!(refusals(spec, call, without(is_arithmetic)).len() >= 4));
}

#[test]
fn passes_out_of_order() {
    let swap = |steps: &mut Vec<Step>, i| {
        let is_pass = |step: &Step| {
            matches!(step.action, Action::ForwardPass { .. } | Action::InversePass { .. })
        };
        let Some(pair) = steps.get_mut(i..i + 2) else { return false };
        pair.reverse();
        pair.iter().any(is_pass) && pair.iter_mut().any(|step| body(step).is_some())
    };
    each_long_call(|spec, call| {
        assert_all(
            &refusals(spec, call, swap),
            &["out of order", "not reduced", "nothing has written", "wrong order"],
        );
    });
}

#[test]
fn a_wrong_table_row() {
    let next_window = |factor| match factor {
        Factor::Point { direction, row } if row.unknown != 0 => {
            let mut row: Number = row;
            row.constant += WINDOW as u64;
            Some(Factor::Point { direction, row })
        }
        _ => None,
    };
    each_long_call(|spec, call| {
        assert_all(&refusals(spec, call, with_factor(next_window)), &["wrong"])
    });

    let other_table = |factor| match factor {
        Factor::Point { row, .. } => Some(Factor::Point { direction: Direction::Forward, row }),
        _ => None,
    };
    let refused = refusals(CYCLIC, (Call::Inverse, 12, 16), with_factor(other_table));
    assert_all(&refused, &["a wrong row of points"]);

    let next_shift = |factor| match factor {
        Factor::Shift { table, row } => Some(Factor::Shift { table, row: row + 1 }),
        _ => None,
    };
    assert_all(
        &refusals(COSET, (Call::Inverse, 12, 16), with_factor(next_shift)),
        &["wrong twiddles"],
    );

    let own_coset = |factor| match factor {
        Factor::Shift { row, .. } => {
            Some(Factor::Shift { table: Shifts::Fixed(Direction::Forward), row })
        }
        _ => None,
    };
    assert_all(
        &refusals(COSET, (Call::Evaluate, 12, 16), with_factor(own_coset)),
        &["wrong twiddles"],
    );
}

#[test]
fn a_wrong_scale() {
    let fewer = |factor| match factor {
        Factor::Half { bits } => Some(Factor::Half { bits: bits - 1 }),
        _ => None,
    };
    for (spec, call) in [(CYCLIC, (Call::Inverse, 14, 1)), (WIDE, (Call::Inverse, 3, 1))] {
        assert_all(&refusals(spec, call, with_factor(fewer)), &["a wrong scale"]);
    }
}

#[test]
fn a_wrong_stride() {
    let halve = |steps: &mut Vec<Step>, i: usize| match &mut steps[i].action {
        Action::Decimate { stride, .. } | Action::Repeat { times: stride, .. } => {
            *stride /= 2;
            true
        }
        _ => false,
    };
    assert_all(&refusals(CYCLIC, (Call::Inverse, 3, 1), halve), &["a wrong stride"]);

    let group = |steps: &mut Vec<Step>, i: usize| std::mem::replace(&mut steps[i].block, 2) == 1;
    assert_all(&refusals(CYCLIC, (Call::Forward, 12, 16), group), &["a wrong stride"]);

    // The leaves of three columns, as if their elements were next to each other.
    let in_place = |steps: &mut Vec<Step>, i: usize| {
        let Action::EachColumn { body, .. } = steps.remove(i).action else { return false };
        steps.extend(
            body.into_iter().filter(|step| !matches!(step.action, Action::ClearPadding { .. })),
        );
        true
    };
    assert_all(&refusals(CYCLIC, (Call::Forward, 12, 3), in_place), &["a wrong stride"]);
}

#[test]
fn a_leaf_of_another_ring_or_length() {
    let with_leaf = |change: fn(Leaf) -> Leaf| {
        move |steps: &mut Vec<Step>, i: usize| {
            let Action::Leaf(leaf, _) = &mut steps[i].action else { return false };
            *leaf = change(*leaf);
            true
        }
    };
    let cyclic = |leaf| Leaf { wrap: Wrap::Cyclic, ..leaf };
    let negacyclic = |leaf| Leaf { wrap: Wrap::Negacyclic, ..leaf };
    let shorter = |leaf: Leaf| Leaf { bits: leaf.bits - 1, ..leaf };
    let longer = |leaf: Leaf| Leaf { bits: leaf.bits + 1, ..leaf };
    for call in [Call::Forward, Call::Inverse] {
        let refused = refusals(NEGACYCLIC, (call, 8, 1), with_leaf(cyclic));
        assert_all(&refused, &["not the one that the spec defines"]);
        // A twisted block, and a column that is padded.
        for bits in [16, 3] {
            let refused = refusals(NEGACYCLIC, (call, bits, 1), with_leaf(negacyclic));
            assert_all(&refused, &["wrong twist", "wrong points", "a wrong length"]);
        }
        for (change, bits) in [(shorter as fn(_) -> _, 9), (longer, 9), (longer, 3)] {
            assert_all(&refusals(CYCLIC, (call, bits, 1), with_leaf(change)), &["a wrong length"]);
        }
        assert_all(&refusals(CYCLIC, (call, 9, 1), with_leaf(negacyclic)), &["no such leaf"]);
    }
}

#[test]
fn a_wrong_reversal() {
    let is_reversal = |action: &Action| matches!(action, Action::Reverse);
    for call in [Call::Forward, Call::Inverse, Call::Interpolate, Call::Evaluate, Call::Extend] {
        assert_all(&refusals(CYCLIC, (call, 12, 1), without(is_reversal)), &["a wrong order"]);
    }
    let each_block = |steps: &mut Vec<Step>, i: usize| {
        let rows = steps[i].rows;
        let body = vec![Step { rows: Rows { bits: rows.bits - 1, ..rows }, ..steps[i].clone() }];
        let action = Action::EachBlock { bits: rows.bits - 1, body };
        is_reversal(&std::mem::replace(&mut steps[i].action, action))
    };
    assert_all(&refusals(CYCLIC, (Call::Forward, 12, 1), each_block), &["only some of the rows"]);

    let from_the_top = |steps: &mut Vec<Step>, i: usize| {
        let Action::Gather { start, .. } = &mut steps[i].action else { return false };
        *start = 0.into();
        true
    };
    assert_all(&refusals(CYCLIC, (Call::Extend, 12, 16), from_the_top), &["gathers wrong rows"]);
}

#[test]
fn padding_that_is_not_cleared() {
    let is_clearing = |action: &Action| matches!(action, Action::ClearPadding { .. });
    for call in [(Call::Forward, 3, 1), (Call::Evaluate, 4, 3)] {
        assert_all(&refusals(CYCLIC, call, without(is_clearing)), &["padding is not cleared"]);
    }
}

#[test]
fn elements_that_are_not_reduced() {
    let is_reduction = |action: &Action| matches!(action, Action::Reduce);
    for call in [(Call::Forward, 12, 16), (Call::Inverse, 12, 1), (Call::Forward, 0, 1)] {
        assert_all(&refusals(CYCLIC, call, without(is_reduction)), &["not reduced"]);
    }
}

#[test]
fn two_threads_with_overlapping_halves() {
    // Each of two iterations works on the rows of both.
    let overlap = |steps: &mut Vec<Step>, i: usize| {
        let rows = steps[i].rows;
        let body = vec![steps[i].clone()];
        steps[i].action = Action::EachBlock { bits: rows.bits - 1, body };
        true
    };
    each_long_call(|spec, call| {
        assert_all(&refusals(spec, call, overlap), &["the blocks of a loop overlap"])
    });
}

#[test]
fn a_thread_that_takes_its_half_for_the_first() {
    let lose_top_bit = |factor| match factor {
        Factor::Point { direction, row } if row.unknown != 0 => {
            Some(Factor::Point { direction, row: row & !(1 << row.unknown.ilog2()) })
        }
        _ => None,
    };
    each_long_call(|spec, call| {
        assert_all(
            &refusals(spec, call, with_factor(lose_top_bit)),
            &["wrong tw", "does not match", "not the one that the spec"],
        );
    });
}

#[test]
fn the_root_of_a_block_is_refused_without_any_one_of_its_rows() {
    let plan = kernel("q = babybear, n = 2^18, negacyclic, layers = 16, backends = [portable]");
    let scheduled = plan.scheduled().unwrap();
    let (parameters, order_bits) = (scheduled.parameters[0].1, scheduled.keys.order_bits);
    let composition = Composition { spec: &plan.spec, scheduled, parameters, order_bits };
    let statement = &Statement::all(composition, Call::Forward).unwrap()[0];
    let root = composition.block_root(Blocks { length: 4, is_natural: false }, statement.bits);
    composition.follow_block_root(statement, root.clone()).unwrap();
    assert!(root.0.len() > 1);
    for missing in 0..root.0.len() {
        let mut wrong = root.clone();
        wrong.0.remove(missing);
        let refusal = composition.follow_block_root(statement, wrong).unwrap_err();
        assert!(refusal.to_string().contains("wrong root"), "{refusal}");
    }
}
