//! What the passes, the twist and the leaves do to a block, by their contracts in `schedule::primitives`.
//!
//! All of it is one fact. If w^r = c, then x^m − c is the product of the x^(m/r) − w·point(t) for t
//! below r, and a cyclic transform of the legs, each times its power of w, gives the residues modulo those.

use ntt_ir::schedule::executor::Direction;
use ntt_ir::schedule::primitives::{Leaf, Parameters, Wrap};
use ntt_spec::Variant;

use super::Composition;
use super::contents::{Contents, Range, Root};
use super::number::Number;
use super::trace::{Action, Factor, Trace, Twiddles};
use super::twiddles::Geometric;
use crate::refusal::{Checked, ensure, refuse};

/// The copy of a column, in room for 2^`room_bits` elements.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub(super) room_bits: u32,
    pub(super) placing: Placing,
}

/// Where such a copy has its elements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Placing {
    /// At the start. If it `is_padded`, zeros follow them.
    Dense { is_padded: bool },
    /// Each is repeated so often that they fill this `length`.
    Repeated { length: usize },
    /// They are evenly spread over this `length`.
    Spread { length: usize },
}

/// The steps on one block of 2^`bits` rows.
pub(super) struct Butterflies<'a> {
    pub(super) composition: Composition<'a>,
    pub(super) trace: &'a Trace,
    pub(super) bits: u32,
    /// How many rows of the caller's matrix are one of those.
    pub(super) block: usize,
    /// `None` if they work on the matrix itself.
    pub(super) column: &'a mut Option<Column>,
}

