//! Builds and runs a program for the host, or for the little-endian target in `NTT_TARGET`.
//!
//! The compiler is `NTT_RUSTC` or `RUSTC`. The linker, flags and runner are in Cargo's variables.

use std::env;
use std::path::Path;
use std::process::Command;

use crate::machine::Architecture;

pub(super) struct Toolchain {
    target: Option<String>,
}

impl Toolchain {
    pub(super) fn from_environment() -> Self {
        Self { target: env::var("NTT_TARGET").ok() }
    }

    pub(super) fn architecture(&self) -> Option<Architecture> {
        match self.target.as_deref().unwrap_or(env::consts::ARCH).split('-').next()? {
            "x86_64" => Some(Architecture::X86),
            "aarch64" => Some(Architecture::Arm),
            "wasm32" => Some(Architecture::Wasm),
            _ => None,
        }
    }

    /// The words of `CARGO_TARGET_<target>_<key>`.
    fn setting(&self, key: &str) -> Vec<String> {
        let name =
            |target: &String| format!("CARGO_TARGET_{}_{key}", target.replace(['-', '.'], "_"));
        let value = self.target.as_ref().and_then(|own| env::var(name(own).to_uppercase()).ok());
        value.iter().flat_map(|own| own.split_whitespace()).map(str::to_owned).collect()
    }

    pub(super) fn rustc(&self) -> Command {
        let program = env::var_os("NTT_RUSTC").or(env::var_os("RUSTC"));
        let mut rustc = Command::new(program.unwrap_or("rustc".into()));
        rustc.args(self.target.iter().map(|own| format!("--target={own}")));
        rustc.args(self.setting("LINKER").iter().map(|own| format!("-Clinker={own}")));
        rustc.args(self.setting("RUSTFLAGS"));
        rustc
    }

    pub(super) fn run(&self, program: &Path) -> Command {
        let runner = self.setting("RUNNER");
        let Some((first, rest)) = runner.split_first() else { return Command::new(program) };
        let mut command = Command::new(first);
        command.args(rest).arg(program);
        command
    }
}
