//! The plan of the ring functions, which is the same whatever algorithm the transform has.

use ntt_spec::Function;

use super::Passes;
use crate::{Operation, Primitive};

pub struct RingFunctions {
    /// A power of two that the lanes of every back end divide.
    pub grain: usize,
    /// The passes of every function but `prepare` and `pointwise_mul_prepared`, if they need any.
    pub passes: Option<Passes>,
    /// Set if it has those two.
    pub prepared: Option<Prepared>,
}

/// What the type `Prepared` holds.
pub struct Prepared {
    /// Without these it is a copy of the values, for `pointwise_mul`.
    pub words: Option<PreparedWords>,
    /// Its size at the longest length, if it is on the heap.
    pub heap_bytes: Option<usize>,
}

/// For each value, the words that a reduction multiplies by, such as the value and Shoup's quotient.
pub struct PreparedWords {
    pub passes: Passes,
    /// The values in a row. Word k of all of them is stored together.
    pub row: usize,
    /// The most words that a back end keeps of a value.
    pub count: usize,
}

impl RingFunctions {
    pub fn all_passes(&self) -> impl Iterator<Item = &Passes> {
        self.passes.iter().chain(self.words().map(|words| &words.passes))
    }

    pub fn words(&self) -> Option<&PreparedWords> {
        self.prepared.as_ref()?.words.as_ref()
    }

    /// The bytes that `function` takes from the heap, if it takes any, given those `of_operation`.
    pub fn heap_bytes(
        &self,
        function: Function,
        of_operation: impl Fn(Operation) -> Option<usize>,
    ) -> Option<usize> {
        match function {
            Function::Prepare => self.prepared.as_ref()?.heap_bytes,
            _ => of_operation(self.callee(function)?),
        }
    }

    /// The operation that does the work of `function`, if that has no passes of its own.
    pub fn callee(&self, function: Function) -> Option<Operation> {
        let has_dot = self.passes.as_ref().is_some_and(|passes| passes.has(Primitive::Dot(1)));
        match function {
            Function::Dot if !has_dot => Some(Operation::PointwiseMulAdd),
            Function::PointwiseMulPrepared if self.words().is_none() => {
                Some(Operation::PointwiseMul)
            }
            _ => None,
        }
    }
}
