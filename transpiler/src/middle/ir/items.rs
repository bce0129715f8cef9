//! The parts of the IR that are larger than a statement.
//!
//! While the passes run, each dynast is a [`Body`]. Afterwards each body is cut into functions and
//! becomes a [`Dynast`], and those make up the [`Module`] that `output` writes as Rust.

use std::collections::{BTreeMap, BTreeSet};

use super::{Block, LocalId, Locals, Location, Remark, WordLoop};
use crate::front_end::source::Span;
use crate::front_end::tree::{RustNames, VariableId};
use crate::middle::style::Style;

/// The statements of one dynast, before they are cut into functions.
#[derive(Clone)]
pub(crate) struct Body {
    /// The dynast's index in `Program::dynasts`.
    pub(crate) index: usize,
    pub(crate) block: Block,
    pub(crate) locals: Locals,
    /// The versions in machine words of the dynast's hot loops. Only the tuned form has any.
    pub(crate) word_loops: Vec<WordLoop>,
    /// Whether the dynast is *blank*: the first values of its private variables make no difference,
    /// so a copy of it need not be given any. Only the tuned form finds this out.
    pub(crate) is_blank: bool,
}

/// A read-only view of a dynast's statements, either before or after they are cut into functions.
/// The verifier and the evaluator use it to handle both in one way.
#[derive(Clone, Copy)]
pub(crate) struct Listing<'a> {
    /// The block that the dynast starts in.
    pub(crate) block: &'a Block,
    /// The dynast's functions, of which the first has `block` as its body. This is empty until the
    /// dynast is cut into functions.
    pub(crate) functions: &'a [Function],
    pub(crate) word_loops: &'a [WordLoop],
    pub(crate) locals: &'a Locals,
    /// Whether the dynast is [blank](Body::is_blank).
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

    /// Every outermost block: the one that the dynast starts in, then the bodies of its parts, and
    /// then the bodies of its loops in words.
    pub(crate) fn blocks(self) -> impl Iterator<Item = &'a Block> {
        let parts = self.functions.iter().skip(1).map(|part| &part.body);
        let word_loops = self.word_loops.iter().map(|word_loop| &word_loop.body);
        [self.block].into_iter().chain(parts).chain(word_loops)
    }
}

/// A whole program, with every decision made about its Rust.
pub(crate) struct Module {
    pub(crate) style: Style,
    /// The comments for the top of the file.
    pub(crate) remarks: Vec<Remark>,
    pub(crate) names: RustNames,
    pub(crate) globals: Struct,
    /// The dynasts, in the same order as `Program::dynasts`.
    pub(crate) dynasts: Vec<Dynast>,
    /// The only labels that can be copied after their dynasts have finished, if that is known. The
    /// runtime may then forget every other finished dynast.
    pub(crate) copied_labels: Option<BTreeSet<i64>>,
    /// The comments for the statement that passes `copied_labels` to the runtime.
    pub(crate) forgetting_remarks: Vec<Remark>,
    /// A substitute for `copied_labels` that holds only in a run whose globals the host has not
    /// set.
    pub(crate) copied_labels_without_host: Option<BTreeSet<i64>>,
}

/// The Rust struct for the global variables, or for the private variables of one dynast.
#[derive(Default)]
pub(crate) struct Struct {
    pub(crate) remarks: Vec<Remark>,
    pub(crate) fields: Vec<Field>,
}

impl Struct {
    /// A struct with a field for each of the `variables`, and no remarks yet.
    pub(crate) fn with_fields(variables: impl IntoIterator<Item = VariableId>) -> Self {
        let field = |variable| Field { variable, remarks: Vec::new(), unread: None };
        Self { remarks: Vec::new(), fields: variables.into_iter().map(field).collect() }
    }
}

/// The field that holds one variable.
pub(crate) struct Field {
    pub(crate) variable: VariableId,
    pub(crate) remarks: Vec<Remark>,
    /// If the Rust never reads the field, the reason, for an `#[expect(dead_code)]` to give.
    pub(crate) unread: Option<Unread>,
}

/// Why the Rust never reads the field of a private variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unread {
    /// The source declares the variable, and never mentions it again.
    Unused,
    /// The variable belongs to loops that only count their rounds.
    OnlyCounts,
    /// The variable belongs to loops, and is dead outside them, so each `for` binds its own local.
    OnlyInLoops,
    /// The variable is an array that stays empty.
    StaysEmpty,
    /// The source uses the variable, but nothing observable depends on its value.
    Needless,
}

/// One dynast, cut into functions and ready to be written as Rust.
pub(crate) struct Dynast {
    /// The struct of private variables. It has no fields if the dynast declares none.
    pub(crate) privates: Struct,
    /// The comments above the dynast's first function.
    pub(crate) remarks: Vec<Remark>,
    /// The function that the dynast starts in, followed by its [parts](Part).
    pub(crate) functions: Vec<Function>,
    pub(crate) word_loops: Vec<WordLoop>,
    pub(crate) locals: Locals,
    /// The locals that more than one function needs. They are the fields of a struct, the *frame*,
    /// which each of those functions is handed.
    pub(crate) frame: BTreeSet<LocalId>,
    /// The private variables of other dynasts whose statements `tune::turns` has inlined into this
    /// one. They are fields of the frame too.
    pub(crate) inlined_privates: BTreeSet<VariableId>,
    /// Whether the dynast is [blank](Body::is_blank).
    pub(crate) is_blank: bool,
}

/// One Rust function of a dynast.
#[derive(Default)]
pub(crate) struct Function {
    pub(crate) body: Block,
    /// Which part of the dynast this is, or `None` for the function that the dynast starts in.
    pub(crate) part: Option<Part>,
    /// The variables and locals that have a name of their own in this function. Any other is
    /// reached as a field of `globals`, `own` or `frame`.
    pub(crate) bindings: BTreeMap<Location, Binding>,
    /// The locals that are read only once, and so can be moved instead of cloned.
    pub(crate) consumed: BTreeSet<LocalId>,
    /// The lints that the function raises, each of which needs an `#[expect]`.
    pub(crate) expected_lints: BTreeSet<Lint>,
}

/// A lint of rustc or clippy that faithful Rust raises, because the source really does the odd
/// thing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lint {
    /// An expression such as `x - x` or `x == x`.
    EqualOperands,
    /// A choice that gives a random number whichever way it goes.
    EqualBranches,
    /// A local is given a value that is never read.
    UnreadValue,
}

/// A piece that is split off from a dynast that is too long or too deep for one function.
pub(crate) struct Part {
    /// The part's number within its dynast, counted from 1.
    pub(crate) number: usize,
    /// The source of all of the part's statements.
    pub(crate) span: Span,
}

/// The Rust name that a variable or a local has within one function.
pub(crate) struct Binding {
    pub(crate) name: String,
    pub(crate) access: Access,
}

/// How the name of a [`Binding`] is declared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    /// `let Struct { field: name } = own`, which makes the name a `&mut` to the field.
    Borrowed,
    /// `let name = value`
    Owned,
    /// `let mut name = value`
    Mutable,
    /// `for name in primes`
    EachPrime,
}
