//! The checker accepts what the planner makes, and refuses what is wrong.
//!
//! The sweeps in `kernel::tests` put their transforms through it too.

mod accepted;
mod behaviour;
mod data;
mod limbs;
mod mutation;
mod programs;
mod soundness;

use std::path::Path;

use crate::kernel::Kernel;

fn kernel(spec: &str) -> Kernel {
    let spec = spec.parse().unwrap_or_else(|error| panic!("`{spec}`: {error}"));
    Kernel::new(&spec).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn it_uses_nothing_of_the_planner() {
    fn sources(folder: &Path) -> Vec<String> {
        let paths = std::fs::read_dir(folder).unwrap().map(|own| own.unwrap().path());
        let read = |own: &Path| {
            if own.is_dir() { sources(own) } else { vec![std::fs::read_to_string(own).unwrap()] }
        };
        paths.filter(|own| !own.ends_with("tests")).flat_map(|own| read(&own)).collect()
    }
    let sources = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/check"));
    assert!(sources.len() > 20);
    for module in
        ["arith", "big", "generic", "lower", "machine", "number", "plan", "ranges", "ring"]
    {
        let paths = ["crate::", "{", " "].map(|before| format!("{before}{module}::"));
        assert!(
            !sources.iter().any(|text| paths.iter().any(|own| text.contains(own))),
            "it uses `{module}`"
        );
    }
}
