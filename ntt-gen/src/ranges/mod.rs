//! Range analysis, which decides where lazy arithmetic must reduce.
//!
//! It follows an interval for every register through the passes of an operation. At each node it
//! lists the combinations of steps that cannot overflow on those intervals, and picks one.
//!
//! Reducing as late as possible is not always cheapest: a shuffle or a store mixes registers, so
//! one wide interval would widen all the others. Each node therefore minimises its cost plus a
//! *price* on the share of the lane that its results fill. A beam search picks the price for each
//! stage.

mod chain;
mod choice;
mod results;

pub(crate) use chain::Chain;
pub(crate) use choice::Choice;

use std::rc::Rc;

use crate::arith::{Method, Range};
use crate::codelet::{Ending, Node, Pass, Stage};
use crate::machine::{ADD, Cost};
use choice::{Chooser, Multiplier, Need};
use results::{Results, results};

/// The prices to try. Each is the cost charged for a full lane, relative to a nearly empty one.
const PRICES: [Cost; 4] = [1, 2 * ADD, 4 * ADD, 8 * ADD];

/// The cap on a pass's weight. At this many runs it dominates anyway, and more could overflow.
const MOST_RUNS: Cost = 1 << 36;

/// The steps for one stage.
pub(crate) struct Placed {
    /// The choice for each node.
    pub(crate) choices: Vec<Rc<Choice>>,
    /// The range of the unreduced values that are in memory after it.
    pub(crate) stored: Range,
    before: Option<Rc<Placed>>,
}

/// The steps for a whole plan.
pub(crate) struct Placement {
    /// For each pass, the steps of each of its stages.
    pub(crate) passes: Vec<Vec<Rc<Placed>>>,
    /// The modelled cost of the arithmetic in one call of the operation.
    pub(crate) cost: Cost,
}

/// The range analysis for one method. It remembers what it has worked out.
pub(crate) struct Analysis<'a> {
    chooser: Chooser<'a>,
    lanes: usize,
    residues: Range,
}

/// A stage in its pass.
struct Work<'a> {
    stage: &'a Stage,
    /// The final ranges that each node must reach.
    results: Vec<Results>,
    ending: Ending,
    runs: Cost,
}

/// One way through the stages so far.
#[derive(Clone)]
struct Path {
    /// The range of each register.
    ranges: Vec<Range>,
    /// The range of the values that the previous pass left in memory.
    stored: Range,
    cost: Cost,
    /// How much room the results of the last stage take up, at a price of 1.
    pressure: Cost,
    last: Option<Rc<Placed>>,
}

impl<'a> Analysis<'a> {
    pub(crate) fn new(method: &'a Method) -> Self {
        Self {
            chooser: Chooser::new(method),
            lanes: method.field.machine.lanes(),
            residues: method.field.residues(),
        }
    }

    /// Chooses the steps for `passes`, or gives `None` if no reductions can prevent overflow.
    pub(crate) fn place(&mut self, passes: &[Pass], n: usize) -> Option<Placement> {
        let start =
            Path { ranges: Vec::new(), stored: Range::ZERO, cost: 0, pressure: 0, last: None };
        let mut beam = vec![start];
        for pass in passes {
            let runs = (pass.runs(n, self.lanes) as Cost).min(MOST_RUNS);
            for (stage, results) in pass.stages.iter().zip(results(pass, self.residues)) {
                beam = self.advance(&beam, &Work { stage, results, ending: pass.ending, runs });
            }
        }
        let best = beam.into_iter().min_by_key(|path| path.cost)?;
        let history = std::iter::successors(best.last, |placed| placed.before.clone());
        let mut stages: Vec<_> = history.collect();
        let of_pass = |pass: &Pass| pass.stages.iter().filter_map(|_| stages.pop()).collect();
        Some(Placement { passes: passes.iter().map(of_pass).collect(), cost: best.cost })
    }

    /// Extends each path at each price, and keeps the best for each price.
    fn advance(&mut self, beam: &[Path], work: &Work) -> Vec<Path> {
        let trials = beam.iter().flat_map(|path| PRICES.map(|price| (path, price)));
        let paths: Vec<Path> =
            trials.filter_map(|(path, price)| self.extend(path, work, price)).collect();
        let mut kept: Vec<Path> = Vec::new();
        for price in PRICES {
            let score = |path: &&Path| choice::score(path.cost, path.pressure, price);
            if let Some(best) = paths.iter().min_by_key(score)
                && kept.iter().all(|path| path.ranges != best.ranges)
            {
                kept.push(best.clone());
            }
        }
        kept
    }

    fn extend(&mut self, path: &Path, work: &Work, price: Cost) -> Option<Path> {
        let Work { stage, ref results, ending, runs } = *work;
        let mut path = path.clone();
        let mut choices = Vec::new();
        let stores_lazily = ending == Ending::Lazy && matches!(stage.nodes[0], Node::Store { .. });
        let mut together = Vec::new().into_iter();
        if stores_lazily {
            let ranges: Vec<Range> = stage.homes.iter().map(|home| path.ranges[home.0]).collect();
            let merge = self.chooser.best(Need::Merge, [None; 2], &ranges, price)?;
            path.stored = merge.outputs[0];
            together = merge.per_register().into_iter();
        }
        path.pressure = 0;
        for (node, results) in stage.nodes.iter().zip(results) {
            let registers = node.registers();
            let inputs =
                || registers.iter().map(|register| path.ranges[register.0]).collect::<Vec<_>>();
            let mut best =
                |need, inputs: &[Range]| self.chooser.best(need, results.finishes, inputs, price);
            let choice = match *node {
                _ if results.only_moves => best(Need::Keep, &inputs())?,
                Node::Load { range, .. } => best(Need::Keep, &[range.unwrap_or(path.stored)])?,
                // A constant's exact range would lead to narrow ranges far from zero, which
                // reductions skip because they would widen them. So it counts as any residue.
                Node::Constant { .. } => best(Need::Keep, &[self.residues])?,
                Node::Copy { .. } => best(Need::Keep, &[path.ranges[registers[1].0]])?,
                Node::Compute { task, ref factor, .. } => {
                    best(Need::Compute { task, multiplier: Multiplier::of(factor) }, &inputs())?
                }
                Node::Shuffle { .. } => best(Need::Merge, &inputs())?,
                Node::Store { .. } => Rc::new(together.next()?),
            };
            // An operand that is only read may still be reduced in place.
            for (register, chain) in registers.iter().zip(&choice.before) {
                path.ranges[register.0] = chain.output;
            }
            for (register, &output) in registers.iter().zip(&choice.outputs) {
                if path.ranges.len() <= register.0 {
                    path.ranges.resize(register.0 + 1, Range::ZERO);
                }
                path.ranges[register.0] = output;
            }
            path.cost += runs * choice.cost;
            path.pressure += runs * choice.pressure;
            choices.push(choice);
        }
        path.last =
            Some(Rc::new(Placed { choices, stored: path.stored, before: path.last.take() }));
        Some(path)
    }
}
