//! The front end of ntt-gen: from tokens, text or builder calls to a validated [`Spec`]. Use it
//! through `ntt_gen`, as anything that is only here may change in any release.
//!
//! ```text
//! macro input ─┬─ syntax ─┬─ Draft ── validate ── Spec
//! text ────────┘          │
//! builder ────────────────┘
//! ```

#![forbid(unsafe_code)]

mod builder;
mod display;
mod draft;
mod error;
mod integer;
pub mod number;
mod options;
mod preset;
pub mod public;
mod syntax;
mod validate;
mod vocabulary;
mod wording;

pub use builder::SpecBuilder;
pub use error::SpecError;
pub use integer::Integer;
pub use ntt_generic::Variant;
pub use options::{Backend, Elem, Function, Input, Order};

use std::str::FromStr;

use num_bigint::BigUint;
use proc_macro2::TokenStream;

use crate::number::big::BigModulus;
use validate::validate;
use vocabulary::FUNCTIONS;

/// The values of all keys, with every default resolved. Users get it inside a [`public::Spec`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Spec {
    pub q: BigModulus,
    pub n: usize,
    /// Whether the kernel also takes every shorter power of two, or for `linear` every shorter
    /// length. A family's transforms are complete.
    pub is_family: bool,
    pub variant: Variant,
    /// Whether the kernel has no transform. Then `points` and `root` are both 1.
    pub multiply_only: bool,
    /// The number of blocks on the transformed side: n, or a power of two that divides it.
    pub points: usize,
    /// The principal root of unity of order `root_order()`, in [0, q).
    pub root: BigUint,
    /// The coset's shift. It is invertible, and is 1 unless the variant is cyclic.
    pub coset: BigUint,
    pub order: Order,
    pub input: Input,
    /// The element type, which holds q. If q is wider than a word, it is the type of one limb.
    pub elem: Elem,
    /// The listed back ends, sorted, distinct and with `Portable`; or `None` for all that help.
    pub backends: Option<Vec<Backend>>,
    /// The listed functions, sorted, distinct and not empty; or `None` for the default set.
    pub functions: Option<Vec<Function>>,
    /// Whether any of its functions takes a matrix.
    pub columns: bool,
    pub threads: bool,
    pub no_alloc: bool,
}

impl Spec {
    pub fn elem_bytes(&self) -> usize {
        self.elem.bytes() * self.q.limbs()
    }

    pub fn has_coset(&self) -> bool {
        self.coset != 1u32.into()
    }

    /// The functions that it asks for, of which `no_alloc` may yet leave some out.
    pub fn requested_functions(&self) -> Vec<Function> {
        let is_default = |function: &Function| match function {
            _ if function.is_ring_function() => false,
            _ if self.multiply_only => *function == Function::Multiply,
            _ if function.is_extension() => self.columns && self.is_cyclic_family(),
            _ => self.columns || !function.takes_matrix(),
        };
        let by_default = || FUNCTIONS.meanings().filter(is_default).collect();
        self.functions.clone().unwrap_or_else(by_default)
    }

    /// Whether one of its functions runs a forward transform.
    pub fn needs_forward(&self) -> bool {
        use Function::{EvaluateColumns, Forward, ForwardColumns, LdeColumns, Multiply};
        self.requests_any(&[Forward, Multiply, ForwardColumns, LdeColumns, EvaluateColumns])
    }

    /// Whether one of its functions runs an inverse transform.
    pub fn needs_inverse(&self) -> bool {
        use Function::{InterpolateColumns, Inverse, InverseColumns, LdeColumns, Multiply};
        self.requests_any(&[Inverse, Multiply, InverseColumns, LdeColumns, InterpolateColumns])
    }

    fn requests_any(&self, functions: &[Function]) -> bool {
        self.requested_functions().iter().any(|function| functions.contains(function))
    }

    fn is_cyclic_family(&self) -> bool {
        self.is_family && self.variant == Variant::Cyclic
    }

    /// Whether the kernel has `lde_columns`, or one of its halves.
    pub fn has_extension(&self) -> bool {
        self.requested_functions().into_iter().any(Function::is_extension)
    }

    /// Whether q is a value of `Elem`. Otherwise `Elem` wraps at q, and its every value is a residue.
    pub fn has_q(&self) -> bool {
        self.q.value().bits() <= 8 * self.elem_bytes() as u64
    }

    /// Whether there is arithmetic modulo q in lanes of so many `bits`. An even q needs a spare bit, unless
    /// it is a power of two.
    pub fn suits_lanes(&self, bits: u32) -> bool {
        let spare_bits = u64::from(!self.q.is_odd());
        self.q.exact_log().map_or(self.q.value().bits() + spare_bits, u64::from) <= bits.into()
    }

    pub fn root_order(&self) -> u64 {
        self.variant.root_order(self.points as u64)
    }

    /// Whether a root is known without the user's help. One point needs only ±1.
    fn has_default_root(&self) -> bool {
        self.points == 1 || self.q.has_default_root(self.root_order())
    }

    fn default_root(&self) -> BigUint {
        self.q.default_root(self.root_order())
    }

    /// The number of layers. `points` must be a power of two.
    pub fn layers(&self) -> u32 {
        self.points.ilog2()
    }

    /// The most layers that `multiply` can use. It can exceed `layers()` if q is a prime with a
    /// root of higher order.
    pub fn most_layers(&self) -> u32 {
        let most = self.variant.most_layers(self.n as u64, self.q.two_adicity());
        most.filter(|_| self.q.is_prime()).unwrap_or(self.layers())
    }

    /// The c for which products are modulo xⁿ − c.
    pub fn wrap(&self) -> BigUint {
        match self.variant {
            Variant::Negacyclic => self.q.minus_one(),
            _ => self.q.pow(&self.coset, self.n as u64),
        }
    }

    /// Reads the input of `ntt!`. An error points at the offending tokens.
    pub fn from_tokens(input: TokenStream) -> Result<Self, SpecError> {
        let mut tokens = syntax::Tokens::default();
        syntax::lex_macro_input(input, &mut tokens, 0)
            .and_then(|()| validate(syntax::parse(&tokens)?))
            .map_err(|error| error.with_spans(&tokens.spans))
    }

    /// The tokens that [`Self::from_tokens`] would parse, on one line. Printing `input` itself would
    /// lose the invisible brackets around a `macro_rules!` fragment.
    pub fn flattened_tokens(input: TokenStream) -> Option<String> {
        let mut tokens = syntax::Tokens::default();
        syntax::lex_macro_input(input, &mut tokens, 0).ok()?;
        Some(format!("{:?}", tokens.list))
    }
}

impl FromStr for Spec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        validate(syntax::parse(&syntax::lex_text(text)?)?)
    }
}

/// Reads `text` as one number of a spec, such as `2^14`.
pub fn parse_number(text: &str) -> Result<num_bigint::BigInt, SpecError> {
    syntax::parse_number(&syntax::lex_text(text)?)
}
