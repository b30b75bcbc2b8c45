//! Primitives that do just what their contract says, and panic on anything that it does not allow.

use ntt_ir::schedule::primitives::{Leaf, MAX_RADIX, Parameters, Primitives, Wrap};
use ntt_spec::number::bit_reverse;

use super::field::{Transform, add, invert, mul};
use super::shapes::Shape;

/// What is known of an element's bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// Zero, which is the default element.
    #[default]
    Residue,
    Any,
    Lazy,
    /// A word of a twiddle, which belongs at this place.
    Word(u16),
    /// Whatever was in an output or in scratch.
    Unset,
}

/// An element that stands for the residue `value`. Its size is a word's, which the schedule sees.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(8))]
pub(super) struct Tagged {
    pub(super) value: u32,
    pub(super) kind: Kind,
}

impl Tagged {
    pub(super) const UNSET: Self = Self { value: 0, kind: Kind::Unset };

    pub(super) fn residue(value: u32) -> Self {
        Self { value, kind: Kind::Residue }
    }
}

/// What an operand may be, beside a residue.
#[derive(Clone, Copy)]
pub(super) enum Takes {
    Residues,
    Inputs { are_any: bool },
    LazyValues,
    Elements,
}

/// The values of an operand of `primitive`, which must be whole vectors of what it `takes`.
pub(super) fn read(primitive: &str, a: &[Tagged], lanes: usize, takes: Takes) -> Vec<u32> {
    assert!(a.len().is_multiple_of(lanes), "`{primitive}` is given part of a vector");
    let value = |&Tagged { value, kind }: &Tagged| match (kind, takes) {
        (Kind::Residue, _)
        | (Kind::Any, Takes::Inputs { are_any: true } | Takes::Elements)
        | (Kind::Lazy, Takes::LazyValues | Takes::Elements) => value,
        _ => panic!("`{primitive}` is given {kind:?}"),
    };
    a.iter().map(value).collect()
}

fn write(a: &mut [Tagged], values: &[u32], kind: Kind) {
    assert_eq!(a.len(), values.len(), "the slices differ in length");
    a.iter_mut().zip(values).for_each(|(to, &value)| *to = Tagged { value, kind });
}

fn each_pair(mut a: Vec<u32>, b: &[u32], combine: impl Fn(u32, u32) -> u32) -> Vec<u32> {
    assert_eq!(a.len(), b.len(), "the slices differ in length");
    a.iter_mut().zip(b).for_each(|(x, &y)| *x = combine(*x, y));
    a
}

/// It takes no back end, because `Terms` holds a plain function.
pub(super) fn multiply_add(sum: &mut [Tagged], [a, b]: [&[Tagged]; 2], lanes: usize, takes: Takes) {
    let [old, a, b] = [&*sum, a, b].map(|operand| read("multiply_add", operand, lanes, takes));
    write(sum, &each_pair(each_pair(a, &b, mul), &old, add), Kind::Residue);
}

pub(super) struct Ideal<'a> {
    pub(super) shape: Shape,
    pub(super) takes_any: bool,
    /// Only a cyclic kernel has a forward pass without twiddles.
    pub(super) is_cyclic: bool,
    pub(super) transform: &'a Transform,
}

