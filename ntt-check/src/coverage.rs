//! The modules of `ntt_ir::schedule` that the claims cover.
//!
//! A program or a step that has no rule is refused. The schedule is plain Rust, so a new module of it
//! could reach a kernel with no proof. `verify --strict` fails on such a kernel until it is listed here.

/// The checker runs these on unknowns, or compares what they compute with its definition.
const PROVED: &[&str] = &[
    "bits",
    "blocks",
    "driver",
    "executor",
    "extension",
    "layout",
    "leaves",
    "linear",
    "linear_plan",
    "primitives",
    "product",
    "rader",
    "roots",
    "steps",
    "terms",
    "transform",
    "wide",
];

/// These do on slices what one proved step names, and are tested.
const RUN_TIME_SUPPORT: &[&str] = &[
    "automorphism",
    "bluestein",
    "elementwise",
    "extension_slices",
    "legs",
    "lengths",
    "operations",
    "reversal",
    "slices",
    "vectors",
    "workers",
];

pub(crate) fn unproved<'a>(modules: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let is_covered = |name: &&str| PROVED.contains(name) || RUN_TIME_SUPPORT.contains(name);
    modules.into_iter().filter(|name| !is_covered(name)).collect()
}

#[cfg(test)]
mod tests {
    use ntt_ir::schedule::SOURCES;

    #[test]
    fn only_a_new_module_is_unproved() {
        let modules = SOURCES.iter().map(|(name, _)| *name);
        assert_eq!(super::unproved(modules.chain(["winograd"])), ["winograd"]);
    }
}
