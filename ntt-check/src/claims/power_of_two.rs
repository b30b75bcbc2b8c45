//! The claims about a transform of a power of two of points.

use ntt_ir::plan::{Arithmetic, Implementation, Plan, PowerOfTwo, Scheduled};
use ntt_ir::schedule::primitives::{Leaf, Parameters, WIDE_ROW, Wrap};
use ntt_ir::{Entry, Operation};
use ntt_spec::{Backend, Function, Input, Order, Spec, Variant};

use super::tables::{prove_tables, root_of};
use super::{Claims, is_lent};
use crate::composition::{Call, Composition};
use crate::modular::{Modulo, one};
use crate::passes::primitives::Contract;
use crate::refusal::{Checked, ensure, refuse};
use crate::residues::Residues;
use crate::{fixed, limbs, products, wide};

pub(super) fn add<'a>(claims: &mut Claims<'a>, transform: &'a PowerOfTwo) {
    let Plan { spec, .. } = claims.kernel;
    if let Some(fixed) = &transform.fixed {
        let names: Vec<_> = fixed.operations.iter().map(|operation| operation.name()).collect();
        let statement = format!("the whole of {}", names.join(", "));
        claims.add_programs(spec, &fixed.implementations, &statement, move |implementation| {
            fixed::prove(spec, &implementation.program, &fixed.operations)
        });
    }
    if let Some(scheduled) = &transform.scheduled {
        add_scheduled(claims, scheduled);
        add_composition(claims, scheduled);
    }
}

fn add_scheduled<'a>(claims: &mut Claims<'a>, scheduled: &'a Scheduled) {
    let (spec, row) = (&claims.kernel.spec, scheduled.row);
    claims.add(None, "each entry of the schedule's tables", || {
        prove_tables(spec, scheduled)?;
        prove_block_keys(spec, scheduled)
    });
    match &scheduled.arithmetic {
        Arithmetic::Word { leaves, primitives } => {
            let statement = "each pass that the schedule calls, for every length and twiddle";
            claims.add_programs(spec, primitives, statement, move |implementation| {
                let ((root, order_bits), q) =
                    (root_of(spec, scheduled)?, Residues::new(spec.q.value())?);
                let root = |bits: u32| q.pow(q.of_big(root.clone()), 1 << (order_bits - bits));
                let (parameters, roots) = (
                    parameters_of(scheduled, implementation.backend)?,
                    (0..=order_bits).map(root).collect(),
                );
                Contract { spec, parameters, row, roots }.prove(&implementation.program)
            });
            add_leaves(claims, scheduled, leaves);
        }
        Arithmetic::Wide { backends } => {
            for arithmetic in backends {
                let statement = "each operation on limbs with every carry, and each pass and leaf made of those";
                claims.add(Some(arithmetic.backend), statement, move || {
                    let (most, (_, order_bits)) = (WIDE_ROW.ilog2(), root_of(spec, scheduled)?);
                    let parameters = parameters_of(scheduled, arithmetic.backend)?;
                    let Parameters {
                        lanes,
                        radix_bits,
                        leaves,
                        leaf_scales,
                        twist_bits,
                        tile,
                        is_lazy,
                        ..
                    } = parameters;
                    let is_square = |Leaf { bits, wrap }| {
                        let most_bits = (2 * most).min(order_bits);
                        wrap == Wrap::Cyclic && (2 * lanes.ilog2()..=most_bits).contains(&bits)
                    };
                    let fits = (lanes, leaf_scales, twist_bits, tile, is_lazy)
                        == (arithmetic.lanes, false, most, 1, false)
                        && radix_bits <= most.min(order_bits)
                        && leaves.all().all(is_square);
                    ensure!(fits && row == WIDE_ROW, "the schedule is told wrong parameters");
                    limbs::prove_arithmetic(spec.q.value(), arithmetic)?;
                    wide::prove(spec, scheduled.keys, parameters, order_bits)
                });
            }
        }
    }
}

/// The pointwise products read these two keys without the driver, so no trace need cover them.
fn prove_block_keys(spec: &Spec, Scheduled { keys, .. }: &Scheduled) -> Checked {
    let wraps_alike = (keys.wrap == Wrap::Negacyclic) == (spec.variant == Variant::Negacyclic);
    ensure!(wraps_alike && keys.block * spec.points == spec.n, "its blocks are for another ring");
    Ok(())
}

