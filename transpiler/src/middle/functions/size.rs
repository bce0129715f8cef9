//! Decides where long or deep code is cut into functions. The guest languages use this too, so it
//! is generic in the kind of statement.
//!
//! The cuts are needed because rustc's time grows faster than a function's length, and its stack
//! grows with a function's depth.

use std::mem;

/// The weight, in simple statements, above which a block is cut.
pub(crate) const WEIGHT: usize = 300;

/// The depth of nested blocks at which a statement is moved into a function of its own.
const DEPTH: usize = 16;

/// How large a piece of code is for rustc.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    /// How many simple statements the code counts as.
    pub(crate) weight: usize,
    /// How deeply blocks are nested within the code.
    pub(crate) depth: usize,
}

impl Size {
    /// The size of code that has no blocks within it.
    pub(crate) fn flat(weight: usize) -> Self {
        Self { weight, depth: 0 }
    }

    /// The size of this code followed by `other`.
    pub(crate) fn beside(self, other: Self) -> Self {
        Self { weight: self.weight + other.weight, depth: self.depth.max(other.depth) }
    }

    /// The size of the loop, or the `if`, whose body has this size.
    pub(crate) fn enclosed(self) -> Self {
        Self { weight: self.weight + 1, depth: self.depth + 1 }
    }
}

/// Builds one block from statements that are pushed in order. Whenever they grow too large, it
/// moves them into a function, and keeps only the call.
pub(crate) struct Body<Statement> {
    /// The calls of the functions that the earlier statements have been moved into.
    calls: Vec<Statement>,
    /// The statements since the last of those calls.
    statements: Vec<Statement>,
    /// The size of `statements`.
    size: Size,
}

impl<Statement> Default for Body<Statement> {
    fn default() -> Self {
        Self { calls: Vec::new(), statements: Vec::new(), size: Size::default() }
    }
}

impl<Statement> Body<Statement> {
    /// Appends a `statement` of this `size`. `split_off` has to move the statements that it is
    /// given into a new function, and return a statement that calls it.
    pub(crate) fn push(
        &mut self,
        mut statement: Statement,
        mut size: Size,
        mut split_off: impl FnMut(Vec<Statement>) -> Statement,
    ) {
        if size.depth >= DEPTH {
            statement = split_off(vec![statement]);
            size = Size::flat(1);
        }
        if self.size.weight > 0 && self.size.weight + size.weight > WEIGHT {
            self.calls.push(split_off(mem::take(&mut self.statements)));
            self.size = Size::default();
        }
        self.statements.push(statement);
        self.size = self.size.beside(size);
    }

    /// Returns the finished block, and its size.
    pub(crate) fn finish(mut self) -> (Vec<Statement>, Size) {
        let size = self.size.beside(Size::flat(self.calls.len()));
        self.calls.append(&mut self.statements);
        (self.calls, size)
    }
}
