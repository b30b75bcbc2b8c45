//! Operations on one length, with every loop and twiddle worked out.

use super::Implementation;
use super::contest::Contest;
use crate::ir::Operation;
use crate::plan::suits_lanes;
use crate::ring::Ring;
use crate::{Backend, GenerateError, Spec, arith};

pub(crate) struct Fixed {
    pub(crate) spec: Spec,
    pub(crate) operations: Vec<Operation>,
    /// The most preferred first, and the portable one last.
    pub(crate) implementations: Vec<Implementation>,
}

impl Fixed {
    pub(super) fn new(spec: Spec, operations: Vec<Operation>) -> Result<Self, GenerateError> {
        let own = [Ring::new(&spec, spec.layers())];
        let deeper = if operations.contains(&Operation::Multiply) {
            product_rings(&spec)
        } else {
            Vec::new()
        };
        let suits = |log_lanes| {
            let mut rings = own.iter().chain(deeper.first());
            // A butterfly needs two registers.
            log_lanes < own[0].log_n.max(1)
                && rings.all(|ring| suits_lanes(ring.log_n, ring.block_bits(), log_lanes))
        };
        let implementations = Implementation::all(
            &spec,
            arith::narrowest_lane(own[0].q.0),
            suits,
            |backend, machine| {
                let methods = arith::methods(own[0].q.0, machine);
                let mut contest = Contest::new(&methods);
                let planned = operations.iter().map(|&operation| {
                    let rings = if operation == Operation::Multiply { &deeper[..] } else { &own };
                    contest.cheapest(&spec, rings, operation)
                });
                Some(Implementation::new(backend, machine, &planned.collect::<Option<Vec<_>>>()?))
            },
        )?;
        Ok(Self { spec, operations, implementations })
    }

    pub(crate) fn backends(&self) -> impl Iterator<Item = Backend> {
        self.implementations.iter().map(|own| own.backend)
    }
}

/// The spec's ring at the depths that `multiply` may choose from, the deepest first.
fn product_rings(spec: &Spec) -> Vec<Ring> {
    let most = spec.most_layers();
    // Products of pairs can cost less than the last layer, and take half the twiddles.
    let early = most.checked_sub(1).filter(|_| 1 << most == spec.n);
    [most].into_iter().chain(early).map(|layers| Ring::new(spec, layers)).collect()
}
