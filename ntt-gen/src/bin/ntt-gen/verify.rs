//! `ntt-gen verify`: proves a kernel, and says what was proved.

use std::path::PathBuf;

use clap::Args;
use ntt_gen::Spec;
use ntt_gen::cli::Verified;

use crate::failure::Failure;
use crate::output;

const AFTER_HELP: &str = "\
`ntt!`, `generate` and `emit` run the same checker, and give no kernel that it refuses.

Examples:
  ntt-gen verify 'q = 7681, n = 256, negacyclic'
  ntt-gen verify 'q = goldilocks, n = 2^28, cyclic'
  ntt-gen verify ml_kem --coq ml_kem.v && proofs/check ml_kem.v";

const MEANING: &str = "
Each line holds for every valid input, and was derived exactly, not sampled. For code it means:
  - no lane overflows, and each reduction's precondition holds
  - every access is in bounds
  - every output is in [0, q)
  - the map is the one that the spec defines, or for a pass the one that its caller needs
";

const GLUE: &str = "
Tested, not proved: the plain Rust that calls those parts in their order and copies between them.
It is the same for every modulus, and does no modular arithmetic.
";

const TRUSTED: &str = "\nTrusted: the checker, the emitter, rustc and the CPU.\n";

/// Prove the kernel for a spec, and say what was proved
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Verify {
    /// What `ntt!` takes, in quotes
    spec: String,

    /// Also write a certificate of its transforms to FILE, for `proofs/check`
    #[arg(long, value_name = "FILE")]
    coq: Option<PathBuf>,
}

impl Verify {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let spec: Spec = self.spec.parse()?;
        let verified = Verified::new(&spec)?;
        if let Some(path) = self.coq {
            let certificate = verified.certificate()?.ok_or_else(no_certificate)?;
            output::write_file(&path, &certificate).map_err(Failure::writing(&path))?;
        }
        output::write_stdout(&report(&verified)).map_err(Failure::stdout)
    }
}

fn no_certificate() -> Failure {
    Failure::Usage(format!(
        "this kernel has no certificate: `--coq` needs a transform of one length, a power of two up \
         to {}, modulo an odd q below 2^64, whose data fits 128 KiB or that has at most 10 layers. \
         Leave out `--coq` to prove it with the checker alone",
        Verified::LONGEST_CERTIFICATE
    ))
}

fn report(verified: &Verified) -> String {
    let mut text = String::new();
    for (i, part) in verified.parts().iter().enumerate() {
        text += &format!(
            "{} `{}`:\n",
            if i == 0 { "Proved for" } else { "For its inner kernel" },
            part.spec
        );
        for claim in &part.claims {
            text += &format!("  {:<12} {}\n", claim.backend.unwrap_or("all"), claim.statement);
        }
    }
    if text.is_empty() {
        return "`no_alloc` leaves this kernel no function, so there is nothing to prove.\n"
            .to_owned();
    }
    text + MEANING + if verified.has_glue() { GLUE } else { "" } + TRUSTED
}
