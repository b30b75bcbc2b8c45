//! The `ntt-gen` command. Its code is the library's module `cli`, so that the stages stay private.

#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    ntt_gen::__private::main()
}
