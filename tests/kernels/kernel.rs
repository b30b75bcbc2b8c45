//! A generated kernel with its types erased, so that the checks compile once.

use crate::allocations;
use crate::elem::{Elem, ElemType, Value};
use crate::placed::Placed;
use crate::spec::Spec;

pub struct Kernel {
    pub spec: Spec,
    pub constants: Constants,
    pub backend: fn() -> &'static str,
    pub functions: Box<dyn Functions>,
}

/// What a kernel says of itself.
#[derive(Debug, PartialEq, Eq)]
pub struct Constants {
    pub elem: ElemType,
    pub q: Value,
    pub n: usize,
    pub root: Value,
}

impl Constants {
    pub fn new<E: Elem>(q: E, n: usize, root: E) -> Self {
        Self { elem: E::TYPE, q: q.into(), n, root: root.into() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Forward,
    Inverse,
    PointwiseMul,
    PointwiseMulAdd,
    Multiply,
}

impl Function {
    pub const ALL: [Self; 5] =
        [Self::Forward, Self::Inverse, Self::PointwiseMul, Self::PointwiseMulAdd, Self::Multiply];

    /// How many arrays it reads: all its arguments but the `out` of `multiply`.
    pub fn input_count(self) -> usize {
        match self {
            Self::Forward | Self::Inverse => 1,
            Self::PointwiseMul | Self::Multiply => 2,
            Self::PointwiseMulAdd => 3,
        }
    }
}

/// The kernel does not have the function that was called.
#[derive(Debug)]
pub struct LeftOut;

pub struct Outcome {
    pub output: Vec<Value>,
    pub allocations: usize,
}

pub trait Functions: Send + Sync {
    /// Calls `function` on copies of `inputs`, with argument i misaligned by `offset` + i elements.
    fn call(
        &self,
        function: Function,
        inputs: &[Vec<Value>],
        offset: usize,
    ) -> Result<Outcome, LeftOut>;
}

/// A kernel's functions over slices: the argument that is written, then the others.
pub type OverSlices<E> = fn(Function, &mut [E], &[&[E]]) -> Result<(), LeftOut>;

// This compiles once per `Elem`, not once per kernel.
impl<E: Elem> Functions for OverSlices<E> {
    fn call(
        &self,
        function: Function,
        inputs: &[Vec<Value>],
        offset: usize,
    ) -> Result<Outcome, LeftOut> {
        // `out` starts unreduced: it is no input, so no promise covers it.
        let out = (function == Function::Multiply).then(|| vec![E::TYPE.max; inputs[0].len()]);
        let mut arguments =
            out.iter().chain(inputs).zip(offset..).map(|(values, at)| Placed::new(values, at));
        let mut written = arguments.next().expect("every function has an argument");
        let others: Vec<Placed<E>> = arguments.collect();
        let others: Vec<&[E]> = others.iter().map(Placed::array).collect();

        let before = allocations::so_far();
        self(function, written.array_mut(), &others)?;
        let allocations = allocations::so_far() - before;

        assert!(written.guards_are_intact(), "{function:?} wrote outside its array");
        Ok(Outcome { output: written.array().iter().map(|&x| x.into()).collect(), allocations })
    }
}

impl Kernel {
    /// The output of a function that the kernel must have.
    pub fn output(&self, function: Function, inputs: &[Vec<Value>]) -> Vec<Value> {
        self.functions.call(function, inputs, 0).expect("the kernel lacks the function").output
    }
}
