//! The executor that writes the driver's steps down.
//!
//! The driver is generic over its executor, so it learns about a call only through these methods.
//! They tell it the height, and compare the width with the bounds that it names. The trace therefore
//! holds for all data, and for each width up to the first of those bounds.

use std::mem::{replace, take};
use std::sync::{Mutex, MutexGuard, PoisonError};

use ntt_ir::schedule::executor::{Direction, Executor, Input, Keys};
use ntt_ir::schedule::extension::{self, CosetExecutor};
use ntt_ir::schedule::primitives::{Leaf, Parameters};
use ntt_ir::schedule::transform::Start;
use ntt_ir::schedule::{driver, linear};

use super::Composition;
use super::number::Number;
use super::statement::{Call, Statement};
use super::trace::{Action, Array, Factor, Powers, Rows, Shifts, Step, Trace, Twiddles};

/// What the driver does for `statement`, on matrices of this `width`.
pub(super) fn record(composition: Composition, statement: &Statement, width: usize) -> Trace {
    let trace = Mutex::new(Trace { steps: Vec::new(), width, next_width: None });
    let recorder = Recorder { composition: &composition, statement, trace: &trace, block: 1 };
    let [mut out, mut scratch, a, b] =
        [Array::Out, Array::Scratch, Array::A, Array::B].map(|array| statement.whole(array));
    match statement.call {
        Call::Forward => driver::forward(recorder, &mut out),
        Call::Inverse => driver::inverse(recorder, &mut out),
        Call::Multiply => {
            let grouped = recorder.grouped(composition.scheduled.keys.product_block);
            let pointwise = &mut |rows: &mut Rows, &other: &Rows| {
                grouped.add(rows, Action::Pointwise { other })
            };
            driver::multiply(recorder, [&mut out, &mut scratch], [&a, &b], pointwise);
        }
        Call::Interpolate => extension::interpolate(recorder, &mut out),
        Call::Evaluate => extension::evaluate(recorder, &mut out, statement.bits, ()),
        Call::Extend => extension::extend(recorder, &mut out, &a, ()),
        Call::Convolve => {
            linear::forward_block(recorder, &mut out, &a, Start::Top);
            linear::forward_block(recorder, &mut scratch, &b, Start::Top);
            linear::convolve(recorder, &mut out, |rows| {
                recorder.add(rows, Action::Pointwise { other: scratch })
            });
        }
        Call::ForwardBlock => recorder.add_loop(&out, statement.bits, |block, number| {
            linear::forward_block(recorder, block, &a, Start::Row(number << statement.bits));
        }),
    }
    trace.into_inner().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone, Copy)]
struct Recorder<'a> {
    composition: &'a Composition<'a>,
    statement: &'a Statement,
    /// Its steps are those of the innermost loop so far.
    trace: &'a Mutex<Trace>,
    block: usize,
}

impl Recorder<'_> {
    fn trace(&self) -> MutexGuard<'_, Trace> {
        self.trace.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn add(&self, rows: &Rows, action: Action) {
        self.trace().steps.push(Step { rows: *rows, block: self.block, action });
    }

    /// The steps that `body` takes.
    fn steps_of(&self, body: impl FnOnce()) -> Vec<Step> {
        let outer = take(&mut self.trace().steps);
        body();
        replace(&mut self.trace().steps, outer)
    }

    fn add_loop(&self, rows: &Rows, bits: u32, body: impl FnOnce(&mut Rows, Number)) {
        let number = Number::address(bits, rows.bits) >> bits;
        let body = self.steps_of(|| body(&mut Rows { bits, ..*rows }, number));
        self.add(rows, Action::EachBlock { bits, body });
    }
}

