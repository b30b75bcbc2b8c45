//! The claims about a transform of a power of two of points.

use super::Claims;
use super::tables::{prove_tables, root_of};
use crate::check::modular::{Modulo, one};
use crate::check::passes::primitives::Contract;
use crate::check::refusal::{Checked, ensure};
use crate::check::residues::Residues;
use crate::check::{fixed, limbs};
use crate::ir::Operation;
use crate::kernel::{Arithmetic, Direct, Fixed, Kernel, Scheduled, Strategy, traits};
use crate::schedule::primitives::MOST_PIECES;
use crate::{Order, Spec, Variant};

pub(super) fn add<'a>(claims: &mut Claims<'a>, direct: &'a Direct) {
    let Kernel { spec, operations, .. } = claims.kernel;
    if let Some(fixed) = &direct.fixed {
        let names: Vec<_> = fixed.operations.iter().map(|own| own.name()).collect();
        let statement = format!("the whole of {}", names.join(", "));
        for own in &fixed.implementations {
            claims.add(Some(own.backend), &statement, move || {
                // `multiply` can call the others.
                let has = |own| fixed.operations.contains(own) || *own == Operation::Multiply;
                ensure!(
                    operations.iter().filter(|&&own| Strategy(spec).is_fixed(own)).all(has),
                    "an operation is missing"
                );
                fixed::prove(spec, &own.program, &fixed.operations)
            });
        }
    }
    let Some(scheduled) = &direct.scheduled else { return };
    claims
        .add(None, "each entry of the schedule's tables", || prove_tables(spec, &scheduled.tables));
    match &scheduled.arithmetic {
        Arithmetic::Word { leaf, primitives } => {
            for own in primitives {
                let statement = "each pass that the schedule calls, for every length and twiddle";
                claims.add(Some(own.backend), statement, move || {
                    let (root, order_bits) = root_of(spec, &scheduled.tables)?;
                    let q = Residues::new(spec.q.value())?;
                    let roots = (0..=order_bits)
                        .map(|bits| q.pow(q.of_big(root.clone()), 1 << (order_bits - bits)));
                    let (traits, row) = (traits(spec, own.machine), Strategy(spec).row());
                    Contract { spec, traits, row, roots: roots.collect() }.prove(&own.program)
                });
            }
            for own in &leaf.implementations {
                let statement =
                    format!("the whole of both transforms of a leaf of {}", leaf.spec.n);
                claims.add(Some(own.backend), statement, move || {
                    prove_leaf_ring(spec, scheduled, leaf)?;
                    fixed::prove(
                        &leaf.spec,
                        &own.program,
                        &[Operation::Forward, Operation::Inverse],
                    )
                });
            }
        }
        &Arithmetic::Wide { radix_bits, leaf_bits, ref backends } => {
            for own in backends {
                let statement = "each operation on limbs that the schedule calls, with every carry";
                claims.add(Some(own.backend), statement, move || {
                    let (most, (_, order_bits)) =
                        (MOST_PIECES.ilog2(), root_of(spec, &scheduled.tables)?);
                    let fits = radix_bits <= most.min(order_bits)
                        && leaf_bits <= (2 * most).min(order_bits);
                    ensure!(
                        fits && own.lanes.pow(2) <= 1 << leaf_bits,
                        "the schedule is told wrong traits"
                    );
                    limbs::prove_arithmetic(spec.q.value(), own)
                });
            }
        }
    }
}

fn prove_leaf_ring(
    spec: &Spec,
    scheduled: &Scheduled,
    Fixed { spec: leaf, .. }: &Fixed,
) -> Checked {
    let ((root, order_bits), n) =
        (root_of(spec, &scheduled.tables)?, 1 << Strategy(spec).leaf_bits());
    let is_right = (&leaf.q, leaf.elem, leaf.n, leaf.points) == (&spec.q, spec.elem, n, n)
        && (leaf.variant, leaf.order, &leaf.coset) == (Variant::Cyclic, Order::BitReversed, &one())
        && n <= 1 << order_bits
        && leaf.root == Modulo(spec.q.value()).pow(&root, (1 << order_bits) / n);
    ensure!(is_right, "its leaf is for another ring");
    Ok(())
}
