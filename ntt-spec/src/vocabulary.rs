//! Every name that a key may have as its value, and how it is spelled.

use crate::number::{BLS12_381, BN254};
use crate::{Backend, Elem, Function, Input, Order, Variant};

/// A closed set of words, which match in any letter case.
pub(super) struct Vocabulary<T: 'static> {
    /// What a message calls one of them.
    pub(super) noun: &'static str,
    /// Each word with its meaning, in the order of messages and of canonical lists.
    entries: &'static [(&'static str, T)],
}

impl<T: Copy + PartialEq> Vocabulary<T> {
    pub(super) fn words(&self) -> Vec<&'static str> {
        self.entries.iter().map(|&(word, _)| word).collect()
    }

    pub(super) fn meanings(&self) -> impl Iterator<Item = T> {
        self.entries.iter().map(|&(_, meaning)| meaning)
    }

    pub(super) fn meaning(&self, word: &str) -> Option<T> {
        let entry = self.entries.iter().find(|(known, _)| known.eq_ignore_ascii_case(word));
        entry.map(|&(_, meaning)| meaning)
    }

    pub(super) fn word(&self, meaning: T) -> &'static str {
        self.entries.iter().find(|(_, known)| *known == meaning).expect("each has a word").0
    }
}

/// The moduli that have a name, as limbs.
pub(super) const FIELDS: Vocabulary<&[u64]> = Vocabulary {
    noun: "field",
    entries: &[
        ("goldilocks", &[0xffff_ffff_0000_0001]),
        ("babybear", &[0x7800_0001]),
        ("koalabear", &[0x7f00_0001]),
        ("bn254", &BN254),
        ("bls12_381", &BLS12_381),
    ],
};

/// The one way to pick the root without giving its value.
pub(super) const SMALLEST: Vocabulary<()> =
    Vocabulary { noun: "root", entries: &[("smallest", ())] };

pub(super) const VARIANTS: Vocabulary<Variant> = Vocabulary {
    noun: "variant",
    entries: &[
        ("cyclic", Variant::Cyclic),
        ("negacyclic", Variant::Negacyclic),
        ("linear", Variant::Linear),
    ],
};

pub(super) const ORDERS: Vocabulary<Order> = Vocabulary {
    noun: "order",
    entries: &[("natural", Order::Natural), ("bit_reversed", Order::BitReversed)],
};

pub(super) const INPUTS: Vocabulary<Input> = Vocabulary {
    noun: "input range",
    entries: &[("any", Input::Any), ("reduced", Input::Reduced)],
};

pub(super) const ELEMS: Vocabulary<Elem> = Vocabulary {
    noun: "element type",
    entries: &[
        ("u16", Elem::U16),
        ("u32", Elem::U32),
        ("u64", Elem::U64),
        ("i16", Elem::I16),
        ("i32", Elem::I32),
        ("i64", Elem::I64),
    ],
};

pub(super) const BACKENDS: Vocabulary<Backend> = Vocabulary {
    noun: "back end",
    entries: &[
        ("portable", Backend::Portable),
        ("avx2", Backend::Avx2),
        ("avx512", Backend::Avx512),
        ("avx512_ifma", Backend::Avx512Ifma),
        ("neon", Backend::Neon),
        ("simd128", Backend::Simd128),
    ],
};

pub(super) const FUNCTIONS: Vocabulary<Function> = Vocabulary {
    noun: "function",
    entries: &[
        ("forward", Function::Forward),
        ("inverse", Function::Inverse),
        ("pointwise_mul", Function::PointwiseMul),
        ("pointwise_mul_add", Function::PointwiseMulAdd),
        ("multiply", Function::Multiply),
        ("forward_columns", Function::ForwardColumns),
        ("inverse_columns", Function::InverseColumns),
        ("lde_columns", Function::LdeColumns),
        ("interpolate_columns", Function::InterpolateColumns),
        ("evaluate_columns", Function::EvaluateColumns),
        ("add", Function::Add),
        ("sub", Function::Sub),
        ("scale", Function::Scale),
        ("dot", Function::Dot),
        ("prepare", Function::Prepare),
        ("pointwise_mul_prepared", Function::PointwiseMulPrepared),
        ("automorphism", Function::Automorphism),
    ],
};
