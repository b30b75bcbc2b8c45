//! Builds a codelet stage by stage, keeping track of its layout.

use super::layout::{Layout, scatter};
use super::route::Move;
use super::{Context, Factor, Node, Place, Roots, Stage, Task};
use crate::Input;
use crate::ir::{Buffer, Index, Register, Sign};
use crate::ring::Direction;

/// How the bits of an index map to those of an address.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Addressing {
    Direct,
    Reversed,
}

/// What a load finds in memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Contents {
    /// The caller's elements.
    Elements(Input),
    /// Lanes, as the pass before left them.
    Lanes,
}

/// Where one operand of a codelet is.
#[derive(Clone, Copy)]
pub(super) struct Port(pub(super) Buffer, pub(super) Index);

pub(super) struct Codelet<'a> {
    context: Context<'a>,
    pub(super) layout: Layout,
    /// How many polynomials it holds, each in its own registers with the same layout.
    operands: usize,
    /// The log of the block that it sweeps. The bits above that pick the row of twiddles.
    log_block: u32,
    stages: Vec<Stage>,
}

impl<'a> Codelet<'a> {
    /// Loads an operand from each of `ports`. `axes` are the bits of the *address* that pick
    /// the register.
    pub(super) fn load(
        context: Context<'a>,
        ports: &[Port],
        axes: impl IntoIterator<Item = u32>,
        addressing: Addressing,
        contents: Contents,
    ) -> Self {
        let axes: Vec<u32> = axes.into_iter().collect();
        let log_block = axes.last().map_or(context.log_lanes(), |top| top + 1);
        let layout = Layout {
            lanes: context.lanes_in_memory(addressing),
            axes: axes.iter().map(|&bit| context.address_bit(addressing, bit)).collect(),
        };
        let mut codelet =
            Self { context, layout, operands: ports.len(), log_block, stages: Vec::new() };
        let spare = Register(codelet.registers().count());
        let nodes = codelet
            .places(ports, addressing)
            .flat_map(|(register, from)| context.load(register, spare, from, contents))
            .collect();
        codelet.push("Load", None, nodes);
        codelet
    }

    pub(super) fn store(mut self, ports: &[Port], addressing: Addressing) -> Vec<Stage> {
        assert_eq!(self.layout.lanes, self.context.lanes_in_memory(addressing));
        let store = |(register, to)| Node::Store { register, to };
        let nodes = self.places(ports, addressing).map(store).collect();
        self.push("Store", None, nodes);
        self.stages
    }

    /// Makes `moves`, and multiplies everything by `scale` on the way.
    ///
    /// An inverse butterfly scales its second result for free, through its twiddle. After s such
    /// layers with no shuffle between them, only one register in 2^s needs a product of its own.
    pub(super) fn follow(&mut self, moves: &[Move], direction: Direction, scale: u64) {
        let is_layer = |own: &Move| matches!(own, Move::Layer(_));
        let end = moves.iter().rposition(is_layer).map_or(0, |last| last + 1);
        let start = moves[..end].iter().rposition(|own| !is_layer(own)).map_or(0, |last| last + 1);
        let mut scaled_axes = 0;
        moves[..start].iter().for_each(|own| self.make(own, direction, |_| 1));
        for layer in &moves[start..end] {
            self.make(layer, direction, |x| if x.0 & scaled_axes == 0 { scale } else { 1 });
            scaled_axes |= self.stages.last().and_then(|stage| stage.axis).map_or(0, |a| 1 << a);
        }
        self.scale(scale, |x| x.0 & scaled_axes == 0);
        moves[end..].iter().for_each(|own| self.make(own, direction, |_| 1));
    }

    /// Multiplies the `chosen` registers by `factor`.
    pub(super) fn scale(&mut self, factor: u64, chosen: impl Fn(&Register) -> bool) {
        if factor != 1 {
            let factor = || Factor::Constant(factor);
            let scale =
                |x| Node::Compute { task: Task::Scale, registers: vec![x], factor: factor() };
            self.push("Scale", None, self.registers().filter(chosen).map(scale).collect());
        }
    }

    /// Joins the last two operands into one, by a `task` with one result.
    pub(super) fn join(&mut self, title: &str, task: Task, factor: u64) {
        let count = 1 << self.layout.axes.len();
        self.operands -= 1;
        let first = (self.operands - 1) * count;
        let nodes = (first..first + count).map(|x| Node::Compute {
            task,
            registers: vec![Register(x), Register(x + count)],
            factor: Factor::constant(factor),
        });
        self.push(title, Some((first ^ (first + count)).ilog2()), nodes.collect());
    }

