//! The plan as a tree, with one line for each node.

use ntt_ir::plan::{Algorithm, Arithmetic, Base, Combination, Plan, PowerOfTwo};

use super::document::{Block, section};

pub(super) fn tree(plan: &Plan) -> Block {
    let length = if plan.spec.is_family { "n up to" } else { "n =" };
    let line = format!("{}: q = {}, {length} {}", algorithm(plan), plan.spec.q, plan.spec.n);
    match &plan.children()[..] {
        [] => Block::Paragraph(line),
        children => section(line, children.iter().copied().map(tree).collect()),
    }
}

fn algorithm(plan: &Plan) -> &'static str {
    match &plan.algorithm {
        Algorithm::PowerOfTwo(transform) => power_of_two(transform),
        Algorithm::MixedRadix(mixed) => match (&mixed.base, mixed.stages.is_empty()) {
            (Base::Rader { .. }, true) => "Rader's algorithm",
            (Base::Rader { .. }, false) => "Mixed radix, over Rader's algorithm",
            (Base::Bluestein { .. }, true) => "Bluestein's algorithm",
            (Base::Bluestein { .. }, false) => "Mixed radix, over Bluestein's algorithm",
            _ => "Mixed radix",
        },
        Algorithm::Product(product) => match product.combination {
            Combination::Same => "Product modulo q itself",
            _ => "Product by the Chinese remainder theorem",
        },
        Algorithm::EvenModulus(_) => "One point, for an even modulus",
    }
}

fn power_of_two(transform: &PowerOfTwo) -> &'static str {
    match (&transform.fixed, transform.scheduled.as_ref().map(|scheduled| &scheduled.arithmetic)) {
        (_, None) => "Power of two, fixed",
        (Some(_), Some(_)) => "Power of two, partly fixed and partly scheduled",
        (None, Some(Arithmetic::Word { .. })) => "Power of two, scheduled",
        (None, Some(Arithmetic::Wide { .. })) => "Power of two, scheduled on limbs",
    }
}
