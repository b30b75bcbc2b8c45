//! One pass as a function: its loops, and its codelet with the reductions in place.

use std::rc::Rc;

use super::order::{Batch, order};
use super::routines::Routines;
use super::sweep::{Extent, loops};
use super::tables::{Arrangement, Slot};
use super::{Parts, PlacedPass, Planned, driver};
use crate::arith::{Range, Step};
use crate::codelet::{Context, Ending, Factor, Node, Pass, Place, RootTable, Sweep, Task};
use crate::ranges::{Chain, Choice, Placed};
use ntt_ir::{Address, Affine, Buffer, Function, Index, Lane, Register, Stmt, TableId, Twiddle};

/// LLVM unrolls a scalar loop of this many steps, and vectorises the loop over the blocks around it.
const UNROLLED_STEPS: usize = 2;

/// The function that does one pass of `planned`, on one chunk.
pub(super) fn function(
    parts: &mut Parts,
    planned: &Planned,
    placed: &PlacedPass,
    name: String,
) -> Function {
    let chunk = driver::chunk_length(planned, placed);
    let PlacedPass { context, ref pass, stages: ref placed, part } = *placed;
    let (n, machine) = (context.ring.n(), context.method.field.machine);
    let tables: Vec<PassTable> = [RootTable::Forward, RootTable::Inverse, RootTable::Coarse]
        .into_iter()
        .filter_map(|kind| PassTable::new(parts, context, &name, pass, placed, kind))
        .collect();
    let is_unrolled = matches!(pass.sweep, Sweep::Blocks { block, steps: 1 } if block == n);
    let routines = &mut parts.routines;
    let mut writer = Writer { context, routines, tables: &tables, is_unrolled, body: Vec::new() };
    for batch in order(&pass.stages, machine.budget().live) {
        writer.batch(pass, &placed[batch.stage], &batch);
    }
    let rows = tables.iter().filter(|table| table.arrangement.has_rows());
    let rows: Vec<_> = rows.map(|table| (table.row(), table.arrangement.row_stride)).collect();
    let extent = Extent { n, chunk, is_given_chunk: part.is_some(), lanes: machine.lanes() };
    let body = if is_unrolled { writer.body } else { loops(pass, extent, &rows, writer.body) };
    let chunks = (chunk < n).then_some(n / chunk);
    let length = part.or(driver::length(planned));
    Function { name, doc: pass.doc.clone(), buffers: pass.buffers.clone(), length, chunks, body }
}

/// The twiddles of one kind of one pass.
struct PassTable<'a> {
    kind: RootTable,
    arrangement: Arrangement<'a>,
    id: TableId,
}

impl<'a> PassTable<'a> {
    fn new(
        parts: &mut Parts,
        context: Context,
        function: &str,
        pass: &'a Pass,
        placed: &[Rc<Placed>],
        kind: RootTable,
    ) -> Option<Self> {
        let n = context.ring.n();
        let (rows, is_short_row) = match pass.sweep {
            Sweep::Blocks { block, steps } => (n / block, steps <= UNROLLED_STEPS),
            Sweep::Window { block, .. } => (n / block, false),
            Sweep::Slices => (1, false),
            Sweep::Units { rows, .. } if kind == RootTable::Coarse => (rows, false),
            Sweep::Units { steps, .. } => (steps, true),
            Sweep::Tiles { .. } | Sweep::Rows { .. } => return None,
        };
        let mut slots = Vec::new();
        for (stage, placed) in pass.stages.iter().zip(placed) {
            for (node, choice) in stage.nodes.iter().zip(&placed.choices) {
                if let Node::Compute { factor: Factor::Roots(roots), .. } = node
                    && roots.table() == kind
                {
                    slots.push(Slot { roots, step: product_step(context, choice) });
                }
            }
        }
        if slots.is_empty() {
            return None;
        }
        let machine = context.method.field.machine;
        let by_word = machine.lanes() == 1 && machine.lane < Lane::W64 && is_short_row;
        let arrangement = Arrangement::new(context, &slots, rows, by_word);
        let suffix = match kind {
            // The function's name gives the direction already.
            RootTable::Inverse if function.contains("inverse") && !has_forward_roots(pass) => {
                "roots"
            }
            RootTable::Forward => "roots",
            RootTable::Inverse => "inverse_roots",
            RootTable::Coarse => "coarse_roots",
        };
        let name = format!("{function}_{suffix}").to_uppercase();
        let id = arrangement.fill(context, name, &mut parts.tables);
        Some(Self { kind, arrangement, id })
    }

    fn row(&self) -> Index {
        match self.kind {
            RootTable::Forward => Index::Row,
            RootTable::Inverse => Index::InverseRow,
            RootTable::Coarse => Index::CoarseRow,
        }
    }
}

