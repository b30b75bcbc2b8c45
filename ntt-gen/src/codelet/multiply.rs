//! The ring product: two forward transforms, the pointwise step and an inverse, fused.

use std::ops::Range;

use ntt_ir::Buffer::{self, A, B, Out, Scratch};
use ntt_spec::{Input, Order};

use super::access::{Addressing, Contents};
use super::builder::Codelet;
use super::layer_groups::group_layers;
use super::shuffle_search::Move;
use super::transform::{Shape, moves, transform_groups};
use super::{Context, Ending, Pass, Place, Sweep, convolution, pointwise};
use crate::ring::Direction;

/// The innermost forward layers, the products and the innermost inverse layers share one codelet,
/// so the data stays in registers, unreduced and unshuffled. If that codelet covers the whole
/// product, no scratch is needed.
pub(super) fn passes(context: Context) -> Vec<Pass> {
    let Context { spec, ring, method } = context;
    if !pointwise::fits_registers(ring.log_n, ring.block_bits(), context.log_lanes()) {
        return with_long_blocks(context);
    }
    let machine = method.field.machine;
    let innermost_bits = machine.budget().paired.max(ring.block_bits());
    let groups = group_layers(method, context.log_lanes()..ring.log_n, innermost_bits);
    let (axes, upper) = groups.split_last().expect("there is always an innermost pass");
    let scale = ring.q.mul(ring.inverse_scale(), method.product_divisor);
    if upper.is_empty() {
        return vec![innermost(
            context,
            axes,
            &[Out, A, B],
            Contents::Elements(spec.input),
            Some(scale),
        )];
    }
    let mut passes = both_forward(context, upper, Ending::Lazy);
    passes.push(innermost(context, axes, &[Out, Scratch], Contents::Lanes, None));
    passes.extend(
        Shape::inverse_passes(context, upper, scale).into_iter().map(|shape| shape.pass(&[&[Out]])),
    );
    passes
}

fn with_long_blocks(context: Context) -> Vec<Pass> {
    let groups = transform_groups(context);
    let mut passes = both_forward(context, &groups, Ending::Reduced);
    passes.extend(convolution::passes(
        context,
        &[Out, Scratch],
        Input::Reduced,
        Order::BitReversed,
    ));
    let mut shapes = Shape::inverse_passes(context, &groups, context.ring.inverse_scale());
    shapes[0].contents = Contents::Elements(Input::Reduced);
    passes.extend(shapes.into_iter().map(|shape| shape.pass(&[&[Out]])));
    passes
}

/// Forward passes that take a to `out` and b to the scratch.
fn both_forward(context: Context, groups: &[Range<u32>], ending: Ending) -> Vec<Pass> {
    let mut shapes = Shape::all(context, Direction::Forward, groups);
    shapes[0].contents = Contents::Elements(context.spec.input);
    shapes[groups.len() - 1].ending = ending;
    let pass = |(i, shape): (usize, Shape)| match i {
        0 => shape.pass(&[&[Out, A], &[Scratch, B]]),
        _ => shape.pass(&[&[Out], &[Scratch]]),
    };
    shapes.into_iter().enumerate().map(pass).collect()
}

/// The pass with the last forward layers of both operands, their product and the first inverse
/// layers. A `scale` is given only if those are all the layers.
fn innermost(
    context: Context,
    axes: &Range<u32>,
    buffers: &[Buffer],
    contents: Contents,
    scale: Option<u64>,
) -> Pass {
    let mut codelet = Codelet::new(context, axes.clone(), Addressing::InOrder, axes.end);
    let sources =
        buffers[buffers.len() - 2..].iter().map(|&buffer| Place::at(buffer).holding(contents));
    codelet.load(&sources.collect::<Vec<_>>(), Addressing::InOrder);
    let [forward, inverse] = [Direction::Forward, Direction::Inverse]
        .map(|direction| moves(context, axes, axes.len(), direction));
    let work = [forward, vec![Move::Products(context.ring.block_bits())], inverse].concat();
    pointwise::around_products(&mut codelet, &work, Order::BitReversed, scale.unwrap_or(1));
    let block = 1usize << axes.end;
    Pass {
        name: format!("product_{block}"),
        doc: format!("The product of each two blocks of {block} coefficients."),
        buffers: buffers.to_vec(),
        calls: vec![buffers.to_vec()],
        sweep: Sweep::Blocks { block, steps: 1 },
        stages: codelet.store(&[Place::at(buffers[0])], Addressing::InOrder),
        ending: if scale.is_some() { Ending::Reduced } else { Ending::Lazy },
    }
}
