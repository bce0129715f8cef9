//! The functions that generated code calls: how each is spelt, what it takes, and what it does.

use super::{Expression, Sort};
use crate::front_end::tree::{Logic, Type};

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
    /// An [`Self::Exists`] at a time when every positive odd label exists. Its operand may be anything.
    ExistsAmongOdd,
    CopyMyself,
    CopyDynast,
    CreateMany,
    Get,
    Set,
    AddAt,
    HoldsIndex,
    /// Whether nothing was ever stored in an array.
    IsUntouched,
    /// Whether two arrays differ.
    DiffersFrom,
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
    /// A literal number, to be shown as the character that it stands for.
    Character,
    /// The dividend, the divisor, and the limit of the loop that divides.
    Divide,
    /// The same, for a limit whose primes may be too many to count.
    TryDivide,
    /// A number that grows with each read, write, random number and new dynast.
    Progress,

    // The tuned form's divisions. `oozly-rt/src/quotients.rs` says what each does.
    Reduce,
    ReduceWords(Rounding),
    AmpleProduct,

    // The pieces of a loop.
    Rounds,
    /// Those of a loop that no guard can end.
    AllRounds,
    Remain,
    Primes,
    PrimesForHost,
    AssignNext,

    /// Reports an assignment, a store, or what `P?` has done to its flag.
    Watch,
    WatchEntry,
    WatchFlag,

    // The tuned form's endless loop. `oozly-rt/src/tuned/endless.rs` says what each does.
    HostSeesGlobals,
    IsSearchSure,
    MakeSuccessor,
    MakeSuccessorFrom,
    IsEndless,
    NextRound,
    IsLabelOdd,
    StartTurn,
    IsTurnOf,
    EndTurn,

    /// Calls the part of the dynast with this number. It gives whether its guards let it finish.
    Part(usize),
    /// Calls the loop in words with this number. It gives the point at which it has stopped.
    WordLoop(usize),
}

/// What a division in words does with a negative dividend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    /// It leaves it as it is.
    Unsigned,
    Floor,
    TowardsZero,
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

/// What an operation takes as one of its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Parameter {
    /// An integer or a prime.
    Number,
    /// A number that is the limit of a loop, so that only its size matters.
    Limit,
    /// A value of this sort.
    Value(Sort),
    /// The same, by reference and in no other way.
    Borrowed(Sort),
    /// A variable or a local of this sort, which the operation changes.
    Changed(Sort),
    /// A value of the type that the operation is for, such as the `Logic` of `Convert(Logic)`.
    Subject,
    /// A variable of that type.
    SubjectVariable,
    /// A value of any logic type.
    AnyLogic,
    /// A variable of any type, by reference.
    AnyVariable,
    Privates,
    Position,
    /// A position that only the evaluator takes, to say where a step was.
    Site,
    Name,
}

struct Signature {
    callee: Callee,
    name: &'static str,
    parameters: &'static [Parameter],
    result: Sort,
}

/// What an operation does besides giving its result, and changing its [`Parameter::Changed`].
#[derive(Clone, Copy)]
struct Effects {
    draws: bool,
    can_end_program: bool,
    makes_dynasts: bool,
    reads_dynasts: bool,
}

impl Effects {
    const NONE: Self =
        Self { draws: false, can_end_program: false, makes_dynasts: false, reads_dynasts: false };
}

