//! Which values of a codelet are its results.
//!
//! A result is reduced to its final range by the node that computes it, so that node can weigh this
//! cost too. It may pick a product that needs no correction, or one reduction before a butterfly in
//! place of two after it.

use std::collections::BTreeSet;

use super::chain::Goal;
use super::choice::Finishes;
use crate::arith::Range;
use crate::codelet::{Ending, Node, Pass};

/// The final ranges that one node's outputs must reach.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Results {
    pub(super) finishes: Finishes,
    /// Whether it only moves values whose bits must not change.
    pub(super) only_moves: bool,
}

/// The requirements on each node of each stage of `pass`.
pub(super) fn results(pass: &Pass, residues: Range) -> Vec<Vec<Results>> {
    let goal = match pass.ending {
        Ending::Within(range) => Goal::Integers(range),
        Ending::LanesWithin(range) => Goal::Lanes(range),
        _ => Goal::Integers(residues),
    };
    // Going backward: the registers whose present value is only shuffled and stored from here on.
    let mut settled = BTreeSet::new();
    let mut visit = |node: &Node| {
        let registers = node.registers();
        let only_moves = match (pass.ending, node) {
            (Ending::Lazy, _) | (Ending::Untouched, Node::Load { .. }) => {
                return Results::default();
            }
            (Ending::Untouched, _) | (_, Node::Store { .. }) => true,
            (_, Node::Shuffle { .. }) => {
                registers.iter().all(|register| settled.contains(register))
            }
            _ => false,
        };
        let mut finishes = [None; 2];
        if only_moves {
            settled.extend(registers.iter().copied());
        } else {
            for (finish, register) in finishes.iter_mut().zip(node.outputs()) {
                *finish = settled.remove(register).then_some(goal);
            }
            assert!(
                registers.iter().all(|register| !settled.contains(register)),
                "a result is read"
            );
        }
        Results { finishes, only_moves }
    };
    let backward = pass.stages.iter().rev().map(|stage| {
        let mut of_stage: Vec<Results> = stage.nodes.iter().rev().map(&mut visit).collect();
        of_stage.reverse();
        of_stage
    });
    let mut all: Vec<_> = backward.collect();
    all.reverse();
    all
}
