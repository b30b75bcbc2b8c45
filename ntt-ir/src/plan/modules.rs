//! The modules of the schedule that a kernel holds.

use std::collections::BTreeSet;

use ntt_spec::Function;

use super::{Algorithm, Base, Plan};
use crate::schedule::SOURCES;
use crate::schedule::product::Form;

impl Plan {
    /// The names of the modules of [`crate::schedule`] that it or a descendant calls, and of all that
    /// those import from.
    pub fn schedule_modules(&self) -> BTreeSet<&'static str> {
        let mut pending: Vec<_> = self.all().into_iter().flat_map(Self::called_modules).collect();
        let mut modules = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if modules.insert(name) {
                pending.extend(imports(name));
            }
        }
        modules
    }

    fn called_modules(&self) -> Vec<&'static str> {
        let (spec, mut modules) = (&self.spec, Vec::new());
        modules.extend((spec.is_family || spec.columns).then_some("lengths"));
        modules.extend(self.ring_functions.as_ref().map(|_| "elementwise"));
        modules.extend(self.functions.contains(&Function::Automorphism).then_some("automorphism"));
        if self.scheduled().is_some() {
            modules.extend(["driver", "leaves", "operations", "reversal"]);
            modules.extend((spec.points < spec.n).then_some("blocks"));
            modules.extend(spec.has_extension().then_some("extension_slices"));
            modules.extend((spec.q.limbs() > 1).then_some("wide"));
        }
        match &self.algorithm {
            Algorithm::Product(product) if !self.sequences.is_empty() => {
                modules.push("product");
                modules.extend(matches!(product.shape.form, Form::Linear(_)).then_some("linear"));
            }
            Algorithm::MixedRadix(mixed) => {
                modules.extend(["bits", "layout", "vectors"]);
                modules.extend(matches!(mixed.base, Base::Rader { .. }).then_some("rader"));
                modules.extend(matches!(mixed.base, Base::Bluestein { .. }).then_some("bluestein"));
            }
            Algorithm::PowerOfTwo(_) | Algorithm::Product(_) | Algorithm::EvenModulus(_) => {}
        }
        modules
    }
}

/// The modules that the one called `name` imports from.
fn imports(name: &str) -> impl Iterator<Item = &'static str> {
    let (_, text) = SOURCES.iter().find(|(listed, _)| *listed == name).expect("it is a module");
    text.lines().filter_map(|line| Some(line.strip_prefix("use super::")?.split_once("::")?.0))
}
