//! A Cooley-Tukey transform of a power of two of points, modulo an odd q.
//!
//! A short one is *fixed*: it is one program, with every twiddle in a table. A long one, a matrix,
//! or one whose length is known only at run time is *scheduled*: [`crate::schedule`] calls its
//! passes, and computes their twiddles from small tables.

use ntt_spec::{Backend, Spec};

use super::{Implementation, LimbArithmetic, Summary};
use crate::Operation;
use crate::schedule::executor::Keys;
use crate::schedule::primitives::Parameters;

pub struct PowerOfTwo {
    pub fixed: Option<Fixed>,
    pub scheduled: Option<Scheduled>,
}

pub struct Fixed {
    pub spec: Spec,
    pub operations: Vec<Operation>,
    /// The most preferred back end is first, and the portable one last.
    pub implementations: Vec<Implementation>,
}

pub struct Scheduled {
    /// How many powers a row of the tables holds.
    pub row: usize,
    pub keys: Keys,
    pub tables: Tables,
    pub arithmetic: Arithmetic,
    /// What the schedule is told about each back end, the most preferred first.
    pub parameters: Vec<(Backend, Parameters)>,
}

/// The most preferred back end is first, and the portable one last.
pub enum Arithmetic {
    /// It has no leaves if the kernel has only pointwise products. A back end leaves those that are
    /// too short for its registers to the portable one.
    Word {
        leaves: Vec<Implementation>,
        primitives: Vec<Implementation>,
    },
    Wide {
        backends: Vec<LimbArithmetic>,
    },
}

/// The constants of a schedule: see [`crate::schedule::roots`]. Each is a list of the limbs of its elements.
pub struct Tables {
    pub forward: Roots,
    /// Empty if no function runs an inverse transform.
    pub inverse: Roots,
    /// 1, 1/2, 1/4 and so on.
    pub halves: Vec<u64>,
    /// R² mod q, which converts to Montgomery form; 1 for a modulus of one word.
    pub r_squared: Vec<u64>,
}

#[derive(Default)]
pub struct Roots {
    pub points: Vec<u64>,
    pub shifts: Vec<u64>,
}

impl PowerOfTwo {
    /// The fixed programs, if those are what computes `operation`.
    pub fn fixed_for(&self, operation: Operation) -> Option<&Fixed> {
        self.fixed.as_ref().filter(|fixed| fixed.operations.contains(&operation))
    }

    /// The back ends of its first operation, the most preferred first.
    pub(super) fn backends(&self) -> Vec<Summary> {
        match (&self.fixed, &self.scheduled) {
            (Some(fixed), _) => fixed.implementations.iter().map(Implementation::summary).collect(),
            (None, scheduled) => scheduled.iter().flat_map(Scheduled::backends).collect(),
        }
    }

    /// The programs of all its functions.
    pub(super) fn implementations(&self) -> Vec<&Implementation> {
        let mut all: Vec<_> = self.fixed.iter().flat_map(|fixed| &fixed.implementations).collect();
        if let Some(Scheduled { arithmetic: Arithmetic::Word { leaves, primitives }, .. }) =
            &self.scheduled
        {
            all.extend(leaves.iter().chain(primitives));
        }
        all
    }
}

impl Fixed {
    pub fn backends(&self) -> impl Iterator<Item = Backend> {
        self.implementations.iter().map(|implementation| implementation.backend)
    }
}

impl Scheduled {
    /// The coefficients in a block of the transformed side, as `operation` has it.
    pub fn block_of(&self, operation: Operation) -> usize {
        if operation == Operation::Multiply { self.keys.product_block } else { self.keys.block }
    }

    /// `None` if it lacks that back end.
    pub fn parameters_of(&self, backend: Backend) -> Option<Parameters> {
        self.parameters
            .iter()
            .find(|(listed, _)| *listed == backend)
            .map(|&(_, parameters)| parameters)
    }

    pub fn backends(&self) -> Vec<Summary> {
        match &self.arithmetic {
            Arithmetic::Word { primitives, .. } => {
                primitives.iter().map(Implementation::summary).collect()
            }
            Arithmetic::Wide { backends } => {
                let summary = |limbs: &LimbArithmetic| Summary {
                    backend: limbs.backend,
                    line: limbs.summary(),
                };
                backends.iter().map(summary).collect()
            }
        }
    }
}
