//! The pipeline: from a spec to what each back end runs.
//!
//! A power-of-two transform is planned directly. Every other kernel is built around such *inner*
//! kernels, with passes of its own between them.

mod chirp;
mod contest;
mod direct;
mod error;
mod fixed;
mod form;
mod implementation;
mod inner;
mod mixed;
pub(crate) mod parallel;
mod passes;
mod primes;
mod primitives;
mod product;
mod scheduled;
mod strategy;
mod tables;
#[cfg(test)]
pub(crate) mod tests;
mod whole;
mod wide_join;

pub(crate) use chirp::Chirp;
pub(crate) use direct::Direct;
pub use error::GenerateError;
pub(crate) use fixed::Fixed;
pub(crate) use implementation::{Implementation, Summary};
pub(crate) use mixed::{Base, Mixed};
pub(crate) use passes::Passes;
pub(crate) use product::{Combination, Prime, Product};
pub(crate) use scheduled::{Arithmetic, Scheduled, traits};
pub(crate) use strategy::{Strategy, grain, on_heap};
pub(crate) use tables::Tables;
pub(crate) use whole::Whole;
pub(crate) use wide_join::{WideInstruction, WideJoin};

pub(crate) use crate::arith::wide::{LimbArithmetic, Packing, WeightedSum};

use crate::ir::Operation;
use crate::{Backend, Spec};

pub(crate) struct Kernel {
    pub(crate) spec: Spec,
    pub(crate) operations: Vec<Operation>,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    Direct(Box<Direct>),
    Mixed(Box<Mixed>),
    Product(Box<Product>),
    Whole(Box<Whole>),
}

impl Kernel {
    pub(crate) fn new(spec: &Spec) -> Result<Self, GenerateError> {
        let body = if spec.multiply_only {
            Body::Product(Box::new(Product::new(spec)?))
        } else if !spec.points.is_power_of_two() {
            Body::Mixed(Box::new(Mixed::new(spec)?))
        } else if !spec.q.is_odd() && !spec.q.is_prime() {
            Body::Whole(Box::new(Whole::new(spec)?))
        } else {
            let mut operations = Operation::ALL.to_vec();
            operations.retain(|&own| !spec.no_alloc || Strategy(spec).heap_bytes(own).is_none());
            return Self::direct(spec.clone(), &operations);
        };
        let mut kernel = Self { spec: spec.clone(), operations: Vec::new(), body };
        let is_kept = |&own: &Operation| !spec.no_alloc || kernel.heap_bytes(own).is_none();
        kernel.operations = kernel.specified().iter().copied().filter(is_kept).collect();
        Ok(kernel)
    }

    fn direct(spec: Spec, operations: &[Operation]) -> Result<Self, GenerateError> {
        let body = Body::Direct(Box::new(Direct::new(&spec, operations)?));
        Ok(Self { spec, operations: operations.to_vec(), body })
    }

    /// Its operations, with those that `no_alloc` leaves out.
    pub(crate) fn specified(&self) -> &'static [Operation] {
        if self.spec.multiply_only { &[Operation::Multiply] } else { &Operation::ALL }
    }

    /// The bytes that `operation` takes from the heap at the longest length, if it takes any.
    pub(crate) fn heap_bytes(&self, operation: Operation) -> Option<usize> {
        match &self.body {
            Body::Direct(_) => Strategy(&self.spec).heap_bytes(operation),
            Body::Mixed(own) => own.heap_bytes(&self.spec, operation),
            Body::Product(own) => own.heap_bytes(&self.spec),
            Body::Whole(own) => own.heap_bytes(&self.spec, operation),
        }
    }

    /// Whether it has the functions on columns. A mixed radix copies each column, as `multiply` does an operand.
    pub(crate) fn has_columns(&self) -> bool {
        self.spec.columns
            && (!matches!(self.body, Body::Mixed(_))
                || self.operations.contains(&Operation::Multiply))
    }

    /// Itself, and every inner kernel that its operations call.
    pub(crate) fn all(&self) -> Vec<&Self> {
        let inner = match &self.body {
            Body::Direct(_) => Vec::new(),
            Body::Mixed(own) => own.inner(&self.operations),
            Body::Product(own) => own
                .primes
                .iter()
                .map(|prime| &prime.kernel)
                .filter(|_| !self.operations.is_empty())
                .collect(),
            Body::Whole(own) => self
                .operations
                .contains(&Operation::Multiply)
                .then_some(&own.product)
                .into_iter()
                .collect(),
        };
        [self].into_iter().chain(inner.into_iter().flat_map(Self::all)).collect()
    }

    pub(crate) fn scheduled(&self) -> Option<&Scheduled> {
        if let Body::Direct(own) = &self.body { own.scheduled.as_ref() } else { None }
    }

    /// Those of its main work, the most preferred first.
    pub(crate) fn backends(&self) -> Vec<Summary> {
        match &self.body {
            Body::Direct(own) => own.backends(),
            Body::Mixed(own) => own.backends(),
            Body::Product(own) => own.primes[0].kernel.backends(),
            Body::Whole(own) => own.product.backends(),
        }
    }

    /// A sentence on its inner kernels, if they need one.
    #[cfg(feature = "source")]
    pub(crate) fn route(&self) -> Option<String> {
        let listed = |numbers: Vec<String>| numbers.join(", ");
        match &self.body {
            Body::Product(own) if own.primes[0].kernel.spec.q != self.spec.q => {
                let primes = own.primes.iter().map(|prime| prime.kernel.spec.q.to_string());
                Some(format!(
                    "It works over the integers, by way of transforms modulo {}.",
                    listed(primes.collect())
                ))
            }
            Body::Mixed(own) => {
                let radices = own.steps.iter().map(|step| step.layout.radix);
                let factors =
                    [own.base_length].into_iter().chain(radices).filter(|&factor| factor > 1);
                Some(format!(
                    "It takes the factors of the length in this order: {}.",
                    listed(factors.map(|factor| factor.to_string()).collect())
                ))
            }
            _ => None,
        }
    }

    /// Those of any of its functions, but the portable one.
    pub(crate) fn optional_backends(&self) -> Vec<Backend> {
        let of_passes = |all: Vec<&Passes>| all.into_iter().flat_map(Passes::backends).collect();
        let own = |kernel: &Self| match &kernel.body {
            Body::Direct(own) => own.used_backends(),
            Body::Mixed(own) => of_passes(own.passes.iter().collect()),
            Body::Product(own) => of_passes(own.passes()),
            Body::Whole(_) => Vec::new(),
        };
        let named = self.backends().into_iter().map(|own| own.backend);
        let used: Vec<_> = self.all().into_iter().flat_map(own).chain(named).collect();
        Backend::PREFERRED
            .into_iter()
            .filter(|own| *own != Backend::Portable && used.contains(own))
            .collect()
    }
}

/// The sum of those `parts` of a scratch that are on the heap, if any is.
fn total_bytes(parts: impl IntoIterator<Item = Option<usize>>) -> Option<usize> {
    parts.into_iter().flatten().reduce(|sum, part| sum + part)
}
