//! The plan of a kernel: a tree of algorithms, as plain data.
//!
//! The planner makes each decision once and records it here. The checker proves the tree as it
//! stands, and the printer spells it out. Only a power-of-two transform has no child plan.

mod implementation;
mod limbs;
mod mixed_radix;
mod modules;
mod power_of_two;
mod product;
mod ring_functions;
mod sequence;

pub use implementation::{Implementation, Outline, PassOutline, Passes, StageOutline, Summary};
pub use limbs::{LimbArithmetic, Packing, WeightedSum};
pub use mixed_radix::{Base, Chirp, MixedRadix, RaderTables, WideInstruction, WidePass};
pub use power_of_two::{Arithmetic, Fixed, PowerOfTwo, Roots, Scheduled, Tables};
pub use product::{Combination, EvenModulus, Prime, Product};
pub use ring_functions::{Prepared, PreparedWords, RingFunctions};
pub use sequence::{Array, ChirpId, ChirpRole, Length, Scratch, Sequence, Step};

use ntt_spec::{Backend, Function, Spec};

use crate::Operation;

pub struct Plan {
    /// What it computes.
    pub spec: Spec,
    /// What it offers its caller.
    pub functions: Vec<Function>,
    /// The operations among those functions, and any that they call.
    pub operations: Vec<Operation>,
    pub algorithm: Algorithm,
    /// One for each of its operations that is made of several passes or children.
    pub sequences: Vec<Sequence>,
    /// Set if any of its functions is one of those.
    pub ring_functions: Option<RingFunctions>,
    /// What each of [`Operation::ALL`] takes from the heap at the longest length, if anything.
    pub heap_bytes: [Option<usize>; Operation::ALL.len()],
}

pub enum Algorithm {
    PowerOfTwo(Box<PowerOfTwo>),
    MixedRadix(Box<MixedRadix>),
    Product(Box<Product>),
    EvenModulus(Box<EvenModulus>),
}

impl Plan {
    /// The plans that its operations call.
    pub fn children(&self) -> Vec<&Self> {
        match &self.algorithm {
            Algorithm::PowerOfTwo(_) => Vec::new(),
            Algorithm::MixedRadix(mixed) => {
                mixed.power_of_two().into_iter().chain(mixed.product(&self.operations)).collect()
            }
            Algorithm::Product(_) if self.operations.is_empty() => Vec::new(),
            Algorithm::Product(product) => {
                product.primes.iter().map(|prime| &prime.kernel).collect()
            }
            Algorithm::EvenModulus(even) => {
                self.has_products().then_some(&even.product).into_iter().collect()
            }
        }
    }