fn add_composition<'a>(claims: &mut Claims<'a>, scheduled: &'a Scheduled) {
    let Plan { spec, functions, operations, .. } = claims.kernel;
    let is_scheduled = |operation| {
        operations.contains(&operation) && claims.kernel.schedule_for(operation).is_some()
    };
    let has = |function| functions.contains(&function);
    // The products of blocks are the same on every back end.
    let has_blocks = |&operation: &Operation| {
        is_scheduled(operation) && !operation.is_transform() && scheduled.block_of(operation) > 1
    };
    for operation in operations.iter().copied().filter(has_blocks) {
        let statement = format!("the products of blocks in {}, and their roots", operation.name());
        claims.add(None, statement, move || {
            let ((_, order_bits), (_, parameters)) =
                (root_of(spec, scheduled)?, scheduled.parameters[0]);
            Composition { spec, scheduled, parameters, order_bits }.prove_block_roots(operation)?;
            products::prove_blocks(scheduled.block_of(operation))
        });
    }
    let calls = [
        (Call::Forward, is_scheduled(Operation::Forward) || has(Function::ForwardColumns)),
        (Call::Inverse, is_scheduled(Operation::Inverse) || has(Function::InverseColumns)),
        (Call::Multiply, is_scheduled(Operation::Multiply)),
        (Call::Convolve, is_lent(claims.kernel)),
        (Call::ForwardBlock, is_lent(claims.kernel)),
        (Call::Interpolate, has(Function::InterpolateColumns)),
        (Call::Evaluate, has(Function::EvaluateColumns)),
        (Call::Extend, has(Function::LdeColumns)),
    ];
    let calls: Vec<_> =
        calls.into_iter().filter_map(|(call, is_made)| is_made.then_some(call)).collect();
    if calls.is_empty() {
        return;
    }
    let names: Vec<_> = calls.iter().map(|call| call.name()).collect();
    let statement = format!("the order of the passes in {}, at every size", names.join(", "));
    for &(backend, parameters) in &scheduled.parameters {
        let calls = calls.clone();
        claims.add(Some(backend), &statement, move || {
            let (_, order_bits) = root_of(spec, scheduled)?;
            let composition = Composition { spec, scheduled, parameters, order_bits };
            calls.iter().try_for_each(|&call| composition.prove(call))
        });
    }
}

fn parameters_of(scheduled: &Scheduled, backend: Backend) -> Checked<Parameters> {
    let Some(parameters) = scheduled.parameters_of(backend) else {
        refuse!("its parameters are missing")
    };
    Ok(parameters)
}

fn add_leaves<'a>(claims: &mut Claims<'a>, scheduled: &'a Scheduled, leaves: &'a [Implementation]) {
    let spec = &claims.kernel.spec;
    let transforms: &[_] = match (spec.needs_forward(), spec.needs_inverse()) {
        (true, true) => &[Operation::Forward, Operation::Inverse],
        (true, false) => &[Operation::Forward],
        (false, true) => &[Operation::Inverse],
        (false, false) => return,
    };
    // Any other back end may leave a leaf to the portable one.
    let Some(portable) = leaves.iter().find(|found| found.backend == Backend::Portable) else {
        return claims.add(None, "the schedule's leaves", || refuse!("they are missing"));
    };
    claims.add_programs(
        spec,
        leaves,
        "the whole of each leaf",
        move |Implementation { program, .. }| {
            let is_there =
                |entry| portable.program.entries.iter().any(|&(found, _)| found == entry);
            let named = scheduled.parameters.iter().flat_map(|(_, told)| told.leaves.all());
            let mut named =
                named.flat_map(|leaf| transforms.iter().map(move |&op| Entry::Leaf(op, leaf)));
            ensure!(named.all(is_there), "a leaf is missing");
            let rings = program.entries.iter().map(|&(entry, _)| match entry {
                Entry::Leaf(operation, leaf) if operation.is_transform() => {
                    leaf_ring(spec, scheduled, leaf)
                }
                _ => refuse!("`{}` is no leaf", entry.name()),
            });
            let rings = rings.collect::<Checked<Vec<_>>>()?;
            let entries: Vec<_> =
                program.entries.iter().map(|&(entry, _)| entry).zip(&rings).collect();
            fixed::prove_entries(spec, program, &entries)
        },
    );
}

/// The transform that `leaf` must be. Its root is a power of the schedule's.
fn leaf_ring(spec: &Spec, scheduled: &Scheduled, Leaf { bits, wrap }: Leaf) -> Checked<Spec> {
    let (root, order_bits) = root_of(spec, scheduled)?;
    let (variant, root_bits) = match wrap {
        Wrap::Cyclic => (Variant::Cyclic, bits),
        Wrap::Negacyclic => (Variant::Negacyclic, bits + 1),
        Wrap::Coset => refuse!("no leaf is on a coset"),
    };
    ensure!(root_bits <= order_bits, "there is no root for a leaf");
    Ok(Spec {
        n: 1 << bits,
        is_family: false,
        variant,
        points: 1 << bits,
        root: Modulo(spec.q.value()).pow(&root, 1 << (order_bits - root_bits)),
        coset: one(),
        order: Order::BitReversed,
        input: Input::Reduced,
        ..spec.clone()
    })
}
