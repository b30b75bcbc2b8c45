//! What a back end does for a schedule.
//!
//! A *residue* is in [0, q). A *factor* is a residue in the form that the tables have. An *input* is
//! whatever the key `input` allows. A *lazy* value is one that only `reduce`, `forward_pass` and `twist` take.

/// The most legs that a pass combines.
pub const MAX_RADIX: usize = 16;
/// The most layers that a transform has.
pub const MAX_LAYERS: usize = 28;
/// The length of a row of the tables, for a modulus of several words.
pub const WIDE_ROW: usize = MAX_RADIX;
/// The most elements in the copy of a column.
pub const COLUMN: usize = 256;

/// A kernel's `Elem`.
pub trait Element: Copy + Default + Send + Sync + 'static {}

impl<E: Copy + Default + Send + Sync + 'static> Element for E {}

/// Follows an indirect call that ends its function, so that it does not become a tail call.
///
/// On RISC-V such a call has its target in register t1. At opt-level z, LLVM 22 may outline it, and
/// reach the outlined code by a jump that overwrites t1.
#[inline(always)]
pub fn no_tail_call() {
    if ::core::cfg!(any(target_arch = "riscv32", target_arch = "riscv64")) {
        ::core::hint::black_box(());
    }
}

/// A value that is aligned to a cache line.
#[repr(C, align(64))]
pub struct CacheAligned<T>(pub T);

/// The room for a row of twiddles, in the form that a back end multiplies by.
pub type Words<E, const ROW: usize> = CacheAligned<[[E; ROW]; 3]>;

/// The c of a ring modulo x^n − c.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    /// c = 1.
    Cyclic,
    /// c = −1.
    Negacyclic,
    /// c is the n-th power of some other shift.
    Coset,
}

/// A bit-reversed transform of residues that a back end does whole, with its twiddles in tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leaf {
    /// The log of its length.
    pub bits: u32,
    /// Its ring.
    pub wrap: Wrap,
}

/// A set of leaves. Each field is the sum of their lengths, so it has one bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leaves {
    /// Those modulo x^n − 1.
    pub cyclic: u32,
    /// Those modulo x^n + 1.
    pub negacyclic: u32,
}

impl Leaves {
    /// Whether `leaf` is one of them.
    #[inline]
    pub fn has(self, leaf: Leaf) -> bool {
        let lengths = match leaf.wrap {
            Wrap::Cyclic => self.cyclic,
            Wrap::Negacyclic => self.negacyclic,
            Wrap::Coset => 0,
        };
        lengths.checked_shr(leaf.bits).is_some_and(|rest| rest & 1 == 1)
    }

    /// Each of them: the cyclic ones first, and the shorter before the longer.
    pub fn all(self) -> impl DoubleEndedIterator<Item = Leaf> {
        let of = |wrap| (0..u32::BITS).map(move |bits| Leaf { bits, wrap });
        of(Wrap::Cyclic).chain(of(Wrap::Negacyclic)).filter(move |&leaf| self.has(leaf))
    }
}

/// What a schedule must know about a back end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameters {
    /// The length of every slice is a multiple of this.
    pub lanes: usize,
    /// The log of the most legs that one of its passes combines.
    pub radix_bits: u32,
    /// The log of the radix of the next pass, by the number of layers that are left for passes.
    pub next_radix_bits: [u8; MAX_LAYERS + 1],
    /// Its leaves.
    pub leaves: Leaves,
    /// The log of the length of the cyclic leaf in which a longer transform ends.
    pub leaf_bits: u32,
    /// Whether `inverse_leaf` divides by its length.
    pub leaf_scales: bool,
    /// The log of the fewest elements that `twist` takes. They are at least a row.
    pub twist_bits: u32,
    /// A matrix narrower than this ends in leaves. It is at least `lanes`.
    pub narrow: usize,
    /// The side of a tile, or 1 if there are no tiles.
    pub tile: usize,
    /// Whether a lazy value may be outside [0, q).
    pub is_lazy: bool,
}

impl Parameters {
    /// The leaf in which a transform of 2^`bits` rows in this ring ends. It is the transform itself
    /// if there is such a leaf, and if it fits the copy of a column or `is_one_column`.
    #[inline]
    pub fn leaf_for(&self, bits: u32, wrap: Wrap, is_one_column: bool) -> Leaf {
        if self.leaves.has(Leaf { bits, wrap }) && (is_one_column || bits <= COLUMN.ilog2()) {
            return Leaf { bits, wrap };
        }
        let least = bits.min(self.leaf_bits);
        Leaf { bits: least + (self.leaves.cyclic >> least).trailing_zeros(), wrap: Wrap::Cyclic }
    }

    /// The log of the radix of the next pass, when `layers` layers are left. A pass that `is_plain` has
    /// no twiddles, so it takes all the layers that it can.
    pub fn next_radix(&self, layers: u32, is_plain: bool) -> u32 {
        if is_plain && layers >= self.radix_bits {
            self.radix_bits
        } else {
            self.next_radix_bits[layers as usize].into()
        }
    }
}

/// Single passes over slices. Unless one says otherwise, its results are residues.
pub trait Primitives<E>: Sync {
    /// The back end's parameters, which are the same at every call.
    fn parameters(&self) -> Parameters;

    /// Reduces any elements to [0, q).
    fn reduce(&self, a: &mut [E]);

    /// a = a∘b, for inputs.
    fn multiply(&self, a: &mut [E], b: &[E]);

    /// sum += a∘b, for inputs.
    fn multiply_add(&self, sum: &mut [E], a: &[E], b: &[E]);

    /// Multiplies inputs or factors by `factors`.
    fn scale(&self, a: &mut [E], factors: &[E]) {
        self.multiply(a, factors);
    }

    /// Sets `words` to the twiddles a∘b, for at most a row of factors.
    fn prepare(&self, words: &mut [E], a: &[E], b: &[E]);

    /// Multiplies leg k by twiddle k, whose first is 1, and then does a bit-reversed cyclic
    /// transform across the legs. It takes and leaves lazy values. With no `words`, it takes
    /// residues, all twiddles are 1, and the legs are as many as they can be.
    fn forward_pass(&self, legs: &mut [&mut [E]], words: Option<&[E]>);

    /// Does the unscaled inverse of that transform on residues, and then multiplies leg k by twiddle k.
    fn inverse_pass(&self, legs: &mut [&mut [E]], words: &[E]);

    /// Multiplies the lazy value j of row i by `coarse` twiddle i and `fine` twiddle j. The length
    /// is a power of two, from 2^`twist_bits` to that of a leaf of `leaf_bits` if that is more.
    fn twist(&self, a: &mut [E], coarse: &[E], fine: &[E]);

    /// Transforms `a` by the leaf of its length and this `wrap`.
    fn forward_leaf(&self, a: &mut [E], wrap: Wrap);

    /// Undoes `forward_leaf`, but divides by the length only if `leaf_scales` is set.
    fn inverse_leaf(&self, a: &mut [E], wrap: Wrap);

    /// Says that the memory `ahead` elements past `a`, and as long, is about to be used.
    fn prefetch(&self, _a: &[E], _ahead: usize) {}

    /// Copies a vector from `at` in each leg to `tile`, in bit-reversed order.
    fn gather(&self, _tile: &mut [E], _legs: &mut [&mut [E]], _at: usize) {
        ::core::unreachable!("there are no tiles");
    }

    /// Copies `tile` to a vector from `at` in each leg.
    fn scatter(&self, _legs: &mut [&mut [E]], _at: usize, _tile: &[E]) {
        ::core::unreachable!("there are no tiles");
    }
}
