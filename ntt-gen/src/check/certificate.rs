//! A fixed kernel's butterflies and twiddles, for the theory in `proofs/` to check on its own.
//!
//! They come from a run of the real program, in which a lane holds the number of a *cell*: that of
//! the input element whose place it has taken. Reductions keep the residue, and so leave no trace.

use std::collections::BTreeMap;
use std::fmt;

use super::Proved;
use super::loops::{Counter, Mirror, Node, Place, Slot, Tree, Twiddle};
use super::modular::reversed;
use super::refusal::{Checked, ensure, refuse};
use super::registers::element_shape;
use super::residues::Residues;
use super::steps::{Factor, Format, Output, Shape, Steps};
use crate::ir::{Entry, Operation, Program, Register, Relation};
use crate::kernel::Body;
use crate::{Backend, GenerateError, Order, Spec, Variant};

/// Coq's parser recurses along a list.
const LONGEST_LIST: usize = 256;

pub(crate) struct Certificate<'a> {
    spec: &'a Spec,
    /// Each with the back ends that have it.
    schedules: Vec<(Vec<Backend>, Schedule)>,
}

#[derive(PartialEq)]
struct Schedule {
    operation: Operation,
    steps: Vec<Step>,
    /// The cell of each output element.
    places: Vec<usize>,
}

/// The same thing done to `count` consecutive cells, or pairs of cells.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    kind: Kind,
    /// The same twice for a scale.
    cells: [usize; 2],
    count: usize,
    twiddle: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Split,
    Merge,
    Scale,
}

impl<'a> Certificate<'a> {
    /// The greatest n that gets one.
    pub(crate) const LONGEST: usize = 1 << 16;

    /// `None` unless the kernel's transforms are fixed, and no longer than that.
    pub(crate) fn new(proved: &'a Proved) -> Result<Option<Self>, GenerateError> {
        let (spec, mut schedules) = (&proved.0.spec, Vec::<(Vec<Backend>, Schedule)>::new());
        let Body::Direct(direct) = &proved.0.body else { return Ok(None) };
        let fixed =
            direct.fixed.as_ref().filter(|own| own.operations.contains(&Operation::Forward));
        let Some(fixed) = fixed.filter(|_| spec.n <= Self::LONGEST) else { return Ok(None) };
        for operation in [Operation::Forward, Operation::Inverse] {
            for own in fixed.implementations.iter().rev() {
                let schedule =
                    Schedule::new(spec, &own.program, operation).map_err(GenerateError::new)?;
                match schedules.iter_mut().find(|(_, known)| *known == schedule) {
                    Some((backends, _)) => backends.push(own.backend),
                    None => schedules.push((vec![own.backend], schedule)),
                }
            }
        }
        Ok(Some(Self { spec, schedules }))
    }
}

impl Schedule {
    fn new(spec: &Spec, program: &Program, operation: Operation) -> Checked<Self> {
        let tree = Tree::new(program, Entry::Operation(operation), spec.n)?;
        let steps = Steps::new(program, Residues::new(spec.q.value())?, &[&tree])?;
        let shape = element_shape(spec, spec.input, &steps);
        let memory = (0..spec.n).map(|cell| (cell, shape)).collect();
        let mut trace = Trace {
            steps,
            memory,
            counters: BTreeMap::new(),
            depths: vec![0; spec.n],
            done: Vec::new(),
        };
        trace.block(&tree.body)?;
        // Steps of the same depth share no cell, so their order is free.
        trace.done.sort_unstable();
        let mut steps: Vec<Step> = Vec::new();
        for (_, own) in trace.done {
            match steps.last_mut() {
                Some(last)
                    if own
                        == (Step {
                            cells: last.cells.map(|cell| cell + last.count),
                            count: 1,
                            ..*last
                        }) =>
                {
                    last.count += 1
                }
                _ => steps.push(own),
            }
        }
        Ok(Self {
            operation,
            steps,
            places: trace.memory.into_iter().map(|(cell, _)| cell).collect(),
        })
    }
}