impl Ideal<'_> {
    fn read(&self, primitive: &str, a: &[Tagged], takes: Takes) -> Vec<u32> {
        read(primitive, a, self.shape.parameters.lanes, takes)
    }

    fn inputs(&self) -> Takes {
        Takes::Inputs { are_any: self.takes_any }
    }

    /// The first `count` twiddles, each of whose words must be where `prepare` put it.
    fn twiddles(&self, primitive: &str, words: &[Tagged], count: usize) -> Vec<u32> {
        let row = self.shape.row;
        assert!(words.len() == 3 * row && count <= row, "`{primitive}` lacks room for its words");
        for at in (0..3).flat_map(|word| word * row..word * row + count) {
            let is_set = words[at].kind == Kind::Word(at as u16);
            assert!(is_set, "`{primitive}` needs word {at}, which `prepare` has not set");
        }
        words[..count].iter().map(|word| word.value).collect()
    }

    /// The legs, as the rows of one matrix.
    fn rows(&self, primitive: &str, legs: &[&mut [Tagged]], takes: Takes) -> Vec<u32> {
        let (count, most) = (legs.len(), MAX_RADIX.min(1 << self.shape.parameters.radix_bits));
        let is_radix = count.is_power_of_two() && (2..=most).contains(&count);
        assert!(is_radix, "`{primitive}` is given {count} legs");
        assert!(legs.iter().all(|leg| leg.len() == legs[0].len()), "legs differ in length");
        legs.iter().map(|leg| self.read(primitive, leg, takes)).collect::<Vec<_>>().concat()
    }

    /// The values of `a`, in the second half of twice as many if the leaf is negacyclic.
    fn leaf(&self, primitive: &str, a: &[Tagged], wrap: Wrap) -> Vec<u32> {
        let has_leaf = self.shape.parameters.leaves.has(Leaf { bits: a.len().ilog2(), wrap });
        assert!(has_leaf && a.len().is_power_of_two(), "`{primitive}` is given no leaf");
        let first_half = vec![0; if wrap == Wrap::Negacyclic { a.len() } else { 0 }];
        [first_half, read(primitive, a, 1, Takes::Residues)].concat()
    }

    /// The side of `tile`, which must suit the `legs`.
    fn side(&self, tile: &[Tagged], legs: &[&mut [Tagged]]) -> usize {
        let side = self.shape.parameters.tile;
        assert!(side > 1 && legs.len() == side && tile.len() == side * side, "it is no tile");
        side
    }
}

fn scale_rows(matrix: &mut [u32], factors: &[u32]) {
    let width = matrix.len() / factors.len();
    for (k, &factor) in factors.iter().enumerate() {
        matrix[k * width..][..width].iter_mut().for_each(|x| *x = mul(*x, factor));
    }
}

fn write_rows(legs: &mut [&mut [Tagged]], matrix: &[u32], kind: Kind) {
    let width = matrix.len() / legs.len();
    for (k, leg) in legs.iter_mut().enumerate() {
        write(leg, &matrix[k * width..][..width], kind);
    }
}

