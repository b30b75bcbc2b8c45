//! One modular operation on lanes, as plain data.

use super::barrett::{Barrett, ShiftBarrett};
use super::exact::{ExactDifference, ExactProduct, ExactSum, ExactTwiddle};
use super::float::Float;
use super::fold::Fold;
use super::ifma::Ifma;
use super::montgomery::{MontgomeryProduct, MontgomeryTwiddle};
use super::plain::{Difference, Offset, Product, Sum};
use super::plantard::{ClosingButterfly, Plantard};
use super::shoup::Shoup;
use super::{Field, Range};
use crate::ir::Routine;

/// What a step promises, and the code that keeps the promise.
pub(crate) trait Rule {
    /// The range of the result, or `None` if the step could go wrong on such inputs.
    fn range(&self, field: &Field, inputs: &[Range]) -> Option<Range>;

    fn routine(&self, field: &Field) -> Routine;

    /// For a step that multiplies by a known factor: the words that stand for `factor`.
    fn twiddle(&self, _field: &Field, _factor: u64) -> Vec<i128> {
        Vec::new()
    }
}

macro_rules! steps {
    ($($rule:ident),* $(,)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Step {
            $($rule($rule),)*
        }

        impl Step {
            pub(crate) fn rule(&self) -> &dyn Rule {
                match self {
                    $(Self::$rule(rule) => rule,)*
                }
            }
        }

        $(impl From<$rule> for Step {
            fn from(rule: $rule) -> Self {
                Self::$rule(rule)
            }
        })*
    };
}

steps! {
    Sum, Difference, Product, Offset,
    Fold, Barrett, ShiftBarrett,
    MontgomeryTwiddle, MontgomeryProduct, Plantard, ClosingButterfly, Shoup,
    ExactSum, ExactDifference, ExactTwiddle, ExactProduct,
    Float, Ifma,
}
