//! `ntt-gen completions`: teaches a shell the commands and their flags.

use clap::{Args, Command};
use clap_complete::Shell;

use crate::failure::Failure;
use crate::output;

const AFTER_HELP: &str = "\
Examples:
  source <(ntt-gen completions bash)
  ntt-gen completions fish > ~/.config/fish/completions/ntt-gen.fish";

/// Print a script that completes these commands in a shell
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Completions {
    /// The shell to write it for
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self, mut command: Command) -> Result<(), Failure> {
        // Writing straight to stdout would panic on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, env!("CARGO_BIN_NAME"), &mut script);
        output::write_stdout(&String::from_utf8_lossy(&script)).map_err(Failure::stdout)
    }
}
