//! A transform of a power of two of points.
//!
//! A short one is *fixed*: its loops and twiddles are all worked out. A long one, or one whose length
//! is known only at run time, is *scheduled*: see `schedule`.

use super::{Fixed, Implementation, Scheduled, Strategy, Summary};
use crate::ir::Operation;
use crate::{Backend, GenerateError, Spec};

/// The most that the tables of all back ends of one target take together.
const TABLE_BYTES: usize = 4 << 20;

pub(crate) struct Direct {
    pub(crate) fixed: Option<Fixed>,
    pub(crate) scheduled: Option<Scheduled>,
}

impl Direct {
    pub(super) fn new(spec: &Spec, operations: &[Operation]) -> Result<Self, GenerateError> {
        let (mut fixed, scheduled): (Vec<_>, Vec<_>) =
            operations.iter().partition(|&&own| Strategy(spec).is_fixed(own));
        let scheduled =
            (spec.columns || spec.is_family || !scheduled.is_empty()).then(|| Scheduled::new(spec));
        let mut own = Self { fixed: None, scheduled: scheduled.transpose()? };
        if !fixed.is_empty() {
            own.fixed = Some(Fixed::new(spec.clone(), fixed.clone())?);
        }
        if own.table_bytes(spec) > TABLE_BYTES && operations == Operation::ALL {
            // `multiply` has about half of them, and can call the other operations instead.
            fixed.retain(|&own| own != Operation::Multiply);
            own.fixed = Some(Fixed::new(spec.clone(), fixed)?);
        }
        Ok(own)
    }

    pub(super) fn table_bytes(&self, spec: &Spec) -> usize {
        let fixed = self.fixed.iter().map(|own| Implementation::table_bytes(&own.implementations));
        fixed.chain(self.scheduled.iter().map(|own| own.table_bytes(spec))).sum()
    }

    /// Those of its first operation, the most preferred first.
    pub(super) fn backends(&self) -> Vec<Summary> {
        match (&self.fixed, &self.scheduled) {
            (Some(fixed), _) => fixed.implementations.iter().map(Implementation::summary).collect(),
            (None, scheduled) => scheduled.iter().flat_map(Scheduled::backends).collect(),
        }
    }

    /// Those of any of its functions.
    pub(super) fn used_backends(&self) -> Vec<Backend> {
        let leaves = self.scheduled.iter().filter_map(Scheduled::leaf);
        let fixed = self.fixed.iter().chain(leaves).flat_map(Fixed::backends);
        fixed
            .chain(self.scheduled.iter().flat_map(Scheduled::backends).map(|own| own.backend))
            .collect()
    }
}
