//! Long or deep code is cut into functions.
//!
//! rustc's time grows faster than a function's length, and its stack with a function's depth.

use std::mem;

/// Simple statements in one function.
pub(crate) const WEIGHT: usize = 300;

/// Blocks within blocks in one function.
const DEPTH: usize = 16;

#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    /// How many simple statements it counts as.
    pub(crate) weight: usize,
    /// Of the blocks within it.
    pub(crate) depth: usize,
}

impl Size {
    pub(crate) fn flat(weight: usize) -> Self {
        Self { weight, depth: 0 }
    }

    pub(crate) fn beside(self, other: Self) -> Self {
        Self { weight: self.weight + other.weight, depth: self.depth.max(other.depth) }
    }

    /// The size of the loop, or the `if`, whose body has this size.
    pub(crate) fn enclosed(self) -> Self {
        Self { weight: self.weight + 1, depth: self.depth + 1 }
    }
}

/// The statements of one block, as they arrive.
pub(crate) struct Body<Statement> {
    /// Of the functions that its earlier statements have become.
    calls: Vec<Statement>,
    statements: Vec<Statement>,
    size: Size,
}

impl<Statement> Default for Body<Statement> {
    fn default() -> Self {
        Self { calls: Vec::new(), statements: Vec::new(), size: Size::default() }
    }
}

impl<Statement> Body<Statement> {
    /// `split_off` moves statements to a function of their own, and gives the one that calls it.
    pub(crate) fn push(
        &mut self,
        mut statement: Statement,
        mut size: Size,
        mut split_off: impl FnMut(Vec<Statement>) -> Statement,
    ) {
        if size.depth >= DEPTH {
            (statement, size) = (split_off(vec![statement]), Size::flat(1));
        }
        if self.size.weight > 0 && self.size.weight + size.weight > WEIGHT {
            self.calls.push(split_off(mem::take(&mut self.statements)));
            self.size = Size::default();
        }
        self.statements.push(statement);
        self.size = self.size.beside(size);
    }

    /// What is left of the block, and its size.
    pub(crate) fn finish(mut self) -> (Vec<Statement>, Size) {
        let size = self.size.beside(Size::flat(self.calls.len()));
        self.calls.append(&mut self.statements);
        (self.calls, size)
    }
}
