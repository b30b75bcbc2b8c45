//! Checks the keys whose value is a list, and puts each list in canonical order.

use crate::draft::Located;
use crate::error::SpecError;
use crate::vocabulary::{BACKENDS, FUNCTIONS, Vocabulary};
use crate::{Backend, Function, Input, Spec, Variant};

/// The `listed` back ends and the portable one.
pub(super) fn backends(listed: Vec<Located<Backend>>) -> Result<Vec<Backend>, SpecError> {
    let listed = sorted_set(&listed, &BACKENDS)?;
    let is_held = |backend: &Backend| *backend == Backend::Portable || listed.contains(backend);
    Ok(BACKENDS.meanings().filter(is_held).collect())
}

/// The `listed` functions, each of which the ring of `spec` must be able to have.
pub(super) fn functions(
    spec: &Spec,
    listed: Located<Vec<Located<Function>>>,
) -> Result<Vec<Function>, SpecError> {
    if listed.value.is_empty() {
        let fix = "list some, as in `functions = [multiply]`, or leave the key out";
        return Err(listed
            .site
            .error(format!("`functions` leaves the kernel nothing to do: {fix}")));
    }
    let is_listed = |wanted| listed.value.iter().any(|function| function.value == wanted);
    for &Located { value: function, site } in &listed.value {
        if let Some(message) = obstacle(spec, function) {
            return Err(site.error(message));
        }
        let partner = match function {
            Function::Prepare => Function::PointwiseMulPrepared,
            Function::PointwiseMulPrepared => Function::Prepare,
            _ => continue,
        };
        if !is_listed(partner) {
            let (name, partner) = (function.name(), partner.name());
            return Err(site.error(format!("`{name}` is of no use without `{partner}`: list both")));
        }
    }
    sorted_set(&listed.value, &FUNCTIONS)
}

/// Why the ring of `spec` cannot have `function`, and what to do, if it cannot.
fn obstacle(spec: &Spec, function: Function) -> Option<String> {
    let (name, is_automorphism) = (function.name(), function == Function::Automorphism);
    let has_lanes = spec.suits_lanes(spec.elem.bits());
    Some(if spec.multiply_only && function != Function::Multiply && !function.is_linear() {
        let cause = if spec.variant == Variant::Linear { "linear" } else { "multiply_only" };
        format!(
            "`{name}` needs a transform, and with `{cause}` there is none: leave one of them out"
        )
    } else if function.is_extension() && !spec.is_cyclic_family() {
        let fix = "use `cyclic` with a length such as `n = ..=2^20`, or leave it out";
        format!("only a cyclic family has `{name}`: {fix}")
    } else if is_automorphism && spec.points < spec.n {
        format!(
            "`{name}` needs a complete transform, and this one ends in blocks of {}: use every layer, or leave it out",
            spec.n / spec.points
        )
    } else if is_automorphism && spec.has_coset() {
        format!("`{name}` would need values outside the coset: leave it or `coset` out")
    } else if is_automorphism && spec.input == Input::Any && !has_lanes {
        format!("`{name}` cannot reduce modulo this q: add `input = reduced`, or leave it out")
    } else if function == Function::Scale && !spec.q.is_odd() && spec.q.exact_log().is_none() {
        format!(
            "`{name}` needs a q that is odd or a power of two: leave it out, and use `multiply`"
        )
    } else if function.is_linear() && !has_lanes && spec.suits_lanes(u64::BITS) {
        format!(
            "`{name}` needs a spare bit in `elem` modulo an even q: use a wider `elem`, or leave it out"
        )
    } else if function.is_linear() && !has_lanes {
        format!(
            "`{name}` needs a q of at most 64 bits, or 63 if it is even and no power of two: leave it out"
        )
    } else {
        return None;
    })
}

/// The `listed` words in the order of their vocabulary. None may come twice.
fn sorted_set<T: Copy + PartialEq>(
    listed: &[Located<T>],
    names: &Vocabulary<T>,
) -> Result<Vec<T>, SpecError> {
    let mut set = Vec::new();
    for &Located { value, site } in listed {
        if set.contains(&value) {
            return Err(site.error(format!("`{}` is listed twice: keep one", names.word(value))));
        }
        set.push(value);
    }
    Ok(names.meanings().filter(|value| set.contains(value)).collect())
}
