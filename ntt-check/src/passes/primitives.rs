//! Proves that a back end's primitives keep the contract in `ntt_ir::schedule::primitives`.
//!
//! A long transform computes its twiddles at run time. The primitive `prepare` turns each factor
//! into the *words* that a reduction multiplies by, such as the factor and Shoup's quotient. It is
//! proved first, which shows how each word depends on the factor. The passes that multiply by such
//! words are then proved for every factor.

use ntt_ir::schedule::primitives::{MAX_RADIX, Parameters};
use ntt_ir::{Buffer, Entry, Operation, Primitive, Program};
use ntt_spec::{Spec, Variant};

use super::elementwise::{Promise, keeps};
use super::prepared::learn_words;
use super::sources::Source;
use super::{Iteration, LONGEST, Parameter, tiles};
use crate::linear::Linear;
use crate::loops::{Counter, Place, Tree, Twiddle};
use crate::modular::reversed;
use crate::refusal::{Checked, Within, ensure, refuse};
use crate::routines::{ProgramBounds, Routines, Shape, prove_each};

/// The number of rows in `ntt_ir::schedule::primitives::Words`.
const WORDS: usize = 3;

/// The parameters that the driver is given, which decide the primitives that it may call.
pub(crate) struct Contract<'a> {
    pub(crate) spec: &'a Spec,
    pub(crate) parameters: Parameters,
    pub(crate) row: usize,
    /// Entry k is the root of unity of order 2^k.
    pub(crate) roots: Vec<u64>,
}

