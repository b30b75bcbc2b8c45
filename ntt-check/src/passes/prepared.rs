//! Proves the passes that turn factors into the *words* that a reduction multiplies by, such as a factor
//! and Shoup's quotient, and the product by such words.

use ntt_ir::plan::PreparedWords;
use ntt_ir::{Buffer, Entry, Primitive, Program};

use super::sources::Source;
use super::{Iteration, Parameter, Store};
use crate::loops::{Place, Tree, Twiddle};
use crate::polynomial::Polynomial;
use crate::prover::Residue;
use crate::refusal::{Checked, ensure};
use crate::routines::{PreparedWord, ProgramBounds, Routines, Shape, prove_each};

/// Proves that `multiply_prepared` multiplies by the inputs that `prepare_factors` was given.
pub(crate) fn prove(prepared: &PreparedWords, program: &Program) -> Checked<ProgramBounds> {
    let (spec, row) = (&prepared.passes.spec, prepared.row);
    let words = (Buffer::Words(prepared.count * row), None);
    let entry = |&primitive: &Primitive| (Entry::Primitive(primitive), program.lanes..=row);
    let passes = [Primitive::PrepareFactors, Primitive::MultiplyPrepared];
    prove_each(spec, program, &passes, entry, |&primitive, tree, routines| {
        let input = Some(routines.elements(spec.elem, spec.input));
        if primitive == Primitive::PrepareFactors {
            return learn_words(tree, &[words, (Buffer::B, input)], row, routines);
        }
        let iteration = Iteration::new(tree, &[(Buffer::A, input), words], routines)?;
        iteration.covers(1, row)?;
        iteration.gives(Shape::residues(routines.q), |sources, to| {
            let from = Place { array: 1, element: to.element.clone() };
            let factor =
                Source::Prepared(Twiddle::Given { from, stride: row, is_broadcast: false });
            Ok(vec![(vec![sources.element(0, &to.element), sources.unknown(factor)], 1)])
        })
    })
}

/// Finds how each word that the pass in `tree` stores depends on its factor, which is the product of all the
/// `parameters` but the first. The proofs of the products by those words then hold for every factor.
pub(super) fn learn_words(
    tree: &Tree,
    parameters: &[Parameter],
    row: usize,
    routines: &mut Routines,
) -> Checked {
    let (q, residues) = (routines.q, Shape::residues(routines.q));
    let mut iteration = Iteration::new(tree, parameters, routines)?;
    iteration.covers(1, iteration.stores.len() * row)?;
    iteration.stores.sort_by_key(|store| store.to.element.constant);
    for (k, Store { to, held, encoding }) in (0..).zip(iteration.stores) {
        let column = to.element.offset(-k * row as i128);
        let factors = (1..parameters.len()).map(|array| iteration.sources.element(array, &column));
        let scale = held.value.0.values().next().copied().unwrap_or(0);
        let is_multiple = held.value == Polynomial::of([(factors.collect(), scale)], q);
        ensure!(
            column.constant == 0 && is_multiple && held.shape.is_canonical(q),
            "word {k} is not made from a residue of its factor"
        );
        let residue = Residue { scale, is_centred: !residues.contains(held.shape) };
        routines.prepared.push(PreparedWord { residue, encoding });
    }
    Ok(())
}
