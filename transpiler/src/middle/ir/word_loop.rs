//! A *loop in words* is a second version of a hot loop, in which every integer is a machine word:
//! an `i64`. The original loop is called the *exact version*.
//!
//! When a number overflows, or a statement cannot run on words, the loop in words *hands over*: it
//! stops, and the exact version goes on from the same statement. `tune::words` makes these loops,
//! and describes how the two versions take turns.

use std::collections::{BTreeMap, BTreeSet};

use super::{Block, Expression, Location, Operation, Point};
use crate::front_end::tree::VariableId;

/// The version in words of one loop. It becomes a function of its own.
#[derive(Clone)]
pub(crate) struct WordLoop {
    /// The loop's number within its dynast, from 1.
    pub(crate) number: usize,
    /// The statements of one round.
    pub(crate) body: Block,
    /// Where the exact version goes on once the loop has ended.
    pub(crate) end: Point,
    /// The global arrays that the body takes to be empty. The loop does not start unless they are.
    pub(crate) empty_arrays: BTreeSet<VariableId>,
    /// The numbers that need no check for overflow, provided that they start small enough. The loop
    /// does not start unless they do.
    pub(crate) counters: BTreeSet<Location>,
    /// Each array whose entries the body loads or stores.
    pub(crate) arrays: BTreeMap<Location, ArrayUse>,
}

/// How a loop in words uses one array.
#[derive(Clone, Default)]
pub(crate) struct ArrayUse {
    pub(crate) is_stored_into: bool,
    /// One site for each different index that the loop names.
    pub(crate) sites: Vec<Site>,
}

/// One index into an array, such as `i + 1`, however often the loop names it.
#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) index: Expression,
    /// The index is `base + offset`. The runtime adds the two without a check for overflow.
    pub(crate) base: Expression,
    pub(crate) offset: i64,
    pub(crate) lookup: Lookup,
}

/// How a site finds its entry in the slice that the loop has borrowed from the array.
#[derive(Clone, Copy)]
pub(crate) enum Lookup {
    /// The loop never stores this entry, so it may well be outside the slice, where it is 0.
    Get,
    /// The loop stores this entry, so it is expected in the slice.
    Cell,
    /// The entry and its neighbour are both expected in the slice, and one check serves for both.
    /// The `side` is 0 for the lower of the two, and 1 for the higher.
    CellOfPair { side: i64 },
}

impl ArrayUse {
    /// The number of the site for `index`, if there is one yet.
    pub(crate) fn site_number(&self, index: &Expression) -> Option<usize> {
        self.sites.iter().position(|site| site.index.is_like(index))
    }
}

/// How a loop in words carries out an operation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WordForm {
    /// It cannot. The loop hands the statement over to the exact version.
    Impossible,
    /// By the same call as the exact version makes.
    SameCall,
    /// By the same call, whose result is an exact number. The loop hands over unless that fits a
    /// word.
    NarrowedCall,
    /// By the method `name` of the same callee. `operands` says how many of the operands it takes.
    Method { name: &'static str, operands: usize },
    /// As [`Self::Method`], but the method gives `None` if words are not enough, and the loop then
    /// hands over.
    PartialMethod { name: &'static str, operands: usize },
    /// By a [`Site`] of the array that is its first operand.
    Entry,
    /// By reading the logic variable that is its first operand. If that has no value the loop hands
    /// over, and the exact version reports the fault.
    AssignedVariable,
}

impl Operation {
    /// How a loop in words carries out this operation. This is the only table of what can run in
    /// words: the pass, the verifier and the output all read it.
    pub(crate) fn word_form(self) -> WordForm {
        use WordForm::{AssignedVariable, Entry, Impossible, NarrowedCall, SameCall};
        let method = |name, operands| WordForm::Method { name, operands };
        let partial = |name, operands| WordForm::PartialMethod { name, operands };
        match self {
            Self::Read => method("read", 0),
            Self::Random => method("random", 0),
            Self::AmpleProduct => method("ample_word", 2),
            Self::AssignNext => method("assign_next_word", 2),

            Self::Myself => partial("label_word", 0),
            Self::Divide | Self::TryDivide => partial("divide_words", 3),
            Self::ReduceWords(_) => partial(self.name(), 3),
            Self::TakeRound => partial("remain_at_once", 1),
            Self::IsSearchSure => partial("is_search_known_sure", 1),
            // These succeed only for a blank dynast, which has no variables to be copied.
            Self::MakeSuccessor => partial("make_blank_successor", 1),
            Self::MakeSuccessorFrom => partial("make_blank_successor_from", 2),

            Self::PrimeOrTwo | Self::PrimeOrFlag | Self::Progress => NarrowedCall,
            Self::Get | Self::Set | Self::AddAt | Self::HoldsIndex => Entry,
            Self::Assigned(_) => AssignedVariable,

            Self::Write | Self::Exists => SameCall,
            Self::Convert(_) | Self::And | Self::Or | Self::FromTest(_) | Self::Some => SameCall,
            Self::Rounds | Self::AllRounds | Self::Primes | Self::PrimesForHost => SameCall,
            Self::HostSeesGlobals | Self::IsEndless | Self::NextRound => SameCall,
            Self::IsLabelOdd | Self::StartTurn | Self::IsTurnOf | Self::EndTurn => SameCall,

            // These need the dynast's own variables, or a whole array, which the loop has taken
            // away.
            Self::CopyMyself | Self::CopyDynast | Self::CreateMany => Impossible,
            Self::IsUntouched | Self::DiffersFrom => Impossible,
            // The pass replaces this by `ReduceWords`.
            Self::Reduce => Impossible,
            // None of these occurs in the statements that the pass is given.
            Self::IsPositive | Self::ExistsAmongOdd | Self::Character => Impossible,
            Self::Watch | Self::WatchEntry | Self::WatchFlag => Impossible,
            Self::Part(_) | Self::WordLoop(_) => Impossible,
        }
    }
}
