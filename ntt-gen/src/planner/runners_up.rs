//! The fixed plans that the cost model passed over, for `benches/planner` to time.

use ntt_ir::plan::{Algorithm, Plan, PowerOfTwo};
use ntt_spec::Spec;

use super::fixed::{self, Override};
use crate::machine::Machine;
use crate::{GenerateError, arith};

/// Each with a few words on how it differs. They are those of the most preferred back end of `spec`,
/// and there are none unless it has fixed operations.
pub(crate) fn runners_up(spec: &Spec) -> Result<Vec<(String, Plan)>, GenerateError> {
    let Algorithm::PowerOfTwo(chosen) = super::plan(spec)?.algorithm else { return Ok(Vec::new()) };
    let (PowerOfTwo { fixed: Some(chosen), .. }, Some(q)) = (*chosen, spec.q.word()) else {
        return Ok(Vec::new());
    };
    let methods = arith::methods(q.0, Machine::of(&chosen.implementations[0]));
    let methods =
        methods.iter().map(|method| (method.name.to_owned(), Override::Method(method.name)));
    let rings = fixed::product_rings(spec);
    let depths = rings
        .iter()
        .filter(|_| rings.len() > 1)
        .map(|ring| (format!("{} layers", ring.layers), Override::ProductLayers(ring.layers)));
    let replanned = |(difference, forced)| {
        let mut plan = super::plan(spec)?;
        if let Algorithm::PowerOfTwo(transform) = &mut plan.algorithm {
            transform.fixed =
                Some(fixed::plan_with(spec.clone(), chosen.operations.clone(), Some(forced))?);
        }
        Ok((difference, plan))
    };
    methods.chain(depths).map(replanned).collect()
}
