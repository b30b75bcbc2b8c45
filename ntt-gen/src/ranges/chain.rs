//! The short sequences of steps that one register could go through, and what each costs.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::arith::{Method, Range, Step};
use crate::machine::{ADD, Cost};

/// Steps applied to one register, one after the other.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Chain {
    pub(super) cost: Cost,
    pub(super) output: Range,
    pub(crate) steps: Vec<Step>,
}

impl Chain {
    pub(super) fn empty(range: Range) -> Self {
        Self { cost: 0, output: range, steps: Vec::new() }
    }

    fn then(&self, next: &Self) -> Self {
        let steps = [&self.steps[..], &next.steps].concat();
        Self { cost: self.cost + next.cost, output: next.output, steps }
    }
}

/// The range that a result must end in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Goal {
    Integers(Range),
    /// In the method's representation. The range is one that another pass left, so it may be anywhere.
    Lanes(Range),
}

/// Drops each chain for which another costs no more and ends within its range. Sorts by cost.
fn undominated(mut chains: Vec<Chain>) -> Rc<[Chain]> {
    chains.sort_by_key(|chain| (chain.cost, chain.output.width()));
    let mut kept: Vec<Chain> = Vec::new();
    for chain in chains {
        if !kept.iter().any(|better| chain.output.contains(better.output)) {
            kept.push(chain);
        }
    }
    kept.into()
}

/// Finds the chains of one method, and memoises each search.
pub(super) struct Chains<'a> {
    pub(super) method: &'a Method,
    costs: BTreeMap<Step, Option<Cost>>,
    single: BTreeMap<Range, Rc<[Chain]>>,
    reducing: BTreeMap<Range, Rc<[Chain]>>,
    multiplying: BTreeMap<(Range, Option<Step>), Rc<[Chain]>>,
    finishing: BTreeMap<(Range, Goal), Option<Chain>>,
}

impl<'a> Chains<'a> {
    pub(super) fn new(method: &'a Method) -> Self {
        Self {
            method,
            costs: BTreeMap::new(),
            single: BTreeMap::new(),
            reducing: BTreeMap::new(),
            multiplying: BTreeMap::new(),
            finishing: BTreeMap::new(),
        }
    }

    /// The cost and range of `step`, if the machine has it and it is sound on `inputs`.
    /// Every step that enters a kernel passes through here.
    pub(super) fn apply(&mut self, step: Step, inputs: &[Range]) -> Option<(Cost, Range)> {
        let (field, rule) = (&self.method.field, step.rule());
        let output = rule.range(field, inputs)?;
        // Rounding widens a range slightly, but makes ranges recur, so that memoising works.
        let rounded = (inputs.len() == 1 && output.width() != inputs[0].width())
            .then(|| output.rounded_outward(field.q));
        let output = rounded.into_iter().chain([output]).find(|&range| self.method.holds(range))?;
        let cost =
            self.costs.entry(step).or_insert_with(|| field.machine.cost(&rule.routine(field)));
        Some(((*cost)?, output))
    }

    fn one_step(&mut self, step: Step, x: Range) -> Option<Chain> {
        let (cost, output) = self.apply(step, &[x])?;
        Some(Chain { cost, output, steps: vec![step] })
    }

    /// The single steps that narrow `x` or move it to a more useful place.
    fn single(&mut self, x: Range) -> Rc<[Chain]> {
        if !self.single.contains_key(&x) {
            let steps = (self.method.reductions)(self.method, x);
            let chains: Vec<_> =
                steps.into_iter().filter_map(|step| self.one_step(step, x)).collect();
            // Floats have no offsets, so only a reduction brings a narrow range back to zero.
            let recentres = |range: Range| {
                self.method.conversion.is_some() && range.magnitude() < x.magnitude()
            };
            let narrower = chains
                .into_iter()
                .filter(|chain| chain.output.width() <= x.width() || recentres(chain.output));
            let chains = undominated(narrower.filter(|chain| !chain.output.contains(x)).collect());
            self.single.insert(x, chains);
        }
        self.single[&x].clone()
    }

