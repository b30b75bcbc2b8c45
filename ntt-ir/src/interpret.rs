//! Runs a program without compiling it, so that any host can test any back end.

use std::collections::BTreeMap;

use ntt_spec::number::bit_reverse;

use super::{
    Affine, Buffer, Entry, Expr, FloatOp, FunctionId, Index, Lane, LimbOp, Op, Program, Register,
    Relation, Routine, Sign, Stmt, Twiddle,
};

/// Whether every machine agrees on what `op` gives.
pub fn is_defined(op: Op, lane: Lane, operands: &[u64]) -> bool {
    op != Op::MulHighRounded || operands[..2] != [1 << (lane.bits() - 1); 2]
}

/// What `op` gives in one lane. Lanes are held as unsigned.
pub fn apply_op(op: Op, lane: Lane, operands: &[u64]) -> u64 {
    let bits = lane.bits();
    let signed = |i: usize| lane.read(operands[i].into(), Sign::Signed);
    let unsigned = |i: usize| i128::from(operands[i]);
    let product_52 = || (unsigned(1) % (1 << 52)) * (unsigned(2) % (1 << 52));
    let result = match op {
        Op::Add => unsigned(0) + unsigned(1),
        Op::Sub => unsigned(0) - unsigned(1),
        Op::HalfDifference => (signed(0) - signed(1)) >> 1,
        Op::And => unsigned(0) & unsigned(1),
        Op::AddMulLow52 => unsigned(0) + product_52() % (1 << 52),
        Op::AddMulHigh52 => unsigned(0) + (product_52() >> 52),
        Op::Float(op) => apply_float(op, |i| f64::from_bits(operands[i])).to_bits().into(),
        Op::MulLow => signed(0) * signed(1),
        Op::MulLowDifference => (signed(0) * signed(1)).wrapping_sub(signed(2) * signed(3)),
        Op::MulHigh(Sign::Signed) => (signed(0) * signed(1)) >> bits,
        Op::MulHigh(Sign::Unsigned) => unsigned(0).wrapping_mul(unsigned(1)) >> bits,
        Op::MulHighRough => {
            let half = bits / 2;
            let [(a1, a0), (b1, b0)] =
                [0, 1].map(|i| (unsigned(i) >> half, unsigned(i) % (1 << half)));
            a1 * b1 + ((a1 * b0) >> half) + ((a0 * b1) >> half)
        }
        Op::MulHighRounded => {
            assert!(is_defined(op, lane, operands), "{op:?} overflows");
            (signed(0) * signed(1) + (1 << (bits - 2))) >> (bits - 1)
        }
        Op::MulHalves => (unsigned(0) % (1 << (bits / 2))) * (unsigned(1) % (1 << (bits / 2))),
        Op::MulHalfByOnes => (unsigned(0) % (1 << (bits / 2))) * ((1 << (bits / 2)) - 1),
        Op::ShiftLeft(count) => unsigned(0) << count,
        Op::ShiftRight(sign, count) => lane.read(unsigned(0), sign) >> count,
        Op::ShiftRightRounded(count) => (signed(0) + (1 << (count - 1))) >> count,
        Op::Min => unsigned(0).min(unsigned(1)),
        Op::AddIfNegative => unsigned(0) + if signed(0) < 0 { unsigned(1) } else { 0 },
        Op::AddIfBelow => unsigned(0) + if operands[2] < operands[3] { unsigned(1) } else { 0 },
    };
    hold(lane, result)
}

/// The one or two results of `op`.
pub(super) fn apply_limb_op(op: LimbOp, operands: [u64; 4]) -> [u64; 2] {
    let [a, b, c, d] = operands.map(u128::from);
    let both = match op {
        LimbOp::Lane(op) => apply_op(op, Lane::W64, &operands).into(),
        LimbOp::MulAdd => a * b + c + d,
        LimbOp::AddCarry if c <= 1 => a + b + c,
        LimbOp::SubBorrow if c <= 1 => a.wrapping_sub(b + c) % (1 << 65),
        LimbOp::Select if a <= 1 => [c, b][a as usize],
        _ => panic!("{op:?} is given no carry"),
    };
    [both as u64, (both >> 64) as u64]
}

fn apply_float(op: FloatOp, operand: impl Fn(usize) -> f64) -> f64 {
    let (a, b) = (operand(0), operand(1));
    let result = match op {
        FloatOp::Add => a + b,
        FloatOp::Sub => a - b,
        FloatOp::Mul => a * b,
        FloatOp::MulAdd => a.mul_add(b, operand(2)),
        FloatOp::SubProduct => (-a).mul_add(b, operand(2)),
    };
    assert!(result.is_normal() || result == 0.0, "{op:?} gives {result:e}, which may take longer");
    result
}

/// The lane that holds `value` modulo 2^W.
pub fn hold(lane: Lane, value: i128) -> u64 {
    lane.read(value, Sign::Unsigned) as u64
}

/// One lane of a call to a routine.
pub struct LaneCall<'a> {
    pub lane: Lane,
    /// The routines that [`Expr::Call`] refers to.
    pub routines: &'a [Routine],
    pub twiddle: &'a [u64],
}

