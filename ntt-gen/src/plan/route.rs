//! The cheapest shuffles that let a codelet do its layers in order and end in a given layout.
//!
//! A layer can only join whole registers, so a bit in the lane number must first trade places
//! with one in the register number. Nothing is shuffled back between layers.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::layout::Layout;
use crate::ir::Shuffle;
use crate::machine::{ADD, Cost, Machine};

#[derive(Clone)]
pub(super) enum Move {
    /// The butterflies across this bit of the index.
    Layer(u32),
    Shuffle {
        shuffle: Shuffle,
        axis: usize,
    },
}

/// Does `layers` from `start`, and ends with the bits of `goal` in the lanes.
pub(super) fn route(machine: Machine, start: &Layout, layers: &[u32], goal: &[u32]) -> Vec<Move> {
    let search = Search { machine, shuffles: machine.shuffles(), layers, goal };
    let first = State { layout: start.clone(), done: 0, axis: 0, cost: 0, from: None };
    let mut states = vec![search.with_ready_layers(first)];
    let mut frontier = BinaryHeap::from([Reverse((0, 0))]);
    let mut seen = BTreeSet::new();
    // A*: a goal is reachable, since the shuffles of each machine generate every permutation.
    while let Some(Reverse((_, id))) = frontier.pop() {
        let state = &states[id];
        if state.done == layers.len() && state.layout.lanes == goal {
            return search.moves_to(&states, id);
        }
        if seen.insert((state.done, state.layout.lanes.clone())) {
            for next in search.successors(state, id) {
                frontier.push(Reverse((next.cost + search.at_least(&next), states.len())));
                states.push(next);
            }
        }
    }
    unreachable!("no shuffles lead from {start:?} to {goal:?}")
}

struct State {
    layout: Layout,
    /// How many layers are done.
    done: usize,
    /// The axis used last. Staying on it keeps a codelet's halves independent.
    axis: usize,
    cost: Cost,
    from: Option<(usize, Move)>,
}

struct Search<'a> {
    machine: Machine,
    shuffles: Vec<(Shuffle, Cost)>,
    layers: &'a [u32],
    goal: &'a [u32],
}

impl Search<'_> {
    fn with_ready_layers(&self, mut state: State) -> State {
        while let Some(&bit) = self.layers.get(state.done)
            && let Some(axis) = state.layout.axis_of(bit)
        {
            // Between equal shuffles, prefer those after which the twiddle tables are smaller.
            state.cost += state.layout.log_period(bit).div_ceil(2) as Cost;
            state.axis = axis;
            state.done += 1;
        }
        state
    }

    /// A lower bound on the cost to come: a shuffle brings out at most one bit.
    fn at_least(&self, state: &State) -> Cost {
        let leaves =
            |bit: &&u32| self.layers[state.done..].contains(bit) || !self.goal.contains(bit);
        ADD * state.layout.lanes.iter().filter(leaves).count() as Cost
    }

    fn successors(&self, state: &State, id: usize) -> Vec<State> {
        let (layout, pending) = (&state.layout, &self.layers[state.done..]);
        let is_finished = |&axis: &usize| {
            self.goal.contains(&layout.axes[axis]) && !pending.contains(&layout.axes[axis])
        };
        let mut axes: Vec<usize> = (0..layout.axes.len()).filter(is_finished).collect();
        if axes.is_empty() {
            axes.push(state.axis);
        }
        // Where any shuffle exists, the last one can repair any order.
        let direct = self.machine.has_any_shuffle();
        if direct {
            axes.truncate(1);
        }
        let mut successors = Vec::new();
        for axis in axes {
            let to_goal = direct.then(|| self.shuffle_to_goal(layout, axis)).flatten();
            for (shuffle, cost) in self.shuffles.iter().chain(&to_goal) {
                let out = layout.lanes.get(shuffle.sources[layout.lanes.len()] as usize);
                let helps = match (out, pending.first()) {
                    (Some(out), Some(needed)) => out == needed,
                    (Some(out), None) => !direct || !self.goal.contains(out),
                    (None, _) => true,
                };
                if helps {
                    successors.push(self.with_ready_layers(State {
                        layout: layout.shuffled(shuffle, axis),
                        done: state.done,
                        axis,
                        cost: state.cost + cost,
                        from: Some((id, Move::Shuffle { shuffle: shuffle.clone(), axis })),
                    }));
                }
            }
        }
        successors
    }

    /// The one shuffle along `axis` that puts the goal in the lanes, if there is one.
    fn shuffle_to_goal(&self, layout: &Layout, axis: usize) -> Option<(Shuffle, Cost)> {
        let held = [&layout.lanes[..], &[layout.axes[axis]]].concat();
        let left_over = held.iter().find(|bit| !self.goal.contains(bit))?;
        let source = |bit| held.iter().position(|own| own == bit).map(|position| position as u32);
        let sources = self.goal.iter().chain([left_over]).map(source).collect::<Option<_>>()?;
        Some(self.machine.any_shuffle(sources))
    }

    fn moves_to(&self, states: &[State], id: usize) -> Vec<Move> {
        let (mut moves, done_before) = match &states[id].from {
            Some((parent, shuffle)) => {
                let mut moves = self.moves_to(states, *parent);
                moves.push(shuffle.clone());
                (moves, states[*parent].done)
            }
            None => (Vec::new(), 0),
        };
        moves.extend(self.layers[done_before..states[id].done].iter().map(|&bit| Move::Layer(bit)));
        moves
    }
}