impl Primitives<Tagged> for Ideal<'_> {
    fn parameters(&self) -> Parameters {
        self.shape.parameters
    }

    fn reduce(&self, a: &mut [Tagged]) {
        write(a, &self.read("reduce", a, Takes::Elements), Kind::Residue);
    }

    fn multiply(&self, a: &mut [Tagged], b: &[Tagged]) {
        let [x, y] = [&*a, b].map(|operand| self.read("multiply", operand, self.inputs()));
        write(a, &each_pair(x, &y, mul), Kind::Residue);
    }

    fn multiply_add(&self, sum: &mut [Tagged], a: &[Tagged], b: &[Tagged]) {
        multiply_add(sum, [a, b], self.shape.parameters.lanes, self.inputs());
    }

    fn scale(&self, a: &mut [Tagged], factors: &[Tagged]) {
        let x = self.read("scale", a, self.inputs());
        let factors = self.read("scale", factors, Takes::Residues);
        let product = |x, factor| mul(x, self.shape.form.value_of(factor));
        write(a, &each_pair(x, &factors, product), Kind::Residue);
    }

    fn prepare(&self, words: &mut [Tagged], a: &[Tagged], b: &[Tagged]) {
        let Shape { row, form, .. } = self.shape;
        assert!(words.len() == 3 * row && a.len() <= row, "`prepare` is given more than a row");
        let [a, b] = [a, b].map(|operand| self.read("prepare", operand, Takes::Residues));
        let twiddles = each_pair(a, &b, |x, y| mul(form.value_of(x), form.value_of(y)));
        // This ensures that no twiddle of an earlier block can stand in for a missing one.
        words.fill(Tagged::UNSET);
        for (k, &value) in twiddles.iter().enumerate() {
            for at in [k, row + k, 2 * row + k] {
                words[at] = Tagged { value, kind: Kind::Word(at as u16) };
            }
        }
    }

    fn forward_pass(&self, legs: &mut [&mut [Tagged]], words: Option<&[Tagged]>) {
        let Parameters { radix_bits, is_lazy, .. } = self.shape.parameters;
        let takes = if words.is_some() { Takes::LazyValues } else { Takes::Residues };
        let mut matrix = self.rows("forward_pass", legs, takes);
        if let Some(words) = words {
            let twiddles = self.twiddles("forward_pass", words, legs.len());
            assert_eq!(twiddles[0], 1, "`forward_pass` is given a first twiddle that is not 1");
            scale_rows(&mut matrix, &twiddles);
        } else {
            assert!(self.is_cyclic && legs.len() == 1 << radix_bits, "`forward_pass` needs words");
        }
        self.transform.forward(&mut matrix, legs.len());
        write_rows(legs, &matrix, if is_lazy { Kind::Lazy } else { Kind::Residue });
    }

    fn inverse_pass(&self, legs: &mut [&mut [Tagged]], words: &[Tagged]) {
        let mut matrix = self.rows("inverse_pass", legs, Takes::Residues);
        self.transform.backward(&mut matrix, legs.len());
        scale_rows(&mut matrix, &self.twiddles("inverse_pass", words, legs.len()));
        write_rows(legs, &matrix, Kind::Residue);
    }

    fn twist(&self, a: &mut [Tagged], coarse: &[Tagged], fine: &[Tagged]) {
        let Shape { row, parameters, .. } = self.shape;
        let Parameters { leaf_bits, twist_bits, .. } = parameters;
        let fits = (twist_bits..=leaf_bits.max(twist_bits)).any(|bits| a.len() == 1 << bits);
        assert!(fits, "`twist` is given a wrong length");
        let mut matrix = self.read("twist", a, Takes::LazyValues);
        scale_rows(&mut matrix, &self.twiddles("twist", coarse, a.len() / row));
        let fine = self.twiddles("twist", fine, row).repeat(a.len() / row);
        write(a, &each_pair(matrix, &fine, mul), Kind::Residue);
    }

    /// The last n of 2n values are those modulo x^n + 1.
    fn forward_leaf(&self, a: &mut [Tagged], wrap: Wrap) {
        let mut column = self.leaf("forward_leaf", a, wrap);
        let length = column.len();
        column.rotate_left(length - a.len());
        self.transform.forward(&mut column, length);
        write(a, &column[length - a.len()..], Kind::Residue);
    }

    /// With zeros for the first n of 2n values, the first n coefficients are half of the residue
    /// modulo x^n + 1. That half cancels the doubling in one more layer.
    fn inverse_leaf(&self, a: &mut [Tagged], wrap: Wrap) {
        let mut column = self.leaf("inverse_leaf", a, wrap);
        let length = column.len();
        self.transform.backward(&mut column, length);
        if self.shape.parameters.leaf_scales {
            scale_rows(&mut column, &[invert(a.len() as u32)]);
        }
        write(a, &column[..a.len()], Kind::Residue);
    }

    fn gather(&self, tile: &mut [Tagged], legs: &mut [&mut [Tagged]], at: usize) {
        let side = self.side(tile, legs);
        for (i, to) in tile.iter_mut().enumerate() {
            let from = bit_reverse(i, 2 * side.ilog2());
            *to = legs[from / side][at + from % side];
        }
    }

    fn scatter(&self, legs: &mut [&mut [Tagged]], at: usize, tile: &[Tagged]) {
        let side = self.side(tile, legs);
        for (leg, vector) in legs.iter_mut().zip(tile.chunks(side)) {
            leg[at..][..side].copy_from_slice(vector);
        }
    }
}