    /// Itself and all its descendants, each before its children.
    pub fn all(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children().into_iter().flat_map(Self::all)).collect()
    }

    /// The bytes that `operation` takes from the heap at the longest length, if it takes any.
    pub fn heap_bytes(&self, operation: Operation) -> Option<usize> {
        self.heap_bytes[operation as usize]
    }

    /// The bytes that `function` takes from the heap at the longest length, if it takes any.
    pub fn heap_bytes_of(&self, function: Function) -> Option<usize> {
        if let Some(ring) = self.ring_functions.as_ref().filter(|_| function.is_ring_function()) {
            return ring.heap_bytes(function, |operation| self.heap_bytes(operation));
        }
        match (Operation::of(function), &self.algorithm) {
            (Some(operation), _) => self.heap_bytes(operation),
            // It copies each column, as `multiply` does an operand.
            (None, Algorithm::MixedRadix(_)) => self.heap_bytes(Operation::Multiply),
            (None, _) => None,
        }
    }

    /// Whether it has `multiply` or either pointwise product.
    pub fn has_products(&self) -> bool {
        self.operations.iter().any(|operation| !operation.is_transform())
    }

    pub fn sequence(&self, operation: Operation) -> Option<&Sequence> {
        self.sequences.iter().find(|sequence| sequence.operation == operation)
    }

    pub fn scheduled(&self) -> Option<&Scheduled> {
        let Algorithm::PowerOfTwo(transform) = &self.algorithm else { return None };
        transform.scheduled.as_ref()
    }

    /// The schedule, if that is what computes `operation`.
    pub fn schedule_for(&self, operation: Operation) -> Option<&Scheduled> {
        let Algorithm::PowerOfTwo(transform) = &self.algorithm else { return None };
        let is_left =
            transform.fixed_for(operation).is_none() && self.sequence(operation).is_none();
        transform.scheduled.as_ref().filter(|_| is_left)
    }

    /// Whether its algorithm has nothing to do.
    pub fn has_only_ring_functions(&self) -> bool {
        let is_idle = self.operations.is_empty() && self.scheduled().is_none();
        is_idle && self.ring_functions.is_some()
    }

    /// The back ends that do its main work, the most preferred first.
    pub fn backends(&self) -> Vec<Summary> {
        if self.has_only_ring_functions() {
            let first = self.ring_functions.iter().flat_map(RingFunctions::all_passes).next();
            let portable = Summary { backend: Backend::Portable, line: "copies".to_owned() };
            return first.map_or(vec![portable], |passes| {
                passes.implementations.iter().map(Implementation::summary).collect()
            });
        }
        match &self.algorithm {
            Algorithm::PowerOfTwo(transform) => transform.backends(),
            Algorithm::MixedRadix(mixed) => mixed.backends(),
            Algorithm::Product(product) => product.primes[0].kernel.backends(),
            Algorithm::EvenModulus(even) => even.product.backends(),
        }
    }

    /// A sentence on how it uses its children, if that needs one.
    pub fn overview(&self) -> Option<String> {
        match &self.algorithm {
            Algorithm::Product(product) if product.primes[0].kernel.spec.q != self.spec.q => {
                let primes = product.primes.iter().map(|prime| prime.kernel.spec.q.to_string());
                let primes = primes.collect::<Vec<_>>().join(", ");
                Some(format!("It works over the integers, by way of transforms modulo {primes}."))
            }
            Algorithm::MixedRadix(mixed) => {
                let radices = mixed.stages.iter().map(|layout| layout.radix);
                let factors =
                    [mixed.base_length].into_iter().chain(radices).filter(|&factor| factor > 1);
                let factors =
                    factors.map(|factor| factor.to_string()).collect::<Vec<_>>().join(", ");
                let base = match mixed.base {
                    Base::Rader { .. } => " The first is by Rader's algorithm.",
                    Base::Bluestein { .. } => " The first is by Bluestein's algorithm.",
                    _ => "",
                };
                Some(format!("It takes the factors of the length in this order: {factors}.{base}"))
            }
            _ => None,
        }
    }

    /// Every program in the tree.
    pub fn implementations(&self) -> Vec<&Implementation> {
        fn of_passes<'a>(all: impl IntoIterator<Item = &'a Passes>) -> Vec<&'a Implementation> {
            all.into_iter().flat_map(|passes| &passes.implementations).collect()
        }
        let programs = self.all().into_iter().flat_map(|plan| match &plan.algorithm {
            Algorithm::PowerOfTwo(transform) => transform.implementations(),
            Algorithm::MixedRadix(mixed) => of_passes(&mixed.passes),
            Algorithm::Product(product) => of_passes(product.passes()),
            Algorithm::EvenModulus(_) => Vec::new(),
        });
        programs
            .chain(of_passes(self.ring_functions.iter().flat_map(RingFunctions::all_passes)))
            .collect()
    }

    /// Every back end in the tree but the portable one, the most preferred first.
    pub fn optional_backends(&self) -> Vec<Backend> {
        // Wide arithmetic has no program, and only its schedule names its back ends.
        let schedules = self.all().into_iter().filter_map(Self::scheduled);
        let summaries = schedules.flat_map(Scheduled::backends).chain(self.backends());
        let of_programs = self.implementations().into_iter().map(|program| program.backend);
        let used: Vec<_> = summaries.map(|summary| summary.backend).chain(of_programs).collect();
        let is_optional =
            |backend: &Backend| *backend != Backend::Portable && used.contains(backend);
        Backend::PREFERRED.into_iter().filter(is_optional).collect()
    }
}