impl Operation {
    fn signature(self) -> Signature {
        use Callee::{Nothing, Receiver, Runtime};
        use Parameter::{
            AnyLogic, AnyVariable, Borrowed, Changed, Limit, Name, Number, Position, Privates,
            Site, Subject, SubjectVariable, Value,
        };
        const ARRAY: Parameter = Value(Sort::ARRAY);
        const PRIME: Parameter = Borrowed(Sort::PRIME);
        const TEST: Parameter = Value(Sort::Test);

        let logic = |logic| Sort::Value(Type::Logic(logic));
        let (callee, name, parameters, result): (_, _, &[_], _) = match self {
            Self::Read => (Runtime, "read_character", &[Site], Sort::INTEGER),
            Self::Write => (Runtime, "write", &[Number, Position], Sort::Other),
            Self::Random => (Runtime, "random_number", &[], Sort::INTEGER),
            Self::Myself => (Runtime, "label", &[], Sort::INTEGER),
            Self::PrimeOrTwo => (Runtime, "prime_or_two", &[Number], Sort::PRIME),
            Self::PrimeOrFlag => {
                const FLAG: Parameter = Changed(Sort::Value(Type::TRUTH_VALUE));
                (Runtime, "prime_or_flag", &[Number, FLAG], Sort::PRIME)
            }
            Self::Exists | Self::IsPositive | Self::ExistsAmongOdd => {
                (Runtime, "exists_dynast", &[Number], logic(Logic::Bit))
            }
            Self::CopyMyself => (Runtime, "copy_myself", &[PRIME, PRIME, Privates], Sort::Other),
            Self::CopyDynast => {
                (Runtime, "copy_dynast", &[Number, PRIME, PRIME, Privates, Position], Sort::Other)
            }
            Self::CreateMany => (
                Runtime,
                "create_countably_many",
                &[Number, Number, Privates, Position],
                Sort::Other,
            ),
            Self::Get => (Receiver, "get", &[ARRAY, Number], Sort::INTEGER),
            Self::Set => (Receiver, "set", &[Changed(Sort::ARRAY), Number, Number], Sort::Other),
            Self::AddAt => {
                (Receiver, "add_at", &[Changed(Sort::ARRAY), Number, Number], Sort::Other)
            }
            Self::HoldsIndex => {
                (Receiver, "holds_index", &[ARRAY, Number], logic(Logic::Condition))
            }
            Self::IsUntouched => (Receiver, "is_untouched", &[ARRAY], Sort::Test),
            Self::DiffersFrom => {
                (Receiver, "differs_from", &[ARRAY, Borrowed(Sort::ARRAY)], Sort::Test)
            }
            Self::Convert(from) => {
                let name = match from {
                    Logic::Boolean => "to_condition",
                    Logic::Condition => "to_truth_value",
                    Logic::TruthValue => "to_bit",
                    Logic::Bit => "is_zero",
                };
                (Receiver, name, &[Subject], logic(from.converted()))
            }
            Self::And => (Receiver, "and", &[Subject, Subject], logic(Logic::Bit)),
            Self::Or => (Receiver, "or", &[Subject, Subject], logic(Logic::TruthValue)),
            Self::FromTest(to) => (Callee::Type(Type::Logic(to)), "from", &[TEST], logic(to)),
            Self::Assigned(ty) => (Nothing, "assigned", &[SubjectVariable, Position], logic(ty)),
            Self::Some => (Nothing, "Some", &[AnyLogic], Sort::Other),
            Self::Character => (Callee::Type(Type::Integer), "from", &[Number], Sort::INTEGER),
            Self::Divide => (Runtime, "divide", &[Number, Number, Limit], Sort::INTEGER),
            Self::TryDivide => {
                (Runtime, "try_divide", &[Number, Number, Limit, Position], Sort::INTEGER)
            }
            Self::Reduce => (
                Runtime,
                "reduce",
                &[Number, Limit, Changed(Sort::INTEGER), Position],
                Sort::INTEGER,
            ),
            Self::ReduceWords(rounding) => {
                let name = match rounding {
                    Rounding::Unsigned => "reduce_words",
                    Rounding::Floor => "reduce_to_floor",
                    Rounding::TowardsZero => "reduce_towards_zero",
                };
                (Runtime, name, &[Number, Limit, Changed(Sort::INTEGER)], Sort::INTEGER)
            }
            Self::AmpleProduct => {
                (Runtime, "ample_product", &[Number, Number, Number], Sort::INTEGER)
            }
            Self::Progress => (Runtime, "progress", &[], Sort::INTEGER),
            Self::Rounds => (Runtime, "rounds", &[Limit], Sort::Rounds),
            Self::AllRounds => (Runtime, "all_rounds", &[Limit], Sort::Rounds),
            Self::Remain => (Receiver, "remain", &[Changed(Sort::Rounds)], Sort::Test),
            Self::Primes => (Runtime, "primes_down_from", &[Number], Sort::Primes),
            Self::PrimesForHost => (Runtime, "primes_for_host", &[Number], Sort::Primes),
            Self::AssignNext => (
                Receiver,
                "assign_next",
                &[Changed(Sort::Primes), Changed(Sort::PRIME)],
                Sort::Test,
            ),
            Self::Watch => (Runtime, "watch", &[Name, AnyVariable, Position], Sort::Other),
            Self::WatchEntry => (
                Runtime,
                "watch_entry",
                &[Name, Borrowed(Sort::ARRAY), Number, Position],
                Sort::Other,
            ),
            Self::WatchFlag => (Runtime, "watch_flag", &[Name, Number, Position], Sort::Other),
            Self::HostSeesGlobals => (Runtime, "host_sees_globals", &[], Sort::Test),
            Self::IsSearchSure => (Runtime, "is_search_sure", &[Number, Number], Sort::Test),
            Self::MakeSuccessor => (Runtime, "make_successor", &[Number, Privates], Sort::Other),
            Self::MakeSuccessorFrom => {
                (Runtime, "make_successor_from", &[Number, Number, Privates, Position], Sort::Other)
            }
            Self::IsEndless => (Runtime, "is_endless", &[Number, Number], Sort::Test),
            Self::NextRound => (Runtime, "next_round", &[Number], Sort::Test),
            Self::IsLabelOdd => (Runtime, "is_label_odd", &[], Sort::Test),
            Self::StartTurn => (Runtime, "start_turn", &[Number], Sort::Test),
            Self::IsTurnOf => (Runtime, "is_turn_of", &[Number], Sort::Test),
            Self::EndTurn => (Runtime, "end_turn", &[], Sort::Other),
            Self::Part(_) => (Callee::Dynast, "part", &[], Sort::Test),
            Self::WordLoop(_) => (Callee::Dynast, "words", &[], Sort::Point),
        };
        Signature { callee, name, parameters, result }
    }