impl Contract<'_> {
    pub(crate) fn prove(&self, program: &Program) -> Checked<ProgramBounds> {
        let Parameters { lanes, radix_bits, leaf_bits, twist_bits, narrow, tile, .. } =
            self.parameters;
        let (row, twisted) = (self.row, 1 << twist_bits..=1 << leaf_bits.max(twist_bits));
        let fits = lanes == program.lanes
            && lanes <= narrow.min(row)
            && 1 << radix_bits <= MAX_RADIX.min(row)
            && row <= *twisted.start()
            && *twisted.end() <= row * row
            && (radix_bits as usize) < self.roots.len()
            && (tile == 1 || (tile == lanes && self.spec.elem.bits() == program.lane.bits()));
        ensure!(
            fits && self.parameters.is_lazy && self.parameters.leaf_scales,
            "the schedule is told wrong parameters"
        );
        let needed = self.needed();
        let entry = |&primitive: &Primitive| match primitive {
            Primitive::Prepare => (Entry::Primitive(primitive), lanes..=row),
            Primitive::Twist => (Entry::Primitive(primitive), twisted.clone()),
            _ => (Entry::Primitive(primitive), lanes..=LONGEST),
        };
        let bounds =
            prove_each(self.spec, program, &needed, entry, |&primitive, tree, routines| {
                self.prove_primitive(primitive, tree, routines)
            })?;
        let moves = if tile > 1 { &[Primitive::Gather, Primitive::Scatter][..] } else { &[] };
        ensure!(
            program.entries.len() == needed.len() + moves.len(),
            "it has a pass that no contract covers"
        );
        let prove = |&primitive: &Primitive| {
            tiles::prove(program, primitive).within(format!("`{}`", primitive.name()))
        };
        moves.iter().try_for_each(prove)?;
        Ok(bounds)
    }

    fn prove_primitive(
        &self,
        primitive: Primitive,
        tree: &Tree,
        routines: &mut Routines,
    ) -> Checked {
        let lazy = self.lazy_shape(routines)?;
        let mut elementwise = |promise| keeps(self.spec, &promise, tree, routines);
        match primitive {
            Primitive::Prepare => self.prepare(tree, routines),
            Primitive::Twist => self.twist(tree, lazy, routines),
            Primitive::Reduce => elementwise(Promise::Residue(self.spec.elem)),
            Primitive::Multiply => elementwise(Promise::Pointwise(Operation::PointwiseMul)),
            Primitive::MultiplyAdd => elementwise(Promise::Pointwise(Operation::PointwiseMulAdd)),
            _ => self.radix_pass(primitive, tree, lazy, routines),
        }
    }

    fn needed(&self) -> Vec<Primitive> {
        use Primitive::{
            ForwardPass, InversePass, Multiply, MultiplyAdd, PlainForwardPass, Prepare, Reduce,
            Twist,
        };
        let most = self.parameters.radix_bits;
        let first =
            (most > 0 && self.spec.variant == Variant::Cyclic).then_some(PlainForwardPass(most));
        let forward =
            (1..=most).map(ForwardPass).chain(first).filter(|_| self.spec.needs_forward());
        let inverse = (1..=most).map(InversePass).filter(|_| self.spec.needs_inverse());
        let always = [Prepare, Twist, Reduce, Multiply, MultiplyAdd];
        always.into_iter().chain(forward).chain(inverse).collect()
    }

    /// The range of the partly reduced values between passes. It must hold every residue, and each
    /// of its values must be the same integer when it is read as an element.
    fn lazy_shape(&self, routines: &Routines) -> Checked<Shape> {
        let (residues, bits, elem) =
            (Shape::residues(routines.q), routines.program.lane.bits(), self.spec.elem);
        let lazy = routines
            .program
            .lazy
            .as_ref()
            .map_or(residues, |range| Shape::integers(*range.start(), *range.end()));
        let storable = Shape::any(bits, elem.is_signed() && elem.bits() == bits);
        ensure!(lazy.contains(residues) && storable.contains(lazy), "lazy values cannot be {lazy}");
        Ok(lazy)
    }

    fn words(&self) -> Parameter {
        (Buffer::Words(WORDS * self.row), None)
    }

    /// The factor at `index` of the words in `array`.
    fn factor(&self, array: usize, index: Linear<Counter>, is_broadcast: bool) -> Source {
        let from = Place { array, element: index };
        Source::Prepared(Twiddle::Given { from, stride: self.row, is_broadcast })
    }

    fn prepare(&self, tree: &Tree, routines: &mut Routines) -> Checked {
        let residues = Some(Shape::residues(routines.q));
        let parameters = [self.words(), (Buffer::A, residues), (Buffer::B, residues)];
        learn_words(tree, &parameters, self.row, routines)
    }

    fn twist(&self, tree: &Tree, lazy: Shape, routines: &mut Routines) -> Checked {
        let coarse = (Buffer::CoarseWords(WORDS * self.row), None);
        let iteration =
            Iteration::new(tree, &[(Buffer::A, Some(lazy)), coarse, self.words()], routines)?;
        iteration.covers(1, tree.arrays[0].length)?;
        let row = self.row as i128;
        iteration.gives(Shape::residues(routines.q), |sources, to| {
            // The stores tile the array and a row's length is a power of two, so the address
            // separates into a row number and a column.
            let mut number = Linear::of(to.element.constant / row);
            for (&counter, stride) in &to.element.terms {
                ensure!(
                    *stride >= row || stride * counter.count as i128 <= row,
                    "a loop runs across rows"
                );
                number = number.with(counter, stride / row);
            }
            let column = to.element.clone().plus(&number, -row);
            let coarse = sources.unknown(self.factor(1, number, true));
            let fine = sources.unknown(self.factor(2, column, false));
            Ok(vec![(vec![sources.element(0, &to.element), coarse, fine], 1)])
        })
    }

    /// Proves a forward or an inverse radix pass.
    fn radix_pass(
        &self,
        primitive: Primitive,
        tree: &Tree,
        lazy: Shape,
        routines: &mut Routines,
    ) -> Checked {
        let (q, residues) = (routines.q, Shape::residues(routines.q));
        let (bits, from, to) = match primitive {
            Primitive::PlainForwardPass(bits) => (bits, residues, lazy),
            Primitive::ForwardPass(bits) => (bits, lazy, lazy),
            Primitive::InversePass(bits) => (bits, residues, residues),
            _ => refuse!("it is no primitive"),
        };
        let (count, root, is_inverse) =
            (1 << bits, self.roots[bits as usize], primitive == Primitive::InversePass(bits));
        let words = (primitive != Primitive::PlainForwardPass(bits)).then(|| self.words());
        let parameters: Vec<_> =
            (0..count).map(|k| (Buffer::Leg(k), Some(from))).chain(words).collect();
        let iteration = Iteration::new(tree, &parameters, routines)?;
        iteration.covers(count, LONGEST)?;
        iteration.gives(to, |sources, place| {
            let term = |leg| {
                // The pass relates coefficient k to the value at the root to the power bitrev(t).
                let (k, t) = if is_inverse { (place.array, leg) } else { (leg, place.array) };
                let exponent = k * reversed(t, bits) % count;
                let weight =
                    q.pow(root, if is_inverse { count - exponent } else { exponent } as u64);
                let mut unknowns = vec![sources.element(leg, &place.element)];
                if is_inverse || (words.is_some() && k > 0) {
                    unknowns.push(sources.unknown(self.factor(count, Linear::of(k as i128), true)));
                }
                (unknowns, weight)
            };
            Ok((0..count).map(term).collect())
        })
    }
}
