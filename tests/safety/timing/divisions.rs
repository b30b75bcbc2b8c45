//! A division takes a time that depends on its operands, so the kernels may hold none at all.

use std::process::Command;

use libtest_mimic::Failed;
use ntt_suite::toolchain::text_of;

use crate::checks::program::Program;

/// The ends of the names of the compiler's routines, such as `__umodti3`.
const ROUTINES: [&str; 4] = ["divti3", "modti3", "divmodti4", "fmod"];

/// Each division in the machine code of every back end, after the name of its function.
pub fn find(program: &Program) -> Result<Vec<String>, Failed> {
    let mut objdump = Command::new("objdump");
    objdump.args([
        "--disassemble",
        "--reloc",
        "--demangle",
        "--no-show-raw-insn",
        "--no-addresses",
    ]);
    let listing = text_of(objdump.arg(program.library()))?;
    let (mut function, mut found) = ("", Vec::new());
    for line in listing.lines() {
        match line.strip_prefix('\t') {
            Some(code) if divides(code) => found.push(format!("{function} {}", code.trim())),
            None if line.starts_with('<') => function = line,
            _ => {}
        }
    }
    Ok(found)
}

/// For an instruction, or for the relocation of the one before it.
fn divides(code: &str) -> bool {
    match code.split_once("R_X86_64_") {
        Some((_, target)) => ROUTINES.iter().any(|routine| target.contains(routine)),
        None => code.split_whitespace().next().is_some_and(|mnemonic| mnemonic.contains("div")),
    }
}
