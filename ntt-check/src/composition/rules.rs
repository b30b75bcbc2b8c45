//! Follows a trace through its loops and copies. The rules for its arithmetic are in `butterflies`.
//!
//! A description holds for any address, so that of a loop's one recorded block is that of all the
//! blocks. The body may write only its own block, and read no other of that array. So the blocks can
//! run in any order, or on different threads.

use ntt_ir::schedule::primitives::COLUMN;

use super::Composition;
use super::butterflies::{Butterflies, Column, Placing};
use super::contents::{Contents, Polynomial, Range};
use super::number::Number;
use super::statement::Statement;
use super::trace::{Action, Array, Rows, Step, Trace};
use crate::refusal::{Checked, ensure, refuse};

/// Proves that `trace` takes what `statement` gives to its result.
pub(super) fn follow(composition: Composition, statement: &Statement, trace: &Trace) -> Checked {
    let mut memory = Memory { composition, statement, trace, arrays: [None; 6], column: None };
    for &(array, contents) in &statement.given {
        memory.write(array, contents);
    }
    memory.run(&trace.steps, None)?;
    let (result, wanted) = (memory.read(Array::Out)?, statement.result.normalised(statement.bits));
    ensure!(result.range == Range::Residues, "its results are not reduced");
    ensure!(result.is_reversed == wanted.is_reversed, "its results are in a wrong order");
    ensure!(result.doublings == 0, "its results have a wrong scale");
    ensure!(result == wanted, "its result is not the one that the spec defines");
    Ok(())
}

struct Memory<'a> {
    composition: Composition<'a>,
    statement: &'a Statement,
    trace: &'a Trace,
    /// By `Array`. `None` until it is written.
    arrays: [Option<Contents>; 6],
    /// The state of the copy, within a loop over columns.
    column: Option<Column>,
}

impl Memory<'_> {
    fn read(&self, array: Array) -> Checked<Contents> {
        let Some(contents) = self.arrays[array as usize] else {
            refuse!("it reads rows that nothing has written")
        };
        Ok(contents)
    }

    fn write(&mut self, array: Array, contents: Contents) {
        self.arrays[array as usize] = Some(contents.normalised(self.statement.bits));
    }

    /// The contents of `source`, which must be the whole of another array than that of `rows`.
    fn read_source(&self, source: Rows, rows: Rows) -> Checked<Contents> {
        let is_whole =
            source == self.statement.whole(source.array) && source.bits == self.statement.bits;
        ensure!(is_whole && source.array != rows.array, "it reads rows that may be being written");
        self.read(source.array)
    }

    /// `block` is that of the innermost loop around the `steps`.
    fn run(&mut self, steps: &[Step], block: Option<Rows>) -> Checked {
        for step in steps {
            let allowed = block.unwrap_or(self.statement.whole(step.rows.array));
            ensure!(step.rows == allowed, "the blocks of a loop overlap, or leave rows out");
            ensure!(step.block == self.statement.block, "it takes its rows at a wrong stride");
            self.step(step.rows, &step.action)?;
        }
        Ok(())
    }

    fn step(&mut self, rows: Rows, action: &Action) -> Checked {
        let is_in_matrix = self.column.is_none();
        let contents = match *action {
            Action::EachBlock { bits, ref body } if is_in_matrix && bits <= rows.bits => {
                return self.run(body, Some(Rows { bits, ..rows }));
            }
            Action::EachColumn { room_bits, ref body } if is_in_matrix => {
                return self.each_column(rows, room_bits, body);
            }
            Action::Split { bits, ref body } if is_in_matrix => self.split(rows, bits, body)?,
            Action::Copy { source } if is_in_matrix => {
                ensure!(source.bits == rows.bits, "it copies a wrong number of rows");
                self.read_source(source, rows)?
            }
            Action::Gather { source, start } if is_in_matrix => {
                let whole = self.statement.whole(rows.array);
                let is_in_place =
                    source.bits == whole.bits && start == Number::address(rows.bits, whole.bits);
                ensure!(is_in_place, "it gathers wrong rows");
                let contents = self.read_source(source, rows)?;
                Contents { is_reversed: !contents.is_reversed, ..contents }
            }
            Action::Reverse if is_in_matrix => {
                let is_whole =
                    rows == self.statement.whole(rows.array) && rows.array != Array::Rest;
                ensure!(is_whole, "it reverses only some of the rows");
                let contents = self.read(rows.array)?;
                Contents { is_reversed: !contents.is_reversed, ..contents }
            }
            Action::Reduce => Contents { range: Range::Residues, ..self.read(rows.array)? },
            Action::Pointwise { other } if is_in_matrix => self.pointwise(rows, other)?,
            Action::MisnumberBlocks => refuse!("a loop gives its blocks wrong numbers"),
            Action::AskHeight => refuse!("its steps depend on the height of the extension"),
            _ => {
                let (composition, trace, contents) =
                    (self.composition, self.trace, self.read(rows.array)?);
                let (bits, block) = (rows.bits, self.statement.block);
                Butterflies { composition, trace, bits, block, column: &mut self.column }
                    .apply(action, contents)?
            }
        };
        self.write(rows.array, contents);
        Ok(())
    }

    fn each_column(&mut self, rows: Rows, room_bits: u32, body: &[Step]) -> Checked {
        let fits = (rows.bits..=COLUMN.ilog2()).contains(&room_bits);
        ensure!(fits, "a column's copy does not fit its room");
        self.column = Some(Column { room_bits, placing: Placing::Dense { is_padded: false } });
        self.run(body, Some(rows))?;
        ensure!(
            matches!(self.column.take(), Some(Column { placing: Placing::Dense { .. }, .. })),
            "a column is left at a wrong stride"
        );
        Ok(())
    }

    /// What the whole holds after `body`: what the rest does, if that is also true of the first block.
    fn split(&mut self, rows: Rows, bits: u32, body: &[Step]) -> Checked<Contents> {
        let is_right = rows == self.statement.whole(Array::Out) && bits == self.statement.bits;
        ensure!(
            is_right && self.arrays[Array::Out as usize].is_none(),
            "it is split at a wrong row"
        );
        self.run(body, None)?;
        let (first, rest) = (self.read(Array::First)?, self.read(Array::Rest)?);
        let mut in_first = rest;
        if let Some(constant) = &mut in_first.constant {
            constant.index = constant.index.at_addresses_below(bits);
        }
        ensure!(
            first == in_first && !rest.is_reversed,
            "its first block does not match the others"
        );
        Ok(rest)
    }

    /// The product of two values at a point is the value of the product.
    fn pointwise(&self, rows: Rows, other: Rows) -> Checked<Contents> {
        let values =
            |polynomial| Contents::values(polynomial, self.statement.points, Range::Residues);
        let wanted = [Polynomial::A, Polynomial::B]
            .map(|operand| values(operand).normalised(self.statement.bits));
        let operands = [self.read(rows.array)?, self.read_source(other, rows)?];
        ensure!(
            rows.bits == other.bits && operands == wanted,
            "it multiplies what are not the operands' values"
        );
        Ok(values(Polynomial::Product))
    }
}
