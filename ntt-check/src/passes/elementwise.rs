//! Proves the passes whose result at each index depends only on their inputs at that index.

use ntt_ir::{Buffer, Entry, Operation, Primitive, Program};
use ntt_spec::{Elem, Input, Spec};
use num_bigint::BigUint;

use super::{Iteration, LONGEST, Parameter};
use crate::limbs::Summand;
use crate::loops::Tree;
use crate::polynomial::Term;
use crate::refusal::Checked;
use crate::routines::{ProgramBounds, Routines, Shape, prove_each};

/// What a pass leaves in its first slice, in [0, q).
pub(crate) enum Promise {
    /// The element that was there, which may have any value of this type, reduced modulo q.
    Residue(Elem),
    /// The result of the pointwise operation, on any inputs that the spec allows.
    Pointwise(Operation),
    /// The sum of two such inputs.
    Add,
    /// Their difference.
    Subtract,
    /// The sum of so many `terms`, each the product of two such inputs. If it `adds`, that is added to
    /// the residue that was there.
    Dot { terms: usize, adds: bool },
    /// A constant, plus each slice times its weight. With no `first`, that slice is only written.
    Sum { first: Option<Summand>, others: Vec<Summand>, constant: BigUint },
}

/// Proves `passes` that are not part of a schedule, on the elements of `spec`.
pub(crate) fn prove(
    spec: &Spec,
    program: &Program,
    passes: &[(Primitive, Promise)],
) -> Checked<ProgramBounds> {
    let entry = |&(primitive, _): &_| (Entry::Primitive(primitive), program.lanes..=LONGEST);
    prove_each(spec, program, passes, entry, |(_, promise), tree, routines| {
        keeps(spec, promise, tree, routines)
    })
}

/// Proves that the pass in `tree` keeps its `promise`.
pub(super) fn keeps(
    spec: &Spec,
    promise: &Promise,
    tree: &Tree,
    routines: &mut Routines,
) -> Checked {
    let q = routines.q;
    let input = Some(routines.elements(spec.elem, spec.input));
    // The unknowns of the terms are the numbers of the parameters.
    let (parameters, terms): (Vec<Parameter>, Vec<Term<usize>>) = match promise {
        &Promise::Residue(elem) => {
            (vec![(Buffer::A, Some(routines.elements(elem, Input::Any)))], vec![(vec![0], 1)])
        }
        Promise::Pointwise(operation) => {
            let terms = match operation {
                Operation::PointwiseMulAdd => vec![(vec![0], 1), (vec![1, 2], 1)],
                _ => vec![(vec![0, 1], 1)],
            };
            (operation.buffers().iter().map(|&buffer| (buffer, input)).collect(), terms)
        }
        Promise::Add | Promise::Subtract => {
            let sign = q.of(if matches!(promise, Promise::Add) { 1 } else { -1 });
            (vec![(Buffer::A, input), (Buffer::B, input)], vec![(vec![0], 1), (vec![1], sign)])
        }
        &Promise::Dot { terms, adds } => {
            let target =
                if adds { (Buffer::Sum, Some(Shape::residues(q))) } else { (Buffer::Out, None) };
            let factors = (0..2 * terms).map(|i| (Buffer::Term(i), input));
            let products = (0..terms).map(|i| (vec![2 * i + 1, 2 * i + 2], 1));
            (
                [target].into_iter().chain(factors).collect(),
                products.chain(adds.then(|| (vec![0], 1))).collect(),
            )
        }
        Promise::Sum { first, others, constant } => {
            let mut parameters = if first.is_some() { vec![] } else { vec![(Buffer::Out, None)] };
            let mut terms = vec![(vec![], q.of_big(constant.clone()))];
            let others = others.iter().enumerate().map(|(i, summand)| (Buffer::Term(i), summand));
            for (buffer, summand) in first.iter().map(|first| (Buffer::A, first)).chain(others) {
                terms.push((vec![parameters.len()], q.of_big(summand.weight.clone())));
                parameters.push((buffer, Some(Shape::integers(0, summand.greatest.into()))));
            }
            (parameters, terms)
        }
    };
    let iteration = Iteration::new(tree, &parameters, routines)?;
    iteration.covers(1, LONGEST)?;
    iteration.gives(Shape::residues(q), |sources, to| {
        let term = |(slices, weight): &Term<usize>| {
            (slices.iter().map(|&slice| sources.element(slice, &to.element)).collect(), *weight)
        };
        Ok(terms.iter().map(term).collect())
    })
}
