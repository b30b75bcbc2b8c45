//! The calls that put a kernel's functions to work.

use std::fmt;

#[derive(Clone, Copy)]
pub struct Call {
    pub function: &'static str,
    /// The arguments as Rust source, in the terms of `Function` in `drivers/library.rs`.
    pub arguments: &'static str,
    /// The lengths of `x`, which is written, and of `a` and `b`.
    pub lengths: [usize; 3],
    pub width: usize,
    pub rows: usize,
}

/// The size of some work, which also decides the functions that are called.
#[derive(Clone, Copy)]
pub enum Work {
    /// Polynomials of this length.
    Ring(usize),
    /// Only `forward` and `inverse`, at this length.
    Transforms(usize),
    /// Only `multiply`, at this length.
    Product(usize),
    /// Only the ring functions of a family, at this length.
    RingFunctions(usize),
    /// Operands of these lengths.
    Linear(usize, usize),
    /// A height and a width.
    Columns(usize, usize),
    /// From one height to another, and a width.
    Extension(usize, usize, usize),
}

impl Call {
    pub const fn new(function: &'static str, arguments: &'static str, lengths: [usize; 3]) -> Self {
        Self { function, arguments, lengths, width: 0, rows: 0 }
    }
}

impl Work {
    pub fn calls(self) -> Vec<Call> {
        const THREE: &str = "sized(x), sized(a), sized(b)";
        match self {
            Self::Ring(n) => {
                let pointwise = vec![
                    Call::new("pointwise_mul", "sized(x), sized(a)", [n, n, 0]),
                    Call::new("pointwise_mul_add", THREE, [n; 3]),
                ];
                [Self::Transforms(n).calls(), pointwise, Self::Product(n).calls()].concat()
            }
            Self::Transforms(n) => {
                ["forward", "inverse"].map(|name| Call::new(name, "sized(x)", [n, 0, 0])).into()
            }
            Self::Product(n) => vec![Call::new("multiply", THREE, [n; 3])],
            Self::RingFunctions(n) => ring_functions(n),
            Self::Linear(m, n) => vec![Call::new("multiply", THREE, [m + n - 1, m, n])],
            Self::Columns(height, width) => ["forward_columns", "inverse_columns"]
                .map(|name| Call { width, ..Call::new(name, "x, width", [height * width, 0, 0]) })
                .into(),
            // The shift is an element of `b`, and so as secret as the rest.
            Self::Extension(rows, height, width) => [
                Call::new("lde_columns", "x, a, width, b[0]", [height * width, rows * width, 1]),
                Call::new("interpolate_columns", "x, width", [rows * width, 0, 0]),
                Call::new("evaluate_columns", "x, width, rows, b[0]", [height * width, 0, 1]),
            ]
            .map(|call| Call { width, rows, ..call })
            .into(),
        }
    }
}

/// `dot` takes each number of terms that has a pass of its own.
fn ring_functions(n: usize) -> Vec<Call> {
    let dot =
        |width| Call { width, ..Call::new("dot", "x, &[a; 8][..width], &[b; 8][..width]", [n; 3]) };
    let others = [
        Call::new("add", "x, a", [n, n, 0]),
        Call::new("sub", "x, a", [n, n, 0]),
        Call::new("scale", "x, b[0]", [n, 0, 1]),
        Call::new("pointwise_mul_prepared", "x, &prepare(a)", [n, n, 0]),
        Call::new("automorphism", "x, a, 5", [n, n, 0]),
    ];
    others.into_iter().chain([1, 2, 3, 8].map(dot)).collect()
}

impl fmt::Display for Call {
    fn fmt(&self, to: &mut fmt::Formatter) -> fmt::Result {
        write!(to, "`{}` on {:?} elements", self.function, self.lengths)?;
        if self.width > 0 { write!(to, " in rows of {}", self.width) } else { Ok(()) }
    }
}
