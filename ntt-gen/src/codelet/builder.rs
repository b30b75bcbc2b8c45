//! Builds a codelet stage by stage, keeping track of its layout.

use std::ops::Range;

use ntt_ir::Register;
use ntt_spec::Order;

use super::access::{Addressing, Source};
use super::layout::{Layout, scatter};
use super::shuffle_search::{Move, Tables, search_shuffles};
use super::{Context, Factor, Node, Place, RootKind, Roots, Stage, Task};
use crate::ring::Direction;

pub(super) struct Codelet<'a> {
    pub(super) context: Context<'a>,
    layout: Layout,
    /// How many polynomials it holds, each in its own registers with the same layout.
    operands: usize,
    /// The first register that no operand has used. Temporaries start here.
    spare: usize,
    /// The log of the length of the block that it sweeps. Higher index bits pick the twiddles' row.
    log_block: u32,
    stages: Vec<Stage>,
}

impl<'a> Codelet<'a> {
    /// Starts a codelet with no operands. `axes` are the *address* bits that pick the register.
    pub(super) fn new(
        context: Context<'a>,
        axes: impl IntoIterator<Item = u32>,
        addressing: Addressing,
        log_block: u32,
    ) -> Self {
        let layout = Layout {
            lanes: context.lanes_in_memory(addressing),
            axes: axes.into_iter().map(|bit| context.address_bit(addressing, bit)).collect(),
        };
        Self { context, layout, operands: 0, spare: 0, log_block, stages: Vec::new() }
    }

    /// Adds an operand from each of `sources`.
    pub(super) fn load(&mut self, sources: &[Source], addressing: Addressing) {
        let first = self.operands;
        self.operands += sources.len();
        self.spare = self.spare.max(self.registers().count());
        let mut nodes = Vec::new();
        for (operand, &source) in (first..).zip(sources) {
            for (register, place) in self.places(operand, source.place, addressing) {
                let spare = Register(self.spare);
                nodes.extend(self.context.load(register, spare, Source { place, ..source }));
            }
        }
        self.push("Load", 0, nodes);
    }

    /// Adds an operand of one register, as a copy of `x`.
    pub(super) fn duplicate(&mut self, x: Register) -> Register {
        let copy = Register(self.operands);
        self.operands += 1;
        self.spare = self.spare.max(self.operands);
        self.push("Copy", 0, vec![Node::Copy { registers: [copy, x] }]);
        copy
    }

    /// Stores the first operands, one to each of `places`.
    pub(super) fn store(self, places: &[Place], addressing: Addressing) -> Vec<Stage> {
        self.store_from(0, places, addressing)
    }

    /// As [`Self::store`], starting from operand `first`.
    pub(super) fn store_from(
        mut self,
        first: usize,
        places: &[Place],
        addressing: Addressing,
    ) -> Vec<Stage> {
        let all = (first..).zip(places).flat_map(|(i, &place)| self.places(i, place, addressing));
        let nodes =
            all.map(|(register, to)| Node::Store { register, to, encodings: Vec::new() }).collect();
        self.push("Store", 0, nodes);
        self.stages
    }

    /// Adds to `work` the shuffles that it needs, and those that arrange the lanes for the `store`.
    pub(super) fn search_shuffles(&self, work: &[Move], store: Addressing) -> Vec<Move> {
        let goal = self.context.lanes_in_memory(store);
        search_shuffles(
            self.context.method.field.machine,
            self.context.tables(),
            &self.layout,
            work,
            &goal,
        )
    }

    /// Applies `moves`, and multiplies everything by `scale` on the way.
    ///
    /// An inverse butterfly scales its second result for free, through its twiddle. After s such
    /// layers with no shuffle between them, only one register in 2^s needs a product of its own.
    pub(super) fn follow(&mut self, moves: &[Move], direction: Direction, scale: u64) {
        if let Some(last) = moves.iter().rposition(|action| matches!(action, Move::Twisted(_))) {
            let scale = |i| if i == last { scale } else { 1 };
            return (0..)
                .zip(moves)
                .for_each(|(i, action)| self.apply(action, direction, |_| scale(i)));
        }
        let is_layer = |action: &Move| matches!(action, Move::Layer(_));
        let end = moves.iter().rposition(is_layer).map_or(0, |last| last + 1);
        let start =
            moves[..end].iter().rposition(|action| !is_layer(action)).map_or(0, |last| last + 1);
        let mut scaled_axes = 0;
        moves[..start].iter().for_each(|action| self.apply(action, direction, |_| 1));
        for layer in &moves[start..end] {
            self.apply(layer, direction, |x| if x.0 & scaled_axes == 0 { scale } else { 1 });
            scaled_axes |= self.stages.last().map_or(0, |stage| stage.axes);
        }
        self.scale(Factor::constant(scale), |x| x.0 & scaled_axes == 0);
        moves[end..].iter().for_each(|action| self.apply(action, direction, |_| 1));
    }

