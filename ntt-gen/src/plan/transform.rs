//! The forward and inverse transforms, and the ring product that fuses three of them.

use std::ops::Range;

use super::codelet::{Addressing, Codelet, Contents, Port};
use super::route::{Move, route};
use super::split::split;
use super::{Context, Ending, Pass, Stage, Sweep, Task, reorder};
use crate::Order;
use crate::ir::{Buffer, Index};
use crate::ring::Direction;

pub(super) fn forward(context: Context) -> Vec<Pass> {
    let splits = split(context.method.field.machine, context.ring.log_n, 1);
    let (addressing, reorders) = ordering(context, &splits);
    let mut passes = Vec::new();
    for (i, axes) in splits.iter().enumerate() {
        let mut shape = Shape::in_place(context, Direction::Forward, axes);
        if i == 0 {
            shape.contents = Contents::Elements(context.spec.input);
        }
        if i == splits.len() - 1 {
            (shape.addressing, shape.ending) = (addressing, Ending::Reduced);
        }
        passes.push(shape.pass(vec![vec![Buffer::A]]));
    }
    if reorders {
        passes.extend(reorder::passes(context, Contents::Lanes));
    }
    passes
}

pub(super) fn inverse(context: Context) -> Vec<Pass> {
    let splits = split(context.method.field.machine, context.ring.log_n, 1);
    let (addressing, reorders) = ordering(context, &splits);
    let mut passes = Vec::new();
    let mut contents = Contents::Elements(context.spec.input);
    if reorders {
        // Moving lanes would drop the upper limbs, so wide elements are reduced as they move.
        let is_wide = context.limbs() > 1;
        passes = reorder::passes(context, if is_wide { contents } else { Contents::Lanes });
        if is_wide {
            contents = Contents::Elements(crate::Input::Reduced);
        }
    }
    for (i, axes) in splits.iter().enumerate().rev() {
        let mut shape = Shape::in_place(context, Direction::Inverse, axes);
        if i == splits.len() - 1 {
            (shape.addressing, shape.contents) = (addressing, contents);
        }
        if i == 0 {
            (shape.scale, shape.ending) = (context.ring.inverse_scale(), Ending::Reduced);
        }
        passes.push(shape.pass(vec![vec![Buffer::A]]));
    }
    passes
}

/// Between its forward and inverse halves the data stays in registers, unreduced and in whatever
/// layout the last layer left. A product of one codelet needs no scratch.
pub(super) fn multiply(context: Context) -> Vec<Pass> {
    use Buffer::{A, B, Out, Scratch};
    let Context { spec, ring, method } = context;
    let splits = split(method.field.machine, ring.log_n, 2);
    let (leaf, upper) = splits.split_last().expect("there is always a leaf");
    let elements = Contents::Elements(spec.input);
    let scale = ring.q.mul(ring.inverse_scale(), method.product_divisor);
    if upper.is_empty() {
        return vec![product_leaf(context, leaf, &[Out, A, B], elements, Some(scale))];
    }
    let mut passes = Vec::new();
    for (i, axes) in upper.iter().enumerate() {
        let shape = Shape::in_place(context, Direction::Forward, axes);
        passes.push(match i {
            0 => Shape { contents: elements, ..shape }.pass(vec![vec![Out, A], vec![Scratch, B]]),
            _ => shape.pass(vec![vec![Out], vec![Scratch]]),
        });
    }
    passes.push(product_leaf(context, leaf, &[Out, Scratch], Contents::Lanes, None));
    for (i, axes) in upper.iter().enumerate().rev() {
        let mut shape = Shape::in_place(context, Direction::Inverse, axes);
        if i == 0 {
            (shape.scale, shape.ending) = (scale, Ending::Reduced);
        }
        passes.push(shape.pass(vec![vec![Out]]));
    }
    passes
}

/// How the leaf addresses the transformed side, and whether passes of their own must reverse it.
/// One codelet that holds everything can load or store in any order.
fn ordering(context: Context, splits: &[Range<u32>]) -> (Addressing, bool) {
    match context.spec.order {
        Order::Natural if splits.len() == 1 => (Addressing::Reversed, false),
        order => (Addressing::Direct, order == Order::Natural),
    }
}