    /// The chains of up to two reductions of `x`, starting with the empty one. With `thorough`,
    /// there is also one that reduces all the way to [0, q).
    pub(super) fn reducing(&mut self, x: Range, thorough: bool) -> Rc<[Chain]> {
        if !self.reducing.contains_key(&x) {
            let mut chains = vec![Chain::empty(x)];
            for first in self.single(x).iter() {
                chains.push(first.clone());
                chains.extend(self.single(first.output).iter().map(|second| first.then(second)));
            }
            self.reducing.insert(x, undominated(chains));
        }
        let chains = self.reducing[&x].clone();
        if !thorough || self.method.conversion.is_some() {
            return chains;
        }
        chains
            .iter()
            .cloned()
            .chain(self.finishing(x, Goal::Integers(self.method.field.residues())))
            .collect()
    }

    /// The ways to convert an integer in `x` to the method's representation.
    pub(super) fn entering(&mut self, x: Range) -> Rc<[Chain]> {
        let entries = self.method.conversion.iter().flat_map(|conversion| &conversion.entries);
        entries.filter_map(|&step| self.one_step(step, x)).collect()
    }

    /// The products of `x` by a known factor, after no more reductions than they need. They end in
    /// the `only` step, if there is one.
    pub(super) fn multiplying(&mut self, x: Range, only: Option<Step>) -> Rc<[Chain]> {
        if !self.multiplying.contains_key(&(x, only)) {
            let steps =
                if only.is_some() { only.as_slice() } else { &self.method.twiddle_products };
            let mut chains = Vec::new();
            for &step in steps {
                let unreduced = self.one_step(step, x);
                chains.extend(unreduced.or_else(|| {
                    let starts = self.single(x);
                    starts.iter().find_map(|start| self.after(start, step))
                }));
            }
            if chains.is_empty() {
                for start in self.reducing(x, true).iter() {
                    chains.extend(steps.iter().filter_map(|&step| self.after(start, step)));
                }
            }
            self.multiplying.insert((x, only), undominated(chains));
        }
        self.multiplying[&(x, only)].clone()
    }

    fn after(&mut self, start: &Chain, step: Step) -> Option<Chain> {
        Some(start.then(&self.one_step(step, start.output)?))
    }

    /// Extends each of `chains` by up to two reductions.
    pub(super) fn then_reducing(&mut self, chains: &[Chain], thorough: bool) -> Rc<[Chain]> {
        let mut longer = Vec::new();
        for chain in chains {
            longer
                .extend(self.reducing(chain.output, thorough).iter().map(|next| chain.then(next)));
        }
        undominated(longer)
    }

    /// A quick, low estimate of the cost of bringing `x` into `goal`: one operation to move it, two
    /// to halve its width, and three for anything more.
    pub(super) fn finishing_floor(&self, x: Range, goal: Goal) -> Cost {
        let (Goal::Integers(goal) | Goal::Lanes(goal)) = goal;
        match x.width() / (goal.width() + 1) {
            _ if goal.contains(x) => 0,
            0 => ADD,
            1 => 2 * ADD,
            _ => 3 * ADD,
        }
    }

    /// The cheapest chain from `x` into `goal`, by Dijkstra's search.
    pub(super) fn finishing(&mut self, x: Range, goal: Goal) -> Option<Chain> {
        if let Some(known) = self.finishing.get(&(x, goal)) {
            return known.clone();
        }
        let (exit, offsets, range) = match (goal, &self.method.conversion) {
            (Goal::Integers(range), conversion) => {
                (conversion.as_ref().map(|c| c.exit), false, range)
            }
            (Goal::Lanes(range), conversion) => (None, conversion.is_none(), range),
        };
        let mut frontier = BTreeSet::from([Chain::empty(x)]);
        let mut seen: Vec<Range> = Vec::new();
        let found = loop {
            let Some(chain) = frontier.pop_first() else { break None };
            let last = match exit {
                Some(exit) => self.one_step(exit, chain.output),
                None => Some(Chain::empty(chain.output)),
            };
            if let Some(last) = last
                && range.contains(last.output)
            {
                break Some(chain.then(&last));
            }
            if !seen.iter().any(|&narrower| chain.output.contains(narrower)) {
                seen.push(chain.output);
                frontier.extend(self.single(chain.output).iter().map(|next| chain.then(next)));
                let offset = self.method.offset_into(chain.output, range).filter(|_| offsets);
                frontier.extend(offset.and_then(|step| self.after(&chain, step)));
            }
        };
        self.finishing.insert((x, goal), found.clone());
        found
    }
}