/// The values of a routine's inputs, and of its `let`s so far.
struct Scope {
    bound: [(&'static str, u64); 12],
    count: usize,
}

impl Scope {
    fn bind(&mut self, name: &'static str, value: u64) {
        self.bound[self.count] = (name, value);
        self.count += 1;
    }

    /// Looks up `name`. Most names differ in their first byte, so that is compared first.
    fn get(&self, name: &str) -> u64 {
        let is_same = |bound: &str| {
            std::ptr::eq(bound, name)
                || (bound.as_bytes()[0] == name.as_bytes()[0] && bound == name)
        };
        self.bound[..self.count].iter().rfind(|(bound, _)| is_same(bound)).unwrap().1
    }
}

impl LaneCall<'_> {
    /// Runs `routine`, and gives its one or two outputs.
    pub fn run(&self, routine: &Routine, inputs: &[u64]) -> [u64; 2] {
        assert_eq!(inputs.len(), routine.inputs.len(), "inputs of {}", routine.name);
        let mut scope = Scope { bound: [("", 0); 12], count: 0 };
        routine.inputs.iter().zip(inputs).for_each(|(name, &value)| scope.bind(name, value));
        for (name, value) in &routine.lets {
            scope.bind(name, self.evaluate(value, &scope));
        }
        self.each(&routine.outputs, &scope)
    }

    fn each<const MOST: usize>(&self, exprs: &[Expr], scope: &Scope) -> [u64; MOST] {
        let mut values = [0; MOST];
        for (i, expr) in exprs.iter().enumerate() {
            values[i] = self.evaluate(expr, scope);
        }
        values
    }

    fn evaluate(&self, expr: &Expr, scope: &Scope) -> u64 {
        match expr {
            Expr::Var(name) => scope.get(name),
            Expr::Twiddle(word) => self.twiddle[*word],
            Expr::Const(value) => hold(self.lane, *value),
            Expr::Float(bits) => *bits,
            Expr::Op(op, operands) => apply_op(*op, self.lane, &self.each::<4>(operands, scope)),
            Expr::Call(id, operands) => self
                .run(&self.routines[id.0], &self.each::<2>(operands, scope)[..operands.len()])[0],
        }
    }
}

/// Runs `entry` on the bits of its arguments' elements, and gives the arguments back.
pub fn run(program: &Program, entry: Entry, arguments: Vec<Vec<u64>>) -> Vec<Vec<u64>> {
    let (_, function) = program.entries.iter().find(|(candidate, _)| *candidate == entry).unwrap();
    let arrays = (0..arguments.len()).collect();
    let mut interpreter = Interpreter { program, memory: arguments };
    interpreter.call(*function, arrays, None);
    interpreter.memory
}

struct Interpreter<'a> {
    program: &'a Program,
    memory: Vec<Vec<u64>>,
}

#[derive(Default)]
struct Frame {
    /// Where in memory each buffer is.
    buffers: Vec<(Buffer, usize)>,
    indices: BTreeMap<Index, usize>,
    registers: BTreeMap<Register, Vec<u64>>,
}

impl Frame {
    fn value(&self, affine: &Affine) -> usize {
        let terms =
            affine.terms.iter().map(|(index, factor)| self.indices[index].cast_signed() * factor);
        affine.constant.checked_add_signed(terms.sum()).unwrap()
    }

    fn array(&self, buffer: Buffer) -> usize {
        self.buffers.iter().find(|(candidate, _)| *candidate == buffer).unwrap().1
    }
}

