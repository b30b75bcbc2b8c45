//! Picks a method for each operation, by planning it with each and comparing the modelled costs.

use ntt_ir::{Entry, Operation, Primitive};

use crate::arith::Method;
use crate::codelet::{Context, Pass};
use crate::lower::Planned;
use crate::machine::Cost;
use crate::ranges::Analysis;

/// The candidate methods. Planning takes time, so those that are far behind are dropped.
pub(super) struct MethodSelection<'a> {
    candidates: Vec<Candidate<'a>>,
    /// Those that are tried only for pointwise products, and are never dropped.
    for_products: Vec<Candidate<'a>>,
}

struct Candidate<'a> {
    method: &'a Method,
    analysis: Analysis<'a>,
    /// The cost of its cheapest plan for the latest entry, if any was sound.
    cost: Option<Cost>,
}

impl<'a> Candidate<'a> {
    fn plan(
        &mut self,
        entry: Entry,
        context: Context<'a>,
        passes: Vec<Pass>,
    ) -> Option<Planned<'a>> {
        let placement = self.analysis.place(&passes, context.ring.n())?;
        Some(Planned::new(context, entry, passes, placement))
    }
}

impl<'a> MethodSelection<'a> {
    /// It starts from the `methods` whose butterflies cost at most 1.5 times as much as the cheapest.
    pub(super) fn new(methods: &'a [Method]) -> Self {
        let least = methods.iter().filter_map(Method::butterfly_cost).min();
        let limit = least.map(|cost| cost * 3 / 2);
        let candidate = |method| Candidate { method, analysis: Analysis::new(method), cost: None };
        let (for_products, mut candidates): (_, Vec<_>) = methods
            .iter()
            .map(candidate)
            .partition(|found| found.method.is_for_pointwise_products());
        candidates.retain(|candidate| candidate.method.butterfly_cost() <= limit);
        Self { candidates, for_products }
    }

    /// Plans `entry` with each candidate, in each of the `ways` that it has, such as the depths of a
    /// product. It gives the cheapest plan that is sound.
    pub(super) fn cheapest(
        &mut self,
        entry: Entry,
        ways: impl Fn(&'a Method) -> Vec<(Context<'a>, Vec<Pass>)>,
    ) -> Option<Planned<'a>> {
        let cost = |planned: &Planned| planned.cost;
        let best_of = |candidate: &mut Candidate<'a>| {
            let ways = ways(candidate.method).into_iter();
            let plans = ways.filter_map(|(context, passes)| candidate.plan(entry, context, passes));
            let best = plans.min_by_key(cost);
            candidate.cost = best.as_ref().map(cost);
            best
        };
        let is_pointwise = matches!(
            entry,
            Entry::Operation(Operation::PointwiseMul | Operation::PointwiseMulAdd)
                | Entry::Primitive(Primitive::Multiply | Primitive::MultiplyAdd)
                | Entry::Primitive(Primitive::Dot(_) | Primitive::DotAdd(_))
        );
        let others = self.for_products.iter_mut().filter(|_| is_pointwise);
        self.candidates.iter_mut().chain(others).filter_map(best_of).min_by_key(cost)
    }

    /// Plans `entry` in one way, or gives `None` if that is not sound or its method is no candidate.
    pub(super) fn plan(
        &mut self,
        entry: Entry,
        context: Context<'a>,
        passes: Vec<Pass>,
    ) -> Option<Planned<'a>> {
        let is_it = |candidate: &&mut Candidate| std::ptr::eq(candidate.method, context.method);
        self.candidates.iter_mut().find(is_it)?.plan(entry, context, passes)
    }

    /// Drops the candidates that were more than a twelfth behind the `winner` of the latest entry.
    pub(super) fn drop_stragglers(&mut self, winner: &Planned) {
        let limit = winner.cost + winner.cost / 12;
        self.candidates.retain(|candidate| candidate.cost.is_some_and(|cost| cost <= limit));
    }

    /// Drops every candidate but the method of the `winner`.
    pub(super) fn keep_only(&mut self, winner: &Planned) {
        self.candidates.retain(|candidate| std::ptr::eq(candidate.method, winner.context.method));
    }
}