impl Butterflies<'_> {
    pub(super) fn apply(&mut self, action: &Action, contents: Contents) -> Checked<Contents> {
        ensure!(!contents.is_reversed, "it transforms rows that are in a wrong order");
        let (height, placing) = (1 << self.bits, self.column.map(|column| column.placing));
        match (action, placing) {
            (Action::ForwardPass { radix_bits, twiddles }, None) => {
                return self.forward_pass(*radix_bits, twiddles.as_ref(), contents);
            }
            (Action::InversePass { radix_bits, twiddles }, None) => {
                return self.inverse_pass(*radix_bits, twiddles, contents);
            }
            (Action::Twist { coarse, fine }, None | Some(Placing::Dense { .. })) => {
                return self.twist(coarse, fine, contents);
            }
            (&Action::Leaf(leaf, Direction::Forward), _) => {
                return self.forward_leaf(leaf, contents);
            }
            (&Action::Leaf(leaf, Direction::Inverse), _) => {
                return self.inverse_leaf(leaf, contents);
            }
            (&Action::ClearPadding { count }, Some(Placing::Dense { .. })) if count == height => {
                self.place(Placing::Dense { is_padded: true });
            }
            (&Action::Repeat { count, times }, Some(Placing::Dense { .. }))
                if count == height && count * times <= 1 << self.room_bits()? =>
            {
                self.place(Placing::Repeated { length: count * times });
            }
            (&Action::Decimate { count, stride }, Some(Placing::Spread { length }))
                if (count, count * stride) == (height, length) =>
            {
                self.place(Placing::Dense { is_padded: false });
            }
            _ => refuse!("it takes a column's elements at a wrong stride"),
        }
        Ok(contents)
    }

    fn place(&mut self, placing: Placing) {
        *self.column = self.column.map(|column| Column { placing, ..column });
    }

    /// What a forward pass takes and leaves.
    fn lazy(&self) -> Range {
        if self.composition.parameters.is_lazy { Range::Lazy } else { Range::Residues }
    }

    /// The twiddles must be the same for the whole block.
    fn geometric(
        &self,
        twiddles: &Twiddles,
        count: usize,
        direction: Direction,
    ) -> Checked<Geometric> {
        let geometric = self.composition.geometric(twiddles, count, direction)?;
        ensure!(geometric.ratio.is_uniform(self.bits), "its twiddles come from wrong rows");
        Ok(geometric)
    }

    /// The log of the rows in a leg, and point(t) for the leg t that a row is in.
    fn legs(&self, radix_bits: u32) -> Checked<(u32, Root)> {
        let parameters = &self.composition.parameters;
        ensure!(
            (1..=parameters.radix_bits.min(self.bits)).contains(&radix_bits),
            "the back end has no pass of that radix"
        );
        let leg_bits = self.bits - radix_bits;
        let length = (self.trace.width * self.block) as u64;
        ensure!(length << leg_bits >= parameters.lanes as u64, "a leg is shorter than a vector");
        Ok((leg_bits, Root::point(Number::address(leg_bits, self.bits) >> leg_bits)))
    }

    fn forward_pass(
        &self,
        radix_bits: u32,
        twiddles: Option<&Twiddles>,
        contents: Contents,
    ) -> Checked<Contents> {
        let ((leg_bits, leg), Composition { spec, parameters, .. }) =
            (self.legs(radix_bits)?, &self.composition);
        let (Geometric { ratio, halvings }, most) = match twiddles {
            Some(twiddles) => {
                (self.geometric(twiddles, 1 << radix_bits, Direction::Forward)?, self.lazy())
            }
            None => {
                let exists = radix_bits == parameters.radix_bits && spec.variant == Variant::Cyclic;
                ensure!(exists, "the back end has no such pass without twiddles");
                (Geometric { ratio: Root::one(), halvings: 0 }, Range::Residues)
            }
        };
        ensure!(contents.range <= most, "a pass is given elements that are not reduced");
        ensure!(
            contents.bits == self.bits && contents.twist == Root::one(),
            "a pass is missing or out of order"
        );
        ensure!(
            halvings == 0 && contents.is_modulo(ratio.squared(radix_bits)),
            "a pass has wrong twiddles"
        );
        Ok(Contents {
            bits: leg_bits,
            constant: Some(ratio.times(leg)),
            range: self.lazy(),
            ..contents
        })
    }

    fn inverse_pass(
        &self,
        radix_bits: u32,
        twiddles: &Twiddles,
        contents: Contents,
    ) -> Checked<Contents> {
        let (leg_bits, leg) = self.legs(radix_bits)?;
        let Geometric { ratio, halvings } =
            self.geometric(twiddles, 1 << radix_bits, Direction::Inverse)?;
        ensure!(contents.range == Range::Residues, "a pass is given elements that are not reduced");
        ensure!(
            contents.bits == leg_bits && contents.twist == Root::one(),
            "a pass is missing or out of order"
        );
        ensure!(contents.constant == Some(ratio.times(leg)), "a pass has wrong twiddles");
        let doublings = contents.doublings + radix_bits as i32 - halvings;
        Ok(Contents {
            bits: self.bits,
            constant: Some(ratio.squared(radix_bits)),
            doublings,
            ..contents
        })
    }

    /// The log of the elements that a step on one column is given. Unless that column is a copy, it
    /// must be the only one of its matrix.
    fn room_bits(&self) -> Checked<u32> {
        match *self.column {
            Some(column) => Ok(column.room_bits),
            None if self.block == 1 && self.trace.next_width == Some(2) => Ok(self.bits),
            None => refuse!("it takes a column's elements at a wrong stride"),
        }
    }

    /// The points of `leaf`: its value i is that at point(i), or at point(length + i) if it is negacyclic.
    /// Only a cyclic one may be longer than the column, as then its first points are the column's.
    fn points_of(&self, leaf: Leaf) -> Checked<Root> {
        ensure!(self.composition.parameters.leaves.has(leaf), "the back end has no such leaf");
        let is_cyclic = leaf.wrap == Wrap::Cyclic;
        let most = if is_cyclic { self.room_bits()? } else { self.room_bits()?.min(self.bits) };
        ensure!((self.bits..=most).contains(&leaf.bits), "a leaf has a wrong length");
        let first = Number::from(usize::from(!is_cyclic) << leaf.bits);
        Ok(Root::point(first | Number::address(0, self.bits)))
    }

    /// It puts a twist on coefficients that have none, and otherwise takes theirs off.
    fn twist(&self, coarse: &Twiddles, fine: &Twiddles, contents: Contents) -> Checked<Contents> {
        let (row_bits, room_bits) = (self.composition.scheduled.row.ilog2(), self.room_bits()?);
        let Parameters { leaf_bits, twist_bits, .. } = self.composition.parameters;
        let fits = (twist_bits.max(row_bits)..=leaf_bits.max(twist_bits)).contains(&room_bits);
        ensure!(fits, "a twist has a wrong length");
        let is_inverse =
            fine.powers.0.iter().any(|factor| {
                matches!(factor, Factor::Point { direction: Direction::Inverse, .. })
            });
        let direction = if is_inverse { Direction::Inverse } else { Direction::Forward };
        let coarse = self.geometric(coarse, 1 << (room_bits - row_bits), direction)?;
        let fine = self.geometric(fine, 1 << row_bits, direction)?;
        ensure!(contents.range <= self.lazy(), "a twist is given elements that are not reduced");
        ensure!(contents.bits == self.bits, "a pass is missing or out of order");
        // A column that ends within the first row meets only the first coarse twiddle.
        let is_geometric = self.bits <= row_bits || coarse.ratio == fine.ratio.squared(row_bits);
        let (before, twist) =
            if is_inverse { (fine.ratio, Root::one()) } else { (Root::one(), fine.ratio) };
        ensure!(is_geometric && contents.twist == before, "a twist has wrong twiddles");
        let doublings = contents.doublings - coarse.halvings - fine.halvings;
        Ok(Contents { twist, doublings, range: Range::Residues, ..contents })
    }

    /// The value of the twisted polynomial at a point is that of the untwisted one at twist·point.
    fn forward_leaf(&mut self, leaf: Leaf, contents: Contents) -> Checked<Contents> {
        let point = contents.twist.times(self.points_of(leaf)?);
        if let Some(Column { placing, .. }) = *self.column {
            let Placing::Dense { is_padded } = placing else {
                refuse!("it takes a column's elements at a wrong stride")
            };
            ensure!(is_padded || self.bits == leaf.bits, "a leaf's padding is not cleared");
        }
        self.place(Placing::Dense { is_padded: false });
        ensure!(contents.range == Range::Residues, "a leaf is given elements that are not reduced");
        ensure!(contents.bits == self.bits, "a pass is missing or out of order");
        ensure!(contents.is_modulo(point.squared(self.bits)), "a leaf has a wrong twist");
        Ok(Contents { bits: 0, constant: Some(point), twist: Root::one(), ..contents })
    }

    fn inverse_leaf(&mut self, leaf: Leaf, contents: Contents) -> Checked<Contents> {
        let (points, length) = (self.points_of(leaf)?, 1 << leaf.bits);
        match self.column.map(|column| column.placing) {
            Some(placing) if placing == (Placing::Repeated { length }) => {
                self.place(Placing::Spread { length });
            }
            None | Some(Placing::Dense { .. }) if self.bits == leaf.bits => {
                self.place(Placing::Dense { is_padded: false });
            }
            Some(Placing::Repeated { .. }) => {
                refuse!("it takes a column's elements at a wrong stride")
            }
            _ => refuse!("a leaf is not filled with a column's values"),
        }
        ensure!(contents.range == Range::Residues, "a leaf is given elements that are not reduced");
        let (Some(point), 0) = (contents.constant, contents.bits) else {
            refuse!("a pass is missing or out of order")
        };
        let twist = if point == points { Root::one() } else { point.without_low_bits(self.bits) };
        let is_coset = point == twist.times(points);
        ensure!(is_coset && twist.is_uniform(self.bits), "a leaf is given values at wrong points");
        let unscaled = if self.composition.parameters.leaf_scales { 0 } else { leaf.bits };
        let (constant, doublings) =
            (point.squared(self.bits), contents.doublings + unscaled as i32);
        Ok(Contents { bits: self.bits, constant: Some(constant), twist, doublings, ..contents })
    }
}
