//! The pipeline: from a spec to what each back end runs.
//!
//! A short transform is *fixed*: its loops and twiddles are all worked out. A long one, or one whose
//! length is known only at run time, is *scheduled*: see `schedule`.

mod contest;
mod fixed;
mod implementation;
mod parallel;
mod primitives;
mod scheduled;
mod strategy;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use fixed::Fixed;
pub(crate) use implementation::Implementation;
pub(crate) use scheduled::{Arithmetic, Scheduled, traits};
pub(crate) use strategy::Strategy;

use crate::ir::Operation;
use crate::{Backend, GenerateError, Spec};

/// The most that the tables of all back ends take together.
const TABLE_BYTES: usize = 4 << 20;

pub(crate) struct Kernel<'a> {
    pub(crate) spec: &'a Spec,
    pub(crate) operations: Vec<Operation>,
    pub(crate) fixed: Option<Fixed>,
    pub(crate) scheduled: Option<Scheduled>,
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(spec: &'a Spec) -> Result<Self, GenerateError> {
        let strategy = Strategy(spec);
        let mut operations = Operation::ALL.to_vec();
        operations.retain(|&own| !spec.no_alloc || strategy.heap_bytes(own).is_none());
        let (mut fixed, scheduled): (Vec<_>, Vec<_>) =
            operations.iter().partition(|&&own| strategy.is_fixed(own));
        let scheduled = (spec.columns || !scheduled.is_empty()).then(|| Scheduled::new(spec));
        let mut kernel = Self { spec, operations, fixed: None, scheduled: scheduled.transpose()? };
        if !fixed.is_empty() {
            kernel.fixed = Some(Fixed::new(spec.clone(), fixed.clone())?);
        }
        if kernel.table_bytes() > TABLE_BYTES {
            // `multiply` has about half of them, and can call the other operations instead.
            fixed.retain(|&own| own != Operation::Multiply);
            kernel.fixed = Some(Fixed::new(spec.clone(), fixed)?);
        }
        Ok(kernel)
    }

    fn table_bytes(&self) -> usize {
        let fixed = self.fixed.iter().map(|own| Implementation::table_bytes(&own.implementations));
        fixed.chain(self.scheduled.iter().map(|own| own.table_bytes(self.spec))).sum()
    }

    /// Those of `forward`, the most preferred first, each with a line on how it computes.
    pub(crate) fn backends(&self) -> Vec<(Backend, String)> {
        match (&self.fixed, &self.scheduled) {
            (Some(fixed), _) => {
                fixed.implementations.iter().map(Implementation::describe).collect()
            }
            (None, scheduled) => scheduled.iter().flat_map(Scheduled::backends).collect(),
        }
    }

    /// Those of any of its functions, but the portable one.
    pub(crate) fn optional_backends(&self) -> Vec<Backend> {
        let leaves = self.scheduled.iter().filter_map(Scheduled::leaf);
        let fixed = self.fixed.iter().chain(leaves).flat_map(Fixed::backends);
        let scheduled = self.scheduled.iter().flat_map(Scheduled::backends).map(|(own, _)| own);
        let used: Vec<_> = fixed.chain(scheduled).filter(|&own| own != Backend::Portable).collect();
        Backend::PREFERRED.into_iter().filter(|own| used.contains(own)).collect()
    }
}
