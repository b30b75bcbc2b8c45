//! What a spec asks for. The tests read it themselves, so that a key which the generator's parser
//! drops or misreads makes a trial fail.

use ntt_gen::Variant;

use crate::backend::Backend;
use crate::elem::{ELEM_TYPES, ElemType, Value};

#[derive(Clone, Copy)]
pub struct Spec {
    pub q: u64,
    pub n: usize,
    pub variant: Variant,
    pub order: Order,
    pub root: Root,
    pub input: Input,
    pub no_alloc: bool,
    pub forced: Option<Backend>,
    elem: Option<ElemType>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Natural,
    BitReversed,
}

#[derive(Clone, Copy)]
pub enum Root {
    Default,
    Smallest,
    Given(u64),
    FromGenerator(u64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Any,
    Reduced,
}

impl Spec {
    /// Reads lower-case keys whose numbers are plain decimal or hexadecimal literals.
    pub fn read(text: &str) -> Self {
        let mut spec = Self {
            q: 0,
            n: 0,
            variant: Variant::Cyclic,
            order: Order::Natural,
            root: Root::Default,
            input: Input::Any,
            no_alloc: false,
            forced: None,
            elem: None,
        };
        for setting in text.split(',') {
            let (key, value) = setting.split_once('=').unwrap_or((setting, ""));
            match (key.trim(), value.trim()) {
                ("q", q) => spec.q = number(q),
                ("n", n) => spec.n = number(n) as usize,
                ("cyclic", "") => spec.variant = Variant::Cyclic,
                ("negacyclic", "") => spec.variant = Variant::Negacyclic,
                ("order", "natural") => spec.order = Order::Natural,
                ("order", "bit_reversed") => spec.order = Order::BitReversed,
                ("root", "smallest") => spec.root = Root::Smallest,
                ("root", root) => spec.root = Root::Given(number(root)),
                ("generator", g) => spec.root = Root::FromGenerator(number(g)),
                ("input", "any") => spec.input = Input::Any,
                ("input", "reduced") => spec.input = Input::Reduced,
                ("no_alloc", "") => spec.no_alloc = true,
                ("backends", list) => {
                    spec.forced = Some(Backend::named(list.trim_matches(['[', ' ', ']'])));
                }
                ("elem", name) => spec.elem = Some(first_elem_type(|elem| elem.name == name)),
                _ => panic!("the tests cannot read `{setting}`"),
            }
        }
        spec
    }

    /// The narrowest unsigned type that holds q.
    pub fn lane(&self) -> ElemType {
        first_elem_type(|elem| elem.max >= Value::from(self.q))
    }

    pub fn elem(&self) -> ElemType {
        self.elem.unwrap_or(self.lane())
    }

    /// The values that a caller may pass.
    pub fn valid_inputs(&self) -> std::ops::RangeInclusive<Value> {
        match self.input {
            Input::Any => self.elem().min..=self.elem().max,
            Input::Reduced => 0..=Value::from(self.q) - 1,
        }
    }
}

fn number(literal: &str) -> u64 {
    let digits = literal.replace('_', "");
    let parsed = match digits.strip_prefix("0x") {
        Some(hexadecimal) => u64::from_str_radix(hexadecimal, 16),
        None => digits.parse(),
    };
    parsed.unwrap_or_else(|error| panic!("the tests cannot read `{literal}`: {error}"))
}

fn first_elem_type(suits: impl Fn(&ElemType) -> bool) -> ElemType {
    ELEM_TYPES.iter().copied().find(suits).expect("the tests know no such `Elem`")
}