struct Trace<'a> {
    steps: Steps<'a>,
    memory: Vec<(usize, Shape)>,
    counters: BTreeMap<Counter, usize>,
    /// Of each cell: the longest chain of steps that leads to its value.
    depths: Vec<usize>,
    done: Vec<(usize, Step)>,
}

#[derive(Clone)]
struct Lanes {
    shape: Shape,
    /// Empty for an upper limb, which the checker has shown to rejoin its element.
    cells: Vec<usize>,
}

impl Trace<'_> {
    fn start(&self, place: &Place) -> usize {
        place.element.at(|own| self.counters[&own] as i128) as usize
    }

    fn repeat(&mut self, counter: Counter, mirror: Option<Mirror>, body: &[Node]) -> Checked {
        for turn in 0..counter.count {
            self.counters.insert(counter, turn);
            let other = reversed(turn, counter.count.ilog2());
            self.counters.extend(mirror.map(|own| (own.partner, other)));
            match mirror.map(|own| own.relation) {
                Some(Relation::Equal) if turn != other => {}
                Some(Relation::Less) if turn >= other => {}
                _ => self.block(body)?,
            }
        }
        Ok(())
    }

    fn block(&mut self, body: &[Node]) -> Checked {
        let (lanes, bits) = (self.steps.program.lanes, self.steps.program.lane.bits());
        let mut registers: BTreeMap<Register, Lanes> = BTreeMap::new();
        for node in body {
            match *node {
                Node::Loop { counter, mirror, ref body } => self.repeat(counter, mirror, body)?,
                Node::Load { register, ref from, limb, is_spread: false } => {
                    let own = &self.memory[self.start(from)..][..lanes];
                    let shape = match own.iter().try_fold(own[0].1, |all, own| all.hull(own.1))? {
                        Shape { format: Format::Limbs(limbs), low, .. } => {
                            Shape::any(bits, limb + 1 == limbs && low < 0)
                        }
                        shape => shape,
                    };
                    let cells = own.iter().map(|own| own.0).filter(|_| limb == 0).collect();
                    registers.insert(register, Lanes { shape, cells });
                }
                Node::Store { register, ref to } => {
                    let (start, Lanes { shape, cells }) = (self.start(to), &registers[&register]);
                    self.memory
                        .splice(start..start + lanes, cells.iter().map(|&cell| (cell, *shape)));
                }
                Node::Shuffle { shuffle, registers: pair } => {
                    let [a, b] = pair.map(|own| registers[&own].clone());
                    let (shape, both) = (a.shape.hull(b.shape)?, [a.cells, b.cells].concat());
                    for (register, origins) in pair.into_iter().zip(shuffle.lanes().chunks(lanes)) {
                        registers.insert(
                            register,
                            Lanes { shape, cells: origins.iter().map(|&i| both[i]).collect() },
                        );
                    }
                }
                Node::Apply { routine, registers: used, ref twiddle } => {
                    let inputs: Vec<Lanes> =
                        used.iter().map(|own| registers[own].clone()).collect();
                    let shapes: Vec<Shape> = inputs.iter().map(|own| own.shape).collect();
                    let outputs = self.steps.effect(routine, &shapes, twiddle.as_ref())?;
                    for lane in 0..inputs[0].cells.len() {
                        self.record(&inputs, &outputs, lane, twiddle.as_ref())?;
                    }
                    for ((&register, input), output) in used.iter().zip(inputs).zip(outputs.iter())
                    {
                        registers.insert(register, Lanes { shape: output.shape, ..input });
                    }
                }
                _ => refuse!("a transform holds a statement that a certificate cannot"),
            }
        }
        Ok(())
    }

    /// What `output` has of each input, in one lane.
    fn row(&self, output: &Output, lane: usize, twiddle: Option<&Twiddle>) -> [u64; 2] {
        let (q, mut row) = (self.steps.q, [0; 2]);
        for term in &output.terms {
            let factor = match (term.factor, twiddle) {
                (Some(Factor::Stored(number)), Some(Twiddle::Stored(slot, counters))) => {
                    let period = if let Slot::Table { period, .. } = *slot { period } else { 1 };
                    let rows = counters
                        .iter()
                        .rev()
                        .fold(0, |sum, own| sum * own.count + self.counters[own]);
                    self.steps.factors(number, slot)[rows * period + lane % period]
                }
                _ => 1,
            };
            let own = &mut row[usize::from(term.inputs != 1)];
            *own = q.add(*own, q.mul(term.constant, factor));
        }
        row
    }

    fn record(
        &mut self,
        inputs: &[Lanes],
        outputs: &[Output],
        lane: usize,
        twiddle: Option<&Twiddle>,
    ) -> Checked {
        let rows: Vec<_> = outputs.iter().map(|own| self.row(own, lane, twiddle)).collect();
        let (q, x, y) = (
            self.steps.q,
            inputs[0].cells[lane],
            inputs.get(1).and_then(|own| own.cells.get(lane)),
        );
        let (kind, cells, twiddle) = match (&rows[..], y) {
            ([[1, _]], None) => return Ok(()),
            (&[[w, _]], None) => (Kind::Scale, [x, x], w),
            (&[[1, w], [1, minus]], Some(&y)) if minus == q.negate(w) => (Kind::Split, [x, y], w),
            (&[[1, 1], [w, minus]], Some(&y)) if minus == q.negate(w) => (Kind::Merge, [x, y], w),
            _ => refuse!("a routine of a transform is no butterfly"),
        };
        ensure!(kind == Kind::Scale || cells[0] != cells[1], "a butterfly has one cell");
        let depth = 1 + self.depths[cells[0]].max(self.depths[cells[1]]);
        cells.iter().for_each(|&own| self.depths[own] = depth);
        self.done.push((depth, Step { kind, cells, count: 1, twiddle }));
        Ok(())
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, cells: [first, second], count, twiddle } = self;
        match kind {
            Kind::Scale => write!(f, "Scale {first} {count} {twiddle}"),
            _ => write!(f, "{kind:?} {first} {second} {count} {twiddle}"),
        }
    }
}