impl Executor for Recorder<'_> {
    type Rows = Rows;
    type Number = Number;
    type Shifts = Shifts;
    type Powers = Powers;
    type Twiddles = Twiddles;

    fn keys(&self) -> &Keys {
        &self.composition.scheduled.keys
    }

    fn parameters(&self) -> &Parameters {
        &self.composition.parameters
    }

    fn row_bits(&self) -> u32 {
        self.composition.scheduled.row.ilog2()
    }

    fn height_bits(&self, rows: &Rows) -> u32 {
        // `rows.bits` counts rows as the statement groups them, so it is wrong for any other grouping.
        if self.statement.is_of_any_height(*rows) || self.block != self.statement.block {
            self.add(rows, Action::AskHeight);
        }
        rows.bits
    }

    fn is_narrower(&self, width: usize) -> bool {
        let (mut trace, bound) = (self.trace(), width.div_ceil(self.block.max(1)));
        if trace.width < bound {
            trace.next_width = Some(trace.next_width.map_or(bound, |next| next.min(bound)));
        }
        trace.width < bound
    }

    fn grouped(self, block: usize) -> Self {
        Self { block: self.block * block, ..self }
    }

    fn shifts(&self, direction: Direction) -> &Shifts {
        match direction {
            Direction::Forward => &Shifts::Fixed(Direction::Forward),
            Direction::Inverse => &Shifts::Fixed(Direction::Inverse),
        }
    }

    fn shift_powers(&self, &table: &Shifts, row: u32) -> Powers {
        Powers(vec![Factor::Shift { table, row }])
    }

    fn point_powers(&self, direction: Direction, row: Number) -> Powers {
        Powers(vec![Factor::Point { direction, row }])
    }

    fn multiply_by_point(&self, powers: &mut Powers, direction: Direction, row: Number) {
        powers.0.push(Factor::Point { direction, row });
    }

    fn halve(&self, powers: &mut Powers, bits: u32) {
        powers.0.push(Factor::Half { bits });
    }

    fn prepare(
        &self,
        twiddles: &mut Twiddles,
        count: usize,
        powers: &Powers,
        direction: Direction,
        row: Number,
    ) {
        *twiddles = Twiddles { powers: powers.clone(), count };
        self.multiply_by_point(&mut twiddles.powers, direction, row);
    }

    fn each_block<const K: usize>(
        &self,
        rows: &mut Rows,
        bits: u32,
        body: impl Fn(&mut Rows, Number, &mut [Twiddles; K]) + Sync,
    ) {
        // This loop counts from 0, but the rest of an extension begins at block 1.
        if rows.array == Array::Rest && self.statement.is_of_any_height(*rows) {
            self.add(rows, Action::MisnumberBlocks);
        }
        // What an earlier block has left in the room counts as no twiddles.
        let room = &mut [(); K].map(|()| Twiddles::default());
        self.add_loop(rows, bits, |block, number| body(block, number, room));
    }

    fn each_column(&self, rows: &mut Rows, room_bits: u32, body: impl Fn(&mut Rows)) {
        let body = self.steps_of(|| body(rows));
        self.add(rows, Action::EachColumn { room_bits, body });
    }

    fn take(&self, rows: &mut Rows, input: &Input<'_, Rows>) {
        if let Some(source) = input.source {
            self.copy(rows, source);
        }
        if input.reduces {
            self.reduce(rows);
        }
    }

    fn gather(&self, rows: &mut Rows, &source: &Rows, start: Number) {
        self.add(rows, Action::Gather { source, start });
    }

    fn reduce(&self, rows: &mut Rows) {
        self.add(rows, Action::Reduce);
    }

    fn forward_pass(
        &self,
        rows: &mut Rows,
        radix_bits: u32,
        twiddles: Option<&Twiddles>,
        input: Option<&Input<'_, Rows>>,
    ) {
        if let Some(input) = input {
            self.take(rows, input);
        }
        self.add(rows, Action::ForwardPass { radix_bits, twiddles: twiddles.cloned() });
    }

    fn inverse_pass(&self, rows: &mut Rows, radix_bits: u32, twiddles: &Twiddles) {
        self.add(rows, Action::InversePass { radix_bits, twiddles: twiddles.clone() });
    }

    fn twist(&self, column: &mut Rows, twiddles: &[Twiddles; 2]) {
        let [coarse, fine] = twiddles.clone();
        self.add(column, Action::Twist { coarse, fine });
    }

    fn leaf(&self, column: &mut Rows, leaf: Leaf, direction: Direction) {
        self.add(column, Action::Leaf(leaf, direction));
    }

    fn clear_padding(&self, column: &mut Rows, count: usize) {
        self.add(column, Action::ClearPadding { count });
    }

    fn repeat(&self, column: &mut Rows, count: usize, times: usize) {
        self.add(column, Action::Repeat { count, times });
    }

    fn decimate(&self, column: &mut Rows, count: usize, stride: usize) {
        self.add(column, Action::Decimate { count, stride });
    }

    fn reverse(&self, rows: &mut Rows) {
        self.add(rows, Action::Reverse);
    }
}

impl CosetExecutor for Recorder<'_> {
    type Shift = ();

    fn has_short_rows(&self) -> bool {
        self.is_narrower(extension::LINE_BYTES.div_ceil(self.composition.spec.elem_bytes()))
    }

    fn split(&self, matrix: &mut Rows, bits: u32, body: impl FnOnce(&mut Rows, &mut Rows)) {
        let mut first = Rows { array: Array::First, bits };
        let body = self.steps_of(|| body(&mut first, &mut Rows { array: Array::Rest, ..*matrix }));
        self.add(matrix, Action::Split { bits, body });
    }

    fn each_later_block(
        &self,
        rest: &mut Rows,
        bits: u32,
        body: impl Fn(&mut Rows, Number) + Sync,
    ) {
        // This loop counts from 1, so exactly one block must come before its rows.
        if (*rest, bits) != (self.statement.whole(Array::Rest), self.statement.bits) {
            self.add(rest, Action::MisnumberBlocks);
        }
        self.add_loop(rest, bits, body);
    }

    fn copy(&self, rows: &mut Rows, &source: &Rows) {
        self.add(rows, Action::Copy { source });
    }

    fn with_shifts(&self, (): (), count: u32, body: impl FnOnce(&Shifts)) {
        body(&Shifts::Given { rows: count });
    }
}
