//! The steps by which one operation calls the passes and the children of its plan.
//!
//! A sequence has no branch, and only one kind of loop. The planner writes it, the checker follows what
//! each array holds from step to step, and the printer gives each step one statement.

use crate::schedule::executor::Direction;
use crate::{Buffer, Operation};

pub struct Sequence {
    pub operation: Operation,
    /// Each scratch array starts as zeros.
    pub scratch: Vec<Scratch>,
    /// The elements in all of them, for the longest operands.
    pub longest_scratch: usize,
    pub is_on_heap: bool,
    pub steps: Vec<Step>,
}

pub struct Scratch {
    pub name: String,
    pub length: Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Fixed(usize),
    /// This and the next two are lengths in [`crate::schedule::product::ScratchLengths`], which depend on those
    /// of a product's operands.
    Operand(usize),
    Residues,
    Spare,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Array {
    Argument(Buffer),
    /// A scratch array, by its index in [`Sequence::scratch`].
    Scratch(usize),
    /// The short transform that [`Step::EachBase`] has reached.
    Base,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Copies the first `length` elements.
    Copy {
        to: Array,
        from: Array,
        length: usize,
    },
    Clear(Array),
    /// Calls another of this kernel's operations.
    Call {
        operation: Operation,
        arrays: Vec<Array>,
    },
    /// Calls the `multiply` of the child for an even modulus, or for Bluestein's algorithm.
    Product {
        to: Array,
        operands: [Array; 2],
    },

    /// For an even modulus: takes each element to its residue.
    Reduce(Array),
    /// For an even modulus: adds `term` to `sum`, and reduces each element.
    Add {
        sum: Array,
        term: Array,
    },

    /// For mixed radices: from the coefficients to the base transforms, or back.
    Deal {
        direction: Direction,
        to: Array,
        from: Array,
    },
    /// Runs `body` on each base transform in `array`.
    EachBase {
        array: Array,
        body: Vec<Step>,
    },
    /// Calls the child that is a power-of-two transform.
    BaseTransform {
        direction: Direction,
        array: Array,
    },
    Pass {
        stage: usize,
        direction: Direction,
        to: Array,
        from: Array,
    },
    /// From the results of a stage to the legs of the next one, or to the values; or back.
    Regroup {
        stage: usize,
        direction: Direction,
        to: Array,
        from: Array,
    },

    /// One base transform by Rader's algorithm, which overwrites its `scratch`.
    Rader {
        direction: Direction,
        array: Array,
        scratch: [Array; 2],
    },

    /// For Bluestein's algorithm: sets `to` to a chirp.
    WriteChirp {
        to: Array,
        chirp: ChirpId,
    },
    MultiplyByChirp {
        array: Array,
        chirp: ChirpId,
    },

    /// For a product through primes: spreads an operand's coefficients over their words.
    Lift {
        to: Array,
        from: Array,
    },
    /// Multiplies by the kernel of one prime, in the product's `Form`.
    PrimeProduct {
        prime: usize,
        to: Array,
        operands: [Array; 2],
        spare: Array,
    },
    /// Corrects a cyclic product whose top terms have wrapped around, which makes it the linear one.
    Unwrap {
        prime: usize,
        product: Array,
        operands: [Array; 2],
        spare: Array,
    },
    /// Reduces a linear product modulo the ring's polynomial, where the one prime is q itself.
    Fold {
        product: Array,
        spare: Array,
    },
    /// From the residues modulo a prime to Garner's digits, given the `earlier` ones.
    Digit {
        prime: usize,
        array: Array,
        earlier: Vec<Array>,
    },
    /// From the digits to the coefficients modulo q.
    Combine {
        to: Array,
        digits: Vec<Array>,
        spare: Array,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChirpId {
    pub direction: Direction,
    pub role: ChirpRole,
}

/// In the order in which a plan lists its chirps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChirpRole {
    /// It multiplies the input.
    Before,
    /// It is the other operand of the cyclic product.
    Operand,
    /// It multiplies that product.
    After,
}