impl Interpreter<'_> {
    fn call(&mut self, function: FunctionId, arrays: Vec<usize>, chunk: Option<usize>) {
        let function = &self.program.functions[function.0];
        let buffers = function.buffers.iter().copied().zip(arrays).collect();
        let mut frame = Frame { buffers, ..Frame::default() };
        frame.indices.extend(chunk.map(|chunk| (Index::Chunk, chunk)));
        self.block(&function.body, &mut frame);
    }

    /// Calls `function` on copies of its parts of the `arrays`, and copies those back.
    fn call_on_parts(
        &mut self,
        function: FunctionId,
        arrays: Vec<usize>,
        offset: usize,
        chunk: Option<usize>,
    ) {
        let part = offset..offset + self.program.functions[function.0].length.unwrap();
        let first = self.memory.len();
        for &array in &arrays {
            self.memory.push(self.memory[array][part.clone()].to_vec());
        }
        self.call(function, (first..self.memory.len()).collect(), chunk);
        for (array, copy) in arrays.into_iter().zip(self.memory.split_off(first)) {
            self.memory[array][part.clone()].copy_from_slice(&copy);
        }
    }

    fn block(&mut self, body: &[Stmt], frame: &mut Frame) {
        body.iter().for_each(|stmt| self.step(stmt, frame));
    }

    fn repeat(&mut self, index: Index, count: usize, body: &[Stmt], frame: &mut Frame) {
        for i in 0..count {
            frame.indices.insert(index, i);
            self.block(body, frame);
        }
    }

    fn step(&mut self, stmt: &Stmt, frame: &mut Frame) {
        let Program { lane, lanes, .. } = *self.program;
        match stmt {
            Stmt::Note(_) | Stmt::Prefetch(_) => {}
            Stmt::Scratch(buffer) => {
                frame.buffers.push((*buffer, self.memory.len()));
                self.memory.push(vec![0; buffer.length().unwrap_or(self.memory[0].len())]);
            }
            Stmt::Constant { register, value } => {
                frame
                    .registers
                    .insert(*register, vec![hold(self.program.lane, *value); self.program.lanes]);
            }
            Stmt::Copy { to, from } => {
                frame.registers.insert(*to, frame.registers[from].clone());
            }
            Stmt::Loop { index, count, body } => self.repeat(*index, *count, body, frame),
            Stmt::EachChunk { index, buffer, length, body } => {
                let elements = self.memory[frame.array(*buffer)].len();
                assert!(elements.is_multiple_of(*length), "{elements} elements leave a remainder");
                self.repeat(*index, elements / length, body, frame);
            }
            Stmt::If { left, relation, right, body } => {
                let order = frame.indices[left].cmp(&frame.indices[right]);
                if match relation {
                    Relation::Equal => order.is_eq(),
                    Relation::Less => order.is_lt(),
                } {
                    self.block(body, frame);
                }
            }
            Stmt::Let { index, value } => {
                frame.indices.insert(*index, frame.value(value));
            }
            Stmt::LetReversed { index, of, bits } => {
                frame.indices.insert(*index, bit_reverse(frame.indices[of], *bits));
            }
            Stmt::Call { function, buffers, offset, chunk } => {
                let arrays = buffers.iter().map(|&buffer| frame.array(buffer)).collect();
                let chunk = chunk.as_ref().map(|chunk| frame.value(chunk));
                match offset {
                    Some(offset) => {
                        self.call_on_parts(*function, arrays, frame.value(offset), chunk)
                    }
                    None => self.call(*function, arrays, chunk),
                }
            }
            Stmt::Load { register, from, limb, is_broadcast } => {
                let elements = &self.memory[frame.array(from.buffer)][frame.value(&from.element)..];
                let limb_of = |&element| hold(lane, i128::from(element) >> (limb * lane.bits()));
                let taken = &elements[..if *is_broadcast { 1 } else { lanes }];
                frame
                    .registers
                    .insert(*register, taken.iter().cycle().take(lanes).map(limb_of).collect());
            }
            Stmt::Store { register, to } => {
                assert!(
                    to.buffer.is_written(&[frame.buffers[0].0]),
                    "a store to a read-only buffer"
                );
                let elements = &mut self.memory[frame.array(to.buffer)][frame.value(&to.element)..];
                elements[..lanes].copy_from_slice(&frame.registers[register]);
            }
            Stmt::Apply { routine, registers, twiddle } => {
                self.apply(&self.program.routines[routine.0], registers, twiddle.as_ref(), frame);
            }
            Stmt::Shuffle { shuffle, registers } => {
                let both = registers.map(|register| frame.registers[&register].clone()).concat();
                for (register, origins) in registers.iter().zip(shuffle.lanes().chunks(lanes)) {
                    frame.registers.insert(*register, origins.iter().map(|&i| both[i]).collect());
                }
            }
        }
    }

    fn apply(
        &self,
        routine: &Routine,
        registers: &[Register],
        twiddle: Option<&Twiddle>,
        frame: &mut Frame,
    ) {
        let Program { lane, lanes, ref routines, ref tables, .. } = *self.program;
        let word = |k: usize| -> Vec<u64> {
            match twiddle.unwrap() {
                Twiddle::Constant(words) => vec![hold(lane, words[k])],
                Twiddle::Table { table, at, stride, period } => {
                    let entries =
                        &tables[table.0].entries[frame.value(at) + k * stride..][..*period];
                    entries.iter().map(|&entry| hold(lane, entry.into())).collect()
                }
                Twiddle::Given { from, stride, is_broadcast } => {
                    let elements = &self.memory[frame.array(from.buffer)]
                        [frame.value(&from.element) + k * stride..];
                    elements[..if *is_broadcast { 1 } else { lanes }]
                        .iter()
                        .map(|&element| hold(lane, element.into()))
                        .collect()
                }
            }
        };
        let words: Vec<_> = (0..routine.twiddle_words).map(word).collect();
        let mut values: Vec<_> =
            registers.iter().map(|register| frame.registers[register].clone()).collect();
        let (mut twiddle, mut inputs) = (vec![0; words.len()], vec![0; values.len()]);
        for i in 0..lanes {
            twiddle
                .iter_mut()
                .zip(&words)
                .for_each(|(word, period)| *word = period[i % period.len()]);
            inputs.iter_mut().zip(&values).for_each(|(input, register)| *input = register[i]);
            let outputs = LaneCall { lane, routines, twiddle: &twiddle }.run(routine, &inputs);
            values.iter_mut().zip(outputs).for_each(|(register, output)| register[i] = output);
        }
        frame.registers.extend(registers.iter().copied().zip(values).take(routine.outputs.len()));
    }
}
