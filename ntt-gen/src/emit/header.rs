//! The comment at the top of a file: its spec, its back ends, its cost, and what is known of it.

use super::counts::Counts;
use ntt_check::Proved;
use ntt_ir::Entry;
use ntt_ir::plan::{Algorithm, Arithmetic, Fixed, Implementation, LimbArithmetic, Plan, Summary};
use ntt_ir::schedule::primitives::{Leaf, Wrap};
use ntt_spec::{Function, Input, Variant};

/// Everything that the file's template takes, but for the items.
pub(super) fn context(proved: &Proved) -> tera::Context {
    let (kernel, spec) = (proved.kernel(), &proved.kernel().spec);
    let allocation = |function: Function| {
        let (name, kib) = (function.name(), kernel.heap_bytes_of(function)?.div_ceil(1024));
        Some(if spec.no_alloc {
            format!("`no_alloc` leaves out `{name}`, whose scratch would need `alloc`.")
        } else if function == Function::Prepare {
            format!("`{name}` uses `alloc`, for a result of {kib} KiB.")
        } else {
            format!("`{name}` uses `alloc`, for {kib} KiB of scratch.")
        })
    };
    let describe = |Summary { backend, line }| format!("{:<12} {line}", backend.name());
    let has_schedule = kernel.all().iter().any(|plan| plan.scheduled().is_some());
    let uses_floats = kernel.implementations().into_iter().any(Implementation::uses_floats);
    let mut context = tera::Context::new();
    context.insert("version", env!("CARGO_PKG_VERSION"));
    context.insert("spec", &spec.to_string());
    context.insert("q", &spec.q.to_string());
    context.insert("n", &spec.n);
    context.insert("sign", if spec.variant == Variant::Cyclic { "-" } else { "+" });
    context.insert("root", &spec.root.to_string());
    context.insert("is_family", &spec.is_family);
    context.insert("coset", &spec.coset.to_string());
    context.insert("uses_rayon", &(spec.threads && has_schedule));
    context.insert("backends", &kernel.backends().into_iter().map(describe).collect::<Vec<_>>());
    context.insert("layers", &spec.layers());
    context.insert("block", &(spec.n / spec.points));
    context.insert("multiply_only", &spec.multiply_only);
    context.insert("is_linear", &(spec.variant == Variant::Linear));
    context.insert("uses_floats", &uses_floats);
    context.insert("overview", &kernel.overview().unwrap_or_default());
    context.insert(
        "allocations",
        &spec.requested_functions().into_iter().filter_map(allocation).collect::<Vec<_>>(),
    );
    context.insert("counts", &counts(kernel));
    context.insert(
        "is_fixed",
        &(kernel.all().len() == 1 && !has_schedule && kernel.ring_functions.is_none()),
    );
    context.insert("has_run_time_support", &proved.has_run_time_support());
    context.insert("checks_inputs", &(spec.input == Input::Reduced && spec.has_q()));
    context
}

/// The operation counts of the first power-of-two transform in the tree, under a heading.
fn counts(kernel: &Plan) -> Vec<String> {
    let transform = kernel.all().into_iter().find_map(|plan| match &plan.algorithm {
        Algorithm::PowerOfTwo(transform) => Some((plan, transform)),
        _ => None,
    });
    let Some((plan, transform)) = transform else { return Vec::new() };
    let arithmetic = transform.scheduled.as_ref().map(|scheduled| &scheduled.arithmetic);
    let heading = |unit: &str| {
        format!(
            "Operations on registers in one {unit}, as products/other arithmetic/shuffles/memory:"
        )
    };
    let (heading, rows) = match (&transform.fixed, arithmetic) {
        (Some(fixed), _) if std::ptr::eq(plan, kernel) => (heading("call"), of_fixed(fixed)),
        (Some(fixed), _) => {
            (heading(&format!("inner call of length {}", fixed.spec.n)), of_fixed(fixed))
        }
        (None, Some(Arithmetic::Word { leaves, .. })) if !leaves.is_empty() => {
            let bits =
                transform.scheduled.as_ref().map_or(0, |plan| plan.parameters[0].1.leaf_bits);
            let is_shown = |entry: &Entry| matches!(entry, Entry::Leaf(_, leaf) if *leaf == Leaf { bits, wrap: Wrap::Cyclic });
            let entries =
                leaves[0].program.entries.iter().map(|&(entry, _)| entry).filter(is_shown);
            (heading("leaf"), table(leaves, &entries.collect::<Vec<_>>()))
        }
        (None, Some(Arithmetic::Wide { backends })) => (
            "Operations on limbs, as products/other arithmetic:".to_owned(),
            backends.iter().map(limb_counts).collect(),
        ),
        _ => return Vec::new(),
    };
    [heading].into_iter().chain(rows.iter().map(|row| format!("    {row}"))).collect()
}

fn limb_counts(LimbArithmetic { backend, butterfly, scale, .. }: &LimbArithmetic) -> String {
    let [butterfly, scale] = [butterfly, scale].map(|code| {
        let Counts { products, others, .. } = Counts::of_limbs(code);
        format!("{} {products}/{others}", code.name)
    });
    format!("{}: {butterfly}, {scale}", backend.name())
}

fn of_fixed(fixed: &Fixed) -> Vec<String> {
    let entries: Vec<_> = fixed.operations.iter().copied().map(Entry::Operation).collect();
    table(&fixed.implementations, &entries)
}

/// Aligned lines, with a column for each of the `entries` and a row for each back end.
fn table(implementations: &[Implementation], entries: &[Entry]) -> Vec<String> {
    let entries = || entries.iter().copied();
    let row = |Implementation { backend, program, .. }: &Implementation| {
        let cell = |entry| {
            let found = program.entries.iter().find(|(listed, _)| *listed == entry);
            let (_, function) = found.expect("the checker has found each operation");
            let Counts { products, others, shuffles, loads, stores } =
                Counts::of(program, *function);
            format!("{products}/{others}/{shuffles}/{}", loads + stores)
        };
        [format!("{}:", backend.name())].into_iter().chain(entries().map(cell)).collect()
    };
    let headings = [String::new()].into_iter().chain(entries().map(|entry| entry.name()));
    let mut rows: Vec<Vec<String>> = vec![headings.collect()];
    rows.extend(implementations.iter().map(row));
    let line = |row: &Vec<String>| {
        let padded = row.iter().enumerate().map(|(column, cell)| {
            let width = rows.iter().map(|row| row[column].len()).fold(0, usize::max);
            format!("{cell:<width$}  ")
        });
        padded.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
