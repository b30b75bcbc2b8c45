//! Lists the sound ways to compute one node from inputs in given ranges, and picks the best.
//!
//! A choice has a *cost*, which is its modelled time, and a *pressure*, which measures how much of
//! their lanes its outputs fill. The best one minimises cost plus price times pressure.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::chain::{Chain, Chains, Goal};
use crate::arith::{Method, Range, Step};
use crate::codelet::{Factor, Task};
use crate::machine::{ADD, Cost};
use crate::ring::Direction;

/// The pressure of a register that fills its lanes.
const FULL: Cost = 1 << 12;
/// A choice is dropped if it costs this much more than the cheapest, per register that it sets.
const SLACK: Cost = 4 * ADD;

/// The steps for one node.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    /// The reductions that each register goes through first.
    pub(crate) before: Vec<Chain>,
    /// The product by the factor with its reductions, or the single step of any other task.
    pub(crate) inner: Vec<Step>,
    /// The reductions that each output then goes through.
    pub(crate) after: Vec<Chain>,
    /// The final range of each output.
    pub(crate) outputs: Vec<Range>,
    pub(super) cost: Cost,
    /// How much of their lanes the outputs take up.
    pub(super) pressure: Cost,
}

impl Choice {
    /// Divides a choice for [`Need::Merge`] into one choice for each of its registers.
    pub(super) fn per_register(&self) -> Vec<Self> {
        let single = |chain: &Chain| Self {
            before: vec![chain.clone()],
            inner: Vec::new(),
            after: Vec::new(),
            outputs: vec![self.outputs[0]],
            cost: chain.cost,
            pressure: self.pressure / self.before.len() as Cost,
        };
        self.before.iter().map(single).collect()
    }
}

pub(super) fn score(cost: Cost, pressure: Cost, price: Cost) -> u128 {
    u128::from(cost) * u128::from(FULL) + u128::from(pressure) * u128::from(price)
}

/// What a node requires of its registers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    /// Leaves registers as they are.
    Keep,
    Compute {
        task: Task,
        multiplier: Multiplier,
    },
    /// Brings registers into one common range, because a shuffle or a store is about to mix them.
    Merge,
}

/// Which steps may multiply by a task's factor.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Multiplier {
    /// The factor is 1.
    None,
    Any,
    Only(Step),
}

impl Multiplier {
    pub(super) fn of(factor: &Factor) -> Self {
        match *factor {
            Factor::One => Self::None,
            Factor::Constant(_) | Factor::Roots(_) => Self::Any,
            Factor::Shift(step) | Factor::Given(step, _) => Self::Only(step),
        }
    }

    fn only(self) -> Option<Step> {
        if let Self::Only(step) = self { Some(step) } else { None }
    }
}

/// The range that each output must end in, if it is a result.
pub(super) type Finishes = [Option<Goal>; 2];

