//! A cache of parsed instructions.
//!
//! A Muriel loop is a quine, so most instructions of each program were also in the one before it.
//! Comparing their text is much quicker than parsing it again.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::syntax::{Instruction, Mistake, Origin, Parser};

/// The number of slots in the cache. A new instruction replaces any other in its slot, so memory
/// stays bounded.
const SLOTS: usize = 256;

/// At most this many bytes from the start of an instruction are hashed to choose its slot.
const KEY_LENGTH: usize = 24;

pub(super) struct InstructionCache(Vec<Option<Entry>>);

pub(super) struct Entry {
    pub(super) instruction: Instruction,
    /// The text that the instruction was parsed from, which its offsets refer to. It includes any
    /// space before the instruction, and the `;` after it.
    pub(super) text: Vec<u8>,
    /// Whether the instruction was ended by the end of its program. In a longer program the same
    /// text might be only the start of an instruction.
    is_last: bool,
}

impl InstructionCache {
    pub(super) fn new() -> Self {
        Self((0..SLOTS).map(|_| None).collect())
    }

    /// Returns the first instruction of `program`, from the cache if it is there. Returns `None` if
    /// the program has no more instructions.
    pub(super) fn parse(&mut self, program: &[u8]) -> Result<Option<&Entry>, Mistake> {
        let start = &program[..program.len().min(KEY_LENGTH)];
        let key = start.split(|&byte| byte == b';').next();
        let slot = &mut self.0[FxBuildHasher.hash_one(key) as usize % SLOTS];
        let fits = |entry: &Entry| {
            if entry.is_last { program == entry.text } else { program.starts_with(&entry.text) }
        };
        if !slot.as_ref().is_some_and(fits) {
            let mut parser = Parser::new(program, Origin::String);
            *slot = parser.instruction()?.map(|(instruction, range)| {
                let is_last = parser.offset() == range.end;
                let length = if is_last { program.len() } else { parser.offset() };
                Entry { instruction, text: program[..length].into(), is_last }
            });
        }
        Ok(slot.as_ref())
    }
}
