//! Proves that an operation of one fixed length computes the map that its spec defines.
//!
//! Every intermediate value of an NTT is a coefficient of the input polynomial reduced modulo some
//! x^k − c. The proof runs the program on such descriptions in place of numbers. A butterfly turns
//! two of them into two more only if its twiddle squares to c (see `value`). At the end, the
//! description of the output must equal the spec's definition.
//!
//! Loop counters and lane numbers are unknown bits (see `bits`), so each loop body is run once. The
//! work grows with the program and its tables, and not with n.

mod bits;
mod memory;
mod run;
mod value;
mod variables;

use ntt_ir::{Buffer, Entry, Operation, Program};
use ntt_spec::{Order, Spec, Variant};

use self::bits::{Bit, Character};
use self::run::Run;
use self::value::{Polynomial, Term, Value};
use super::loops::Tree;
use super::refusal::{Checked, ensure, refuse};
use super::residues::Residues;
use super::routines::{Held, ProgramBounds, Routines, Shape, prove_each};

/// Proves each of `operations`. The root of `spec` must have been checked already, so that every
/// array is the transform of some polynomial.
pub(super) fn prove(
    spec: &Spec,
    program: &Program,
    operations: &[Operation],
) -> Checked<ProgramBounds> {
    let entries: Vec<_> = operations.iter().map(|&op| (Entry::Operation(op), spec)).collect();
    prove_entries(spec, program, &entries)
}

/// Proves that each entry does its operation in the ring beside it. Those share the q of `spec`.
pub(super) fn prove_entries(
    spec: &Spec,
    program: &Program,
    entries: &[(Entry, &Spec)],
) -> Checked<ProgramBounds> {
    for (_, Spec { n, points, is_family, .. }) in entries {
        let is_tree = n.is_power_of_two() && points.is_power_of_two() && points <= n;
        ensure!(is_tree && !is_family, "its length is not one power of two");
    }
    let lengths = |&(entry, ring): &(Entry, &Spec)| (entry, ring.n..=ring.n);
    prove_each(spec, program, entries, lengths, |&(entry, ring), tree, routines| {
        let Some(operation) = entry.operation() else { refuse!("it is no operation") };
        prove_operation(ring, operation, tree, routines)
    })
}

#[derive(Clone, Copy)]
enum Side {
    Coefficients,
    Transformed,
}

fn prove_operation<'a>(
    spec: &Spec,
    operation: Operation,
    tree: &Tree<'a>,
    routines: &mut Routines<'a>,
) -> Checked {
    use Polynomial::{A, B, Product, Sum};
    use Side::{Coefficients, Transformed};
    let (before, after, result): (_, _, &[_]) = match operation {
        Operation::Forward => (Coefficients, Transformed, &[A]),
        Operation::Inverse => (Transformed, Coefficients, &[A]),
        Operation::PointwiseMul => (Transformed, Transformed, &[Product]),
        Operation::PointwiseMulAdd => (Transformed, Transformed, &[Sum, Product]),
        Operation::Multiply => (Coefficients, Coefficients, &[Product]),
    };
    let parameters = tree.arrays.iter().map(|array| &array.buffer).filter(|b| !b.is_scratch());
    ensure!(parameters.eq(operation.buffers()), "it has wrong parameters");
    let (q, shape) = (routines.q, routines.elements(spec.elem, spec.input));
    let mut run = Run::new(tree, routines)?;
    for (array, buffer) in operation.buffers().iter().enumerate() {
        let of = match buffer {
            Buffer::A => A,
            Buffer::B => B,
            Buffer::Sum => Sum,
            _ => continue,
        };
        let address = run.anywhere(array);
        let value = Value(vec![definition(spec, q, before, of, &address.bits)]);
        run.fill(array, address, Held { shape, value });
    }
    run.block(&tree.body)?;
    let address = run.anywhere(0);
    let Held { shape, value } = run.read(0, &address)?;
    let wanted = result.iter().map(|&of| definition(spec, q, after, of, &address.bits));
    ensure!(value.0.into_iter().eq(wanted), "its result is not the one that the spec defines");
    ensure!(Shape::residues(q).contains(shape), "its results are {shape}");
    Ok(())
}

/// The value that the spec defines at `address`, in the coefficients or the transform of the
/// polynomial `of`.
fn definition(spec: &Spec, q: Residues, side: Side, of: Polynomial, address: &[Bit]) -> Term {
    let (root, shift) = (q.of_big(spec.root.clone()), q.of_big(spec.coset.clone()));
    let is_negacyclic = spec.variant == Variant::Negacyclic;
    if let Side::Coefficients = side {
        let wrap = if is_negacyclic { q.of(-1) } else { q.pow(shift, spec.n as u64) };
        return Term::whole(of, Character::of(wrap), address);
    }
    let length = spec.n / spec.points;
    let (index, block) = address.split_at(length.ilog2() as usize);
    let (first, mut ratio) = match is_negacyclic {
        true => (root, q.mul(root, root)),
        false => (q.pow(shift, length as u64), root),
    };
    let mut wrap = Character::of(first);
    for i in 0..block.len() {
        wrap.include(
            block[if spec.order == Order::Natural { i } else { block.len() - 1 - i }],
            ratio,
            q,
        );
        ratio = q.mul(ratio, ratio);
    }
    Term::whole(of, wrap, index)
}
