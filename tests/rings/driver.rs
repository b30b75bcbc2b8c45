//! Not a module of the test: the root of the program that `program.rs` compiles, which appends the
//! function `call` and the type `Polynomial`.
//!
//! `driver SKIPPED` prints the back end that runs without the `SKIPPED` most preferred ones, and then
//! answers each line of stdin. That is a function's name, a number, and its slices, with `|` between
//! them. The answer is what the first slice then holds, after any panic's message and a `!`.

mod kernel;

use std::panic::{AssertUnwindSafe, catch_unwind};

use self::kernel::*;

/// A value as its limbs, with commas between them.
trait Text {
    fn read(text: &str) -> Self;
    fn show(self) -> String;
}

macro_rules! words {
    ($($word:ty),+) => {$(
        impl Text for $word {
            fn read(text: &str) -> Self {
                text.parse().unwrap()
            }
            fn show(self) -> String {
                self.to_string()
            }
        }
    )+};
}

words!(u16, u32, u64, i16, i32, i64);

impl<const L: usize> Text for [u64; L] {
    fn read(text: &str) -> Self {
        let mut limbs = text.split(',').map(u64::read);
        [(); L].map(|()| limbs.next().unwrap_or(0))
    }
    fn show(self) -> String {
        self.map(u64::show).join(",")
    }
}

/// Which of the kernel's flags for its back ends may be set.
fn allowed() -> u8 {
    !1 << std::env::args().nth(1).unwrap().parse::<u32>().unwrap()
}

/// A slice as what a function takes: an array, or in a family itself.
fn sized<S, T: TryFrom<S>>(slice: S) -> T {
    slice.try_into().ok().expect("n elements")
}

fn polynomials(slices: &[Vec<Elem>]) -> Vec<&Polynomial> {
    slices.iter().map(|slice| sized(&slice[..])).collect()
}

fn answer(line: &str) {
    let fields: Vec<&str> = line.split('|').collect();
    let read = |field: &&str| field.split_whitespace().map(Text::read).collect();
    let mut slices: Vec<Vec<Elem>> = fields[2..].iter().map(read).collect();
    let (first, others) = slices.split_first_mut().unwrap();
    let run = || call(fields[0], fields[1].parse().unwrap(), first, others);
    if let Err(message) = catch_unwind(AssertUnwindSafe(run)) {
        print!("{}!", message.downcast_ref::<String>().map_or("panic", String::as_str));
    }
    println!("{}", first.iter().map(|x| x.show()).collect::<Vec<_>>().join(" "));
}

fn main() {
    println!("{}", backend());
    let run = || std::io::stdin().lines().for_each(|line| answer(&line.unwrap()));
    if cfg!(target_family = "wasm") {
        // There are no threads, so the linker sets the limit.
        return run();
    }
    std::thread::Builder::new().stack_size(512 << 10).spawn(run).unwrap().join().unwrap();
}
