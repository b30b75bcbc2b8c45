//! Primitives that interpret a back end's programs, for the real schedule to call.

use ntt_generic::__private::reference::Value;
use ntt_ir::plan::{Implementation, LimbArithmetic};
use ntt_ir::schedule::primitives::{Element, Leaf, Parameters, Primitives, Wrap};
use ntt_ir::schedule::wide::Vectors;
use ntt_ir::{Entry, LimbRoutine, Operation, Primitive, Program, interpret};

/// The primitives for elements of one word.
pub(super) struct Words<'a> {
    pub(super) parameters: Parameters,
    pub(super) passes: &'a Implementation,
    /// That of the same CPU, and the portable one.
    pub(super) leaves: [&'a Program; 2],
}

impl Words<'_> {
    /// The `written` arguments come first.
    fn run(
        &self,
        program: &Program,
        entry: Entry,
        written: &mut [&mut [Value<1>]],
        read: &[&[Value<1>]],
    ) {
        let all = written.iter().map(|slice| &**slice).chain(read.iter().copied());
        let results = interpret::run(
            program,
            entry,
            all.map(|slice| slice.as_flattened().to_vec()).collect(),
        );
        for (to, from) in written.iter_mut().zip(results) {
            to.as_flattened_mut().copy_from_slice(&from);
        }
    }

    fn pass(&self, primitive: Primitive, written: &mut [&mut [Value<1>]], read: &[&[Value<1>]]) {
        self.run(&self.passes.program, Entry::Primitive(primitive), written, read);
    }

    fn leaf(&self, operation: Operation, a: &mut [Value<1>], wrap: Wrap) {
        let entry = Entry::Leaf(operation, Leaf { bits: a.len().ilog2(), wrap });
        let has_it = |program: &&Program| program.entries.iter().any(|&(found, _)| found == entry);
        self.run(self.leaves.into_iter().find(has_it).unwrap(), entry, &mut [a], &[]);
    }

    fn vectors<'a>(&self, legs: &'a mut [&mut [Value<1>]], at: usize) -> Vec<&'a mut [Value<1>]> {
        legs.iter_mut().map(|leg| &mut leg[at..][..self.passes.program.lanes]).collect()
    }
}

impl Primitives<Value<1>> for Words<'_> {
    fn parameters(&self) -> Parameters {
        self.parameters
    }

    fn reduce(&self, a: &mut [Value<1>]) {
        self.pass(Primitive::Reduce, &mut [a], &[]);
    }

    fn multiply(&self, a: &mut [Value<1>], b: &[Value<1>]) {
        self.pass(Primitive::Multiply, &mut [a], &[b]);
    }

    fn multiply_add(&self, sum: &mut [Value<1>], a: &[Value<1>], b: &[Value<1>]) {
        self.pass(Primitive::MultiplyAdd, &mut [sum], &[a, b]);
    }

    fn prepare(&self, words: &mut [Value<1>], a: &[Value<1>], b: &[Value<1>]) {
        self.pass(Primitive::Prepare, &mut [words], &[a, b]);
    }

    fn forward_pass(&self, legs: &mut [&mut [Value<1>]], words: Option<&[Value<1>]>) {
        let kind =
            if words.is_some() { Primitive::ForwardPass } else { Primitive::PlainForwardPass };
        self.pass(kind(legs.len().ilog2()), legs, words.as_slice());
    }

    fn inverse_pass(&self, legs: &mut [&mut [Value<1>]], words: &[Value<1>]) {
        self.pass(Primitive::InversePass(legs.len().ilog2()), legs, &[words]);
    }

    fn twist(&self, a: &mut [Value<1>], coarse: &[Value<1>], fine: &[Value<1>]) {
        self.pass(Primitive::Twist, &mut [a], &[coarse, fine]);
    }

    fn forward_leaf(&self, a: &mut [Value<1>], wrap: Wrap) {
        self.leaf(Operation::Forward, a, wrap);
    }

    fn inverse_leaf(&self, a: &mut [Value<1>], wrap: Wrap) {
        self.leaf(Operation::Inverse, a, wrap);
    }

    fn gather(&self, tile: &mut [Value<1>], legs: &mut [&mut [Value<1>]], at: usize) {
        let mut all = self.vectors(legs, at);
        all.insert(0, tile);
        self.pass(Primitive::Gather, &mut all, &[]);
    }

    fn scatter(&self, legs: &mut [&mut [Value<1>]], at: usize, tile: &[Value<1>]) {
        self.pass(Primitive::Scatter, &mut self.vectors(legs, at), &[tile]);
    }
}

/// The vector operations on `LANES` elements of `L` words each.
pub(super) struct Limbs<'a, const L: usize, const LANES: usize>(pub(super) &'a LimbArithmetic);

/// Room for the limbs of the widest element.
type Lane = [u64; 16];

impl<const L: usize, const LANES: usize> Limbs<'_, L, LANES> {
    fn unpack(
        &self,
        routine: Option<&LimbRoutine>,
        x: &mut [Lane; LANES],
        from: &[Value<L>],
        stride: usize,
    ) {
        for (i, lane) in x.iter_mut().enumerate() {
            let mut words = from[i * stride];
            match routine {
                Some(routine) => routine.run(&mut [lane, &mut words]),
                None => lane[..L].copy_from_slice(&words),
            }
        }
    }
}

impl<const L: usize, const LANES: usize> Vectors for Limbs<'_, L, LANES>
where
    Value<L>: Element,
{
    type Elem = Value<L>;
    type Vector = [Lane; LANES];

    const LANES: usize = LANES;
    const BLANK: Self::Vector = [[0; 16]; LANES];

    fn load(&self, x: &mut Self::Vector, from: &[Value<L>], stride: usize) {
        self.unpack(self.0.packing.as_ref().map(|packing| &packing.unpack), x, from, stride);
    }

    fn load_factor(&self, w: &mut Self::Vector, from: &[Value<L>], stride: usize) {
        self.unpack(self.0.packing.as_ref().map(|packing| &packing.unpack_factor), w, from, stride);
    }

    fn store(&self, x: &mut Self::Vector, to: &mut [Value<L>], stride: usize) {
        for (i, lane) in x.iter_mut().enumerate() {
            match &self.0.packing {
                Some(packing) => packing.pack.run(&mut [&mut to[i * stride], lane]),
                None => to[i * stride].copy_from_slice(&lane[..L]),
            }
        }
    }

    fn butterfly(&self, x: &mut Self::Vector, y: &mut Self::Vector) {
        x.iter_mut().zip(y).for_each(|(x, y)| self.0.butterfly.run(&mut [x, y]));
    }

    fn scale(&self, x: &mut Self::Vector, w: &Self::Vector) {
        x.iter_mut().zip(*w).for_each(|(x, mut w)| self.0.scale.run(&mut [x, &mut w]));
    }
}
