//! Times the planner's choice against the plans that its cost model passed over.
//!
//! ```sh
//! cargo bench --bench planner                        # forty rings, on this CPU's widest back end
//! cargo bench --bench planner -- --backend avx2 'q = 7681, n = 256, negacyclic'
//! ```
//!
//! The runners-up are the other methods, and the other depth of `multiply`. A row shows by how much
//! the choice is slower than the quickest of them. The aim is at most 5%.

mod specs;

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::process::{Command, ExitCode};

use clap::Parser;
use ntt_suite::toolchain::{Toolchain, text_of};

const DRIVER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/planner/driver.rs");

#[derive(Parser)]
struct Arguments {
    /// What `ntt!` takes, each in quotes. It must be a power of two that is short enough to be fixed
    specs: Vec<String>,

    /// The back end, instead of the widest that this CPU has
    #[arg(long)]
    backend: Option<String>,

    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn widest_backend() -> &'static str {
    #[cfg(target_arch = "x86_64")]
    for (backend, is_there) in [
        ("avx512_ifma", is_x86_feature_detected!("avx512ifma")),
        ("avx512", is_x86_feature_detected!("avx512bw")),
        ("avx2", is_x86_feature_detected!("avx2")),
    ] {
        if is_there {
            return backend;
        }
    }
    if cfg!(target_arch = "aarch64") { "neon" } else { "portable" }
}

/// The cells of the row for `spec`, after its first.
fn race(spec: &str, backend: &str) -> Result<String, Box<dyn Error>> {
    let spec: ntt_gen::Spec = format!("{spec}, backends = [{backend}]").parse()?;
    let mut kernels = vec![("the choice".to_owned(), ntt_gen::generate(&spec)?)];
    for (difference, source) in ntt_gen::__private::runners_up(&spec)? {
        if kernels.iter().all(|(_, known)| *known != source) {
            kernels.push((difference, source));
        }
    }
    let (folder, mut list) = (tempfile::tempdir()?, String::new());
    for (i, (difference, source)) in kernels.iter().enumerate() {
        fs::write(folder.path().join(format!("kernel{i}.rs")), source)?;
        write!(list, "kernel{i} \"kernel{i}.rs\" {difference:?},")?;
    }
    let listing = folder.path().join("kernels.rs");
    fs::write(&listing, format!("const BACKEND: &str = {backend:?}; kernels! {{ {list} }}"))?;
    let program = folder.path().join("driver").with_extension(std::env::consts::EXE_EXTENSION);
    let mut rustc = Toolchain { triple: None }.rustc();
    rustc.args(["--edition=2024", "-Copt-level=3", "--cap-lints=allow", DRIVER, "-o"]);
    text_of(rustc.arg(&program).env("KERNELS", listing).env("FOLDER", folder.path()))?;
    Ok(text_of(&mut Command::new(program))?)
}

fn main() -> ExitCode {
    let Arguments { specs, backend, .. } = Arguments::parse();
    let backend = backend.as_deref().unwrap_or(widest_backend());
    println!(
        "On {backend}. A cell has the time of the choice, and its loss to any quicker plan.\n"
    );
    println!("| spec | forward | inverse | pointwise_mul | multiply |\n|---|---|---|---|---|");
    for spec in if specs.is_empty() { specs::all() } else { specs } {
        match race(&spec, backend) {
            Ok(cells) => print!("| `{spec}` {cells}"),
            Err(error) => {
                eprintln!("error: `{spec}`: {error}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}

/// It is compiled by `race`, and named here only for rustfmt.
#[cfg(false)]
mod driver;
