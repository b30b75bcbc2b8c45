//! The function that calls an operation's passes, depth first so that a chunk stays in the cache.

use super::{PlacedPass, Planned, repeat};
use crate::codelet::Sweep;
use ntt_ir::schedule::primitives::{Leaf, Wrap};
use ntt_ir::{Affine, Entry, Function, FunctionId, Index, Operation, Stmt};

/// Half of a small first-level cache; the twiddles need the rest.
const CHUNK_BYTES: usize = 16 << 10;

/// The length of the arrays of `planned`, if it is a leaf.
pub(super) fn length(planned: &Planned) -> Option<usize> {
    matches!(planned.entry, Entry::Leaf(..)).then(|| planned.context.ring.n())
}

/// How many elements one call of a pass covers.
pub(super) fn chunk_length(planned: &Planned, placed: &PlacedPass) -> usize {
    if let Some(part) = placed.part {
        return part;
    }
    let (spec, n) = (planned.context.spec, planned.context.ring.n());
    let arrays = if planned.entry == Entry::Operation(Operation::Multiply) { 2 } else { 1 };
    let cached = CHUNK_BYTES / arrays / spec.elem.bytes();
    // The scratch of a window holds one block, so the passes that use it all run on one before the next.
    let has_window = |length| {
        planned
            .passes
            .iter()
            .any(|other| matches!(other.pass.sweep, Sweep::Window { block, .. } if block == length))
    };
    match placed.pass.sweep {
        _ if planned.passes.len() == 1 => n,
        Sweep::Tiles { .. } | Sweep::Slices | Sweep::Rows { .. } | Sweep::Units { .. } => n,
        Sweep::Blocks { block, .. } if !has_window(block) => block.max(cached).min(n),
        Sweep::Blocks { block, .. } | Sweep::Window { block, .. } => block,
    }
}

/// The calls of one pass.
struct Calls<'a> {
    function: FunctionId,
    placed: &'a PlacedPass<'a>,
    chunk: usize,
    /// For a shared pass, the number of the array's first chunk in the longest cyclic transform.
    first: usize,
}

impl Calls<'_> {
    /// Those on the chunk with this `number`; `None` is the whole array.
    fn on(&self, number: Option<&Affine>) -> impl Iterator<Item = Stmt> {
        let (offset, chunk) = match (self.placed.part, number) {
            (None, _) => (None, number.cloned()),
            (Some(part), _) => {
                let mut chunk = number.cloned().unwrap_or_default();
                chunk.constant += self.first;
                let offset = number.map(|number| number.clone().times(part));
                (offset, (part < self.placed.context.ring.n()).then_some(chunk))
            }
        };
        self.placed.pass.calls.iter().map(move |buffers| Stmt::Call {
            function: self.function,
            buffers: buffers.clone(),
            offset: offset.clone(),
            chunk: chunk.clone(),
        })
    }
}

/// `functions` has one for each pass of `planned`.
pub(super) fn function(planned: &Planned, functions: &[FunctionId]) -> Function {
    let Planned { context, entry, ref passes, .. } = *planned;
    let (n, mut body) = (context.ring.n(), Vec::new());
    for &buffer in passes.iter().flat_map(|placed| &placed.pass.calls).flatten() {
        if buffer.is_scratch() && !body.contains(&Stmt::Scratch(buffer)) {
            body.push(Stmt::Scratch(buffer));
        }
    }
    // A negacyclic transform is the second half of a cyclic one that is twice as long.
    let start = if let Entry::Leaf(_, Leaf { wrap: Wrap::Negacyclic, .. }) = entry { n } else { 0 };
    let calls = passes.iter().zip(functions).map(|(placed, &function)| {
        let chunk = chunk_length(planned, placed);
        Calls { function, placed, chunk, first: start / chunk }
    });
    body.extend(nest(&calls.collect::<Vec<_>>(), n, None, 0));
    Function {
        name: entry.name(),
        doc: format!("The passes of `{}`.", entry.name()),
        buffers: entry.operation().expect("a primitive is one pass").buffers().to_vec(),
        length: length(planned),
        chunks: None,
        body,
    }
}

/// Does `calls` on the chunk of `length` elements with this `number`; `None` is the whole array.
fn nest(calls: &[Calls], length: usize, number: Option<&Affine>, depth: u8) -> Vec<Stmt> {
    let mut body = Vec::new();
    for run in calls.chunk_by(|a, b| a.chunk < length && b.chunk < length) {
        let part = run.iter().map(|pass| pass.chunk).max().unwrap_or(length);
        if part == length {
            body.extend(run[0].on(number));
        } else {
            let (index, count) = (Index::Part(depth), length / part);
            let inner = number.cloned().unwrap_or_default().times(count).plus(index, 1);
            body.extend(repeat(index, count, nest(run, part, Some(&inner), depth + 1)));
        }
    }
    body
}