    /// Every operation is named here, so that a new one does not compile until it has its effects.
    fn effects(self) -> Effects {
        let none = Effects::NONE;
        match self {
            Self::Read => Effects { draws: true, can_end_program: true, ..none },
            Self::Random | Self::Progress | Self::NextRound => Effects { draws: true, ..none },
            Self::StartTurn | Self::EndTurn => Effects { draws: true, ..none },
            Self::Write | Self::Assigned(_) | Self::TryDivide | Self::Reduce => {
                Effects { can_end_program: true, ..none }
            }
            Self::Watch | Self::WatchEntry | Self::WatchFlag => {
                Effects { can_end_program: true, ..none }
            }
            Self::CopyMyself | Self::CopyDynast | Self::CreateMany | Self::MakeSuccessorFrom => {
                Effects { makes_dynasts: true, can_end_program: true, ..none }
            }
            Self::MakeSuccessor => Effects { makes_dynasts: true, ..none },
            Self::Exists | Self::ExistsAmongOdd | Self::IsSearchSure | Self::IsEndless => {
                Effects { reads_dynasts: true, ..none }
            }
            // These do whatever their statements do. No pass that moves a statement comes after them.
            Self::Part(_) | Self::WordLoop(_) => Effects { can_end_program: true, ..none },
            Self::Myself | Self::IsLabelOdd | Self::HostSeesGlobals | Self::IsPositive => none,
            Self::PrimeOrTwo | Self::PrimeOrFlag | Self::Divide | Self::Character => none,
            Self::IsTurnOf | Self::ReduceWords(_) | Self::AmpleProduct => none,
            Self::Get | Self::Set | Self::AddAt | Self::HoldsIndex => none,
            Self::IsUntouched | Self::DiffersFrom => none,
            Self::Convert(_) | Self::And | Self::Or | Self::FromTest(_) | Self::Some => none,
            Self::Rounds | Self::AllRounds | Self::Remain => none,
            Self::Primes | Self::PrimesForHost | Self::AssignNext => none,
        }
    }

    pub(crate) fn callee(self) -> Callee {
        self.signature().callee
    }

    pub(crate) fn name(self) -> &'static str {
        self.signature().name
    }

    pub(super) fn parameters(self) -> &'static [Parameter] {
        self.signature().parameters
    }

    pub(super) fn result(self) -> Sort {
        self.signature().result
    }

    /// The type of its [`Parameter::Subject`], if it has one.
    pub(super) fn subject(self) -> Option<Type> {
        match self {
            Self::Convert(logic) | Self::Assigned(logic) => Some(Type::Logic(logic)),
            Self::And => Some(Type::BOOLEAN),
            Self::Or => Some(Type::CONDITION),
            _ => None,
        }
    }

    /// Whether it can halt or fault, and so is followed by `?`.
    pub(crate) fn can_end_program(self) -> bool {
        self.effects().can_end_program
    }

    /// Whether it only reports a change to `--watch`.
    pub(crate) fn is_report(self) -> bool {
        matches!(self, Self::Watch | Self::WatchEntry | Self::WatchFlag)
    }

    pub(crate) fn makes_dynasts(self) -> bool {
        self.effects().makes_dynasts
    }

    /// Whether its result depends on which dynasts exist.
    pub(crate) fn reads_dynasts(self) -> bool {
        self.effects().reads_dynasts
    }

    /// Whether it may give another value each time, as when it uses something up.
    pub(crate) fn draws(self) -> bool {
        self.effects().draws
    }

    pub(crate) fn has_effect(self) -> bool {
        let changes_operand = (0..self.parameters().len()).any(|index| self.changes(index));
        self.draws() || self.can_end_program() || self.makes_dynasts() || changes_operand
    }

    /// Whether it changes the variable or local that is its operand at `index`.
    pub(crate) fn changes(self, index: usize) -> bool {
        matches!(self.parameters()[index], Parameter::Changed(_))
    }

    /// Whether its operand at `index` is the limit of a loop, of which only the size matters.
    pub(crate) fn takes_limit(self, index: usize) -> bool {
        self.parameters()[index] == Parameter::Limit
    }

    /// Those of its `operands` that the Rust is given.
    pub(crate) fn arguments(self, operands: &[Expression]) -> &[Expression] {
        match self.parameters() {
            [others @ .., Parameter::Site] => &operands[..others.len()],
            _ => operands,
        }
    }

    /// Whether it takes its operand at `index` by reference, and in no other way.
    pub(crate) fn borrows(self, index: usize) -> bool {
        matches!(self.parameters()[index], Parameter::Borrowed(_) | Parameter::AnyVariable)
    }
}
