//! Proves single passes over slices, in which every lane of every iteration is independent.
//!
//! One iteration is run on unknowns, which gives each stored value as a polynomial modulo q in the
//! loaded values and the twiddles. Two checks then prove the pass. [`Iteration::covers`] shows that
//! the stores of all iterations reach each output element exactly once, and [`Iteration::gives`]
//! compares each polynomial with the pass's *promise*. The submodules state the promise of each
//! kind of pass.

pub(super) mod elementwise;
pub(super) mod mixed_radix;
pub(super) mod prepared;
pub(super) mod primitives;
mod sources;
mod tiles;

use ntt_ir::{Buffer, RoutineId};

use self::sources::{Source, Sources, Unknown};
use super::loops::{Counter, Node, Place, Tree};
use super::polynomial::{Polynomial, Term};
use super::refusal::{Checked, ensure, refuse};
use super::registers::Registers;
use super::residues::Residues;
use super::routines::{Held, Routines, Shape};

/// Addresses are linear in the counter, so a loop that is right at this length is right at any.
const LONGEST: usize = 1 << 31;

/// One iteration of a pass.
struct Iteration {
    q: Residues,
    sources: Sources,
    counters: Vec<Counter>,
    lanes: usize,
    stores: Vec<Store>,
}

struct Store {
    to: Place,
    held: Held<Polynomial<Unknown>>,
    /// The routine, if any, that turned the residue into a word of a twiddle just before the store,
    /// such as Shoup's quotient.
    encoding: Option<RoutineId>,
}

/// A parameter, with the shape of its elements if they may be loaded.
type Parameter = (Buffer, Option<Shape>);

impl Iteration {
    fn new(tree: &Tree, parameters: &[Parameter], routines: &mut Routines) -> Checked<Self> {
        let buffers = tree.arrays.iter().map(|array| array.buffer);
        ensure!(buffers.eq(parameters.iter().map(|pair| pair.0)), "it has wrong parameters");
        let (mut codelet, mut counters) = (&tree.body[..], Vec::new());
        while let [Node::Loop { counter, reversal: None, body }] = codelet {
            counters.extend(Some(*counter).filter(|counter| counter.count > 1));
            codelet = body;
        }
        let (mut sources, mut stores) = (Sources::default(), Vec::<Store>::new());
        let (mut registers, mut loads, mut encoding) = (Registers::default(), Vec::new(), None);
        for (i, node) in codelet.iter().enumerate() {
            match (node, codelet.get(i + 1)) {
                (&Node::Load { register, ref from, limb, is_broadcast: false }, _) => {
                    let Some(shape) = parameters[from.array].1 else {
                        refuse!("it reads its output")
                    };
                    let is_intact = stores.iter().all(|store| store.to != *from);
                    ensure!(is_intact, "it loads what it has stored");
                    let mut unknown = |source| Polynomial::unknown(sources.unknown(source));
                    let held = Held { shape, value: unknown(Source::Element(from.clone())) };
                    registers.load(register, held, limb, routines, |_, upper| {
                        Ok(unknown(Source::Limb(from.clone(), upper)))
                    })?;
                    loads.push(from);
                }
                (Node::Store { register, to }, _) => {
                    let held = registers.get(*register)?.clone();
                    if encoding.is_some() {
                        registers.forget(*register);
                    }
                    stores.push(Store { to: to.clone(), held, encoding: encoding.take() });
                }
                (
                    &Node::Apply { routine, registers: &[operand], twiddle: None },
                    Some(&Node::Store { register, ref to }),
                ) if operand == register
                    && matches!(parameters[to.array].0, Buffer::Words(_))
                    && is_encoding(routine, registers.get(operand)?.shape, routines) =>
                {
                    encoding = Some(routine);
                }
                _ => registers.compute(node, routines, |value, factor, twiddle, routines| {
                    sources.twiddled(value, factor, twiddle, routines)
                })?,
            }
        }
        // Together with `covers`, this keeps the iterations apart.
        for from in loads {
            let is_read_only = stores.iter().all(|store| store.to.array != from.array);
            let is_replaced = stores.iter().any(|store| store.to == *from);
            ensure!(is_read_only || is_replaced, "its iterations may overlap");
        }
        Ok(Self { q: routines.q, sources, counters, lanes: routines.program.lanes, stores })
    }

    /// Checks that the first `arrays` have each of their first `length` elements stored once, and
    /// that no other array is stored to.
    fn covers(&self, arrays: usize, length: usize) -> Checked {
        ensure!(self.stores.iter().all(|store| store.to.array < arrays), "it stores to an input");
        for array in 0..arrays {
            let places =
                || self.stores.iter().map(|store| &store.to).filter(|place| place.array == array);
            let Some(first) = places().next() else { refuse!("it leaves an output as it was") };
            let mut offsets: Vec<i128> = places().map(|place| place.element.constant).collect();
            offsets.sort_unstable();
            let step = offsets.get(1).copied().unwrap_or(0);
            let is_regular = (0..).zip(&offsets).all(|(i, &offset)| offset == i * step)
                && places().all(|place| place.element.terms == first.element.terms);
            // The stores tile the array if their strides are the place values of a mixed-radix
            // number.
            let stride = |counter| first.element.terms.get(counter).copied().unwrap_or(0);
            let mut digits: Vec<_> =
                self.counters.iter().map(|counter| (stride(counter), counter.count)).collect();
            digits.extend(
                [(1, self.lanes), (step, offsets.len())].into_iter().filter(|digit| digit.1 > 1),
            );
            digits.sort_unstable();
            let next = |reach, (stride, count)| (stride == reach).then_some(reach * count as i128);
            let reach = digits.into_iter().try_fold(1, next);
            ensure!(
                is_regular && reach == Some(length as i128),
                "its loops do not reach each element once"
            );
        }
        Ok(())
    }

    /// Checks that each store is in `shape`, and is congruent to the sum of the terms that are
    /// `wanted` at its place.
    fn gives(
        mut self,
        shape: Shape,
        wanted: impl Fn(&mut Sources, &Place) -> Checked<Vec<Term<Unknown>>>,
    ) -> Checked {
        for Store { to, held, encoding } in self.stores {
            let is_right = held.value == Polynomial::of(wanted(&mut self.sources, &to)?, self.q);
            ensure!(is_right && encoding.is_none(), "its result is not the one that it promises");
            ensure!(shape.contains(held.shape), "its results are {}", held.shape);
        }
        Ok(())
    }
}

/// Whether `routine` turns a canonical residue in `shape` into something that is not one.
fn is_encoding(routine: RoutineId, shape: Shape, routines: &mut Routines) -> bool {
    let (q, code) = (routines.q, &routines.program.routines[routine.0]);
    let is_possible = shape.is_canonical(q) && code.inputs.len() == 1 && code.outputs.len() == 1;
    let mut effect = || routines.effect(routine, vec![shape], None);
    is_possible && !effect().is_ok_and(|outputs| outputs[0].shape.is_canonical(q))
}
