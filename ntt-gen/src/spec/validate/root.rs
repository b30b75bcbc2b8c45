//! Works out the root from the keys `root` and `generator` or a preset, and checks its order.

use num_bigint::{BigInt, BigUint};

use super::ring::Ring;
use crate::number::order;
use crate::prime::{Prime, to_word};
use crate::spec::draft::{Located, Root};
use crate::spec::error::Fault;
use crate::spec::preset::{FALCON_MAX_N, Preset};
use crate::spec::vocabulary::Vocabulary;
use crate::spec::wording::{abridged, echo};

/// The least root is found by trying them all.
const MAX_LOG_N_FOR_SMALLEST: u32 = 17;

pub(super) fn resolve(
    ring: &Ring,
    root: Option<Located<Root>>,
    generator: Option<Located<BigInt>>,
) -> Result<BigUint, Fault> {
    let roots = Roots { ring, q: &ring.q, order: ring.root_order() };
    match (root, generator) {
        (None, None) => Ok(roots.by_default()),
        (Some(Located { value: Root::Smallest, site }), None) => {
            roots.smallest().map_err(|message| site.fault(message))
        }
        (Some(Located { value: Root::Given(root), site }), None) => {
            roots.given(&root).ok_or_else(|| site.fault(roots.explain_bad_root(&root)))
        }
        (Some(Located { value: Root::OfPreset(preset), site }), None) => {
            roots.of_preset(preset).ok_or_else(|| site.fault(roots.explain_unfit_preset(preset)))
        }
        (None, Some(Located { value: g, site })) => {
            roots.generated_by(&g).ok_or_else(|| site.fault(roots.explain_bad_generator(&g)))
        }
        (Some(root), Some(generator)) => {
            let later = root.site.max(generator.site);
            Err(later.fault("`root` and `generator` both choose the root: keep one"))
        }
    }
}

/// The roots that suit `ring`: the elements modulo `q` of exactly this `order`.
struct Roots<'a> {
    ring: &'a Ring,
    q: &'a Prime,
    order: u64,
}

impl Roots<'_> {
    fn by_default(&self) -> BigUint {
        self.q.default_root(self.order)
    }

    fn smallest(&self) -> Result<BigUint, String> {
        let problem = match self.ring {
            Ring { is_family: true, .. } => {
                "a family's shorter lengths would not get their least roots".to_owned()
            }
            Ring { n, .. } if n.ilog2() > MAX_LOG_N_FOR_SMALLEST => {
                format!("it is searched for only up to n = 2^{MAX_LOG_N_FOR_SMALLEST}")
            }
            _ => return Ok(self.q.smallest_root(self.by_default(), self.order)),
        };
        Err(format!(
            "`root = smallest` is refused, as {problem}: give the root's value, or leave `root` out"
        ))
    }

    fn given(&self, root: &BigInt) -> Option<BigUint> {
        Some(self.q.reduce(root)).filter(|root| self.contains(root))
    }

    fn generated_by(&self, generator: &BigInt) -> Option<BigUint> {
        Some(self.candidate_from(generator)).filter(|root| self.contains(root))
    }

    fn of_preset(&self, preset: Preset) -> Option<BigUint> {
        preset.root(self.q, self.ring.n).filter(|root| self.contains(root))
    }

    fn candidate_from(&self, generator: &BigInt) -> BigUint {
        self.q.root_from(&self.q.reduce(generator), self.order)
    }

    fn contains(&self, x: &BigUint) -> bool {
        self.q.two_power_order(x) == Some(self.order)
    }

    fn explain_bad_root(&self, root: &BigInt) -> String {
        // The usual mistake is to give a generator as the root.
        let residue = self.q.reduce(root);
        let (generator, valid_root) = match self.generated_by(root) {
            Some(valid_root) => (residue.clone(), valid_root),
            None => (self.q.default_generator(), self.by_default()),
        };
        format!(
            "root = {} {}, but {}: use `root = {valid_root}`, or `generator = {generator}` to \
             derive it",
            echo(root),
            self.describe_order(&residue),
            self.ring.requirement(),
        )
    }

    fn explain_bad_generator(&self, generator: &BigInt) -> String {
        let candidate = self.candidate_from(generator);
        // The opposite mistake: a root given as the generator.
        let fix = match self.given(generator) {
            Some(root) => format!("`root = {root}` if that is the root itself, or "),
            None => String::new(),
        };
        format!(
            "generator = {} gives the root {}, which {}, but {}: use {fix}`generator = {}`, {}",
            echo(generator),
            abridged(&candidate),
            self.describe_order(&candidate),
            self.ring.requirement(),
            self.q.default_generator(),
            if self.q.limbs() == 1 { "the least primitive root" } else { "the default" },
        )
    }

    fn explain_unfit_preset(&self, preset: Preset) -> String {
        let problem = match preset.root(self.q, self.ring.n) {
            Some(root) => format!("is {root}, which {}", self.describe_order(&root)),
            None => format!("is defined only up to n = {FALCON_MAX_N}"),
        };
        format!(
            "the root of `{}` {problem}, but {}: leave this override out, or add `root = {}`{}",
            preset.word(),
            self.ring.requirement(),
            self.by_default(),
            if self.smallest().is_ok() { " or `root = smallest`" } else { "" }
        )
    }

    fn describe_order(&self, x: &BigUint) -> String {
        let q = abridged(self.q);
        // The order of a wide residue can take the factors of q − 1.
        let known = || self.q.word().map(|q| order(q, to_word(x))).or(self.q.two_power_order(x));
        if *x == BigUint::ZERO {
            format!("is a multiple of q = {q} and has no order")
        } else if let Some(order) = known() {
            format!("has order {order} modulo {q}")
        } else {
            format!("does not have order {}", self.order)
        }
    }
}