/// A list of Coq, with so many `items` to a line.
fn list(items: &[impl fmt::Display], per_line: usize) -> String {
    let line = |own: &[_]| own.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ");
    let part = |own: &[_]| {
        format!("[\n    {}]", own.chunks(per_line).map(line).collect::<Vec<_>>().join(";\n    "))
    };
    let parts: Vec<String> = items.chunks(LONGEST_LIST).map(part).collect();
    if parts.is_empty() { "[]".to_owned() } else { parts.join(" ++ ") }
}

impl fmt::Display for Certificate<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Spec { q, n, points, root, coset, .. } = self.spec;
        let variant = if self.spec.variant == Variant::Cyclic { "Cyclic" } else { "Negacyclic" };
        let order = if self.spec.order == Order::Natural { "Natural" } else { "BitReversed" };
        writeln!(f, "(* The certificate of the kernel `{}`.", self.spec)?;
        writeln!(
            f,
            "   `ntt-gen verify` took it from the kernel's programs. Check it with `proofs/check`. *)\n"
        )?;
        writeln!(
            f,
            "From Coq Require Import NArith List.\nFrom NttGen Require Import Certificate."
        )?;
        writeln!(f, "Import ListNotations.\nOpen Scope N_scope.\n\nDefinition ring : Ring := {{|")?;
        writeln!(f, "  q := {q};\n  log_n := {};\n  layers := {};", n.ilog2(), points.ilog2())?;
        writeln!(
            f,
            "  variant := {variant};\n  order := {order};\n  root := {root};\n  coset := {coset} |}}."
        )?;
        for (backends, Schedule { operation, steps, places }) in &self.schedules {
            let (names, operation) =
                (backends.iter().map(|own| own.name()).collect::<Vec<_>>(), operation.name());
            let name = format!("{}_{operation}", names[0]);
            writeln!(
                f,
                "\n(* `{operation}` on {}. *)\nDefinition {name} : Schedule := {{|",
                names.join(", ")
            )?;
            writeln!(f, "  steps := {};\n  places := {} |}}.\n", list(steps, 2), list(places, 12))?;
            writeln!(f, "Theorem {name}_right : computes_{operation} ring {name}.")?;
            writeln!(f, "Proof. certify. Qed.")?;
        }
        Ok(())
    }
}
