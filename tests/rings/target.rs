//! The target that programs are built for and run on. The `vectors` test shares this file.
//!
//! It is the host, unless `NTT_TARGET` names another. `NTT_RUSTC` is then the compiler, and Cargo's
//! `CARGO_TARGET_<TRIPLE>_LINKER`, `_RUSTFLAGS` and `_RUNNER` apply.

use std::env;
use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

use crate::backend::{BACKENDS, PORTABLE};

fn triple() -> Option<String> {
    env::var("NTT_TARGET").ok()
}

fn setting(key: &str) -> Option<String> {
    let triple = triple()?.to_uppercase().replace(['-', '.'], "_");
    env::var(format!("CARGO_TARGET_{triple}_{key}")).ok()
}

fn words(key: &str) -> Vec<String> {
    setting(key).unwrap_or_default().split_whitespace().map(str::to_owned).collect()
}

fn is(architecture: &str) -> bool {
    triple().as_deref().unwrap_or(env::consts::ARCH).split('-').next() == Some(architecture)
}

pub fn unwinds() -> bool {
    !is("wasm32")
}

/// Whether a kernel asks the CPU for its back end. Otherwise the build has chosen it.
pub fn detects() -> bool {
    is("x86_64")
}

/// The names of its back ends, the most preferred first.
pub fn backends() -> Vec<&'static str> {
    let is_here = |&name: &&str| match name {
        "neon" => is("aarch64"),
        "simd128" => is("wasm32"),
        _ => name == PORTABLE.name || is("x86_64"),
    };
    BACKENDS.iter().map(|backend| backend.name).filter(is_here).collect()
}

pub fn rustc() -> Command {
    let Some(triple) = triple() else { return Command::new("rustc") };
    let mut rustc = Command::new(env::var_os("NTT_RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--target", &triple]).args(words("RUSTFLAGS"));
    rustc.args(setting("LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc
}

pub fn command(program: &Path) -> Command {
    let runner = words("RUNNER");
    let line: Vec<&OsStr> = runner.iter().map(OsStr::new).chain([program.as_os_str()]).collect();
    let mut command = Command::new(line[0]);
    command.args(&line[1..]);
    command
}
