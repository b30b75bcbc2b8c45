//! Chooses the [`Form`] of a product that has no transform in its API.
//!
//! Its inner kernels multiply in the ring itself, in one longer cyclic ring after padding with
//! zeros, or as a linear product of any length.

use ntt_ir::Lane;
use ntt_ir::schedule::linear_plan::{Limits, transform_cost};
use ntt_ir::schedule::product::Form;
use ntt_ir::schedule::terms::schoolbook_cost;
use ntt_spec::{Spec, Variant};

use super::strategy::FIXED_BYTES;
use super::{Emphasis, Strategy, grain, inner};

/// Schoolbook products of longer blocks cost more than auxiliary primes do.
const LONGEST_BLOCK: usize = 8;

/// Whether the inner product is linear, so that its upper half must be folded back into the ring.
pub(super) fn folds(spec: &Spec, form: Form) -> bool {
    spec.variant != Variant::Linear && !matches!(form, Form::Ring)
}

/// Only a family needs short products. `auxiliary` has the lane of each auxiliary prime. The leaves of
/// more than three narrow primes or two wide ones would be too much code.
pub(super) fn emphasis(spec: &Spec, auxiliary: &[Lane]) -> Emphasis {
    let most = if auxiliary.contains(&Lane::W64) { 2 } else { 3 };
    if spec.is_family && auxiliary.len() <= most { Emphasis::Speed } else { Emphasis::Size }
}

/// The form of a product modulo q itself, or `None` if q lacks the roots for one.
pub(super) fn form_modulo_q(spec: &Spec) -> Option<Form> {
    let has_roots = |n: usize, variant| {
        let longest_block = if spec.is_family { 1 } else { LONGEST_BLOCK };
        inner::most_points(&spec.q, n, variant).is_some_and(|points| n / points <= longest_block)
    };
    if spec.variant != Variant::Linear && spec.n.is_power_of_two() {
        return has_roots(spec.n, spec.variant).then_some(Form::Ring);
    }
    let full = (2 * spec.n - 1).next_power_of_two();
    let longest_fixed = match inner::most_points(&spec.q, full, Variant::Cyclic)? == full {
        true => Strategy(spec).lane_bytes().map_or(0, |bytes| FIXED_BYTES / bytes),
        false => usize::MAX,
    };
    let form = linear_form(spec, spec.n, !spec.is_family, longest_fixed, emphasis(spec, &[]));
    has_roots(if let Form::Padded(length) = form { length } else { full }, Variant::Cyclic)
        .then_some(form)
}

/// The form of a linear product of `n` words by `n` words, modulo the q of `prime`. A transform of
/// half the full length is used if it is cheaper to correct the wrapped terms by schoolbook.
pub(super) fn linear_form(
    prime: &Spec,
    n: usize,
    is_one_length: bool,
    longest_fixed: usize,
    emphasis: Emphasis,
) -> Form {
    let (needed, grain) = (2 * n - 1, grain(prime));
    let (full, half) = (needed.next_power_of_two(), needed.next_power_of_two() / 2);
    let half_length_cost = || {
        schoolbook_cost(needed - half, needed - half, grain)
            .saturating_add(3 * transform_cost(half))
    };
    let length = if half >= 2 * grain && half_length_cost() < 3 * transform_cost(full) {
        half
    } else {
        full
    };
    if is_one_length && length <= longest_fixed {
        Form::Padded(length)
    } else {
        Form::Linear(Limits { shortest: emphasis.shortest_leaf().min(full), grain })
    }
}

/// The spec of the inner kernel of this `form` modulo the q of `prime`, for operands of `n` words.
pub(super) fn inner_spec(spec: &Spec, prime: &Spec, n: usize, form: Form) -> Spec {
    match form {
        Form::Ring => {
            Spec { is_family: spec.is_family, ..inner::transform(prime, n, spec.variant) }
        }
        Form::Padded(length) => inner::transform(prime, length, Variant::Cyclic),
        Form::Linear(_) => Spec {
            is_family: true,
            ..inner::transform(prime, (2 * n - 1).next_power_of_two(), Variant::Cyclic)
        },
    }
}
