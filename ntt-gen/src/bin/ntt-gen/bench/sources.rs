//! The source files of the benchmark: one crate, with no dependencies.

use std::fs;
use std::path::{Path, PathBuf};

use ntt_gen::cli::Lineup;
use ntt_gen::{Input, Order};

use crate::failure::Failure;

const MAIN: &str = include_str!("../../../../templates/bench.rs.tera");

/// Pairs each path with the text of that file under `$base`.
macro_rules! embed {
    ($base:literal: $($path:literal,)+) => {
        &[$(($path, include_str!(concat!($base, $path)))),+]
    };
}

/// The generic implementation, and all that it uses.
const LIBRARY: &[(&str, &str)] = embed! { "../../../":
    "generic/blocks.rs",
    "generic/convolution.rs",
    "generic/definition.rs",
    "generic/domain.rs",
    "generic/error.rs",
    "generic/iterative.rs",
    "generic/mixed.rs",
    "generic/mod.rs",
    "generic/multiplier.rs",
    "generic/ntt.rs",
    "generic/permutation.rs",
    "generic/recursive.rs",
    "generic/shoup.rs",
    "generic/wide.rs",
    "number/any.rs",
    "number/default_root.rs",
    "number/mod.rs",
    "number/modulus.rs",
    "number/ntt_primes.rs",
    "number/primes.rs",
    "number/roots.rs",
    "number/wide.rs",
    "reference.rs",
    "variant.rs",
};

const HARNESS: &[(&str, &str)] = embed! { "./":
    "harness/check.rs",
    "harness/kernel.rs",
    "harness/mod.rs",
    "harness/placement.rs",
    "harness/race.rs",
    "harness/table.rs",
    "harness/timing.rs",
};

/// Writes the crate into `directory`, and gives the path of its root.
pub(super) fn write(directory: &Path, lineup: &Lineup) -> Result<PathBuf, Failure> {
    for (path, text) in LIBRARY.iter().chain(HARNESS) {
        create(&directory.join(path), text)?;
    }
    for kernel in &lineup.kernels {
        create(&directory.join(format!("{}.rs", kernel.backend)), &kernel.source)?;
    }
    let text = render_main(lineup)
        .map_err(|error| Failure::Check(format!("cannot frame the benchmark: {error}")))?;
    let main = directory.join("main.rs");
    create(&main, &text)?;
    Ok(main)
}

/// Only validated values go in, never the text that the user typed.
fn render_main(lineup: &Lineup) -> Result<String, tera::Error> {
    let backends: Vec<_> = lineup.kernels.iter().map(|kernel| kernel.backend).collect();
    let mut context = tera::Context::new();
    context.insert("backends", &backends);
    for (name, limbs) in [("q", &lineup.q), ("root", &lineup.root), ("coset", &lineup.coset)] {
        context.insert(name, &format!("{limbs:?}"));
    }
    context.insert("n", &lineup.n);
    context.insert("variant", &format!("{:?}", lineup.variant));
    context.insert("points", &lineup.points);
    context.insert("is_natural", &(lineup.order == Order::Natural));
    context.insert("reduced", &(lineup.input == Input::Reduced));
    context.insert("operations", &lineup.operations);
    tera::Tera::one_off(MAIN, &context, false)
}

fn create(path: &Path, text: &str) -> Result<(), Failure> {
    let parent = path.parent().map_or(Ok(()), fs::create_dir_all);
    parent
        .and_then(|()| fs::write(path, text))
        .map_err(|error| Failure::Io { action: format!("write {path:?}"), error })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_of_an_embedded_module_is_listed() {
        let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let bench = src.join("bin/ntt-gen/bench");
        let modules =
            [(&src, "generic", LIBRARY), (&src, "number", LIBRARY), (&bench, "harness", HARNESS)];
        for (base, module, list) in modules {
            for entry in fs::read_dir(base.join(module)).unwrap() {
                let path = Path::new(module).join(entry.unwrap().file_name());
                let is_listed = list.iter().any(|(own, _)| Path::new(own).starts_with(&path));
                assert!(is_listed || path.ends_with("tests.rs"), "add {path:?} to {}", file!());
            }
        }
    }
}
