//! Not a module of the test: the root of the program that `program.rs` compiles, which appends a
//! call of `kernels!`.
//!
//! `driver KERNEL OP` reads an input from each line of stdin. It prints the back end that ran, the
//! bytes of one polynomial, and the output.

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

words!(u16, u32, u64);

impl<const L: usize> Text for [u64; L] {
    fn read(text: &str) -> Self {
        let mut limbs = text.split(',').map(u64::read);
        [(); L].map(|()| limbs.next().unwrap_or(0))
    }
    fn show(self) -> String {
        self.map(u64::show).join(",")
    }
}

macro_rules! kernels {
    ($($kernel:ident),+) => {
        $(mod $kernel;)+

        fn main() {
            let arguments: Vec<String> = std::env::args().collect();
            let text = std::io::read_to_string(std::io::stdin()).unwrap();
            $(if arguments[1] == stringify!($kernel) {
                use $kernel::*;
                let read = |line: &str| -> [Elem; N] {
                    let values: Vec<Elem> = line.split(' ').map(Text::read).collect();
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
                let values = output.map(Text::show).join(" ");
                println!("{} {} {values}", backend(), size_of_val(&output));
            })+
        }
    };
}
