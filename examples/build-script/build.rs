//! Writes the kernel where `src/lib.rs` includes it from.

use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let spec: ntt_gen::Spec = "q = 7681, n = 4, negacyclic".parse()?;
    let path = Path::new(&std::env::var("OUT_DIR")?).join("ring.rs");
    std::fs::write(path, ntt_gen::generate(&spec)?)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
