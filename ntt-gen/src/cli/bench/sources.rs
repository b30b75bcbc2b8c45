//! The source files of the benchmark: one crate, with no dependencies.

use std::fs;
use std::path::{Path, PathBuf};

use super::lineup::{Lineup, raced_length};
use crate::cli::failure::Failure;
use crate::number::big::to_limbs;
use crate::{Input, Order, Spec};

const MAIN: &str = include_str!("../../../templates/bench.rs.tera");

/// Pairs each path with the text of that file under `$base`.
macro_rules! embed {
    ($base:literal: $($path:literal,)+) => {
        &[$(($path, include_str!(concat!($base, $path)))),+]
    };
}

/// The generic implementation, and all that it uses.
const LIBRARY: &[(&str, &str)] = embed! { "../../":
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
    "number/words/any.rs",
    "number/words/default_root.rs",
    "number/words/mod.rs",
    "number/words/modulus.rs",
    "number/words/ntt_primes.rs",
    "number/words/primes.rs",
    "number/words/roots.rs",
    "number/words/wide.rs",
    "reference/element.rs",
    "reference/generic.rs",
    "reference/mod.rs",
    "spec/variant.rs",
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
pub(super) fn write(directory: &Path, spec: &Spec, lineup: &Lineup) -> Result<PathBuf, Failure> {
    for (path, text) in LIBRARY.iter().chain(HARNESS) {
        create(&directory.join(path), text)?;
    }
    for kernel in &lineup.kernels {
        create(&directory.join(format!("{}.rs", kernel.backend.name())), &kernel.source)?;
    }
    let text = render_main(spec, lineup)
        .map_err(|error| Failure::Check(format!("cannot frame the benchmark: {error}")))?;
    let main = directory.join("main.rs");
    create(&main, &text)?;
    Ok(main)
}

/// Only validated values go in, never the text that the user typed.
fn render_main(spec: &Spec, lineup: &Lineup) -> Result<String, tera::Error> {
    let (n, limbs) = (raced_length(spec), spec.q.limbs());
    let root = spec.q.pow(&spec.root, (spec.n / n) as u64);
    let backends: Vec<_> = lineup.kernels.iter().map(|kernel| kernel.backend.name()).collect();
    let operations: Vec<_> = lineup.operations.iter().map(|own| own.name()).collect();
    let mut context = tera::Context::new();
    context.insert("backends", &backends);
    for (name, number) in [("q", spec.q.value()), ("root", &root), ("coset", &spec.coset)] {
        // The reference takes zeros for q = 2^(64·L).
        context.insert(name, &format!("{:?}", &to_limbs(number, limbs + 1)[..limbs]));
    }
    context.insert("n", &n);
    context.insert("variant", &format!("{:?}", spec.variant));
    context.insert("points", &spec.points.min(n));
    context.insert("is_natural", &(spec.order == Order::Natural));
    context.insert("reduced", &(spec.input == Input::Reduced));
    context.insert("operations", &operations);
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
        let bench = src.join("cli/bench");
        let modules = [
            (&src, "generic", LIBRARY),
            (&src, "number/words", LIBRARY),
            (&src, "reference", LIBRARY),
            (&bench, "harness", HARNESS),
        ];
        for (base, module, list) in modules {
            for entry in fs::read_dir(base.join(module)).unwrap() {
                let path = Path::new(module).join(entry.unwrap().file_name());
                let is_listed = list.iter().any(|(own, _)| Path::new(own).starts_with(&path));
                assert!(is_listed || path.ends_with("tests.rs"), "add {path:?} to {}", file!());
            }
        }
    }
}
