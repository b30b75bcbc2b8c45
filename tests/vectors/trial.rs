//! A trial for each case, and the rule for which ones may be skipped.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::iter::once;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use libtest_mimic::{Completion, Failed, Trial};

use crate::backend;
use crate::case::Case;
use crate::program::Program;

/// The generator covers all their cases, so a missing file or a refused spec is a failure.
const REQUIRED_FILES: [&str; 6] = ["bls12-381", "hexl", "lattigo", "ml-dsa", "ml-kem", "seal"];

/// How the generator words the refusal of a spec that is valid but beyond it.
const PLANNED: &str = "not supported yet";

/// Built by the first trial that needs it.
type SharedProgram = Arc<OnceLock<Result<Program, Failed>>>;

pub fn all(folder: &Path) -> Vec<Trial> {
    let mut programs: HashMap<String, SharedProgram> = HashMap::new();
    let mut trials = Vec::new();
    for file in files(folder) {
        let cases = match cases(&folder.join(format!("{file}.jsonl"))) {
            Ok(cases) => cases,
            Err(failure) => {
                trials.push(Trial::test(file, || Err(failure)));
                continue;
            }
        };
        let is_required = REQUIRED_FILES.contains(&file.as_str());
        for (case, line) in cases.into_iter().zip(1..) {
            let program = Arc::clone(programs.entry(case.spec.clone()).or_default());
            let name = format!("{file}::{line}");
            trials.push(Trial::ignorable_test(name, move || run(&case, &program, is_required)));
        }
    }
    trials
}

/// The names, without `.jsonl`, of the files that are there or must be.
fn files(folder: &Path) -> BTreeSet<String> {
    let entries = fs::read_dir(folder).expect("a readable folder");
    let names = entries.map(|entry| entry.expect("a readable folder").file_name());
    let found = names.filter_map(|name| Some(name.to_str()?.strip_suffix(".jsonl")?.to_owned()));
    found.chain(REQUIRED_FILES.map(String::from)).collect()
}

fn cases(path: &Path) -> Result<Vec<Case>, Failed> {
    let text = fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    if text.is_empty() {
        return Err(format!("{} holds no case", path.display()).into());
    }
    let read = |(line, number)| Case::read(line).map_err(|e| format!("case {number}: {e}").into());
    text.lines().zip(1..).map(read).collect()
}

fn run(case: &Case, program: &SharedProgram, is_required: bool) -> Result<Completion, Failed> {
    if let Err(refusal) = case.spec.parse::<ntt_gen::Spec>() {
        let refusal = refusal.to_string();
        let may_skip = !is_required && refusal.contains(PLANNED);
        return if may_skip { Ok(Completion::ignored_with(refusal)) } else { Err(refusal.into()) };
    }
    let program =
        program.get_or_init(|| Program::build(&case.spec)).as_ref().map_err(Failed::clone)?;
    for case in once(case).chain(&case.backwards()) {
        for backend in backend::available() {
            let (actual, expected) = (program.run(backend, case)?, &case.output);
            let mut indices = 0..actual.len().max(expected.len());
            if let Some(i) = indices.find(|&i| actual.get(i) != expected.get(i)) {
                let what = format!("{} of `{}` on {}", case.op, case.spec, backend.name);
                let (found, right) = (actual.get(i), expected.get(i));
                return Err(format!("{what}: index {i} holds {found:?}, not {right:?}").into());
            }
        }
    }
    Ok(Completion::Completed)
}
