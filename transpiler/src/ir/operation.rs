//! The functions that generated code calls.

use super::Sort;
use crate::tree::{Logic, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Read,
    Write,
    Random,
    Myself,
    PrimeOrTwo,
    PrimeOrFlag,
    Exists,
    /// An [`Self::Exists`] that is proved to give one exactly if its odd operand is positive.
    IsPositive,
    CopyMyself,
    CopyDynast,
    CreateMany,
    Get,
    Set,
    AddAt,
    HoldsIndex,
    /// Whether nothing was ever stored in an array.
    IsUntouched,
    /// Whichever conversion takes this type.
    Convert(Logic),
    And,
    Or,
    /// A value of this type from a test.
    FromTest(Logic),
    /// Reads a variable of this type, and faults if it has not been assigned.
    Assigned(Logic),
    /// Makes a value fit for a logic variable.
    Some,
    /// The number itself, in a spelling that clippy does not recognise.
    Clone(Type),
    /// The dividend, the divisor, and the limit of the loop that divides.
    Divide,

    // The pieces of a loop.
    Rounds,
    /// Those of a loop that has no condition.
    AllRounds,
    Remain,
    SkipSpareRounds,
    Primes,
    PrimesForHost,
    AssignNext,

    /// Reports an assignment, a store, or what `P?` has done to its flag.
    Watch,
    WatchEntry,
    WatchFlag,
    /// Begins a step of a recording: any step, a `#read#`, or a condition.
    Step,
    StepRead,
    StepOn,

    // The tuned form's endless loop. `oozly-rt/src/tuned.rs` says what each does.
    HostSeesGlobals,
    IsSearchSure,
    MakeSuccessor,
    MakeSuccessorFrom,
    IsEndless,
    NextRound,
    IsLabelOdd,

    /// Calls the part of the dynast with this number. It gives whether its guards let it finish.
    Part(usize),
    /// Calls the loop in words with this number. It gives the point at which it has stopped.
    WordLoop(usize),
}

/// What stands before an operation's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Callee {
    /// `rt.`
    Runtime,
    /// The first operand, and a dot.
    Receiver,
    /// `Condition::` and its like.
    Type(Type),
    Nothing,
    /// The name of the dynast's function, and an underscore.
    Dynast,
}

impl Operation {
    fn signature(self) -> (Callee, &'static str, Sort) {
        use Callee::{Receiver, Runtime};
        let logic = |logic| Sort::Value(Type::Logic(logic));
        match self {
            Self::Read => (Runtime, "read_character", Sort::INTEGER),
            Self::Write => (Runtime, "write", Sort::Other),
            Self::Random => (Runtime, "random_number", Sort::INTEGER),
            Self::Myself => (Runtime, "label", Sort::INTEGER),
            Self::PrimeOrTwo => (Runtime, "prime_or_two", Sort::PRIME),
            Self::PrimeOrFlag => (Runtime, "prime_or_flag", Sort::PRIME),
            Self::Exists | Self::IsPositive => (Runtime, "exists_dynast", logic(Logic::Bit)),
            Self::CopyMyself => (Runtime, "copy_myself", Sort::Other),
            Self::CopyDynast => (Runtime, "copy_dynast", Sort::Other),
            Self::CreateMany => (Runtime, "create_countably_many", Sort::Other),
            Self::Get => (Receiver, "get", Sort::INTEGER),
            Self::Set => (Receiver, "set", Sort::Other),
            Self::AddAt => (Receiver, "add_at", Sort::Other),
            Self::HoldsIndex => (Receiver, "holds_index", logic(Logic::Condition)),
            Self::IsUntouched => (Receiver, "is_untouched", Sort::Test),
            Self::Convert(from) => {
                let name = match from {
                    Logic::Boolean => "to_condition",
                    Logic::Condition => "to_truth_value",
                    Logic::TruthValue => "to_bit",
                    Logic::Bit => "is_zero",
                };
                (Receiver, name, logic(from.converted()))
            }
            Self::And => (Receiver, "and", logic(Logic::Bit)),
            Self::Or => (Receiver, "or", logic(Logic::TruthValue)),
            Self::FromTest(to) => (Callee::Type(Type::Logic(to)), "from", logic(to)),
            Self::Assigned(ty) => (Callee::Nothing, "assigned", logic(ty)),
            Self::Some => (Callee::Nothing, "Some", Sort::Other),
            Self::Clone(ty) => (Receiver, "clone", Sort::Value(ty)),
            Self::Divide => (Runtime, "divide", Sort::INTEGER),
            Self::Rounds => (Runtime, "rounds", Sort::Rounds),
            Self::AllRounds => (Runtime, "all_rounds", Sort::Rounds),
            Self::Remain => (Receiver, "remain", Sort::Test),
            Self::SkipSpareRounds => (Runtime, "skip_spare_rounds", Sort::INTEGER),
            Self::Primes => (Runtime, "primes_down_from", Sort::Primes),
            Self::PrimesForHost => (Runtime, "primes_for_host", Sort::Primes),
            Self::AssignNext => (Receiver, "assign_next", Sort::Test),
            Self::Watch => (Runtime, "watch", Sort::Other),
            Self::WatchEntry => (Runtime, "watch_entry", Sort::Other),
            Self::WatchFlag => (Runtime, "watch_flag", Sort::Other),
            Self::Step => (Runtime, "step", Sort::Other),
            Self::StepRead => (Runtime, "step_read", Sort::INTEGER),
            Self::StepOn => (Runtime, "step_on", Sort::Other),
            Self::HostSeesGlobals => (Runtime, "host_sees_globals", Sort::Test),
            Self::IsSearchSure => (Runtime, "is_search_sure", Sort::Test),
            Self::MakeSuccessor => (Runtime, "make_successor", Sort::Other),
            Self::MakeSuccessorFrom => (Runtime, "make_successor_from", Sort::Other),
            Self::IsEndless => (Runtime, "is_endless", Sort::Test),
            Self::NextRound => (Runtime, "next_round", Sort::Test),
            Self::IsLabelOdd => (Runtime, "is_label_odd", Sort::Test),
            Self::Part(_) => (Callee::Dynast, "part", Sort::Test),
            Self::WordLoop(_) => (Callee::Dynast, "words", Sort::Point),
        }
    }

