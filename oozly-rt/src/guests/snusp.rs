//! SNUSP, which is Brainfuck's commands on a grid, with subroutines.
//!
//! This module has its call stack, and the threads and the two-dimensional memory of the level that
//! is called Bloated SNUSP. The type parameter `Block` is an enum in the generated code. Each of
//! its values names a block of code, which starts at one place in the grid and in one direction.

use std::collections::BTreeMap;
use std::mem;

use rustc_hash::FxHashMap;

use super::Io;
use crate::Flow;

/// Where each subroutine that has been entered will return to.
#[derive(Debug)]
pub struct Calls<Block>(Vec<Block>);

impl<Block> Calls<Block> {
    /// `@`
    #[inline]
    pub fn enter(&mut self, return_to: Block) {
        self.0.push(return_to);
    }

    /// `#` gives `None` outside any subroutine.
    #[inline]
    pub fn leave(&mut self) -> Option<Block> {
        self.0.pop()
    }
}

impl<Block> Default for Calls<Block> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// When a thread runs next: the tick, and then the thread's number, which orders the threads within
/// one tick.
type Turn = (u64, u64);

struct Thread<Block> {
    turn: Turn,
    /// The column and the row of the thread's current cell.
    pointer: (i64, i64),
    calls: Calls<Block>,
}

/// The threads of a Bloated program, and the memory that they share.
///
/// Each thread has a turn in each tick, the oldest first. The methods work on the thread whose turn
/// it is. Turns that no other thread could notice are not taken one by one, only counted.
pub struct Threads<Block> {
    active: Thread<Block>,
    /// The other threads in the order of their turns, each with the block that it will run.
    waiting: BTreeMap<Turn, (Thread<Block>, Block)>,
    /// How many threads there have been, which is the number of the next one.
    created: u64,
    memory: FxHashMap<(i64, i64), u32>,
}

impl<Block> Default for Threads<Block> {
    fn default() -> Self {
        let active = Thread { turn: (0, 0), pointer: (0, 0), calls: Calls::default() };
        Self { active, waiting: BTreeMap::new(), created: 1, memory: FxHashMap::default() }
    }
}

impl<Block> Threads<Block> {
    /// The current cell.
    pub fn cell(&self) -> u32 {
        self.memory.get(&self.active.pointer).copied().unwrap_or(0)
    }

    /// `+` and `-`
    pub fn add(&mut self, amount: i32) {
        self.set(self.cell().wrapping_add_signed(amount));
    }

    /// `>`, `<`, `;` and `:`
    pub fn shift(&mut self, right: i64, down: i64) {
        let (x, y) = self.active.pointer;
        self.active.pointer = (x + right, y + down);
    }

    /// `,` holds up every thread while it waits, and gives 0 at the end of the input.
    pub fn read(&mut self, io: &mut Io) -> Flow {
        self.set(io.read()?.map_or(0, u32::from));
        Ok(())
    }

    /// `.`
    pub fn write(&self, io: &mut Io) -> Flow {
        io.write(self.cell() as u8)
    }

    /// `%`
    pub fn randomise(&mut self, io: &mut Io) {
        self.set(io.random.below(u64::from(self.cell()) + 1) as u32);
    }

    /// `@`
    pub fn enter(&mut self, return_to: Block) {
        self.active.calls.enter(return_to);
    }

    /// `#`. Gives the block that runs next, of any thread, or `None` if no thread is left.
    pub fn leave(&mut self) -> Option<Block> {
        match self.active.calls.leave() {
            Some(block) => Some(self.wait(1, block)),
            None => self.stop(),
        }
    }

    /// `&`: a new thread is to start at `block`, after `ticks`.
    pub fn split(&mut self, ticks: u64, block: Block) {
        let turn = (self.active.turn.0 + ticks, self.created);
        let thread = Thread { turn, pointer: self.active.pointer, calls: Calls::default() };
        self.waiting.insert(turn, (thread, block));
        self.created += 1;
    }

    /// This thread is to go on at `block`, after `ticks`. Gives the block that runs next.
    pub fn wait(&mut self, ticks: u64, block: Block) -> Block {
        self.active.turn.0 += ticks;
        let Some(first) = self.waiting.first_entry() else { return block };
        if *first.key() >= self.active.turn {
            return block;
        }
        let (thread, its_block) = first.remove();
        let suspended = mem::replace(&mut self.active, thread);
        self.waiting.insert(suspended.turn, (suspended, block));
        its_block
    }

    /// Ends this thread. Gives the block that runs next, or `None` if no thread is left.
    pub fn stop(&mut self) -> Option<Block> {
        let (_, (thread, block)) = self.waiting.pop_first()?;
        self.active = thread;
        Some(block)
    }

    fn set(&mut self, value: u32) {
        self.memory.insert(self.active.pointer, value);
    }
}
