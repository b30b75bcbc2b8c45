//! Ring functions with one wrong pass or size. Each must be refused for that reason.

use ntt_ir::plan::{Plan, PreparedWords, RingFunctions};
use ntt_ir::{Entry, Primitive, Program, Stmt};
use ntt_spec::Input;

use super::data::assert_refused;

const SPEC: &str = "q = 8380417, n = 64, negacyclic, input = reduced, \
    functions = [add, sub, dot, prepare, pointwise_mul_prepared, automorphism]";
const NOT_THE_PROMISE: &str = "its result is not the one that it promises";

fn ring(kernel: &mut Plan) -> &mut RingFunctions {
    kernel.ring_functions.as_mut().unwrap()
}

fn program(kernel: &mut Plan) -> &mut Program {
    &mut ring(kernel).passes.as_mut().unwrap().implementations[0].program
}

fn words(kernel: &mut Plan) -> &mut PreparedWords {
    ring(kernel).prepared.as_mut().unwrap().words.as_mut().unwrap()
}

/// The body of the loop of `primitive`.
fn codelet(program: &mut Program, primitive: Primitive) -> &mut Vec<Stmt> {
    let (_, id) =
        *program.entries.iter().find(|(entry, _)| *entry == Entry::Primitive(primitive)).unwrap();
    let [Stmt::EachChunk { body, .. }] = &mut program.functions[id.0].body[..] else {
        panic!("it is one loop")
    };
    body
}

#[test]
fn a_sum_for_a_difference() {
    assert_refused(SPEC, NOT_THE_PROMISE, |kernel| {
        let sum = codelet(program(kernel), Primitive::Add).clone();
        *codelet(program(kernel), Primitive::Subtract) = sum;
    });
}

#[test]
fn a_term_with_a_wrong_factor() {
    assert_refused(SPEC, NOT_THE_PROMISE, |kernel| {
        let mut loads =
            codelet(program(kernel), Primitive::Dot(3)).iter_mut().filter_map(|stmt| match stmt {
                Stmt::Load { from, .. } => Some(from),
                _ => None,
            });
        let first = loads.next().unwrap().buffer;
        loads.last().unwrap().buffer = first;
    });
}

#[test]
fn a_sum_that_is_left_unreduced() {
    assert_refused(SPEC, "its results are", |kernel| {
        let body = codelet(program(kernel), Primitive::Add);
        body.remove(body.iter().rposition(|stmt| matches!(stmt, Stmt::Apply { .. })).unwrap());
    });
}

#[test]
fn words_that_are_not_encoded() {
    assert_refused(SPEC, "`multiply_prepared`", |kernel| {
        let program = &mut words(kernel).passes.implementations[0].program;
        let body = codelet(program, Primitive::PrepareFactors);
        body.remove(body.iter().rposition(|stmt| matches!(stmt, Stmt::Apply { .. })).unwrap());
    });
}

#[test]
fn wrong_sizes() {
    assert_refused(SPEC, "whole vectors", |kernel| ring(kernel).grain = 3);
    assert_refused(SPEC, "wrong parameters", |kernel| words(kernel).count = 1);
}

#[test]
fn a_missing_pass_or_product() {
    assert_refused(SPEC, "lacks its pass", |kernel| ring(kernel).passes = None);
    assert_refused(SPEC, "is not that of this ring", |kernel| ring(kernel).prepared = None);
}

#[test]
fn passes_for_other_inputs() {
    assert_refused(SPEC, "another ring", |kernel| kernel.spec.input = Input::Any);
}
