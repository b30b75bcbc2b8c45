//! How a codelet's registers map to memory, and what a load finds there.

use ntt_ir::{Buffer, Index, Register, Sign};
use ntt_spec::Input;

use super::{Context, Factor, Node, Place, Task};
use crate::arith::Range;

/// How the bits of an index map to those of an address.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Addressing {
    InOrder,
    /// The blocks of the transformed side are stored in bit-reversed order.
    BitReversed,
}

/// What a load finds in memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Contents {
    /// Values of the kernel's element type, as a caller passes them.
    Elements(Input),
    /// Lanes in whatever range and representation the previous pass left them.
    Lanes,
    /// Lanes in this range, in the method's representation.
    LanesWithin(Range),
    /// Integers in this range, one lane each.
    Within(Range),
}

/// An operand in memory: where its first register is, and what is there.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub(super) place: Place,
    pub(super) contents: Contents,
    /// Whether one element is broadcast to all the lanes.
    pub(super) is_broadcast: bool,
}

impl Place {
    pub(super) fn at(buffer: Buffer) -> Self {
        Self { buffer, cursor: Index::At, offset: 0 }
    }

    pub(super) fn plus(self, offset: usize) -> Self {
        Self { offset: self.offset + offset, ..self }
    }

    /// The vector `offset` elements further on. In a radix pass, each vector is in the next leg.
    pub(super) fn vector(self, offset: usize, log_lanes: u32) -> Self {
        match self.buffer {
            Buffer::Leg(first) => {
                Self { buffer: Buffer::Leg(first + (offset >> log_lanes)), ..self }
            }
            _ => self.plus(offset),
        }
    }

    pub(super) fn holding(self, contents: Contents) -> Source {
        Source { place: self, contents, is_broadcast: false }
    }
}

impl Context<'_> {
    /// Maps a bit of the index to its bit of the address. The map is its own inverse.
    pub(super) fn address_bit(&self, addressing: Addressing, bit: u32) -> u32 {
        match bit.checked_sub(self.ring.block_bits()) {
            Some(above) if addressing == Addressing::BitReversed => self.ring.log_n - 1 - above,
            _ => bit,
        }
    }

    /// The bits of the index that pick the lane of a vector in memory.
    pub(super) fn lanes_in_memory(&self, addressing: Addressing) -> Vec<u32> {
        (0..self.log_lanes()).map(|bit| self.address_bit(addressing, bit)).collect()
    }

    /// How many lanes it takes to read one element.
    pub(super) fn limbs(&self, input: Input) -> u32 {
        match input {
            Input::Reduced => 1,
            _ => self.spec.elem.bits() / self.method.field.bits,
        }
    }

    /// Loads one vector. An element wider than a lane is summed from its limbs times powers of 2^W.
    pub(super) fn load(&self, register: Register, spare: Register, source: Source) -> Vec<Node> {
        let Source { place: from, contents, is_broadcast } = source;
        let field = &self.method.field;
        let load = |register, limb, range| Node::Load { register, from, limb, is_broadcast, range };
        let limbs = match contents {
            Contents::Lanes => return vec![load(register, 0, None)],
            Contents::LanesWithin(range) => return vec![load(register, 0, Some(range))],
            Contents::Within(_) => 1,
            Contents::Elements(input) => self.limbs(input),
        };
        let range = |limb| match contents {
            Contents::Within(range) => range,
            Contents::Elements(Input::Reduced) => field.residues(),
            _ if limb + 1 == limbs && self.spec.elem.is_signed() => field.lane(Sign::Signed),
            _ => field.lane(Sign::Unsigned),
        };
        let mut nodes = vec![load(register, 0, Some(range(0)))];
        if self.method.conversion.is_some() {
            nodes.push(Node::compute(Task::Enter, [register], Factor::One));
        }
        for limb in 1..limbs {
            let weight = Factor::constant(field.power_of_two(limb * field.bits));
            nodes.push(load(spare, limb, Some(range(limb))));
            nodes.push(Node::compute(Task::Accumulate, [register, spare], weight));
        }
        nodes
    }
}
