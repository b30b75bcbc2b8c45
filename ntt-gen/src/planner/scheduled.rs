//! Plans *scheduled* operations, which are too long for full tables or have a run-time length.
//!
//! `ntt_ir::schedule` orders their passes at run time. This file supplies its tables of roots, and
//! each back end's primitives.

use ntt_ir::Operation;
use ntt_ir::plan::{Arithmetic, Scheduled, Tables};
use ntt_ir::schedule::executor::Keys;
use ntt_ir::schedule::primitives::{Leaves, MAX_LAYERS, MAX_RADIX, Parameters, WIDE_ROW, Wrap};
use ntt_spec::number::big::to_word;
use ntt_spec::{Backend, Input, Order, Spec, Variant};

use super::sizes::{Emphasis, Sizes, lengths};
use super::{Strategy, implementation, leaves, primitives, tables};
use crate::GenerateError;
use crate::arith::{narrowest_lane, wide};
use crate::machine::Machine;

/// A block of a matrix narrower than this has too few butterflies to pay for its twiddles.
const NARROW: usize = 4;

pub(super) fn plan(spec: &Spec, emphasis: Emphasis) -> Result<Scheduled, GenerateError> {
    let order_bits = Strategy(spec).order_bits();
    let sizes @ Sizes { leaf_bits, row, .. } = Sizes::new(spec, emphasis);
    // `multiply` may go deeper than the spec's root, on the same tables.
    let root = spec.q.root_above(&spec.root, order_bits);
    let arithmetic = match spec.q.word() {
        Some(q) => {
            let root = to_word(&root);
            let implement =
                |backend, machine| primitives::implement(spec, q, root, sizes, backend, machine);
            Arithmetic::Word {
                leaves: leaves::plan(spec, q, root, sizes.leaves)?,
                primitives: implementation::for_each_backend(
                    spec,
                    narrowest_lane(q.0),
                    |lanes| lanes <= leaf_bits,
                    implement,
                )?,
            }
        }
        None => {
            let is_wanted =
                |backend: &Backend| spec.backends.as_ref().is_none_or(|all| all.contains(backend));
            let backends = Backend::PREFERRED.into_iter().filter(is_wanted);
            let backends = backends.filter_map(|backend| wide::limb_arithmetic(backend, &spec.q));
            Arithmetic::Wide {
                backends: backends
                    .filter(|limbs| limbs.lanes * limbs.lanes <= 1 << leaf_bits)
                    .collect(),
            }
        }
    };
    let parameters = match &arithmetic {
        Arithmetic::Word { primitives, .. } => primitives
            .iter()
            .map(|passes| (passes.backend, word_parameters(spec, sizes, Machine::of(passes))))
            .collect(),
        Arithmetic::Wide { backends } => backends
            .iter()
            .map(|limbs| (limbs.backend, wide_parameters(limbs.lanes, order_bits, sizes)))
            .collect(),
    };
    let strategy = Strategy(spec);
    Ok(Scheduled {
        row,
        keys: Keys {
            wrap: match spec.variant {
                Variant::Negacyclic => Wrap::Negacyclic,
                _ if spec.has_coset() => Wrap::Coset,
                _ => Wrap::Cyclic,
            },
            is_natural: spec.order == Order::Natural,
            takes_any: spec.input == Input::Any,
            order_bits,
            block: strategy.block(Operation::Forward),
            product_block: strategy.block(Operation::Multiply),
        },
        tables: tables::new(spec, &root, row),
        arithmetic,
        parameters,
    })
}

pub(crate) fn table_bytes(spec: &Spec, scheduled: &Scheduled) -> usize {
    let Tables { forward, inverse, halves, .. } = &scheduled.tables;
    let limbs = [&forward.points, &forward.shifts, &inverse.points, &inverse.shifts, halves];
    let programs = match &scheduled.arithmetic {
        Arithmetic::Word { leaves, primitives } => {
            implementation::table_bytes(leaves) + implementation::table_bytes(primitives)
        }
        Arithmetic::Wide { .. } => 0,
    };
    programs + limbs.map(Vec::len).iter().sum::<usize>() * spec.elem.bytes()
}

/// The schedule's parameters for a modulus of one word.
pub(super) fn word_parameters(spec: &Spec, sizes: Sizes, machine: Machine) -> Parameters {
    let radix_bits = primitives::radix_bits(spec, machine);
    Parameters {
        lanes: machine.lanes(),
        radix_bits,
        next_radix_bits: balanced_radices(radix_bits),
        leaves: sizes.leaves,
        leaf_bits: sizes.leaf_bits,
        leaf_scales: true,
        twist_bits: primitives::twist_bits(sizes, machine),
        narrow: machine.lanes().max(NARROW),
        tile: primitives::tile(spec, machine),
        is_lazy: true,
    }
}

/// The schedule's parameters for a wide modulus, whose root has order 2^`order_bits`.
pub(super) fn wide_parameters(lanes: usize, order_bits: u32, sizes: Sizes) -> Parameters {
    // A leaf is a matrix, each of whose sides fills the lanes.
    let cyclic = sizes.leaves.cyclic & lengths(2 * lanes.ilog2(), sizes.leaf_bits);
    let radix_bits = MAX_RADIX.ilog2().min(order_bits);
    Parameters {
        lanes,
        radix_bits,
        next_radix_bits: balanced_radices(radix_bits),
        leaves: Leaves { cyclic, negacyclic: 0 },
        leaf_bits: sizes.leaf_bits,
        leaf_scales: false,
        twist_bits: WIDE_ROW.ilog2(),
        narrow: lanes,
        tile: 1,
        is_lazy: false,
    }
}

/// For each number of layers that remain, the number that the next pass does. The layers are shared
/// evenly among as few passes of at most `most` layers as possible, smallest share first.
fn balanced_radices(most: u32) -> [u8; MAX_LAYERS + 1] {
    std::array::from_fn(|layers| (layers / layers.div_ceil(most.max(1) as usize).max(1)) as u8)
}
