//! Describes a planned kernel for a reader: its tree, roots, passes, ranges, operation counts and tables.

mod backend;
mod document;
mod drawing;
mod layers;
mod network;
mod plot;
mod tree;

use ntt_ir::plan::{
    Algorithm, Arithmetic, Combination, Passes, Plan, PowerOfTwo, RingFunctions, Scheduled,
};
use ntt_spec::{Backend, Spec};

use self::document::{Block, section};
use self::layers::{fixed_layers, scheduled_layers};
use crate::ring::Direction;
use crate::{GenerateError, planner};

/// The explanation as text for a terminal, without the figures.
pub(crate) fn text(plan: &Plan) -> String {
    blocks(plan).iter().map(|block| block.text(0)).collect::<String>().trim_end().to_owned() + "\n"
}

/// The explanation as a self-contained HTML file, headed by the spec as it was `typed`.
pub(crate) fn page(plan: &Plan, typed: &str) -> Result<String, GenerateError> {
    document::page(typed, &blocks(plan))
}

fn blocks(outer: &Plan) -> Vec<Block> {
    let overview = [tree::tree(outer)].into_iter().chain(left_out_backends(outer));
    let mut blocks = vec![section("The plan", overview.collect())];
    for (i, plan) in outer.all().into_iter().enumerate() {
        let title =
            format!("{}: {}", if i == 0 { "The kernel" } else { "An inner kernel" }, plan.spec);
        blocks.push(Block::Section { title, is_open: i <= 1, blocks: kernel(plan) });
    }
    blocks
}

/// A sentence for each back end that the spec names and the kernel lacks.
fn left_out_backends(plan: &Plan) -> impl Iterator<Item = Block> {
    let held = plan.optional_backends();
    let is_left_out =
        move |backend: &&Backend| **backend != Backend::Portable && !held.contains(backend);
    plan.spec.backends.iter().flatten().filter(is_left_out).map(|backend| {
        let name = backend.name();
        Block::Paragraph(format!(
            "`backends` names `{name}`, which is left out, as it has no code for this q and n."
        ))
    })
}

fn kernel(kernel: &Plan) -> Vec<Block> {
    let spec = &kernel.spec;
    let root = (!spec.multiply_only)
        .then(|| format!("The root is {}, of order {}.", spec.root, spec.root_order()));
    let sentences = root.into_iter().chain(kernel.overview());
    let mut blocks: Vec<Block> = sentences.map(Block::Paragraph).collect();
    let passes_section = |passes: &Passes| {
        section(
            format!("Passes modulo {}", passes.spec.q),
            backend::sections(&passes.spec, &passes.implementations),
        )
    };
    match &kernel.algorithm {
        _ if kernel.has_only_ring_functions() => {}
        Algorithm::PowerOfTwo(plan) => blocks.extend(power_of_two(spec, plan)),
        Algorithm::MixedRadix(mixed) => blocks.extend(mixed.passes.iter().map(passes_section)),
        Algorithm::Product(_) if kernel.operations.is_empty() => {
            blocks.push(Block::Paragraph("`no_alloc` leaves it no function.".to_owned()));
        }
        Algorithm::Product(product) => {
            let is_same = matches!(product.combination, Combination::Same);
            blocks.extend(is_same.then(|| {
                Block::Paragraph("Its products are by transforms modulo q itself.".to_owned())
            }));
            blocks.extend(product.passes().into_iter().map(passes_section));
        }
        Algorithm::EvenModulus(_) => blocks
            .push(Block::Paragraph("It has one point, so its transforms only reduce.".to_owned())),
    }
    blocks.extend(
        kernel.ring_functions.iter().flat_map(RingFunctions::all_passes).map(passes_section),
    );
    blocks
}

fn power_of_two(spec: &Spec, PowerOfTwo { fixed, scheduled, .. }: &PowerOfTwo) -> Vec<Block> {
    let figure = |direction| {
        let known = fixed.as_ref().and_then(|fixed| fixed_layers(fixed, direction));
        let layers =
            known.or_else(|| Some(scheduled_layers(spec, scheduled.as_ref()?, direction)))?;
        network::figure(spec, direction, &layers)
    };
    let mut blocks: Vec<Block> =
        [Direction::Forward, Direction::Inverse].into_iter().filter_map(figure).collect();
    blocks.extend(fixed.iter().flat_map(|fixed| backend::sections(spec, &fixed.implementations)));
    blocks.extend(
        scheduled.iter().map(|scheduled| section("The schedule", schedule(spec, scheduled))),
    );
    blocks
}

fn schedule(spec: &Spec, scheduled: &Scheduled) -> Vec<Block> {
    let radices: Vec<String> = scheduled_layers(spec, scheduled, Direction::Forward)
        .iter()
        .map(|layers| (1u64 << layers).to_string())
        .collect();
    let tables = format!(
        "Its tables take {} bytes, with those of its back ends.",
        planner::scheduled::table_bytes(spec, scheduled)
    );
    let passes = format!(
        "At n = {}, the first back end's forward transform has the radices {}.",
        spec.n,
        radices.join(", ")
    );
    let mut blocks: Vec<Block> = (!radices.is_empty())
        .then_some(passes)
        .into_iter()
        .chain([tables])
        .map(Block::Paragraph)
        .collect();
    match &scheduled.arithmetic {
        Arithmetic::Word { leaves, primitives } => {
            blocks.push(section("Passes", backend::sections(spec, primitives)));
            blocks.extend(
                (!leaves.is_empty()).then(|| section("Leaves", backend::sections(spec, leaves))),
            );
        }
        Arithmetic::Wide { backends, .. } => {
            blocks.extend(backends.iter().map(backend::wide_section))
        }
    }
    blocks
}
