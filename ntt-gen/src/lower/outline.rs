//! What the planner decided for one entry, kept for `explain`.

use super::{PlacedPass, Planned};
use crate::arith::Range;
use crate::codelet::{Ending, Node, Stage, Task};
use crate::ranges::{Choice, Placed};
use ntt_ir::Sign;
use ntt_ir::plan::{Outline, PassOutline, StageOutline};

pub(crate) fn of(planned: &Planned) -> Outline {
    let method = planned.context.method;
    let passes = planned.passes.iter().map(|placed| {
        let PlacedPass { pass, stages, .. } = &**placed;
        let stages = pass.stages.iter().zip(stages).filter_map(|(of, placed)| stage(of, placed));
        let mut stages: Vec<_> = stages.collect();
        stages.retain(|_| pass.ending != Ending::Untouched);
        PassOutline { doc: pass.doc.clone(), stages }
    });
    let limits = match &method.conversion {
        Some(conversion) => vec![conversion.exact],
        None => Sign::BOTH.map(|sign| method.field.lane(sign)).into(),
    };
    let limits = limits.into_iter().map(|limit| limit.low..=limit.high).collect();
    Outline { entry: planned.entry, method: method.name, limits, passes: passes.collect() }
}

fn stage(stage: &Stage, Placed { choices, .. }: &Placed) -> Option<StageOutline> {
    // One of the inner steps is the product.
    let reductions = |choice: &Choice| {
        let chains = choice.before.iter().chain(&choice.after);
        chains.map(|chain| chain.steps.len()).sum::<usize>() + choice.inner.len().saturating_sub(1)
    };
    let range =
        choices.iter().flat_map(|choice| choice.outputs.iter().copied()).reduce(Range::hull)?;
    Some(StageOutline {
        title: stage.title.clone(),
        range: range.low..=range.high,
        reductions: choices.iter().map(|choice| reductions(choice)).sum(),
        is_layer: matches!(stage.nodes[0], Node::Compute { task: Task::Butterfly(_), .. }),
    })
}
