//! Works out the root from the keys `root` and `generator` or a preset, and checks its order.

use num_bigint::BigInt;

use super::ring::Ring;
use crate::number::{
    Modulus, default_root, least_primitive_root, order, root_from_generator, smallest_root,
};
use crate::spec::draft::{Located, Root};
use crate::spec::error::Fault;
use crate::spec::preset::{FALCON_MAX_N, Preset};
use crate::spec::vocabulary::Vocabulary;
use crate::spec::wording::echo;

pub(super) fn resolve(
    ring: Ring,
    root: Option<Located<Root>>,
    generator: Option<Located<BigInt>>,
) -> Result<u64, Fault> {
    let roots = Roots { ring, q: Modulus(ring.q), order: ring.root_order() };
    match (root, generator) {
        (None, None) => Ok(roots.by_default()),
        (Some(Located { value: Root::Smallest, .. }), None) => Ok(roots.smallest()),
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
struct Roots {
    ring: Ring,
    q: Modulus,
    order: u64,
}

impl Roots {
    fn by_default(&self) -> u64 {
        default_root(self.q, self.order)
    }

    fn smallest(&self) -> u64 {
        smallest_root(self.q, self.by_default(), self.order)
    }

    fn given(&self, root: &BigInt) -> Option<u64> {
        Some(self.residue(root)).filter(|&root| self.contains(root))
    }

    fn generated_by(&self, generator: &BigInt) -> Option<u64> {
        Some(self.candidate_from(generator)).filter(|&root| self.contains(root))
    }

    fn of_preset(&self, preset: Preset) -> Option<u64> {
        preset.root(self.q, self.ring.n).filter(|&root| self.contains(root))
    }

    fn candidate_from(&self, generator: &BigInt) -> u64 {
        root_from_generator(self.q, self.residue(generator), self.order)
    }

    fn contains(&self, x: u64) -> bool {
        x != 0 && order(self.q, x) == self.order
    }

    fn residue(&self, x: &BigInt) -> u64 {
        let remainder = i128::try_from(x % self.q.0).expect("a remainder is no wider than q");
        self.q.reduce(remainder)
    }

    fn explain_bad_root(&self, root: &BigInt) -> String {
        // The usual mistake is to give a generator as the root.
        let residue = self.residue(root);
        let (generator, valid_root) = match self.generated_by(root) {
            Some(valid_root) => (residue, valid_root),
            None => (least_primitive_root(self.q), self.by_default()),
        };
        format!(
            "root = {} {}, but {}: use `root = {valid_root}`, or `generator = {generator}` to \
             derive it",
            echo(root),
            self.describe_order(residue),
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
            "generator = {} gives the root {candidate}, which {}, but {}: use {fix}\
             `generator = {}`, the least primitive root",
            echo(generator),
            self.describe_order(candidate),
            self.ring.requirement(),
            least_primitive_root(self.q),
        )
    }

    fn explain_unfit_preset(&self, preset: Preset) -> String {
        let problem = match preset.root(self.q, self.ring.n) {
            Some(root) => format!("is {root}, which {}", self.describe_order(root)),
            None => format!("is defined only up to n = {FALCON_MAX_N}"),
        };
        format!(
            "the root of `{}` {problem}, but {}: leave this override out, or add `root = {}` or \
             `root = smallest`",
            preset.word(),
            self.ring.requirement(),
            self.by_default(),
        )
    }

    fn describe_order(&self, x: u64) -> String {
        match x {
            0 => format!("is a multiple of q = {} and has no order", self.q.0),
            _ => format!("has order {} modulo {}", order(self.q, x), self.q.0),
        }
    }
}
