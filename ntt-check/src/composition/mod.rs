//! Proves that the driver of a power-of-two transform calls its passes so that they compose to the
//! map of the spec.
//!
//! The passes, the leaves and the tables have proofs of their own. Here the driver itself runs, on an
//! executor that records its steps instead of doing them. Each loop is recorded once, with its counter
//! as unknown bits of the row's number. So a trace has a few dozen steps even for 2^28 rows.
//!
//! The trace is then followed with a description of what each column holds: the residues of its
//! polynomial modulo x^m − c, where c depends on those unknown bits. Each step has a rule for that
//! description, and the last one must be what the spec asks for.
//!
//! There is a trace for each function, each height, and each range of widths that the driver treats alike.

mod blocks;
mod butterflies;
mod contents;
mod number;
mod recorder;
mod rules;
mod shifts;
mod statement;
#[cfg(test)]
mod tests;
mod trace;
mod twiddles;

use ntt_ir::plan::Scheduled;
use ntt_ir::schedule::primitives::{Leaf, MAX_LAYERS, Parameters, Wrap};
use ntt_spec::Spec;

use crate::refusal::{Checked, Within, ensure};
pub(crate) use statement::Call;
use statement::Statement;

/// A schedule on one back end.
#[derive(Clone, Copy)]
pub(crate) struct Composition<'a> {
    pub(crate) spec: &'a Spec,
    pub(crate) scheduled: &'a Scheduled,
    pub(crate) parameters: Parameters,
    /// The log of the order of the root that the tables were proved for.
    pub(crate) order_bits: u32,
}

impl Composition<'_> {
    /// Proves `call` for every height and width that the kernel takes.
    pub(crate) fn prove(self, call: Call) -> Checked {
        // The passes, leaves and tables of a direction are there, and proved, only if the spec needs it.
        let has_forward =
            self.spec.needs_forward() || matches!(call, Call::Inverse | Call::Interpolate);
        let has_inverse =
            self.spec.needs_inverse() || matches!(call, Call::Forward | Call::Evaluate);
        ensure!(has_forward && has_inverse, "`{}` needs passes that the kernel lacks", call.name());
        self.prove_that_the_driver_ends()?;
        if matches!(call, Call::Evaluate | Call::Extend) {
            shifts::prove(self.scheduled.row)?;
        }
        for statement in Statement::all(self, call)? {
            let mut width = Some(1);
            while let Some(least) = width {
                let trace = recorder::record(self, &statement, least);
                rules::follow(self, &statement, &trace).within(format_args!(
                    "`{}` of 2^{} rows of width {least}",
                    call.name(),
                    statement.bits
                ))?;
                width = trace.next_width.filter(|_| call.takes_matrices(self.spec));
            }
        }
        Ok(())
    }

    /// Each pass must do some of the layers that are left, down to a leaf, or the recursion would not end.
    fn prove_that_the_driver_ends(self) -> Checked {
        let Parameters { radix_bits, next_radix_bits, leaves, leaf_bits, .. } = self.parameters;
        let (row, keys) = (self.scheduled.row, self.scheduled.keys);
        let makes_progress = (1..=self.order_bits.min(MAX_LAYERS as u32)).all(|layers| {
            (1..=layers.min(radix_bits)).contains(&next_radix_bits[layers as usize].into())
        });
        ensure!(
            makes_progress
                && leaves.has(Leaf { bits: leaf_bits, wrap: Wrap::Cyclic })
                && row.is_power_of_two()
                && keys.order_bits <= self.order_bits,
            "the schedule is told wrong parameters"
        );
        Ok(())
    }
}