    /// Multiplies the `chosen` registers by `factor`.
    pub(super) fn scale(&mut self, factor: Factor, chosen: impl Fn(&Register) -> bool) {
        self.products("Scale", |_, x| if chosen(&x) { factor.clone() } else { Factor::One });
    }

    /// Multiplies each register by a factor of its own.
    pub(super) fn twist(&mut self, factor: impl Fn(&Self, Register) -> Factor) {
        self.products("Twist", factor);
    }

    fn products(&mut self, title: &str, factor: impl Fn(&Self, Register) -> Factor) {
        let factors = self.registers().map(|x| (x, factor(self, x)));
        let needed = factors.filter(|(_, factor)| *factor != Factor::One);
        let nodes: Vec<_> =
            needed.map(|(x, factor)| Node::compute(Task::Scale, [x], factor)).collect();
        if !nodes.is_empty() {
            self.push(title, 0, nodes);
        }
    }

    /// Applies `task` to operands `x` and `y`, register by register.
    pub(super) fn combine(&mut self, title: &str, task: Task, [x, y]: [usize; 2], factor: u64) {
        let axes = self.layout.axes.len();
        let pair = |i| [x, y].map(|operand| Register(operand << axes | i));
        let nodes = (0..1 << axes).map(|i| Node::compute(task, pair(i), Factor::constant(factor)));
        self.push(title, (x ^ y) << axes, nodes.collect());
    }

    /// Replaces the two operands by their product on the transformed side, whose blocks are in
    /// `order`. Each pair of blocks takes a schoolbook product modulo x^d − r.
    ///
    /// The results are computed from the top coefficient down, so each coefficient of y can be
    /// multiplied by r in place just when its terms start to wrap around.
    pub(super) fn multiply_blocks(&mut self, order: Order) {
        let (bits, operand) = (self.context.ring.block_bits(), 1 << self.layout.axes.len());
        self.operands = 1;
        if bits == 0 {
            return self.combine("Pointwise products", Task::Product, [0, 1], 1);
        }
        let axes: Vec<u32> = (0..bits).map(|bit| self.axis_of(bit) as u32).collect();
        let (d, within) = (1 << bits, scatter(usize::MAX, axes.iter().copied()));
        let (sum, term) = (|k| Register(self.spare + k), Register(self.spare + d));
        let mut nodes = Vec::new();
        for base in (0..operand).filter(|base| base & within == 0) {
            let x = |i| Register(base | scatter(i, axes.iter().copied()));
            let y = |i| Register(x(i).0 | operand);
            for k in (0..d).rev() {
                for i in 0..d {
                    let to = if i == 0 { sum(k) } else { term };
                    nodes.push(Node::Copy { registers: [to, x(i)] });
                    nodes.push(Node::compute(Task::Product, [to, y((d + k - i) % d)], Factor::One));
                    if i > 0 {
                        nodes.push(Node::compute(Task::Accumulate, [sum(k), term], Factor::One));
                    }
                }
                let root = self.roots(RootKind::Block(order), bits, x(0), 1);
                if k > 0 && root != Factor::One {
                    nodes.push(Node::compute(Task::Scale, [y(k)], root));
                }
            }
            nodes.extend((0..d).map(|k| Node::Copy { registers: [x(k), sum(k)] }));
        }
        self.push("Products of blocks", within | operand, nodes);
    }

    fn apply(&mut self, action: &Move, direction: Direction, scale: impl Fn(Register) -> u64) {
        match *action {
            Move::Layer(bit) => {
                let kind =
                    RootKind::Twiddle { direction, depth: self.context.ring.log_n - 1 - bit };
                self.layer(bit, direction, |codelet, x| codelet.roots(kind, bit + 1, x, scale(x)));
            }
            Move::Twisted(ref bits) => self.twisted_layers(bits.clone(), direction, scale),
            Move::Shuffle { ref shuffle, axis } => {
                let node = |registers| Node::Shuffle { shuffle: shuffle.clone(), registers };
                self.push("Shuffle", 1 << axis, self.pairs(axis).map(node).collect());
                self.layout = self.layout.shuffled(shuffle, axis);
            }
            Move::Products(_) => unreachable!("the caller knows the order of the blocks"),
        }
    }

