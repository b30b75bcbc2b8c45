//! What the planner decided for one entry, kept for `explain`.

use super::Planned;
use crate::arith::Range;
use crate::ir::{Entry, Sign};
use crate::plan::{Ending, Node, Stage, Task};
use crate::ranges::{Choice, Placed};

pub(crate) struct Outline {
    pub(crate) entry: Entry,
    pub(crate) method: &'static str,
    /// The integers that a lane can be read as, in each way.
    pub(crate) limits: Vec<Range>,
    pub(crate) passes: Vec<PassOutline>,
}

pub(crate) struct PassOutline {
    pub(crate) doc: String,
    /// None for a pass that only moves its data.
    pub(crate) stages: Vec<StageOutline>,
}

pub(crate) struct StageOutline {
    pub(crate) title: String,
    /// Of the registers that it sets.
    pub(crate) range: Range,
    /// Its steps that only keep a register in range, in one run of the codelet.
    pub(crate) reductions: usize,
    pub(crate) is_layer: bool,
}

impl Outline {
    pub(crate) fn new(planned: &Planned) -> Self {
        let (method, mut placed) = (planned.context.method, planned.placement.stages.iter());
        let passes = planned.passes.iter().map(|pass| {
            let stages =
                pass.stages.iter().zip(&mut placed).filter_map(|(own, placed)| stage(own, placed));
            let mut stages: Vec<_> = stages.collect();
            stages.retain(|_| pass.ending != Ending::Untouched);
            PassOutline { doc: pass.doc.clone(), stages }
        });
        let limits = match &method.conversion {
            Some(own) => vec![own.exact],
            None => Sign::BOTH.map(|sign| method.field.lane(sign)).into(),
        };
        Self { entry: planned.entry, method: method.name, limits, passes: passes.collect() }
    }
}

fn stage(stage: &Stage, Placed { choices, .. }: &Placed) -> Option<StageOutline> {
    // One of the inner steps is the product.
    let reductions = |own: &Choice| {
        let chains = own.before.iter().chain(&own.after);
        chains.map(|chain| chain.steps.len()).sum::<usize>() + own.inner.len().saturating_sub(1)
    };
    Some(StageOutline {
        title: stage.title.clone(),
        range: choices.iter().flat_map(|own| own.outputs.iter().copied()).reduce(Range::hull)?,
        reductions: choices.iter().map(|own| reductions(own)).sum(),
        is_layer: matches!(stage.nodes[0], Node::Compute { task: Task::Butterfly(_), .. }),
    })
}
