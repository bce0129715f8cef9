//! A whole program: a struct for each scope, and the functions of each dynast.

use std::collections::{BTreeMap, BTreeSet};

use super::{Block, LocalId, Locals, Location, Remark, WordLoop};
use crate::front_end::source::Span;
use crate::front_end::tree::{RustNames, VariableId};
use crate::middle::style::Style;

/// What a dynast does, before it is cut into functions.
#[derive(Clone)]
pub(crate) struct Body {
    /// Of its dynast, among the tree's.
    pub(crate) index: usize,
    pub(crate) block: Block,
    pub(crate) locals: Locals,
    /// The second versions of its hot loops.
    pub(crate) word_loops: Vec<WordLoop>,
    /// It makes no difference what its private variables start with, so its copies need none.
    pub(crate) is_blank: bool,
}

/// A dynast's statements at any stage, for those who only look at them.
#[derive(Clone, Copy)]
pub(crate) struct Listing<'a> {
    /// The block that it starts in.
    pub(crate) block: &'a Block,
    /// Empty until it is cut into functions. The first has that block.
    pub(crate) functions: &'a [Function],
    pub(crate) word_loops: &'a [WordLoop],
    pub(crate) locals: &'a Locals,
    #[cfg_attr(
        not(feature = "interactive"),
        expect(dead_code, reason = "only the evaluator asks")
    )]
    pub(crate) is_blank: bool,
}

impl Body {
    pub(crate) fn new(index: usize, block: Block, locals: Locals) -> Self {
        Self { index, block, locals, word_loops: Vec::new(), is_blank: false }
    }

    pub(crate) fn listing(&self) -> Listing<'_> {
        let Self { block, locals, word_loops, .. } = self;
        Listing { block, functions: &[], word_loops, locals, is_blank: self.is_blank }
    }
}

impl<'a> Listing<'a> {
    pub(crate) fn of_functions(
        functions: &'a [Function],
        word_loops: &'a [WordLoop],
        locals: &'a Locals,
    ) -> Self {
        Self { block: &functions[0].body, functions, word_loops, locals, is_blank: false }
    }

    /// The block that it starts in, those of its parts, and those of its loops in words.
    pub(crate) fn blocks(self) -> impl Iterator<Item = &'a Block> {
        let parts = self.functions.iter().skip(1).map(|part| &part.body);
        [self.block].into_iter().chain(parts).chain(self.word_loops.iter().map(|words| &words.body))
    }
}

pub(crate) struct Module {
    pub(crate) style: Style,
    /// For the top of the file.
    pub(crate) remarks: Vec<Remark>,
    pub(crate) names: RustNames,
    pub(crate) globals: Struct,
    /// In the order of the tree's.
    pub(crate) dynasts: Vec<Dynast>,
    /// The only labels that can be copied once they have finished, if the others can be forgotten.
    pub(crate) copied_labels: Option<BTreeSet<i64>>,
    /// For the statement that lists those.
    pub(crate) program_remarks: Vec<Remark>,
    /// The same, if that is known only of a run with no host.
    pub(crate) copied_labels_without_host: Option<BTreeSet<i64>>,
}

#[derive(Default)]
pub(crate) struct Struct {
    pub(crate) remarks: Vec<Remark>,
    pub(crate) fields: Vec<Field>,
}

pub(crate) struct Field {
    pub(crate) variable: VariableId,
    pub(crate) remarks: Vec<Remark>,
    pub(crate) unread: Option<Unread>,
}

/// Why the Rust never reads a private field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unread {
    /// The source does not mention it.
    Unused,
    /// It is the variable of loops that only count.
    OnlyCounts,
    /// It is the variable of loops, and nothing outside them reads it.
    OnlyInLoops,
    /// It is an array that stays empty.
    StaysEmpty,
    /// Whatever the source does with its value makes no difference.
    Needless,
}

pub(crate) struct Dynast {
    /// It has no fields if the dynast declares no variables.
    pub(crate) privates: Struct,
    /// For its first function.
    pub(crate) remarks: Vec<Remark>,
    /// The one that it starts in, and then the parts.
    pub(crate) functions: Vec<Function>,
    pub(crate) word_loops: Vec<WordLoop>,
    pub(crate) locals: Locals,
    /// The locals that more than one function needs. They are the fields of a struct, the *frame*,
    /// which each of those functions is handed.
    pub(crate) frame: BTreeSet<LocalId>,
    /// The private variables of the other dynasts whose turns it runs. They are in the frame too.
    pub(crate) borrowed: BTreeSet<VariableId>,
    /// As [`Body::is_blank`].
    pub(crate) is_blank: bool,
}

#[derive(Default)]
pub(crate) struct Function {
    pub(crate) body: Block,
    pub(crate) part: Option<Part>,
    /// The variables and locals that have a name of their own here. Any other is reached as a field.
    pub(crate) bindings: BTreeMap<Location, Binding>,
    /// The locals that are read only once, and so can be moved.
    pub(crate) consumed: BTreeSet<LocalId>,
    /// The lints that it would raise.
    pub(crate) expected_lints: BTreeSet<Lint>,
}

/// Something that rustc or clippy takes for a slip, and that the source really says.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lint {
    /// `x - x`, or `x == x`.
    EqualOperands,
    /// A choice that gives a random number whichever way it goes.
    EqualBranches,
    /// A local is given a value that is never read.
    UnreadValue,
}

/// A piece of a dynast that is too long or too deep for one function.
pub(crate) struct Part {
    /// From 1, within its dynast.
    pub(crate) number: usize,
    pub(crate) span: Span,
}

pub(crate) struct Binding {
    pub(crate) name: String,
    pub(crate) access: Access,
}

/// How a name stands for a variable or a local.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    /// `let Struct { field: name } = own`
    Borrowed,
    /// `let name = value`
    Owned,
    /// `let mut name = value`
    Mutable,
    /// `for name in primes`
    EachPrime,
}