    fn make(&mut self, own: &Move, direction: Direction, scale: impl Fn(Register) -> u64) {
        match *own {
            Move::Layer(bit) => {
                let axis = self.layout.axis_of(bit).expect("the route brings the bit out first");
                let butterfly = |[x, y]: [Register; 2]| Node::Compute {
                    task: Task::Butterfly(direction),
                    registers: vec![x, y],
                    factor: self.twiddle(direction, bit, x, scale(x)),
                };
                let nodes = self.pairs(axis).map(butterfly).collect();
                let title = format!("{direction:?} butterflies at distance {}", 1usize << bit);
                self.push(&title, Some(axis as u32), nodes);
            }
            Move::Shuffle { ref shuffle, axis } => {
                let node = |registers| Node::Shuffle { shuffle: shuffle.clone(), registers };
                self.push("Shuffle", Some(axis as u32), self.pairs(axis).map(node).collect());
                self.layout = self.layout.shuffled(shuffle, axis);
            }
        }
    }

    fn twiddle(&self, direction: Direction, bit: u32, x: Register, scale: u64) -> Factor {
        let Context { ring, method, .. } = self.context;
        let period = (1 << self.layout.log_period(bit)).max(method.field.machine.shortest_period());
        let first = scatter(x.0, self.layout.axes.iter().copied());
        let block = |lane| (first | scatter(lane, self.layout.lanes.iter().copied())) >> (bit + 1);
        let roots = Roots {
            direction,
            depth: ring.log_n - 1 - bit,
            blocks: (0..period).map(block).collect(),
            blocks_per_row: 1 << (self.log_block - 1 - bit),
            scale,
        };
        let is_one = self.log_block == ring.log_n && roots.values(ring, 0).all(|value| value == 1);
        if is_one { Factor::One } else { Factor::Roots(roots) }
    }

    fn registers(&self) -> impl Iterator<Item = Register> + use<> {
        (0..self.operands << self.layout.axes.len()).map(Register)
    }

    fn pairs(&self, axis: usize) -> impl Iterator<Item = [Register; 2]> + use<> {
        let firsts = self.registers().filter(move |x| x.0 >> axis & 1 == 0);
        firsts.map(move |x| [x, Register(x.0 | 1 << axis)])
    }

    fn places(
        &self,
        ports: &[Port],
        addressing: Addressing,
    ) -> impl Iterator<Item = (Register, Place)> {
        self.registers().map(move |register| {
            let Port(buffer, cursor) = ports[register.0 >> self.layout.axes.len()];
            let bits =
                self.layout.axes.iter().map(|&bit| self.context.address_bit(addressing, bit));
            (register, Place { buffer, cursor, offset: scatter(register.0, bits) })
        })
    }

    fn push(&mut self, title: &str, axis: Option<u32>, nodes: Vec<Node>) {
        self.stages.push(Stage { title: title.to_owned(), axis, nodes });
    }
}

impl Context<'_> {
    pub(super) fn log_lanes(&self) -> u32 {
        self.method.field.machine.log_lanes()
    }

    /// The bit of the address for a bit of the index, and the other way round.
    fn address_bit(&self, addressing: Addressing, bit: u32) -> u32 {
        match addressing {
            Addressing::Direct => bit,
            Addressing::Reversed => self.ring.log_n - 1 - bit,
        }
    }

    /// The bits of the index that pick the lane of a vector in memory.
    pub(super) fn lanes_in_memory(&self, addressing: Addressing) -> Vec<u32> {
        (0..self.log_lanes()).map(|bit| self.address_bit(addressing, bit)).collect()
    }

    /// How many lanes it takes to read one of the caller's elements.
    pub(super) fn limbs(&self) -> u32 {
        match self.spec.input {
            Input::Any => self.spec.elem.bits() / self.method.field.bits,
            Input::Reduced => 1,
        }
    }

    /// An element wider than a lane is the sum of its limbs times powers of 2^W.
    fn load(
        &self,
        register: Register,
        spare: Register,
        from: Place,
        contents: Contents,
    ) -> Vec<Node> {
        let field = &self.method.field;
        let (limbs, range) = match contents {
            Contents::Lanes => (1, None),
            Contents::Elements(Input::Reduced) => (1, Some(field.residues())),
            Contents::Elements(Input::Any) => (self.limbs(), Some(field.lane(Sign::Unsigned))),
        };
        let mut nodes = vec![Node::Load { register, from, limb: 0, range }];
        for limb in 1..limbs {
            nodes.push(Node::Load { register: spare, from, limb, range });
            nodes.push(Node::Compute {
                task: Task::Accumulate,
                registers: vec![register, spare],
                factor: Factor::constant(field.power_of_two(limb * field.bits)),
            });
        }
        nodes
    }
}
