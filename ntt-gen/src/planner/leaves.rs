//! Plans the leaves of a schedule for a modulus of one word, as one program for each back end.
//!
//! Where there are several, the longest cyclic transform is planned first. Each leaf then adds one
//! pass of its own to that transform's inner passes: see `codelet::leaves`.

use std::rc::Rc;

use ntt_ir::plan::Implementation;
use ntt_ir::schedule::primitives::{Leaf, Leaves, Wrap};
use ntt_ir::{Entry, Operation};
use ntt_spec::number::Modulus;
use ntt_spec::{Input, Order, Spec, Variant};

use super::method_selection::MethodSelection;
use super::{Strategy, implementation};
use crate::GenerateError;
use crate::arith::{self, Method, Range};
use crate::codelet::{self, Context};
use crate::lower::{PlacedPass, Planned};
use crate::ring::Ring;

/// One leaf's ring.
struct Transform {
    leaf: Leaf,
    spec: Spec,
    ring: Ring,
}

impl Transform {
    /// `root` is that of the schedule for `outer`.
    fn new(outer: &Spec, q: Modulus, root: u64, leaf: Leaf) -> Self {
        let spec = Spec {
            n: 1 << leaf.bits,
            is_family: false,
            variant: if leaf.wrap == Wrap::Cyclic { Variant::Cyclic } else { Variant::Negacyclic },
            points: 1 << leaf.bits,
            root: q.pow(root, 1 << (Strategy(outer).order_bits() - order_bits(leaf))).into(),
            coset: 1u32.into(),
            order: Order::BitReversed,
            input: Input::Reduced,
            ..outer.clone()
        };
        Self { leaf, ring: Ring::new(&spec, leaf.bits), spec }
    }

    fn context<'a>(&'a self, method: &'a Method) -> Context<'a> {
        Context { spec: &self.spec, ring: &self.ring, method }
    }
}

/// The log of the order of the root of `leaf`.
fn order_bits(leaf: Leaf) -> u32 {
    leaf.bits + u32::from(leaf.wrap == Wrap::Negacyclic)
}

/// The programs for `leaves`, in the directions that `spec` needs. `root` is the schedule's.
pub(super) fn plan(
    spec: &Spec,
    q: Modulus,
    root: u64,
    leaves: Leaves,
) -> Result<Vec<Implementation>, GenerateError> {
    let operations = [
        spec.needs_forward().then_some(Operation::Forward),
        spec.needs_inverse().then_some(Operation::Inverse),
    ];
    if operations == [None; 2] {
        return Ok(Vec::new());
    }
    let all: Vec<_> = leaves.all().map(|leaf| Transform::new(spec, q, root, leaf)).collect();
    let bits = leaves.all().map(order_bits).fold(0, u32::max);
    let longest = &Transform::new(spec, q, root, Leaf { bits, wrap: Wrap::Cyclic });
    // A butterfly needs two registers.
    let suits = |bits: u32, log_lanes| log_lanes < bits.max(1);
    let longest_bits = leaves.all().map(|leaf| leaf.bits).fold(0, u32::max);
    let lane = arith::narrowest_lane(q.0);
    implementation::for_each_backend(
        spec,
        lane,
        |log_lanes| suits(longest_bits, log_lanes),
        |backend, machine| {
            let methods = arith::methods(q.0, machine);
            let (mut selection, mut planned) = (MethodSelection::new(&methods), Vec::new());
            for operation in operations.into_iter().flatten() {
                let passes = if all.len() == 1 { codelet::plan } else { codelet::leaves::longest };
                let whole = selection.cheapest(Entry::Leaf(operation, longest.leaf), |method| {
                    vec![(longest.context(method), passes(longest.context(method), operation))]
                })?;
                selection.drop_stragglers(&whole);
                if all.len() == 1 {
                    planned.push(whole);
                    continue;
                }
                let shared = Shared::new(whole, operation);
                for transform in
                    all.iter().filter(|leaf| suits(leaf.leaf.bits, machine.log_lanes()))
                {
                    planned.push(shared.leaf(transform, &mut selection)?);
                }
            }
            Some(implementation::new(backend, &planned))
        },
    )
}

/// The inner passes of the longest cyclic transform in one direction.
struct Shared<'a> {
    operation: Operation,
    method: &'a Method,
    /// From the innermost on.
    levels: Vec<Level<'a>>,
}

struct Level<'a> {
    pass: Rc<PlacedPass<'a>>,
    /// The log of the length of its longest blocks.
    bits: u32,
    /// The range of the values in blocks of that length.
    range: Range,
}

impl<'a> Shared<'a> {
    fn new(longest: Planned<'a>, operation: Operation) -> Self {
        let Planned { context, mut passes, .. } = longest;
        if operation == Operation::Forward {
            passes.reverse();
        }
        // A forward pass reads what the pass outside it stores, and an inverse pass stores for that one.
        let stored: Vec<_> = passes.iter().map(|pass| pass.stored()).collect();
        let ranges = &stored[usize::from(operation == Operation::Forward)..];
        let groups = codelet::leaves::groups(context).into_iter().skip(1).rev();
        let level = |((layers, pass), &range): ((_, Rc<PlacedPass<'a>>), _)| {
            let mut pass = Rc::into_inner(pass).expect("no leaf holds it yet");
            pass.part = Some(codelet::leaves::part_length(context, &pass.pass, &layers));
            Level { pass: Rc::new(pass), bits: layers.end, range }
        };
        let levels = groups.zip(passes).zip(ranges).map(level).collect();
        Self { operation, method: context.method, levels }
    }

    /// `transform` on the shared passes, or else on passes of its own.
    fn leaf(
        &self,
        transform: &'a Transform,
        selection: &mut MethodSelection<'a>,
    ) -> Option<Planned<'a>> {
        let (operation, bits) = (self.operation, transform.leaf.bits);
        let (entry, context) =
            (Entry::Leaf(operation, transform.leaf), transform.context(self.method));
        let levels = &self.levels[..self.levels.partition_point(|level| level.bits < bits)];
        let fits = levels.iter().all(|level| level.pass.part <= Some(1 << bits));
        let outermost = levels.last().filter(|_| fits).and_then(|top| {
            let passes = codelet::leaves::outermost(context, operation, top.bits..bits, top.range);
            selection.plan(entry, context, passes)
        });
        let Some(mut planned) = outermost else {
            return selection.plan(entry, context, codelet::plan(context, operation));
        };
        planned.passes.extend(levels.iter().rev().map(|level| level.pass.clone()));
        if operation == Operation::Inverse {
            planned.passes.reverse();
        }
        Some(planned)
    }
}
