//! Explains one back end's program: its operation counts, its tables and its ranges.

use ntt_ir::plan::{Implementation, LimbArithmetic, Outline};
use ntt_ir::{Entry, LimbRoutine, Operation, Primitive};
use ntt_spec::Spec;

use super::document::{Block, table};
use super::plot;
use crate::emit::counts::Counts;

/// One section for each of `all`, which work modulo the q of `spec`. Only the section of the most
/// preferred back end starts open.
pub(super) fn sections(spec: &Spec, all: &[Implementation]) -> Vec<Block> {
    let q = i128::try_from(spec.q.value()).expect("a lane holds the residues");
    let section = |(i, implementation): (usize, &Implementation)| {
        let shown = implementation
            .outlines
            .iter()
            .filter(|outline| is_shown(outline.entry, implementation));
        let blocks = [counts(implementation)]
            .into_iter()
            .chain(tables(implementation))
            .chain(shown.map(|outline| ranges(outline, q)));
        let title = format!("{}: {}", implementation.backend.name(), implementation.summary().line);
        Block::Section { title, is_open: i == 0, blocks: blocks.collect() }
    };
    all.iter().enumerate().map(section).collect()
}

/// Whether the ranges of `entry` are shown. Of a schedule's radix passes and leaves, only the widest and the longest are.
fn is_shown(entry: Entry, implementation: &Implementation) -> bool {
    let is_widest = |bits| {
        implementation
            .outlines
            .iter()
            .all(|outline| outline.entry != Entry::Primitive(Primitive::ForwardPass(bits + 1)))
    };
    match entry {
        Entry::Operation(operation) => {
            matches!(operation, Operation::Forward | Operation::Inverse | Operation::Multiply)
        }
        Entry::Leaf(_, leaf) => implementation.outlines.iter().all(
            |outline| !matches!(outline.entry, Entry::Leaf(_, other) if other.bits > leaf.bits),
        ),
        Entry::Primitive(Primitive::ForwardPass(bits) | Primitive::InversePass(bits)) => {
            is_widest(bits)
        }
        Entry::Primitive(primitive) => matches!(
            primitive,
            Primitive::Digit
                | Primitive::Combine
                | Primitive::MixedForward(_)
                | Primitive::MixedInverse(_)
        ),
    }
}

fn counts(implementation: &Implementation) -> Block {
    let row = |&(entry, function): &(Entry, _)| {
        let Counts { products, others, shuffles, loads, stores } =
            Counts::of(&implementation.program, function);
        let is_total = matches!(
            entry,
            Entry::Operation(_)
                | Entry::Leaf(..)
                | Entry::Primitive(Primitive::MixedForward(_) | Primitive::MixedInverse(_))
        );
        let name = entry.name() + if is_total { "" } else { ", each iteration" };
        [name]
            .into_iter()
            .chain([products, others, shuffles, loads, stores].map(|count| count.to_string()))
            .collect()
    };
    let headings = ["operations on registers", "products", "others", "shuffles", "loads", "stores"];
    table(1, &headings, implementation.program.entries.iter().map(row))
}

fn tables(Implementation { program, .. }: &Implementation) -> Option<Block> {
    let rows = program.tables.iter().map(|table| {
        vec![
            table.name.clone(),
            table.entries.len().to_string(),
            (table.entries.len() * program.lane.bytes()).to_string(),
        ]
    });
    (!program.tables.is_empty()).then(|| table(1, &["table", "words", "bytes"], rows))
}

fn ranges(outline: &Outline, q: i128) -> Block {
    let rows = outline.passes.iter().flat_map(|pass| {
        let stages = pass.stages.iter().map(|stage| {
            let reductions =
                if stage.reductions > 0 { stage.reductions.to_string() } else { String::new() };
            vec![format!("  {}", stage.title), plot::range(&stage.range).in_units_of(q), reductions]
        });
        [vec![pass.doc.clone(), String::new(), String::new()]].into_iter().chain(stages)
    });
    let blocks = plot::figure(outline, q).into_iter().chain([table(
        2,
        &["pass and stage", "range after", "reductions"],
        rows,
    )]);
    let title = format!("{}, by {}", outline.entry.name(), outline.method);
    Block::Section {
        title,
        is_open: outline.entry != Entry::Operation(Operation::Multiply),
        blocks: blocks.collect(),
    }
}

/// A wide modulus has no ranges: every result is in [0, q).
pub(super) fn wide_section(arithmetic: &LimbArithmetic) -> Block {
    let row = |code: &LimbRoutine| {
        let Counts { products, others, .. } = Counts::of_limbs(code);
        vec![code.name.to_owned(), products.to_string(), others.to_string(), "[0, q)".to_owned()]
    };
    let counts = table(
        1,
        &["operations on limbs", "products", "others", "range after"],
        [&arithmetic.butterfly, &arithmetic.scale].map(row),
    );
    Block::Section {
        title: format!("{}: {}", arithmetic.backend.name(), arithmetic.summary()),
        is_open: true,
        blocks: vec![counts],
    }
}
