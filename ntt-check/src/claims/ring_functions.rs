//! What must hold of the ring functions: each has the passes that it calls, or else its operation.

use ntt_ir::Operation;
use ntt_ir::Primitive;
use ntt_ir::plan::{Plan, PreparedWords, RingFunctions};
use ntt_ir::schedule::elementwise::TERMS;
use ntt_spec::{Function, Input};

use super::{Claims, is_grain};
use crate::passes::elementwise::{self, Promise};
use crate::passes::prepared;
use crate::refusal::{Checked, ensure, refuse};

pub(super) fn add(claims: &mut Claims) {
    let kernel = claims.kernel;
    if !kernel.functions.iter().any(|function| function.is_ring_function()) {
        return;
    }
    claims.add(None, "each ring function calls passes or products that suit this ring", || {
        prove_calls(kernel)
    });
    let Some(ring) = &kernel.ring_functions else { return };
    if let Some(passes) = &ring.passes {
        let statement = "each pass of the ring functions gives its result, in [0, q)";
        claims.add_programs(&kernel.spec, &passes.implementations, statement, move |found| {
            elementwise::prove(&kernel.spec, &found.program, &promises(kernel, ring))
        });
    }
    if let Some(words) = ring.words() {
        let statement = "a product by prepared words is that by their factor, in [0, q)";
        claims.add_programs(&kernel.spec, &words.passes.implementations, statement, move |found| {
            prepared::prove(words, &found.program)
        });
    }
}

/// The passes that the functions of `kernel` call, other than those on prepared words.
fn promises(kernel: &Plan, ring: &RingFunctions) -> Vec<(Primitive, Promise)> {
    let of_function = |&function: &Function| match function {
        Function::Add => vec![(Primitive::Add, Promise::Add)],
        Function::Sub => vec![(Primitive::Subtract, Promise::Subtract)],
        Function::Scale => vec![(Primitive::Multiply, Promise::Pointwise(Operation::PointwiseMul))],
        Function::Dot if ring.callee(function).is_none() => {
            let first = (1..=TERMS)
                .map(|terms| (Primitive::Dot(terms), Promise::Dot { terms, adds: false }));
            first
                .chain([(Primitive::DotAdd(TERMS), Promise::Dot { terms: TERMS, adds: true })])
                .collect()
        }
        Function::Automorphism if kernel.spec.input == Input::Any => {
            vec![(Primitive::Reduce, Promise::Residue(kernel.spec.elem))]
        }
        _ => Vec::new(),
    };
    kernel.functions.iter().flat_map(of_function).collect()
}

fn prove_calls(kernel: &Plan) -> Checked {
    let (spec, Some(ring)) = (&kernel.spec, &kernel.ring_functions) else {
        refuse!("its ring functions have no plan")
    };
    ensure!(
        ring.passes.is_some() || promises(kernel, ring).is_empty(),
        "a ring function lacks its pass"
    );
    for passes in ring.all_passes() {
        ensure!(passes.spec == *spec, "its passes are for another ring");
        ensure!(is_grain(ring.grain, &passes.implementations), "a pass is not given whole vectors");
    }
    if let Some(&PreparedWords { row, .. }) = ring.words() {
        ensure!(row.is_multiple_of(ring.grain), "a pass is not given whole vectors");
    }
    let is_complete = spec.points == spec.n;
    for &function in &kernel.functions {
        let suits = match (function, ring.callee(function)) {
            (_, Some(operation)) => kernel.operations.contains(&operation),
            (Function::Dot | Function::PointwiseMulPrepared, None) => is_complete,
            (Function::Automorphism, None) => is_complete && !spec.has_coset(),
            _ => true,
        };
        ensure!(suits, "`{}` is not that of this ring", function.name());
    }
    Ok(())
}
