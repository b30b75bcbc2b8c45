//! The bit reversal of a whole array, in place.
//!
//! Split an index into its top t bits, its middle, and its low t bits. The elements that share a
//! middle are a tile; reversal transposes each tile and moves it to the reversed middle. So every
//! access is a whole vector.

use super::codelet::{Addressing, Codelet, Contents, Port};
use super::route::route;
use super::{Context, Ending, Pass, Sweep};
use crate::ir::{Buffer, Index, Relation};
use crate::ring::Direction;

/// Scalar tiles of 4 by 4 spread the cost of reversing an index.
const LEAST_TILE_BITS: u32 = 2;

/// Elements are reduced as they move; lanes move untouched.
pub(super) fn passes(context: Context, contents: Contents) -> Vec<Pass> {
    let (log_n, log_lanes) = (context.ring.log_n, context.log_lanes());
    let tile_bits = log_lanes.max(LEAST_TILE_BITS);
    let bits = log_n - 2 * tile_bits;
    let pass = |name: &str, doc: &str, relation, from: &[Index]| {
        let mut ports: Vec<Port> = from.iter().map(|&cursor| Port(Buffer::A, cursor)).collect();
        let axes = (log_lanes..tile_bits).chain(log_n - tile_bits..log_n);
        let mut codelet = Codelet::load(context, &ports, axes, Addressing::Direct, contents);
        let goal = context.lanes_in_memory(Addressing::Reversed);
        let moves = route(context.method.field.machine, &codelet.layout, &[], &goal);
        codelet.follow(&moves, Direction::Forward, 1);
        ports.reverse();
        Pass {
            name: name.to_owned(),
            doc: doc.to_owned(),
            buffers: vec![Buffer::A],
            calls: vec![vec![Buffer::A]],
            sweep: Sweep::Tiles { bits, stride: 1 << tile_bits, relation },
            stages: codelet.store(&ports, Addressing::Reversed),
            ending: if contents == Contents::Lanes { Ending::Untouched } else { Ending::Reduced },
        }
    };
    let doc = "Bit reversal, of the tiles that stay where they are.";
    let mut passes = vec![pass("transpose_tiles", doc, Relation::Equal, &[Index::At])];
    if bits >= 2 {
        let doc = "Bit reversal, of the tiles that trade places.";
        passes.push(pass("swap_tiles", doc, Relation::Less, &[Index::At, Index::Across]));
    }
    passes
}
