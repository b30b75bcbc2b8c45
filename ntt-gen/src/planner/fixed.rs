//! Plans *fixed* operations, whose length, loops and twiddles are all known at generation time.

use std::slice::from_ref;

use ntt_ir::plan::{Fixed, Implementation};
use ntt_ir::{Entry, Operation};
use ntt_spec::Spec;

use super::method_selection::MethodSelection;
use super::{Strategy, implementation};
use crate::codelet::{self, Context, suits_lanes};
use crate::ring::Ring;
use crate::{GenerateError, arith};

/// A decision that is taken from the cost model, so that a benchmark can time what it passed over.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "source"), expect(dead_code, reason = "the macro has no benchmark"))]
pub(super) enum Override {
    /// Each operation that can use the method of this name does.
    Method(&'static str),
    /// `multiply` does so many layers.
    ProductLayers(u32),
}

pub(super) fn plan(spec: Spec, operations: Vec<Operation>) -> Result<Fixed, GenerateError> {
    plan_with(spec, operations, None)
}

pub(super) fn plan_with(
    spec: Spec,
    operations: Vec<Operation>,
    forced: Option<Override>,
) -> Result<Fixed, GenerateError> {
    let spec_ring = [Ring::new(&spec, spec.layers())];
    let multiply_rings =
        if operations.contains(&Operation::Multiply) { product_rings(&spec) } else { Vec::new() };
    let suits = |log_lanes| {
        let mut rings = spec_ring.iter().chain(multiply_rings.first());
        // A butterfly needs two registers.
        log_lanes < spec_ring[0].log_n.max(1)
            && rings.all(|ring| suits_lanes(ring.log_n, ring.block_bits(), log_lanes))
    };
    let implementations = implementation::for_each_backend(
        &spec,
        arith::narrowest_lane(spec_ring[0].q.0),
        suits,
        |backend, machine| {
            let methods = arith::methods(spec_ring[0].q.0, machine);
            let mut selection = MethodSelection::new(&methods);
            let planned = operations.iter().map(|&operation| {
                let rings =
                    if operation == Operation::Multiply { &multiply_rings[..] } else { &spec_ring };
                let is_allowed = |ring: &&Ring| match (forced, operation) {
                    (Some(Override::ProductLayers(layers)), Operation::Multiply) => {
                        ring.layers == layers
                    }
                    _ => true,
                };
                let ways = |method| {
                    // At an equal cost the shallower product wins, as it loads fewer twiddles.
                    let rings = rings.iter().rev().filter(is_allowed);
                    let contexts = rings.map(|ring| Context { spec: &spec, ring, method });
                    contexts.map(|context| (context, codelet::plan(context, operation))).collect()
                };
                let entry = Entry::Operation(operation);
                if let Some(Override::Method(name)) = forced
                    && let Some(method) = methods.iter().find(|method| method.name == name)
                    && let Some(planned) =
                        MethodSelection::new(from_ref(method)).cheapest(entry, ways)
                {
                    return Some(planned);
                }
                let planned = selection.cheapest(entry, ways)?;
                if operation.is_transform() {
                    selection.drop_stragglers(&planned);
                }
                Some(planned)
            });
            let lowered = implementation::new(backend, &planned.collect::<Option<Vec<_>>>()?);
            let allocating = operations
                .iter()
                .filter(|&&operation| Strategy(&spec).heap_bytes(operation).is_some());
            Some(Implementation {
                allocating: allocating.copied().map(Entry::Operation).collect(),
                ..lowered
            })
        },
    )?;
    Ok(Fixed { spec, operations, implementations })
}

/// The spec's ring at the depths that `multiply` may choose from, the deepest first.
pub(super) fn product_rings(spec: &Spec) -> Vec<Ring> {
    let most = spec.most_layers();
    // Products of pairs can cost less than the last layer, and take half the twiddles.
    let early = most.checked_sub(1).filter(|_| 1 << most == spec.n);
    [most].into_iter().chain(early).map(|layers| Ring::new(spec, layers)).collect()
}
