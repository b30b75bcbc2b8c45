//! Plans and their reductions, to one back end's [`Program`].

mod driver;
mod names;
mod order;
pub(crate) mod outline;
mod pass;
mod routines;
mod sweep;
mod tables;

use routines::Routines;

use std::rc::Rc;

use crate::arith::Range;
use crate::codelet::{Context, Ending, Pass};
use crate::machine::Cost;
use crate::ranges::{Placed, Placement};
use ntt_ir::{Entry, Function, FunctionId, Index, Program, Stmt, Table};

/// One entry, ready to be lowered.
pub(crate) struct Planned<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) entry: Entry,
    /// In the order that they run.
    pub(crate) passes: Vec<Rc<PlacedPass<'a>>>,
    /// The modelled cost of the passes that were planned for it.
    pub(crate) cost: Cost,
}

/// A pass, with the steps that the range analysis has chosen for each of its stages.
pub(crate) struct PlacedPass<'a> {
    context: Context<'a>,
    pub(crate) pass: Pass,
    stages: Vec<Rc<Placed>>,
    /// If leaves of several lengths share it, the length of the part of an array that it is given.
    pub(crate) part: Option<usize>,
}

impl<'a> Planned<'a> {
    pub(crate) fn new(
        context: Context<'a>,
        entry: Entry,
        passes: Vec<Pass>,
        placement: Placement,
    ) -> Self {
        let placed = |(pass, stages)| Rc::new(PlacedPass { context, pass, stages, part: None });
        let passes = passes.into_iter().zip(placement.passes).map(placed).collect();
        Self { context, entry, passes, cost: placement.cost }
    }
}

impl PlacedPass<'_> {
    /// The range of what it stores, if it leaves that unreduced.
    pub(crate) fn stored(&self) -> Range {
        self.stages[self.stages.len() - 1].stored
    }
}

/// `planned` must not be empty, and must all be for one machine.
pub(crate) fn lower(planned: &[Planned]) -> Program {
    let mut parts = Parts::default();
    let entries = planned.iter().map(|planned| (planned.entry, parts.entry(planned))).collect();
    let machine = planned[0].context.method.field.machine;
    Program {
        lane: machine.lane,
        lanes: machine.lanes(),
        routines: parts.routines.finish(planned[0].context.method.field.q),
        tables: parts.tables,
        functions: parts.functions,
        entries,
        lazy: planned.iter().flat_map(|planned| &planned.passes).find_map(|placed| {
            match placed.pass.ending {
                Ending::Within(range) => Some(range.low..=range.high),
                _ => None,
            }
        }),
    }
}

/// What the entries share.
#[derive(Default)]
struct Parts {
    routines: Routines,
    tables: Vec<Table>,
    functions: Vec<Function>,
}

impl Parts {
    fn entry(&mut self, planned: &Planned) -> FunctionId {
        let Planned { entry, ref passes, .. } = *planned;
        if let [only] = &passes[..] {
            let function = pass::function(self, planned, only, entry.name());
            let doc = format!("The one pass of `{}`. {}", entry.name(), function.doc);
            return self.add(Function { doc, ..function });
        }
        let functions: Vec<_> = passes.iter().map(|placed| self.pass(planned, placed)).collect();
        self.add(driver::function(planned, &functions))
    }

    /// The function for one of several passes. It is an earlier one, if that does the same.
    fn pass(&mut self, planned: &Planned, placed: &PlacedPass) -> FunctionId {
        let (entry, stem) = (planned.entry.name(), &placed.pass.name);
        let operation = planned.entry.operation().expect("a primitive is one pass").name();
        let (name, doc) = if placed.part.is_some() {
            if let Some(known) = self.functions.iter().position(|known| known.name == *stem) {
                return FunctionId(known);
            }
            (stem.clone(), "A pass of the longer leaves, on one chunk of them.".to_owned())
        } else {
            let stem = stem.strip_prefix(&format!("{operation}_")).unwrap_or(stem);
            (format!("{entry}_{stem}"), format!("A pass of `{entry}`."))
        };
        let function = pass::function(self, planned, placed, name);
        let same = |known: &Function| {
            (&known.buffers, known.length, known.chunks, &known.body)
                == (&function.buffers, function.length, function.chunks, &function.body)
        };
        match self.functions.iter().position(same) {
            Some(known) => FunctionId(known),
            None => self.add(Function { doc: format!("{doc} {}", function.doc), ..function }),
        }
    }

    fn add(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() - 1)
    }
}

/// `body` in a loop, unless it runs once.
fn repeat(index: Index, count: usize, body: Vec<Stmt>) -> Vec<Stmt> {
    if count == 1 { body } else { vec![Stmt::Loop { index, count, body }] }
}