    fn layer(
        &mut self,
        bit: u32,
        direction: Direction,
        twiddle: impl Fn(&Self, Register) -> Factor,
    ) {
        let axis = self.axis_of(bit);
        let butterfly = |[x, y]: [Register; 2]| {
            Node::compute(Task::Butterfly(direction), [x, y], twiddle(self, x))
        };
        let nodes = self.pairs(axis).map(butterfly).collect();
        let title = format!("{direction:?} butterflies at distance {}", 1usize << bit);
        self.push(&title, 1 << axis, nodes);
    }

    /// Does the layers of `bits` as a twist and a cyclic transform. A block is a residue modulo
    /// x^m − θ^m, and substituting θx for x makes it cyclic. The remaining twiddles are then roots
    /// of low order, which the method multiplies by with shifts.
    fn twisted_layers(
        &mut self,
        bits: Range<u32>,
        direction: Direction,
        scale: impl Fn(Register) -> u64,
    ) {
        let (context, depth) = (self.context, self.context.ring.log_n - 1 - bits.start);
        let part = |codelet: &Self, x: Register, from: u32| {
            (scatter(x.0, codelet.layout.axes.iter().copied()) % (1 << bits.end)) >> from
        };
        let twist = |codelet: &Self, x| match part(codelet, x, bits.start) as u64 {
            0 => context.constant(scale(x)),
            power => {
                let kind =
                    RootKind::Twist { direction, depth, spread: bits.len() as u32 - 1, power };
                codelet.roots(kind, bits.end, x, scale(x))
            }
        };
        // A layer's shifts form a separate stage, so that their results are not needed at once.
        let shift = |codelet: &mut Self, bit: u32| {
            codelet.products("Shift", |codelet, x| match part(codelet, x, bit) {
                half if half % 2 == 0 => Factor::One,
                half => context.constant(context.ring.plain_twiddle(direction, half / 2)),
            });
        };
        if direction == Direction::Forward {
            self.twist(twist);
            for bit in bits.clone().rev() {
                shift(self, bit);
                self.layer(bit, direction, |_, _| Factor::One);
            }
        } else {
            for bit in bits.clone() {
                self.layer(bit, direction, |_, _| Factor::One);
                shift(self, bit);
            }
            self.twist(twist);
        }
    }

    /// The roots for the lanes of `x`, one for each block of 2^`bits` coefficients.
    pub(super) fn roots(&self, kind: RootKind, bits: u32, x: Register, scale: u64) -> Factor {
        let Context { ring, method, .. } = self.context;
        let period = 1 << self.layout.log_period(bits - 1);
        let machine = method.field.machine;
        let period = match self.context.tables() {
            Tables::Cached => machine.quickest_period(period),
            Tables::Streamed => machine.shortest_period().max(period),
        };
        let first = scatter(x.0, self.layout.axes.iter().copied());
        let block = |lane| (first | scatter(lane, self.layout.lanes.iter().copied())) >> bits;
        let blocks = (0..period).map(block).collect();
        let roots = Roots { kind, blocks, blocks_per_row: 1 << (self.log_block - bits), scale };
        let value = roots.values(self.context, 0).next().expect("there is a lane");
        let is_uniform =
            self.log_block == ring.log_n && roots.values(self.context, 0).all(|root| root == value);
        match self.context.constant(value) {
            cheap @ (Factor::One | Factor::Shift(_)) if is_uniform => cheap,
            _ => Factor::Roots(roots),
        }
    }

    fn axis_of(&self, bit: u32) -> usize {
        self.layout.axis_of(bit).expect("the route brings the bit out first")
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
        operand: usize,
        first: Place,
        addressing: Addressing,
    ) -> Vec<(Register, Place)> {
        assert_eq!(self.layout.lanes, self.context.lanes_in_memory(addressing));
        let bits = || self.layout.axes.iter().map(|&bit| self.context.address_bit(addressing, bit));
        let axes = self.layout.axes.len();
        let lanes = self.context.log_lanes();
        let place = |i| (Register(operand << axes | i), first.vector(scatter(i, bits()), lanes));
        (0..1 << axes).map(place).collect()
    }

    /// Appends a stage. A node that uses only temporaries inherits the previous node's home.
    fn push(&mut self, title: &str, axes: usize, nodes: Vec<Node>) {
        let homes = nodes.iter().scan(Register(0), |home, node| {
            *home =
                *node.registers().iter().find(|register| register.0 < self.spare).unwrap_or(home);
            Some(*home)
        });
        self.stages.push(Stage { title: title.to_owned(), axes, homes: homes.collect(), nodes });
    }
}
