//! Runs bits one step at a time, in a way that the proofs can watch.

use std::collections::VecDeque;
use std::ops::Range;

use super::operations::{Operation, compile};
use super::prover::Halting;

/// A transfer that would make a cell larger goes round by round instead. Steps of one cannot get
/// from here to an overflow in any lifetime.
const LARGEST_TRANSFER: u64 = 1 << 62;

pub(super) enum Event {
    Stepped,
    LoopedBack,
    /// The caller is to [`store`](Machine::store) a byte.
    Reads,
    Halted(Halting),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub(super) value: u64,
    /// The last step at which its exact value mattered or was lost. Every other step would have
    /// gone the same way had it been larger.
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
    pub(super) next: usize,
    pub(super) head: i64,
    pub(super) cells: Cells,
    /// A step costs one, and one more for each cell that it passes or adds to. So this bounds
    /// memory as well as time.
    pub(super) steps: u64,
    pub(super) bytes_read: usize,
}

impl Machine {
    /// `None` if the bits are ill-formed.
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
        (self.next, self.steps) = (self.next + 1, self.steps + 1);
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
                let (count, head) = (cell.value, self.head);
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
