//! A [`Draft`] to a [`Spec`]: every check that does not depend on how the values were written.

mod defaults;
mod ring;
mod root;

use std::collections::BTreeSet;

use super::draft::{Draft, Located};
use super::error::{Fault, Site};
use super::vocabulary::Vocabulary;
use super::wording::one_of;
use super::{Backend, Elem, Spec};
use crate::Variant;
use ring::Ring;

pub(super) fn validate(mut draft: Draft) -> Result<Spec, Fault> {
    if let Some(preset) = draft.preset {
        defaults::apply_preset(&mut draft, preset);
    }
    let Draft {
        preset: _,
        q,
        n,
        variant,
        layers,
        root,
        generator,
        order,
        input,
        elem,
        backends,
        no_alloc,
    } = draft;
    let q = q.ok_or_else(|| missing("modulus", "`q`, as in `q = 7681`"))?;
    let n = n.ok_or_else(|| missing("length", "`n`, as in `n = 256`"))?;
    let variant = variant.ok_or_else(|| missing("variant", &one_of(Variant::words())))?.value;

    let ring = Ring::new(&q, &n, variant, layers.as_ref())?;
    Ok(Spec {
        q: ring.q,
        n: ring.n as usize,
        variant,
        layers: ring.layers,
        root: root::resolve(ring, root, generator)?,
        order: order.unwrap_or_default(),
        input: input.unwrap_or_default(),
        elem: elem_holding(ring.q, elem)?,
        backends: backends.map(backend_set).transpose()?,
        no_alloc,
    })
}

fn missing(what: &str, addition: &str) -> Fault {
    Site::NOWHERE.fault(format!("the {what} is missing: add {addition}"))
}

fn elem_holding(q: u64, given: Option<Located<Elem>>) -> Result<Elem, Fault> {
    match given {
        None => Ok(Elem::narrowest(q)),
        Some(elem) if elem.value.holds(q) => Ok(elem.value),
        Some(elem) => Err(elem.site.fault(explain_narrow_elem(q, elem.value))),
    }
}

fn explain_narrow_elem(q: u64, elem: Elem) -> String {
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
