//! The recipes of `docs/migration.md`, each held against its library on the library's own memory.
//!
//! Nothing is converted: where a library keeps Montgomery's form, the kernel gets those words.

mod compare;
mod fhe;
mod fn_dsa;
mod pqclean;
mod provers;

fn main() {
    let rng = &mut fastrand::Rng::with_seed(1);
    fhe::check(rng);
    pqclean::check(rng);
    fn_dsa::check(rng);
    provers::check(rng);
}
