//! Not a module of the test: the root of the program that `program.rs` compiles, which appends a
//! call of `kernels!`.
//!
//! `driver KERNEL OP` reads an input from each line of stdin. It prints the back end that ran, the
//! bytes of one polynomial, and the output.

macro_rules! kernels {
    ($($kernel:ident),+) => {
        $(mod $kernel;)+

        fn main() {
            let arguments: Vec<String> = std::env::args().collect();
            let text = std::io::read_to_string(std::io::stdin()).unwrap();
            $(if arguments[1] == stringify!($kernel) {
                use $kernel::*;
                let read = |line: &str| -> [Elem; N] {
                    let values: Vec<Elem> = line.split(' ').map(|x| x.parse().unwrap()).collect();
                    values.try_into().expect("n values")
                };
                let inputs: Vec<[Elem; N]> = text.lines().map(read).collect();
                let mut output = inputs[0];
                match (arguments[2].as_str(), &inputs[..]) {
                    ("forward", [_]) => forward(&mut output),
                    ("inverse", [_]) => inverse(&mut output),
                    ("multiply", [a, b]) => multiply(&mut output, a, b),
                    ("dot", [_, b, pairs @ ..]) => {
                        pointwise_mul(&mut output, b);
                        for pair in pairs.chunks(2) {
                            pointwise_mul_add(&mut output, &pair[0], &pair[1]);
                        }
                    }
                    (op, _) => panic!("there is no `{op}` of {} inputs", inputs.len()),
                }
                let values = output.map(|x| x.to_string()).join(" ");
                println!("{} {} {values}", backend(), size_of_val(&output));
            })+
        }
    };
}
