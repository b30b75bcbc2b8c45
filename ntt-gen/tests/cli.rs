//! The `ntt-gen` binary, run as a user runs it.

#![cfg(feature = "cli")]

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::SystemTime;

use ntt_gen::Spec;
use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_ntt-gen");
const SPEC: &str = "q = 7681, n = 4, negacyclic";

fn kernel() -> String {
    ntt_gen::generate(&SPEC.parse().unwrap()).unwrap()
}

#[derive(Debug, Default, PartialEq)]
struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Outcome {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code().expect("no signal ends it"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    fn assert_quiet_success(self) {
        assert_eq!(self, Self::default());
    }

    #[track_caller]
    fn assert_failure(self, status: i32, phrase: &str) {
        let as_expected = self.status == status && self.stderr.contains(phrase);
        assert!(as_expected && self.stdout.is_empty(), "{self:?}");
    }
}

/// An empty working directory.
struct Project(TempDir);

impl Project {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn with_stale_ring() -> Self {
        let project = Self::new();
        fs::write(project.path("ring.rs"), "stale").unwrap();
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    fn run(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(Command::new(BINARY).args(arguments).current_dir(&self.0))
    }

    fn emit(&self, file: &str) -> Outcome {
        self.run(&["emit", SPEC, "-o", file])
    }

    fn check(&self, file: &str) -> Outcome {
        self.run(&["emit", SPEC, "-o", file, "--check"])
    }
}

#[test]
fn stdout_gets_the_bytes_of_generate() {
    let expected = Outcome { stdout: kernel(), ..Outcome::default() };
    assert_eq!(Project::new().run(&["emit", SPEC]), expected);
}

#[test]
fn a_file_is_created_or_replaced() {
    for project in [Project::new(), Project::with_stale_ring()] {
        project.emit("ring.rs").assert_quiet_success();
        assert_eq!(project.read("ring.rs"), kernel());
        assert_eq!(project.file_count(), 1);
    }
}

#[test]
fn an_identical_file_is_not_touched() {
    let project = Project::new();
    let path = project.path("ring.rs");
    fs::write(&path, kernel()).unwrap();
    File::options().write(true).open(&path).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    project.emit("ring.rs").assert_quiet_success();
    assert_eq!(path.metadata().unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
}

#[test]
fn a_bad_spec_gives_the_words_of_the_parser_and_status_2() {
    let project = Project::with_stale_ring();
    let spec = "q = 10^9 + 7, n = 1024, cyclic";
    let stderr = format!("error: {}\n", spec.parse::<Spec>().unwrap_err());
    let expected = Outcome { status: 2, stderr, ..Outcome::default() };
    assert_eq!(project.run(&["emit", spec, "-o", "ring.rs"]), expected);
    assert_eq!(project.read("ring.rs"), "stale");
}

#[test]
fn bad_usage_gives_status_2() {
    for arguments in [&[][..], &["emit"], &["emit", SPEC, "--check"], &["omit", SPEC]] {
        Project::new().run(arguments).assert_failure(2, "Usage:");
    }
}

#[test]
fn a_path_that_cannot_be_written_gives_status_1() {
    let project = Project::new();
    for path in ["absent/ring.rs", "absent/", "."] {
        project.emit(path).assert_failure(1, &format!("cannot write {path:?}"));
        assert_eq!(project.file_count(), 0);
    }
}

#[test]
fn check_compares_and_writes_nothing() {
    let project = Project::new();
    let advice = format!("regenerate it with\n  ntt-gen emit '{SPEC}' -o");
    project.check("my ring.rs").assert_failure(1, &format!("missing: {advice} 'my ring.rs'\n"));
    assert_eq!(project.file_count(), 0);

    let same_length = kernel().replace("7681", "7682");
    fs::write(project.path("ring.rs"), &same_length).unwrap();
    project.check("ring.rs").assert_failure(1, &format!("stale: {advice} ring.rs\n"));
    assert_eq!(project.read("ring.rs"), same_length);

    fs::write(project.path("ring.rs"), kernel()).unwrap();
    project.check("ring.rs").assert_quiet_success();
}

#[test]
fn other_line_endings_and_a_byte_order_mark_are_not_stale() {
    let project = Project::new();
    let crlf = kernel().replace('\n', "\r\n");
    let mixed = kernel().replacen('\n', "\r\n", 3);
    for text in [format!("\u{feff}{crlf}"), mixed, crlf.clone()] {
        fs::write(project.path("ring.rs"), &text).unwrap();
        project.check("ring.rs").assert_quiet_success();
        project.emit("ring.rs").assert_quiet_success();
        assert_eq!(project.read("ring.rs"), text);
    }
    // A lone carriage return ends no line for rustc.
    for text in [crlf.replace("7681", "7682"), kernel().replace('\n', "\r")] {
        fs::write(project.path("ring.rs"), text).unwrap();
        project.check("ring.rs").assert_failure(1, "stale");
    }
}

#[test]
fn a_listed_function_that_no_alloc_rules_out_gives_status_2() {
    let spec = "q = babybear, n = 2^20, cyclic, no_alloc, functions = [multiply]";
    Project::new().run(&["emit", spec]).assert_failure(2, "which `no_alloc` rules out");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let endless = ["primes", "--bits=64", "--n=1", "--count=1000000000000"];
    for arguments in [&["emit", SPEC][..], &endless] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(BINARY);
        Outcome::of(command.args(arguments).stdout(Stdio::from(writer))).assert_quiet_success();
    }
}

#[test]
fn the_version_is_that_of_the_package() {
    let version = Project::new().run(&["--version"]).stdout;
    assert_eq!(version, format!("ntt-gen {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn the_examples_in_the_help_hold_valid_specs() {
    for arguments in [&["--help"][..], &["emit", "--help"], &["bench", "--help"]] {
        let help = Project::new().run(arguments).stdout;
        let (_, examples) = help.split_once("Examples:").unwrap();
        for spec in examples.split('\'').skip(1).step_by(2) {
            spec.parse::<Spec>().unwrap();
        }
    }
}

mod primes {
    use super::*;

    fn primes(arguments: &str) -> Outcome {
        Outcome::of(Command::new(BINARY).arg("primes").args(arguments.split(' ')))
    }

    #[test]
    fn the_list_agrees_with_trial_division() {
        let is_prime = |q: &u64| (2..=q.isqrt()).all(|d| !q.is_multiple_of(d));
        for (bits, n) in [(2, 1), (5, 3), (7, 1), (12, 15), (14, 256)] {
            let suited = (1 << (bits - 1)..1 << bits).rev().filter(|q| q % (2 * n) == 1);
            let expected: String = suited.filter(is_prime).map(|q| format!("{q}\n")).collect();
            let outcome = primes(&format!("--bits {bits} --n {n} --count 100"));
            let note = format!("note: only {} prime", expected.lines().count());
            assert!(outcome.stderr.starts_with(&note), "{outcome:?}");
            assert_eq!((outcome.status, outcome.stdout), (0, expected));
        }
    }

    #[test]
    fn the_count_limits_the_list() {
        let goldilocks = Outcome { stdout: "18446744069414584321\n".into(), ..Outcome::default() };
        assert_eq!(primes("--bits 64 --n 2147483648 --count 1"), goldilocks);
        assert_eq!(primes("--bits 30 --n 4096").stdout.lines().count(), 10);
    }

    #[test]
    fn numbers_are_read_as_in_a_spec() {
        let expected = primes("--bits 50 --n 16384 --count 3");
        assert_eq!(expected.stdout.lines().count(), 3);
        for n in ["2^14", "1<<14", "0x4000", "16_384", "2**14"] {
            assert_eq!(primes(&format!("--bits 5*10 --n {n} --count 0b11")), expected);
        }
        primes("--bits 50 --n 2^14,").assert_failure(2, "expected the end of the number");
        primes("--bits 50 --n 2^64").assert_failure(2, "number from 1");
    }

    #[test]
    fn no_prime_gives_status_1() {
        for (bits, n) in [(12, 1024), (64, 1 << 62), (64, 1 << 63), (64, u64::MAX)] {
            primes(&format!("--bits {bits} --n {n}")).assert_failure(1, "no prime of");
        }
    }

    #[test]
    fn a_bad_value_gives_status_2() {
        primes("--bits 1 --n 4").assert_failure(2, "2..=64");
        primes("--bits 65 --n 4").assert_failure(2, "2..=64");
        for rest in ["--n 0", "--n -4", "--n four", "--n 4 --count 0"] {
            primes(&format!("--bits 30 {rest}")).assert_failure(2, "number from 1");
        }
        primes("--bits 30").assert_failure(2, "--n <N>");
    }
}

mod bench {
    use super::*;

    impl Project {
        /// `ntt-gen bench`, with the project as its temporary directory.
        pub(super) fn bench(&self, spec: &str) -> Command {
            let mut command = Command::new(BINARY);
            command.args(["bench", spec]).current_dir(&self.0).env("TMPDIR", self.0.path());
            command
        }
    }

    #[test]
    fn each_back_end_of_the_kernel_gets_a_row() {
        let project = Project::new();
        let spec =
            "q = 7681, n = 16, negacyclic, order = bit_reversed, backends = [portable, avx2]";
        // The comment would break any source that it got into.
        let outcome = Outcome::of(&mut project.bench(&format!("{spec} // \" {{{{ */")));
        assert!(outcome.status == 0 && outcome.stderr.contains("checking portable"), "{outcome:?}");

        let note = "unequal work: only the generic implementation reverses the bits";
        let table = outcome.stdout.strip_prefix(&format!("{spec}\n{note}\n\n")).unwrap();
        let (header, rows) = table.split_once('\n').unwrap();
        assert!(["forward", "inverse", "multiply"].iter().all(|name| header.contains(name)));
        let names: Vec<_> = rows.lines().filter_map(|row| row.split(' ').next()).collect();
        assert_eq!(names, ["generic", "portable", "avx2"]);
        assert_eq!(project.file_count(), 0);
    }

    #[test]
    fn a_missing_rustc_gives_status_1_and_a_bad_spec_status_2() {
        let project = Project::new();
        let run = |spec| Outcome::of(project.bench(spec).env("RUSTC", project.path("absent")));
        run(SPEC).assert_failure(1, "or set RUSTC");
        run("q = 7681").assert_failure(2, "error:");
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use super::*;

    impl Project {
        /// Runs `script`, in which `emit` stands for `ntt-gen emit SPEC`.
        fn shell(&self, script: &str) -> Outcome {
            let script = format!("emit() {{ \"$BINARY\" emit '{SPEC}' \"$@\"; }}; {script}");
            let mut shell = Command::new("sh");
            Outcome::of(shell.args(["-c", &script]).env("BINARY", BINARY).current_dir(&self.0))
        }

        /// Benches `spec` with a shell script in place of rustc.
        fn bench_with(&self, spec: &str, script: &str) -> Outcome {
            // Copied by another process: a file that this one has open for writing cannot be run.
            fs::write(self.path("script"), format!("#!/bin/sh\n{script}\n")).unwrap();
            self.shell("cp script compiler; chmod +x compiler").assert_quiet_success();
            Outcome::of(self.bench(spec).env("RUSTC", "./compiler"))
        }

        fn mode(&self, name: &str) -> u32 {
            self.path(name).metadata().unwrap().permissions().mode() & 0o777
        }
    }

    #[test]
    fn an_unfit_rustc_gives_status_1() {
        let scripts = [
            ("echo 'rustc 1.9.0 (e4e8b6668 2016-05-18)'", "is too old"),
            ("echo 'cc 14.2.0'", "is not rustc"),
            ("[ $1 = --version ] && echo 'rustc 1.100.0' || ! echo 'no linker' >&2", "no linker"),
        ];
        for (script, phrase) in scripts {
            Project::new().bench_with(SPEC, script).assert_failure(1, phrase);
        }
    }

    #[test]
    fn a_wrong_kernel_gives_status_1() {
        let project = Project::new();
        project.emit("ring.rs").assert_quiet_success();
        let swap = r#"[ "$1" = --version ] || cp ring.rs "${1%/*}/portable.rs"; exec rustc "$@""#;
        let outcome =
            project.bench_with(&format!("{SPEC}, root = smallest, input = reduced"), swap);
        outcome.assert_failure(1, "error: `forward` on portable gives");
    }

    #[test]
    fn permissions_are_kept_or_follow_the_umask() {
        let project = Project::with_stale_ring();
        let script = "umask 027; chmod 604 ring.rs; emit -o ring.rs; emit -o new.rs";
        project.shell(script).assert_quiet_success();
        assert_eq!((project.mode("ring.rs"), project.mode("new.rs")), (0o604, 0o640));
    }

    #[test]
    fn a_failed_write_leaves_no_trace() {
        let project = Project::with_stale_ring();
        let script = "trap '' XFSZ; ulimit -f 0; emit -o ring.rs";
        project.shell(script).assert_failure(1, "cannot write");
        assert_eq!(project.read("ring.rs"), "stale");
        assert_eq!(project.file_count(), 1);
    }

    #[test]
    fn a_link_is_written_through_even_if_it_dangles() {
        for project in [Project::new(), Project::with_stale_ring()] {
            fs::create_dir(project.path("src")).unwrap();
            symlink("../ring.rs", project.path("src/link.rs")).unwrap();
            project.emit("src/link.rs").assert_quiet_success();
            assert!(project.path("src/link.rs").is_symlink());
            assert_eq!(project.read("ring.rs"), kernel());
        }
    }

    #[test]
    fn a_loop_of_links_is_an_error() {
        let project = Project::new();
        symlink("ring.rs", project.path("ring.rs")).unwrap();
        project.emit("ring.rs").assert_failure(1, "symbolic links");
    }

    #[test]
    fn dev_stdout_is_a_stream_even_when_redirected() {
        let project = Project::with_stale_ring();
        assert_eq!(project.emit("/dev/stdout").stdout, kernel());
        project.shell("emit -o /dev/stdout >> ring.rs").assert_quiet_success();
        assert_eq!(project.read("ring.rs"), format!("stale{}", kernel()));
    }

    /// A named pipe stands in for `/dev/null`, which a regression run as root would destroy.
    #[test]
    fn a_special_file_is_not_replaced() {
        let project = Project::new();
        project.shell("mkfifo pipe").assert_quiet_success();
        let pipe = project.path("pipe");
        let reader = std::thread::spawn(|| fs::read_to_string(pipe).unwrap());
        project.emit("pipe").assert_quiet_success();
        assert!(project.path("pipe").metadata().unwrap().file_type().is_fifo());
        assert_eq!(reader.join().unwrap(), kernel());
    }
}

#[test]
fn verify_names_each_back_end_and_what_is_not_proved() {
    let verify = |spec| Outcome::of(Command::new(BINARY).args(["verify", spec]));
    let fixed = verify("q = 7681, n = 64, negacyclic, backends = [avx2]");
    assert_eq!((fixed.status, &*fixed.stderr), (0, ""));
    for phrase in
        ["principal, of order 128", "avx2         the whole of forward", "portable  ", "Trusted:"]
    {
        assert!(fixed.stdout.contains(phrase), "{fixed:?}");
    }
    assert!(!fixed.stdout.contains("tested"));
    let product = verify("q = 2^32, n = ..=8, linear, backends = [portable]");
    for phrase in ["exceed every coefficient", "For its inner kernel", "run-time support"] {
        assert!(product.stdout.contains(phrase), "{product:?}");
    }
    let composed = verify("q = 2^62 - 1572863, n = 2^14, cyclic, coset = 5").stdout;
    assert!(
        composed.contains("pointwise_mul_add\n") && composed.contains("the steps in multiply\n"),
        "{composed}"
    );
    verify("q = 7681, n = 7, cyclic").assert_failure(2, "multiply_only");
}

#[test]
fn strict_passes_for_each_kind_of_kernel() {
    let strict = |spec: &str| {
        let spec = format!("{spec}, backends = [portable]");
        Outcome::of(Command::new(BINARY).args(["verify", &spec, "--strict"]))
    };
    for (spec, claim) in [
        ("q = goldilocks, n = 2^28, cyclic, coset = 7, threads", "the order of the passes"),
        ("q = babybear, n = ..=2^27, cyclic, columns", "lde_columns, at every size"),
        ("q = bn254, n = ..=2^20, negacyclic", "every carry"),
        ("q = 65537, n = 2^16, negacyclic, layers = 14", "the products of blocks"),
        ("q = 2^64, n = 1024, negacyclic, multiply_only", "the remainder theorem"),
        ("q = 998244353, n = ..=2^10, linear", "cutting, correction or folding"),
        ("q = 998244353, n = 260, cyclic, multiply_only", "cutting, correction or folding"),
        ("q = babybear, n = 3 * 2^10, cyclic", "the steps in forward"),
        ("q = bn254, n = 6, cyclic", "the steps in forward"),
        ("q = 47, n = 46, cyclic", "base transforms of length 23"),
    ] {
        let outcome = strict(spec);
        assert!(outcome.status == 0 && outcome.stdout.contains(claim), "{outcome:?}");
    }
}

#[test]
fn verify_writes_a_certificate_or_leaves_the_file() {
    let project = Project::with_stale_ring();
    let path = project.path("ring.rs");
    let verify =
        |spec| Outcome::of(Command::new(BINARY).args(["verify", spec, "--coq"]).arg(&path));
    for spec in ["q = 7681, n = ..=4, cyclic", "q = bn254, n = 4, cyclic", "q = 7, n = 3, cyclic"] {
        verify(spec).assert_failure(2, "Leave out `--coq`");
        assert_eq!(fs::read_to_string(&path).unwrap(), "stale");
    }
    assert_eq!(verify(SPEC).status, 0);
    let certificate = fs::read_to_string(&path).unwrap();
    // ψ = 1925, ψ² = 3383 and ψ³ = 6468.
    for phrase in [
        "root := 1925;",
        "Split 0 2 2 3383; Split 0 1 1 1925;",
        "Split 2 3 1 6468]",
        "computes_inverse",
    ] {
        assert!(certificate.contains(phrase), "{certificate}");
    }
}

fn explained(spec: &str) -> String {
    let outcome = Outcome::of(Command::new(BINARY).args(["explain", spec]));
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    outcome.stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn explain_gives_the_root_the_ranges_the_counts_and_the_tables() {
    let text = explained(
        "q = 7681, n = 64, negacyclic, order = bit_reversed, input = reduced, backends = [avx2]",
    );
    for phrase in
        ["of order 128", "avx2: 16 x 16 bits", "Load [0, q)", "at distance 32 [", "FORWARD_ROOTS"]
    {
        assert!(text.contains(phrase), "{phrase}: {text}");
    }
    assert!(!text.contains("left out"), "{text}");
    // d₀ + w·d₁ is a product, a sum and a mask, on two digits and a weight.
    let text = explained("q = 2^32, n = 1, linear, backends = [portable]");
    assert!(
        text.contains("combine, each iteration 1 2 0 3 1") && text.contains("An inner kernel"),
        "{text}"
    );
    let text = explained("q = 17, n = 4, linear, functions = [add], backends = [portable]");
    assert!(text.contains("add_elements, each iteration") && !text.contains("no_alloc"), "{text}");
    let text = explained("q = goldilocks, n = 2^20, cyclic, backends = [portable]");
    assert!(text.contains("the radices 8, 4, 8, 4096"), "{text}");
}

#[test]
fn explain_takes_every_kind_of_kernel() {
    for (spec, phrase) in [
        ("q = bn254, n = 6, cyclic", "in this order: 2, 3"),
        ("q = 7, n = 3, cyclic", "mixed_forward_0"),
        ("q = 47, n = 46, cyclic", "Mixed radix, over Bluestein's algorithm: q = 47, n = 46"),
        ("q = 1543, n = 257, cyclic", "Rader's algorithm: q = 1543, n = 257"),
        ("q = 6, n = 1, cyclic", "one point"),
        ("q = bn254, n = 64, cyclic, backends = [neon]", "names `neon`, which is left out"),
        ("q = 2^32, n = 4096, linear, no_alloc, backends = [portable]", "no function"),
    ] {
        assert!(explained(spec).contains(phrase), "{spec}");
    }
}

#[test]
fn a_page_holds_the_twiddles_and_no_markup_from_its_spec() {
    let project = Project::new();
    let page = |spec: &str| {
        let path = project.path("ring.html");
        Outcome::of(Command::new(BINARY).args(["explain", spec, "--html"]).arg(&path))
            .assert_quiet_success();
        fs::read_to_string(path).unwrap()
    };
    let short = page(&format!("{SPEC} // </title><script>alert('{{{{ body }}}}')</script>"));
    assert!(short.contains("&#60;script&#62;") && !short.contains("<script"));
    assert!(!short.contains("href") && !short.contains("src="), "it needs another file");
    // ψ², ψ and ψ³, and then their inverses.
    let twiddles: Vec<&str> =
        short.split('×').skip(1).map(|own| own.split('<').next().unwrap()).collect();
    assert_eq!(twiddles, ["3383", "3383", "1925", "6468", "4298", "4298", "1213", "5756"]);
    assert!(short.contains("signed: 4.27q") && short.contains('▼'));
    let long = page("q = 7681, n = 64, negacyclic, backends = [portable]");
    assert!(long.contains(">x^64 − 7680<") && long.contains(">radix 8<") && !long.contains('×'));
}

#[test]
fn completions_know_each_command() {
    let script = Outcome::of(Command::new(BINARY).args(["completions", "bash"])).stdout;
    for word in ["emit", "bench", "explain", "verify", "primes", "--html", "--coq"] {
        assert!(script.contains(word), "{word}");
    }
    Outcome::of(Command::new(BINARY).args(["completions", "cmd"]))
        .assert_failure(2, "possible values");
}