fn has_forward_roots(pass: &Pass) -> bool {
    pass.stages.iter().flat_map(|stage| &stage.nodes).any(|node| {
        matches!(node, Node::Compute { factor: Factor::Roots(roots), .. } if roots.table() == RootTable::Forward)
    })
}

/// The one step of `choice` that takes the twiddle.
fn product_step(context: Context, choice: &Choice) -> Step {
    let mut steps = choice.inner.iter().copied();
    steps
        .find(|step| {
            context.method.twiddle_products.contains(step)
                || context.method.closing_butterflies.contains(step)
        })
        .expect("it multiplies")
}

/// Writes a codelet's statements.
struct Writer<'a> {
    context: Context<'a>,
    routines: &'a mut Routines,
    tables: &'a [PassTable<'a>],
    /// With no loop around it, every address is a constant.
    is_unrolled: bool,
    body: Vec<Stmt>,
}

impl Writer<'_> {
    fn batch(&mut self, pass: &Pass, placed: &Placed, batch: &Batch) {
        let stage = &pass.stages[batch.stage];
        let nodes = || batch.nodes.iter().map(|&i| (&stage.nodes[i], &*placed.choices[i]));
        let outputs = nodes().flat_map(|(_, choice)| choice.outputs.iter().copied());
        self.body.push(Stmt::Note(match outputs.reduce(Range::hull) {
            Some(range) if pass.ending != Ending::Untouched => {
                format!("{}: {}.", stage.title, range.in_units_of(self.context.method.field.q))
            }
            _ => format!("{}.", stage.title),
        }));
        nodes().for_each(|(node, choice)| self.node(node, choice));
    }

    fn node(&mut self, node: &Node, choice: &Choice) {
        self.reduce(node.registers(), &choice.before);
        self.core(node, choice);
        self.reduce(node.outputs(), &choice.after);
    }

    fn reduce(&mut self, registers: &[Register], chains: &[Chain]) {
        for (&register, chain) in registers.iter().zip(chains) {
            chain.steps.iter().for_each(|&step| self.step(step, &[register], None));
        }
    }

    fn core(&mut self, node: &Node, choice: &Choice) {
        let stmt = match *node {
            Node::Load { register, from, limb, is_broadcast, .. } => {
                // Legs can be far apart, and are more streams than a CPU follows by itself.
                if matches!(from.buffer, Buffer::Leg(_))
                    && !self.is_unrolled
                    && self.context.method.field.machine.has_prefetch()
                {
                    self.body.push(Stmt::Prefetch(self.address(from)));
                }
                Stmt::Load { register, from: self.address(from), limb, is_broadcast }
            }
            Node::Constant { register, value } => Stmt::Constant { register, value },
            Node::Copy { registers: [to, from] } => Stmt::Copy { to, from },
            Node::Store { register, to, ref encodings } => {
                for encoding in encodings {
                    let routine = self.routines.add(encoding.clone());
                    self.body.push(Stmt::Apply {
                        routine,
                        registers: vec![register],
                        twiddle: None,
                    });
                }
                Stmt::Store { register, to: self.address(to) }
            }
            Node::Shuffle { ref shuffle, registers } => {
                Stmt::Shuffle { shuffle: shuffle.clone(), registers }
            }
            Node::Compute { task, ref registers, ref factor } => {
                let twiddle = self.twiddle(factor, choice);
                if matches!(task, Task::Enter | Task::Scale | Task::Product) {
                    choice
                        .inner
                        .iter()
                        .for_each(|&step| self.step(step, registers, twiddle.as_ref()));
                    return;
                }
                let routine = self.routines.task(self.context.method, task, &choice.inner);
                Stmt::Apply { routine, registers: registers.clone(), twiddle }
            }
        };
        self.body.push(stmt);
    }

    fn step(&mut self, step: Step, registers: &[Register], twiddle: Option<&Twiddle>) {
        let routine = self.routines.step(self.context.method, step);
        let twiddle = twiddle.filter(|_| self.routines.takes_twiddle(routine)).cloned();
        self.body.push(Stmt::Apply { routine, registers: registers.to_vec(), twiddle });
    }

    fn twiddle(&self, factor: &Factor, choice: &Choice) -> Option<Twiddle> {
        let step = || product_step(self.context, choice);
        match factor {
            Factor::One | Factor::Shift(_) => None,
            Factor::Given(_, twiddle) => Some(twiddle.clone()),
            Factor::Constant(value) => {
                Some(Twiddle::Constant(step().rule().twiddle(&self.context.method.field, *value)))
            }
            Factor::Roots(roots) => {
                let table = self.tables.iter().find(|table| table.kind == roots.table())?;
                Some(table.arrangement.twiddle(Slot { roots, step: step() }, table.id, table.row()))
            }
        }
    }

    fn address(&self, Place { buffer, cursor, offset }: Place) -> Address {
        let offset = Affine::constant(offset);
        Address { buffer, element: if self.is_unrolled { offset } else { offset.plus(cursor, 1) } }
    }
}
