//! The loops that move a codelet over its part of the arrays.

use super::repeat;
use crate::codelet::{Pass, Sweep};
use ntt_ir::{Affine, Index, Relation, Stmt};

/// What a sweep covers in one call, and with what.
pub(super) struct Extent {
    pub(super) n: usize,
    pub(super) chunk: usize,
    /// Whether the arrays are that chunk, whose number then picks only the rows of the tables.
    pub(super) is_given_chunk: bool,
    pub(super) lanes: usize,
}

/// `rows` are the indices of the codelet's tables, each with the distance between its rows.
pub(super) fn loops(
    pass: &Pass,
    Extent { n, chunk, is_given_chunk, lanes }: Extent,
    rows: &[(Index, usize)],
    codelet: Vec<Stmt>,
) -> Vec<Stmt> {
    let set = |index, value| Stmt::Let { index, value };
    let each_chunk = |index, length, body| {
        let mut slices = pass.buffers.iter().copied().filter(|buffer| buffer.length().is_none());
        vec![Stmt::EachChunk {
            index,
            buffer: slices.next().expect("it takes a slice"),
            length,
            body,
        }]
    };
    let sweep = pass.sweep;
    let (block, steps) = match sweep {
        Sweep::Slices => {
            let at = Affine::default().plus(Index::Step, lanes);
            return each_chunk(Index::Step, lanes, [vec![set(Index::At, at)], codelet].concat());
        }
        Sweep::Rows { row, rows, stride } => {
            let at = Affine::default().plus(Index::Group, rows * row).plus_counter(
                Index::Step,
                row / stride,
                stride,
            );
            let body = [vec![set(Index::At, at)], codelet].concat();
            return each_chunk(Index::Group, rows * row, repeat(Index::Step, row / stride, body));
        }
        Sweep::Units { units, rows: count, steps } => {
            let at = Affine::default()
                .plus_counter(Index::Group, units, count * steps * lanes)
                .plus_counter(Index::Block, count, steps * lanes)
                .plus_counter(Index::Step, steps, lanes);
            let lets = |counter| {
                let moved = rows.iter().filter(move |(index, _)| {
                    (*index == Index::CoarseRow) == (counter == Index::Block)
                });
                moved.map(move |&(index, stride)| {
                    set(index, Affine::default().plus(counter, stride))
                })
            };
            let step = lets(Index::Step).chain([set(Index::At, at)]).chain(codelet).collect();
            let row = lets(Index::Block).chain(repeat(Index::Step, steps, step)).collect();
            return repeat(Index::Group, units, repeat(Index::Block, count, row));
        }
        Sweep::Blocks { block, steps } => (block, steps),
        Sweep::Window { block, .. } => (block, block / lanes),
        Sweep::Tiles { bits, stride, steps, relation } => {
            let at =
                |tile| Affine::default().plus(tile, stride).plus_counter(Index::Step, steps, lanes);
            let mut body = vec![set(Index::At, at(Index::Tile))];
            if relation == Relation::Less {
                body.push(set(Index::Across, at(Index::Partner)));
            }
            return tiles(bits, relation, repeat(Index::Step, steps, [body, codelet].concat()));
        }
    };
    let number = Affine::default()
        .plus_counter(Index::Chunk, n / chunk, chunk / block)
        .plus_counter(Index::Block, chunk / block, 1);
    let stepped = |from: Affine| from.plus_counter(Index::Step, steps, lanes);
    let at = match is_given_chunk {
        true => Affine::default().plus_counter(Index::Block, chunk / block, block),
        false => number.clone().times(block),
    };
    let mut body = vec![set(Index::At, stepped(at))];
    body.extend(match sweep {
        Sweep::Window { terms: Some(terms), .. } => {
            // The window slides down the extended block as the terms go up the other.
            let groups = block / terms;
            let across = number.clone().times(block).plus_counter(Index::Group, groups, terms);
            let top = stepped(Affine::constant(block + 1 - terms));
            let window = if groups == 1 { top } else { top.minus(Index::Group, terms) };
            let cursors = vec![set(Index::Across, across), set(Index::Window, window)];
            repeat(Index::Group, groups, [cursors, codelet].concat())
        }
        Sweep::Window { .. } => {
            [vec![set(Index::Window, stepped(Affine::default()))], codelet].concat()
        }
        _ => codelet,
    });
    let rows = rows.iter().map(|&(index, stride)| set(index, number.clone().times(stride)));
    let body = rows.chain(repeat(Index::Step, steps, body)).collect();
    repeat(Index::Block, chunk / block, body)
}

fn tiles(bits: u32, relation: Relation, mut body: Vec<Stmt>) -> Vec<Stmt> {
    let (tile, partner) = (Index::Tile, Index::Partner);
    // Up to one bit, every number is its own reversal.
    if bits > 1 {
        body = vec![
            Stmt::LetReversed { index: partner, of: tile, bits },
            Stmt::If { left: tile, relation, right: partner, body },
        ];
    }
    vec![Stmt::Loop { index: tile, count: 1 << bits, body }]
}
