//! A [`Draft`] to a [`Spec`]: every check that does not depend on how the values were written.

mod defaults;
mod ring;
mod root;

use std::collections::BTreeSet;

use num_bigint::{BigInt, BigUint};

use super::draft::{Draft, Located};
use super::error::{Fault, Site};
use super::vocabulary::Vocabulary;
use super::wording::{echo, one_of};
use super::{Backend, Elem, Spec};
use crate::Variant;
use crate::prime::Prime;
use ring::Ring;

pub(super) fn validate(mut draft: Draft) -> Result<Spec, Fault> {
    if let Some(preset) = draft.preset {
        defaults::apply_preset(&mut draft, preset);
    }
    let Draft {
        preset: _,
        q,
        n,
        is_family,
        variant,
        layers,
        root,
        generator,
        coset,
        order,
        input,
        elem,
        backends,
        columns,
        threads,
        no_alloc,
    } = draft;
    let q = q.ok_or_else(|| missing("modulus", "`q`, as in `q = 7681`"))?;
    let n = n.ok_or_else(|| missing("length", "`n`, as in `n = 256`"))?;
    let variant = variant.ok_or_else(|| missing("variant", &one_of(Variant::words())))?.value;

    let ring = Ring::new(&q, &n, is_family, variant, layers.as_ref())?;
    let q = &ring.q;
    Ok(Spec {
        n: ring.n as usize,
        is_family,
        variant,
        layers: ring.layers,
        root: root::resolve(&ring, root, generator)?,
        coset: coset.map_or(Ok(1u32.into()), |given| coset_shift(q, variant, given))?,
        order: order.unwrap_or_default(),
        input: input.unwrap_or_default(),
        elem: elem_holding(q, elem)?,
        backends: backends.map(backend_set).transpose()?,
        columns,
        threads,
        no_alloc,
        q: q.clone(),
    })
}

fn coset_shift(q: &Prime, variant: Variant, given: Located<BigInt>) -> Result<BigUint, Fault> {
    let shift = q.reduce(&given.value);
    if variant != Variant::Cyclic {
        Err(given.site.fault("`coset` shifts a cyclic transform: use `cyclic`, or leave it out"))
    } else if shift == BigUint::ZERO {
        Err(given.site.fault(format!(
            "coset = {} is a multiple of q, and a shift must be invertible: use one such as \
             `coset = {}`",
            echo(&given.value),
            q.default_generator(),
        )))
    } else {
        Ok(shift)
    }
}

fn missing(what: &str, addition: &str) -> Fault {
    Site::NOWHERE.fault(format!("the {what} is missing: add {addition}"))
}

fn elem_holding(q: &Prime, given: Option<Located<Elem>>) -> Result<Elem, Fault> {
    match given {
        None => Ok(Elem::narrowest(q)),
        Some(elem) if elem.value.holds(q) => Ok(elem.value),
        Some(elem) => Err(elem.site.fault(explain_narrow_elem(q, elem.value))),
    }
}

fn explain_narrow_elem(q: &Prime, elem: Elem) -> String {
    if q.limbs() > 1 {
        let (name, bits, limbs) = (elem.name(), q.value().bits(), q.limbs());
        return format!(
            "`{name}` cannot hold a q of {bits} bits: leave `elem` out, for `[u64; {limbs}]`"
        );
    }
    let unsigned = format!("`elem = {}`", Elem::narrowest(q).name());
    let fix = match (elem.is_signed(), Elem::narrowest_signed(q)) {
        (false, _) => format!("the narrowest type that can is {unsigned}"),
        (true, Some(signed)) => {
            format!("use `elem = {}`, or the unsigned {unsigned}", signed.name())
        }
        (true, None) => format!("no signed type can, so use {unsigned}"),
    };
    format!("`{}` cannot hold q = {q}: {fix}", elem.name())
}

/// The `listed` back ends and the portable one, sorted.
fn backend_set(listed: Vec<Located<Backend>>) -> Result<Vec<Backend>, Fault> {
    let mut set = BTreeSet::new();
    for Located { value: backend, site } in listed {
        if !set.insert(backend) {
            return Err(site.fault(format!("`{}` is listed twice: keep one", backend.name())));
        }
    }
    set.insert(Backend::Portable);
    Ok(set.into_iter().collect())
}