pub(super) struct Chooser<'a> {
    chains: Chains<'a>,
    /// The Pareto-optimal choices for each question so far, by rising cost and falling pressure.
    known: BTreeMap<(Need, Finishes, Vec<Range>), Vec<Rc<Choice>>>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(method: &'a Method) -> Self {
        Self { chains: Chains::new(method), known: BTreeMap::new() }
    }

    pub(super) fn best(
        &mut self,
        need: Need,
        finishes: Finishes,
        inputs: &[Range],
        price: Cost,
    ) -> Option<Rc<Choice>> {
        let key = (need, finishes, inputs.to_vec());
        let pick = |choices: &[Rc<Choice>]| {
            choices.iter().min_by_key(|choice| score(choice.cost, choice.pressure, price)).cloned()
        };
        if let Some(choices) = self.known.get(&key) {
            return pick(choices);
        }
        let is_last = finishes != [None; 2];
        let mut found = if is_last { Vec::new() } else { self.candidates(need, inputs, false) };
        if found.is_empty() {
            found = self.candidates(need, inputs, true);
        }
        if need
            == (Need::Compute {
                task: Task::Butterfly(Direction::Forward),
                multiplier: Multiplier::Any,
            })
            && finishes == [Some(Goal::Integers(self.chains.method.field.residues())); 2]
        {
            found.extend(self.closing_butterflies(inputs));
        }
        if is_last {
            found = self.best_finished(found, finishes);
        }
        found.sort_by_key(|choice| (choice.cost, choice.pressure));
        let mut least = Cost::MAX;
        found.retain(|choice| choice.pressure < least && { (least = choice.pressure, true).1 });
        pick(self.known.entry(key).or_insert(found.into_iter().map(Rc::new).collect()))
    }

    /// Adds the final reductions to `choices`. That takes a search, so those that cannot win are
    /// skipped.
    fn best_finished(&mut self, choices: Vec<Choice>, finishes: Finishes) -> Vec<Choice> {
        let with_cost_bound = |choice: Choice| {
            let results = choice.outputs.iter().zip(finishes);
            let floors: Cost = results
                .filter_map(|(&output, goal)| Some(self.chains.finishing_floor(output, goal?)))
                .sum();
            (choice.cost + floors, choice)
        };
        let mut choices: Vec<_> = choices.into_iter().map(with_cost_bound).collect();
        choices.sort_by_key(|&(floor, _)| floor);
        let (mut found, mut limit) = (Vec::new(), Cost::MAX);
        for (floor, choice) in choices {
            if floor >= limit {
                break;
            }
            let leaves_one = finishes[..choice.outputs.len()].contains(&None);
            if let Some(choice) = self.finished(choice, finishes) {
                limit = limit.min(choice.cost + if leaves_one { SLACK } else { 0 });
                found.push(choice);
            }
        }
        found
    }

    fn finished(&mut self, mut choice: Choice, finishes: Finishes) -> Option<Choice> {
        for (output, goal) in choice.outputs.iter_mut().zip(finishes) {
            let chain = match goal {
                Some(goal) => self.chains.finishing(*output, goal)?,
                None => Chain::empty(*output),
            };
            choice.cost += chain.cost;
            *output = chain.output;
            choice.after.push(chain);
        }
        choice.pressure = self.pressures(&choice.outputs);
        Some(choice)
    }

    fn candidates(&mut self, need: Need, inputs: &[Range], thorough: bool) -> Vec<Choice> {
        let (task, multiplier) = match need {
            Need::Keep => {
                return vec![self.choice(&[], &Chain::empty(inputs[0]), 0, inputs.to_vec())];
            }
            Need::Merge => return self.merges(inputs, thorough),
            Need::Compute { task, multiplier } => (task, multiplier),
        };
        if let Task::Scale | Task::Enter = task {
            let chains = match task {
                Task::Scale => self.chains.multiplying(inputs[0], multiplier.only()),
                _ => self.chains.entering(inputs[0]),
            };
            return chains
                .iter()
                .map(|chain| self.choice(&[], chain, 0, vec![chain.output]))
                .collect();
        }
        let xs = self.chains.reducing(inputs[0], thorough);
        let multiplies_first =
            multiplier != Multiplier::None && task != Task::Butterfly(Direction::Inverse);
        let ys = if multiplies_first {
            let products = self.chains.multiplying(inputs[1], multiplier.only());
            self.chains.then_reducing(&products, thorough)
        } else {
            self.chains.reducing(inputs[1], thorough)
        };
        let mut pairs: Vec<_> = xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))).collect();
        pairs.sort_by_key(|(x, y)| x.cost + y.cost);
        let (mut found, mut limit) = (Vec::new(), Cost::MAX);
        for (x, y) in pairs {
            if x.cost + y.cost > limit {
                break;
            }
            found.extend(match task {
                Task::Product => self.products(x, y),
                _ => self.sums(task, multiplier, x, y).unwrap_or_default(),
            });
            if !found.is_empty() {
                limit = limit.min(x.cost + y.cost + SLACK);
            }
        }
        found
    }

    /// The choices for a task that adds or subtracts, whose operands come from chains `x` and `y`.
    fn sums(
        &mut self,
        task: Task,
        multiplier: Multiplier,
        x: &Chain,
        y: &Chain,
    ) -> Option<Vec<Choice>> {
        let Method { sum, difference, .. } = *self.chains.method;
        let operands = [x.output, y.output];
        let first = if task == Task::Subtract { difference } else { sum };
        let (mut cost, sum) = self.chains.apply(first, &operands)?;
        let mut outputs = vec![sum];
        if let Task::Butterfly(_) = task {
            let (more, difference) = self.chains.apply(difference, &operands)?;
            cost += more;
            outputs.push(difference);
        }
        Some(match task {
            _ if multiplier == Multiplier::None => {
                vec![self.choice(&[x, y], &Chain::empty(sum), cost, outputs)]
            }
            Task::Butterfly(Direction::Inverse) => {
                let choice = |product: &Chain| (product.clone(), vec![sum, product.output]);
                let products: Vec<_> = self
                    .chains
                    .multiplying(outputs[1], multiplier.only())
                    .iter()
                    .map(choice)
                    .collect();
                let choice = |(product, outputs)| self.choice(&[x, y], &product, cost, outputs);
                products.into_iter().map(choice).collect()
            }
            _ => vec![self.choice(&[x], y, cost, outputs)],
        })
    }

    fn closing_butterflies(&mut self, inputs: &[Range]) -> Vec<Choice> {
        let [xs, ys] = [0, 1].map(|i| self.chains.reducing(inputs[i], false));
        let mut found = Vec::new();
        for &step in &self.chains.method.closing_butterflies {
            // Each input has its own limits, so the cheapest chain for each is the best pair.
            let mut cheapest = |chains: &[Chain]| {
                chains
                    .iter()
                    .find(|chain| self.chains.apply(step, &[chain.output; 2]).is_some())
                    .cloned()
            };
            if let (Some(x), Some(y)) = (cheapest(&xs), cheapest(&ys))
                && let Some((cost, output)) = self.chains.apply(step, &[x.output, y.output])
            {
                let butterfly = Chain { cost, output, steps: vec![step] };
                found.push(self.choice(&[&x, &y], &butterfly, 0, vec![output; 2]));
            }
        }
        found
    }

    fn products(&mut self, x: &Chain, y: &Chain) -> Vec<Choice> {
        let method = self.chains.method;
        let product = |&step| {
            let (cost, output) = self.chains.apply(step, &[x.output, y.output])?;
            Some(Chain { cost, output, steps: vec![step] })
        };
        let products: Vec<Chain> = method.products.iter().filter_map(product).collect();
        products
            .iter()
            .map(|product| self.choice(&[x, y], product, 0, vec![product.output]))
            .collect()
    }

    /// The ways to bring `inputs` into one range. Registers in the same range get the same chain.
    /// It adds one range at a time, and keeps the partial merges that no other beats in both cost
    /// and hull.
    fn merges(&mut self, inputs: &[Range], thorough: bool) -> Vec<Choice> {
        let mut distinct = inputs.to_vec();
        distinct.sort();
        distinct.dedup();
        let options: Vec<_> = distinct.iter().map(|&x| self.chains.reducing(x, thorough)).collect();
        let mut partial: Vec<(Cost, Option<Range>, Vec<&Chain>)> = vec![(0, None, Vec::new())];
        for (range, options) in distinct.iter().zip(&options) {
            let count = inputs.iter().filter(|&input| input == range).count() as Cost;
            let mut extended = Vec::new();
            for (i, (cost, hull, _)) in partial.iter().enumerate() {
                for chain in options.iter() {
                    let hull = hull.map_or(chain.output, |hull| hull.hull(chain.output));
                    extended.push((cost + count * chain.cost, hull.width(), hull, i, chain));
                }
            }
            extended.sort_by_key(|&(cost, width, ..)| (cost, width));
            let mut kept: Vec<(Cost, Option<Range>, Vec<&Chain>)> = Vec::new();
            for (cost, _, hull, i, chain) in extended {
                let is_beaten = kept
                    .iter()
                    .any(|(_, other, _)| other.is_some_and(|other| hull.contains(other)));
                if !is_beaten && self.chains.method.holds(hull) {
                    kept.push((cost, Some(hull), [&partial[i].2[..], &[chain]].concat()));
                }
            }
            partial = kept;
        }
        let choice = |(_, hull, chains): (Cost, Option<Range>, Vec<&Chain>)| {
            let chain_of = |input| Some(chains[distinct.binary_search(input).ok()?]);
            let before = inputs.iter().map(chain_of).collect::<Option<Vec<_>>>()?;
            Some(self.choice(&before, &Chain::empty(hull?), 0, vec![hull?; inputs.len()]))
        };
        partial.into_iter().filter_map(choice).collect()
    }

    fn choice(&self, before: &[&Chain], inner: &Chain, more: Cost, outputs: Vec<Range>) -> Choice {
        Choice {
            cost: before.iter().map(|chain| chain.cost).sum::<Cost>() + inner.cost + more,
            pressure: self.pressures(&outputs),
            before: before.iter().map(|&chain| chain.clone()).collect(),
            inner: inner.steps.clone(),
            after: Vec::new(),
            outputs,
        }
    }

    /// A shuffle or a store may yet merge the outputs, so their hull counts a little too.
    fn pressures(&self, outputs: &[Range]) -> Cost {
        let hull =
            outputs.iter().copied().reduce(Range::hull).map_or(0, |hull| self.pressure(hull));
        outputs.iter().map(|&output| (7 * self.pressure(output) + hull).div_ceil(8)).sum()
    }

    /// The share of a product's domain that `range` fills. In a signed domain, a range grows on
    /// both sides of zero, so its farther end counts twice.
    fn pressure(&self, range: Range) -> Cost {
        let domains = &self.chains.method.domains;
        let share = |taken: i128| {
            (taken * i128::from(FULL) / domains[0].width()).min(2 * i128::from(FULL)) as Cost
        };
        let taken = |domain: &Range| match domain.low {
            0 => range.width(),
            _ => 2 * range.magnitude(),
        };
        let readable = domains.iter().filter(|domain| domain.contains(range)).map(taken).min();
        // A range that no product can read will cost an offset.
        1 + readable.map_or_else(|| share(range.width()) + FULL / 4, share)
    }
}
