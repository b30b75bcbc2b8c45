//! One spec's kernels, one for each back end of this CPU, compiled into a program.

use std::fs::{self, File};
use std::io::{Seek, Write};
use std::process::Command;

use libtest_mimic::Failed;
use num_bigint::BigUint;
use tempfile::TempDir;

use crate::backend::{self, Backend, LEAST_VECTOR_KERNEL_BYTES, PORTABLE};
use crate::case::{Case, Numbers};

pub struct Program(TempDir);

impl Program {
    pub fn build(spec: &str) -> Result<Self, Failed> {
        let folder = tempfile::tempdir()?;
        let names: Vec<&str> = backend::available().map(|backend| backend.name).collect();
        for name in &names {
            let source = ntt_gen::generate(&format!("{spec}, backends = [{name}]").parse()?)?;
            fs::write(folder.path().join(format!("{name}.rs")), source)?;
        }
        let root = format!("{}kernels!({});", include_str!("driver.rs"), names.join(", "));
        fs::write(folder.path().join("driver.rs"), root)?;
        stdout_of(
            Command::new("rustc").args(["driver.rs", "--edition=2024"]).current_dir(&folder),
        )?;
        Ok(Self(folder))
    }

    /// The output for the inputs of `case`, from the kernel that is forced to `backend`.
    pub fn run(&self, backend: Backend, case: &Case) -> Result<Numbers, Failed> {
        let mut driver = Command::new(self.0.path().join("driver"));
        let stdout =
            stdout_of(driver.args([backend.name, &case.op]).stdin(file_of(&case.inputs)?))?;
        let words: Vec<&str> = stdout.split_whitespace().collect();
        let [chosen, bytes, output @ ..] = &words[..] else {
            return Err(format!("the driver printed `{stdout}`").into());
        };
        let least = if output[0].contains(',') { usize::MAX } else { LEAST_VECTOR_KERNEL_BYTES };
        // The published transforms of wide primes are too short for a vector back end.
        let is_short = bytes.parse::<usize>()? < least;
        let expected = if is_short { PORTABLE.name } else { backend.name };
        if *chosen != expected {
            return Err(format!("backend() is {chosen}, not {expected}").into());
        }
        output.iter().map(|limbs| from_limbs(limbs)).collect()
    }
}

fn to_limbs(decimal: &str) -> String {
    let limbs = decimal.parse::<BigUint>().expect("a natural number").to_u64_digits();
    limbs
        .iter()
        .map(u64::to_string)
        .reduce(|low, high| format!("{low},{high}"))
        .unwrap_or("0".into())
}

fn from_limbs(text: &str) -> Result<String, Failed> {
    let append =
        |upper: BigUint, limb: &str| limb.parse::<u64>().map(|limb| (upper << 64u32) + limb);
    Ok(text.rsplit(',').try_fold(BigUint::ZERO, append)?.to_string())
}

fn file_of(inputs: &[Numbers]) -> std::io::Result<File> {
    let mut file = tempfile::tempfile()?;
    for input in inputs {
        writeln!(file, "{}", input.iter().map(|own| to_limbs(own)).collect::<Vec<_>>().join(" "))?;
    }
    file.rewind()?;
    Ok(file)
}

fn stdout_of(command: &mut Command) -> Result<String, Failed> {
    let output = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if !output.status.success() {
        let stderr = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{command:?} ended with {}:\n{stderr}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
