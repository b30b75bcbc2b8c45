//! The root of the program that `main.rs` compiles for one spec. It calls each function of each
//! kernel, fails if their results differ, and prints a cell for each function.

#[path = "../../ntt-gen/src/cli/bench/harness/placement.rs"]
mod placement;
#[path = "../../ntt-gen/src/cli/bench/harness/race.rs"]
mod race;

use std::hint::black_box;
use std::time::Duration;

use self::kernel0::{Elem, N, Q};
use self::placement::placed;
use self::race::{race, show_time};

/// It writes the first array, and may read the others.
type Function = fn(&mut [Elem; N], &[Elem; N], &[Elem; N]);

macro_rules! kernels {
    ($($module:ident $file:literal $difference:literal,)+) => {
        $(mod $module { include!(concat!(env!("FOLDER"), "/", $file)); })+
        const KERNELS: &[(&str, [Function; 4])] = &[$(($difference, [
            |x, _, _| $module::forward(x),
            |x, _, _| $module::inverse(x),
            |x, a, _| $module::pointwise_mul(x, a),
            |x, a, b| $module::multiply(x, a, b),
        ])),+];
    };
}

// It also defines `BACKEND`. The planner's choice is the first kernel.
include!(env!("KERNELS"));

fn operand(number: usize) -> &'static mut [Elem; N] {
    let value = |i: usize| (i as u128 + 1).pow(3) * 0x9e37_79b9_7f4a_7c15 >> number;
    let residues: Vec<Elem> = (0..N).map(|i| (value(i) % Q as u128) as Elem).collect();
    placed(&residues, number).try_into().expect("n elements")
}

fn main() {
    assert_eq!(kernel0::backend(), BACKEND, "this CPU lacks the back end");
    // Every kernel gets the same arrays. Each result is a valid input, so a call can repeat in place.
    let (x, a, b) = (std::cell::RefCell::new(operand(0)), &*operand(1), &*operand(2));
    for index in 0..4 {
        let functions = || KERNELS.iter().map(|(_, functions)| functions[index]);
        let result = |function: Function| {
            let x = operand(0);
            function(x, a, b);
            x
        };
        let wanted = result(KERNELS[0].1[index]);
        assert!(functions().all(|function| result(function) == wanted), "two results differ");
        let job = |function: Function| {
            let x = &x;
            move || function(black_box(&mut x.borrow_mut()), a, b)
        };
        let mut jobs: Vec<_> = functions().map(job).collect();
        let mut jobs: Vec<_> = jobs.iter_mut().map(|job| job as &mut dyn FnMut()).collect();
        let times = race(&mut jobs, Duration::from_millis(40));
        let best = (0..times.len()).min_by(|&i, &j| times[i].total_cmp(&times[j])).unwrap_or(0);
        print!("| {} ", show_time(times[0]));
        match 100.0 * (times[0] / times[best] - 1.0) {
            ..1.0 => {}
            loss => print!("+{loss:.0}% ({}) ", KERNELS[best].0),
        }
    }
    println!("|");
}
