//! One kernel with all the target's back ends, as a program. The `vectors` test shares this file.

use std::fs;
use std::io::{Seek, Write};

use libtest_mimic::Failed;
use ntt_suite::toolchain::{Toolchain, text_of};
use num_bigint::{BigInt, Sign};
use tempfile::TempDir;

use crate::backend::PORTABLE;
use crate::target;

const DRIVER: &str = if cfg!(windows) { "driver.exe" } else { "driver" };

/// What a kernel stores when it has asked the CPU.
const DETECTION: &str = "detect() | 1";

/// How the driver calls each function that a kernel may have, by the name that it exports.
const CALLS: [(&str, &str); 14] = [
    ("ROOT", "x[0] = ROOT"),
    ("forward", "forward(sized(x))"),
    ("inverse", "inverse(sized(x))"),
    ("pointwise_mul", "pointwise_mul(sized(x), sized(&ys[0][..]))"),
    ("pointwise_mul_add", "pointwise_mul_add(sized(x), sized(&ys[0][..]), sized(&ys[1][..]))"),
    ("multiply", "multiply(sized(x), sized(&ys[0][..]), sized(&ys[1][..]))"),
    ("forward_columns", "forward_columns(x, width)"),
    ("inverse_columns", "inverse_columns(x, width)"),
    ("add", "add(sized(x), sized(&ys[0][..]))"),
    ("sub", "sub(sized(x), sized(&ys[0][..]))"),
    ("scale", "scale(sized(x), ys[0][0])"),
    ("dot", "dot(sized(x), &polynomials(&ys[..width]), &polynomials(&ys[width..]))"),
    (
        "pointwise_mul_prepared",
        "pointwise_mul_prepared(sized(x), &prepare(sized(&ys[0][..])).clone())",
    ),
    ("automorphism", "automorphism(sized(x), sized(&ys[0][..]), width)"),
];

pub struct Program {
    folder: TempDir,
    /// The names that the kernel exports.
    pub items: Vec<String>,
    /// The most preferred back end that the kernel holds.
    best: &'static str,
}

pub struct Call {
    pub function: &'static str,
    /// The width of a matrix, the terms of `dot`, or the k of `automorphism`.
    pub width: usize,
    /// The function writes to the first slice.
    pub slices: Vec<Vec<BigInt>>,
}

#[derive(Debug, PartialEq)]
pub struct Answer {
    pub panic: Option<String>,
    pub values: Vec<BigInt>,
}

impl Program {
    /// Compiles with warnings denied. The kernel is changed only so that the driver can hide a back
    /// end from it.
    pub fn build(spec: &str, is_optimised: bool) -> Result<Self, Failed> {
        let names = target::backends();
        let source =
            ntt_gen::generate(&format!("{spec}, backends = [{}]", names.join(", ")).parse()?)?;
        let (_, exports) = source.split_once("pub use __ntt_kernel::{").ok_or("no exports")?;
        let exports = exports.split('}').next().unwrap_or_default().split(',');
        let items: Vec<_> =
            exports.map(|name| name.trim().to_owned()).filter(|name| !name.is_empty()).collect();
        let calls = CALLS.iter().filter(|(name, _)| items.iter().any(|item| item == name));
        let arms: String = calls.map(|(name, call)| format!("{name:?} => {call},")).collect();
        let call = "fn call(name: &str, width: usize, x: &mut [Elem], ys: &[Vec<Elem>])";
        let polynomial = if spec.contains("..=") { "[Elem]" } else { "[Elem; N]" };
        let root = format!(
            "{}type Polynomial = {polynomial}; #[allow(unused)] {call} {{ match name {{ {arms} _ => panic!() }} }}",
            include_str!("driver.rs")
        );
        let folder = tempfile::tempdir()?;
        fs::write(
            folder.path().join("kernel.rs"),
            source.replace(DETECTION, "detect() & crate::allowed() | 1"),
        )?;
        fs::write(folder.path().join("driver.rs"), root)?;
        let mut rustc = Toolchain::from_environment().rustc();
        rustc
            .args(["driver.rs", "--edition=2024", "-Dwarnings", "-Adead_code", "-o", DRIVER])
            .args(is_optimised.then_some("-O"));
        text_of(rustc.current_dir(&folder))?;
        let is_held = |name: &&str| source.contains(&format!("\n//     {name} "));
        Ok(Self { folder, items, best: names.into_iter().find(is_held).unwrap_or(PORTABLE.name) })
    }

    /// The answers to `calls` on each of the kernel's back ends that this CPU has, by its name.
    /// Where the build has chosen the back end, that is the only one.
    pub fn run(&self, calls: &[&Call]) -> Result<Vec<(String, Vec<Answer>)>, Failed> {
        let mut input = tempfile::tempfile()?;
        for Call { function, width, slices } in calls {
            let line =
                |slice: &Vec<BigInt>| slice.iter().map(to_limbs).collect::<Vec<_>>().join(" ");
            writeln!(
                input,
                "{function}|{width}|{}",
                slices.iter().map(line).collect::<Vec<_>>().join("|")
            )?;
        }
        let mut all = Vec::new();
        for skipped in 0..target::backends().len() {
            input.rewind()?;
            let mut driver = Toolchain::from_environment().run(&self.folder.path().join(DRIVER));
            let stdout = text_of(driver.arg(skipped.to_string()).stdin(input.try_clone()?))?;
            let (backend, answers) = stdout.split_once('\n').ok_or("the driver printed nothing")?;
            all.push((
                backend.to_owned(),
                answers.lines().map(answer).collect::<Result<Vec<_>, _>>()?,
            ));
            assert_eq!(all[skipped].1.len(), calls.len(), "answers");
            assert!(target::detects() || backend == self.best, "{backend} ran, not {}", self.best);
            if backend == PORTABLE.name || !target::detects() {
                return Ok(all);
            }
        }
        Err("the driver could not hide the back ends".into())
    }
}

fn answer(line: &str) -> Result<Answer, Failed> {
    let (panic, values) = line
        .rsplit_once('!')
        .map_or((None, line), |(message, rest)| (Some(message.to_owned()), rest));
    let append =
        |upper: BigInt, limb: &str| limb.parse::<i128>().map(|limb| (upper << 64u32) + limb);
    let values =
        values.split_whitespace().map(|value| value.rsplit(',').try_fold(BigInt::ZERO, append));
    Ok(Answer { panic, values: values.collect::<Result<_, _>>()? })
}

fn to_limbs(value: &BigInt) -> String {
    match value.to_u64_digits() {
        (Sign::Plus, limbs) => limbs.iter().map(u64::to_string).collect::<Vec<_>>().join(","),
        _ => value.to_string(),
    }
}
