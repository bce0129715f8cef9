//! Simulates a program one step at a time, and records what the proofs need to know.

use std::collections::VecDeque;
use std::ops::Range;

use super::operations::{Operation, compile};
use super::prover::Halting;

/// A transfer that would make a cell larger than this is run round by round, as an ordinary loop.
/// No run is long enough to get from here to an overflow in small steps.
const LARGEST_TRANSFER: u64 = 1 << 62;

/// What a step has done, as far as the prover cares.
pub(super) enum Event {
    Stepped,
    LoopedBack,
    /// The program wants a byte, which the caller has to pass to [`Machine::store`].
    Reads,
    Halted(Halting),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub(super) value: u64,
    /// The last step at which the cell's exact value mattered or was lost. Every later step would
    /// have gone the same way had the value been larger.
    pub(super) pinned_at: u64,
}

/// The cells that the head has been on or passed.
#[derive(Clone)]
pub(super) struct Cells {
    cells: VecDeque<Cell>,
    first: i64,
}

impl Cells {
    #[inline]
    pub(super) fn get(&self, place: i64) -> Cell {
        self.cells.get((place - self.first) as usize).copied().unwrap_or_default()
    }

    /// Returns the cell at `place` for writing, and first extends the tape to it if need be.
    #[inline]
    fn reach(&mut self, place: i64) -> &mut Cell {
        while place < self.first {
            self.cells.push_front(Cell::default());
            self.first -= 1;
        }
        let index = (place - self.first) as usize;
        if index >= self.cells.len() {
            self.cells.resize(index + 1, Cell::default());
        }
        &mut self.cells[index]
    }
}

pub(super) struct Machine {
    pub(super) operations: Vec<Operation>,
    /// The index of the next operation.
    pub(super) next: usize,
    pub(super) head: i64,
    pub(super) cells: Cells,
    /// The cost of the simulation so far. An operation costs one, and one more for each further
    /// cell that it passes or adds to. So a limit on this bounds memory as well as time.
    pub(super) steps: u64,
    pub(super) bytes_read: usize,
}

impl Machine {
    /// Returns a machine at the start of the program `bits`, or `None` if they are ill-formed.
    pub(super) fn load(bits: &str) -> Option<Self> {
        let cells = Cells { cells: [Cell::default()].into(), first: 0 };
        Some(Self { operations: compile(bits)?, next: 0, head: 0, cells, steps: 0, bytes_read: 0 })
    }

    pub(super) fn value(&self, place: i64) -> u64 {
        self.cells.get(place).value
    }

    pub(super) fn visited(&self) -> Range<i64> {
        let Cells { cells, first } = &self.cells;
        *first..first + cells.len() as i64
    }

    /// Puts a byte that was read in the cell under the head. The end of the input is `None`, and
    /// reads as 0.
    pub(super) fn store(&mut self, byte: Option<u8>) {
        self.bytes_read += usize::from(byte.is_some());
        *self.cells.reach(self.head) =
            Cell { value: byte.map_or(0, u64::from), pinned_at: self.steps };
    }

    #[inline]
    pub(super) fn step(&mut self) -> Event {
        let Some(operation) = self.operations.get(self.next) else {
            return Event::Halted(Halting::End);
        };
        self.next += 1;
        self.steps += 1;
        let cell = self.cells.reach(self.head);
        match *operation {
            Operation::Add(amount) => cell.value += amount,
            Operation::Subtract(amount) if amount <= cell.value => cell.value -= amount,
            Operation::Subtract(_) => return Event::Halted(Halting::BelowZero),
            Operation::Move(distance) => {
                self.head += distance;
                self.steps += distance.unsigned_abs() - 1;
                self.cells.reach(self.head);
            }
            Operation::Open { after_loop } | Operation::Transfer { after_loop, .. }
                if cell.value == 0 =>
            {
                cell.pinned_at = self.steps;
                self.next = after_loop;
            }
            Operation::Open { .. } => {}
            Operation::Transfer { after_loop, ref targets } => {
                let count = cell.value;
                let head = self.head;
                let fits = |&(offset, factor): &(i64, u64)| {
                    let sum = count.saturating_mul(factor);
                    sum.saturating_add(self.cells.get(head + offset).value) <= LARGEST_TRANSFER
                };
                if targets.iter().all(fits) {
                    for (offset, factor) in targets {
                        self.cells.reach(head + offset).value += count * factor;
                    }
                    *self.cells.reach(head) = Cell { value: 0, pinned_at: self.steps };
                    self.next = after_loop;
                }
                self.steps += targets.len() as u64;
            }
            Operation::Close { .. } if cell.value == 0 => cell.pinned_at = self.steps,
            Operation::Close { body } => {
                self.next = body;
                return Event::LoopedBack;
            }
            Operation::Write | Operation::Dump => {}
            Operation::Read => return Event::Reads,
            Operation::Exit => return Event::Halted(Halting::Exit),
        }
        Event::Stepped
    }
}