/// A pass that runs in one direction.
struct Shape<'a> {
    context: Context<'a>,
    direction: Direction,
    axes: Range<u32>,
    /// Of the transformed side.
    addressing: Addressing,
    contents: Contents,
    scale: u64,
    ending: Ending,
}

impl<'a> Shape<'a> {
    fn in_place(context: Context<'a>, direction: Direction, axes: &Range<u32>) -> Self {
        let (addressing, contents, ending) = (Addressing::Direct, Contents::Lanes, Ending::Lazy);
        Self { context, direction, axes: axes.clone(), addressing, contents, scale: 1, ending }
    }

    fn pass(self, calls: Vec<Vec<Buffer>>) -> Pass {
        let Self { context, direction, axes, .. } = self;
        let buffers = if calls[0].len() == 1 { vec![Buffer::A] } else { calls[0].clone() };
        let mut layers: Vec<u32> = layers(context, &axes).collect();
        let (mut from, mut to) = (self.addressing, Addressing::Direct);
        if direction == Direction::Forward {
            layers.reverse();
            (from, to) = (to, from);
        }
        let source = [Port(Buffer::A, Index::At)];
        let mut codelet = Codelet::load(context, &source, axes.clone(), from, self.contents);
        codelet.follow(&moves(context, &codelet, &layers, to), direction, self.scale);
        let stages = codelet.store(&[Port(buffers[0], Index::At)], to);
        let name = match direction {
            Direction::Forward => "split",
            Direction::Inverse => "merge",
        };
        Pass { buffers, calls, ..pass(context, name, &axes, stages, self.ending) }
    }
}

/// The last forward layers of both operands, their product, and the first inverse layers.
/// With a `scale`, those are all the layers.
fn product_leaf(
    context: Context,
    axes: &Range<u32>,
    buffers: &[Buffer],
    contents: Contents,
    scale: Option<u64>,
) -> Pass {
    let port = |&buffer| Port(buffer, Index::At);
    let sources: Vec<Port> = buffers[buffers.len() - 2..].iter().map(port).collect();
    let mut codelet = Codelet::load(context, &sources, axes.clone(), Addressing::Direct, contents);
    let there_and_back: Vec<u32> =
        layers(context, axes).rev().chain(layers(context, axes)).collect();
    let moves = moves(context, &codelet, &there_and_back, Addressing::Direct);
    let turn = moves.iter().position(|own| matches!(own, Move::Layer(0))).map_or(0, |at| at + 1);
    codelet.follow(&moves[..turn], Direction::Forward, 1);
    codelet.join("Pointwise products", Task::Product, 1);
    codelet.follow(&moves[turn..], Direction::Inverse, scale.unwrap_or(1));
    let stages = codelet.store(&[port(&buffers[0])], Addressing::Direct);
    let ending = if scale.is_some() { Ending::Reduced } else { Ending::Lazy };
    let (buffers, calls) = (buffers.to_vec(), vec![buffers.to_vec()]);
    Pass { buffers, calls, ..pass(context, "product", axes, stages, ending) }
}

/// The bits of the index whose layers belong to the pass with these `axes`, ascending.
fn layers(context: Context, axes: &Range<u32>) -> Range<u32> {
    if axes.start == context.log_lanes() { 0..axes.end } else { axes.clone() }
}

fn moves(context: Context, codelet: &Codelet, layers: &[u32], to: Addressing) -> Vec<Move> {
    route(context.method.field.machine, &codelet.layout, layers, &context.lanes_in_memory(to))
}

fn pass(
    context: Context,
    name: &str,
    axes: &Range<u32>,
    stages: Vec<Stage>,
    ending: Ending,
) -> Pass {
    let (block, piece) = (1usize << axes.end, 1usize << layers(context, axes).start);
    Pass {
        name: format!("{name}_{block}"),
        doc: format!("The layers between blocks of {block} coefficients and blocks of {piece}."),
        buffers: Vec::new(),
        calls: Vec::new(),
        sweep: Sweep::Blocks { block, steps: 1 << (axes.start - context.log_lanes()) },
        stages,
        ending,
    }
}