    pub(crate) fn callee(self) -> Callee {
        self.signature().0
    }

    pub(crate) fn name(self) -> &'static str {
        self.signature().1
    }

    pub(super) fn result(self) -> Sort {
        self.signature().2
    }

    /// Whether it can halt or fault, and so is followed by `?`.
    pub(crate) fn can_end_program(self) -> bool {
        matches!(self, Self::Read | Self::Write | Self::Assigned(_))
            || matches!(self, Self::Watch | Self::WatchEntry | Self::WatchFlag)
            || matches!(self, Self::Step | Self::StepRead | Self::StepOn)
            || (self.makes_dynasts() && self != Self::MakeSuccessor)
            || self.callee() == Callee::Dynast
    }

    pub(crate) fn makes_dynasts(self) -> bool {
        matches!(self, Self::CopyMyself | Self::CopyDynast | Self::CreateMany)
            || matches!(self, Self::MakeSuccessor | Self::MakeSuccessorFrom)
    }

    /// Whether it uses something up, so that it may give another value each time.
    pub(crate) fn draws(self) -> bool {
        matches!(self, Self::Read | Self::StepRead | Self::Random | Self::SkipSpareRounds)
            || self == Self::NextRound
    }

    pub(crate) fn has_effect(self) -> bool {
        self.draws()
            || self.can_end_program()
            || self.makes_dynasts()
            || self.changes(0)
            || self.changes(1)
    }

    /// Whether it changes the variable or local that is its operand at `index`.
    pub(crate) fn changes(self, index: usize) -> bool {
        matches!(
            (self, index),
            (Self::Set | Self::AddAt | Self::Remain, 0)
                | (Self::PrimeOrFlag, 1)
                | (Self::AssignNext, 0 | 1)
        )
    }

    /// Whether its operand at `index` is the limit of a loop, of which only the size matters.
    pub(crate) fn takes_limit(self, index: usize) -> bool {
        matches!((self, index), (Self::Rounds | Self::AllRounds, 0) | (Self::Divide, 2))
    }

    /// Whether it takes its operand at `index` by reference, and in no other way.
    pub(crate) fn borrows(self, index: usize) -> bool {
        matches!(
            (self, index),
            (Self::CopyMyself, 0 | 1)
                | (Self::CopyDynast, 1 | 2)
                | (Self::Watch | Self::WatchEntry, 1)
        )
    }
}
