//! The functions that generated code calls. For each one, this module says how it is spelt, what it
//! takes and returns, and which side effects it has. The runtime documents what each does in full,
//! under the name that [`Operation::name`] gives.

use super::{Expression, Sort};
use crate::front_end::tree::{Logic, Type};

/// A function that an expression can call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    /// `#read#`
    Read,
    /// `write N`
    Write,
    /// Draws the random number that a `,then` gives on nogo.
    Random,
    /// `#myself#`
    Myself,
    /// `P? N`
    PrimeOrTwo,
    /// `P? N [FLAG]`
    PrimeOrFlag,
    /// `exists/dynast N`
    Exists,
    /// An [`Self::Exists`] whose operand is odd, at a time when every positive odd label exists. It
    /// gives one exactly if that operand is positive.
    IsPositive,
    /// An [`Self::Exists`] at a time when every positive odd label exists, but whose operand is not
    /// yet known to be odd.
    ExistsAmongOdd,
    /// `copy/dynast #myself#, P, Q`
    CopyMyself,
    /// `copy/dynast N, P, Q`
    CopyDynast,
    /// `create/countably/many/dynasts N, ABOVE`
    CreateMany,
    /// `ARRAY[INDEX]`
    Get,
    /// `ARRAY[INDEX] := N`
    Set,
    /// `ARRAY[INDEX] := ARRAY[INDEX] + N`
    AddAt,
    /// `ARRAY ? INDEX`
    HoldsIndex,
    /// Tests whether nothing was ever stored in an array.
    IsUntouched,
    /// Tests whether two arrays differ.
    DiffersFrom,
    /// Converts a value of this logic type to the next: `if?`, `cvt?`, `to?` or `not?`.
    Convert(Logic),
    /// The language's `and`, which always evaluates both operands.
    And,
    /// The language's `or`, which always evaluates both operands.
    Or,
    /// Converts a test to a value of this logic type.
    FromTest(Logic),
    /// Reads a variable of this logic type, and faults if it has not been assigned.
    Assigned(Logic),
    /// Rust's `Some`. It wraps a value that goes into a logic variable, whose field is an `Option`.
    Some,
    /// Marks a literal number that is to be shown as a character, as in `Int::from('a')`.
    Character,
    /// The quotient that a loop finds by repeated subtraction. The operands are the dividend, the
    /// divisor, and the limit of that loop.
    Divide,
    /// A [`Self::Divide`] whose limit may have too many primes to count, in which case it can
    /// fault.
    TryDivide,
    /// A number that grows with each read, write, random number and new dynast.
    Progress,

    // The tuned form's divisions.
    /// Divides a place as [`Self::TryDivide`] would, leaves the remainder in it, and gives the
    /// quotient.
    Reduce,
    /// A [`Self::Reduce`] within a loop in words.
    ReduceWords(Rounding),
    /// A product that is the limit of a division. The multiplication is skipped if the lengths of
    /// the factors show that the limit is large enough.
    AmpleProduct,

    // The pieces of a loop.
    /// Starts a loop that only counts its rounds.
    Rounds,
    /// Starts a loop that only counts its rounds, and that no guard can end early.
    AllRounds,
    /// Takes one of the remaining rounds, and tells whether there was one.
    TakeRound,
    /// Starts a loop that needs its primes.
    Primes,
    /// Starts a loop whose primes only the host could observe.
    PrimesForHost,
    /// Assigns the next prime to a variable, and tells whether there was one.
    AssignNext,

    // The reports for `--watch`.
    /// Reports an assignment to a variable.
    Watch,
    /// Reports a store into an array.
    WatchEntry,
    /// Reports what `P?` has done to its flag.
    WatchFlag,

    // The tuned form's endless loop. `tune::endless` and `tune::turns` define the terms.
    /// Tests whether the host can look at the globals after this run.
    HostSeesGlobals,
    /// Tests whether a search for the next label is sure to succeed, and so may be skipped.
    IsSearchSure,
    /// Makes the copy of the running dynast that a skipped search would have made.
    MakeSuccessor,
    /// Makes the copy of a given dynast that a skipped search would have made.
    MakeSuccessorFrom,
    /// Tests whether the copies of the running dynast can run as the rounds of one Rust loop.
    IsEndless,
    /// Moves on to the label for the next round of that loop, and tells whether it could.
    NextRound,
    /// Tests whether the running dynast's label is odd.
    IsLabelOdd,
    /// Moves on to the next dynast if its statements are inlined here, and tells whether it did.
    StartTurn,
    /// Tests whether the running dynast has the body with the given index.
    IsTurnOf,
    /// Moves on from an inlined dynast to the odd dynast after it.
    EndTurn,

    // Calls of other generated functions.
    /// Calls the part of the dynast with this number, and tells whether all of the part's guards
    /// passed.
    Part(usize),
    /// Calls the loop in words with this number, and gives the point at which that loop stopped.
    WordLoop(usize),
}

/// What a division in words does with a negative dividend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    /// The dividend stays as it is, and the quotient is 0.
    Unsigned,
    /// The quotient is rounded down: −7 divided by 2 is −4.
    Floor,
    /// The quotient is rounded towards zero: −7 divided by 2 is −3.
    TowardsZero,
}

/// What an operation is called on, and so what stands before its name in the Rust.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Callee {
    /// A method of the runtime, as in `rt.write(..)`.
    Runtime,
    /// A method of the first operand, as in `array.get(..)`.
    Receiver,
    /// An associated function of this type, as in `Condition::from(..)`.
    Type(Type),
    /// A free function, as in `assigned(..)`.
    Nothing,
    /// Another function of the same dynast, as in `dynast_1_part_2(..)`.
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
    /// A value of this sort, which must be passed by reference.
    Borrowed(Sort),
    /// A variable or a local of this sort, which the operation changes.
    Changed(Sort),
    /// A value of the type that [`Operation::subject`] gives.
    Subject,
    /// A variable of the type that [`Operation::subject`] gives.
    SubjectVariable,
    /// A value of any logic type.
    AnyLogic,
    /// A variable of any type, which is passed by reference.
    AnyVariable,
    /// The running dynast's private variables, or the placeholder for them.
    Privates,
    /// The position in the source that a fault or a report names.
    Position,
    /// A position that only the evaluator takes, to say where a step was. The Rust leaves it out.
    EvaluatorPosition,
    /// A variable's name, as a string.
    Name,
}

struct Signature {
    callee: Callee,
    name: &'static str,
    parameters: &'static [Parameter],
    result: Sort,
}

/// How an operation depends on the state of the run, and changes it. A change to an operand is not
/// listed here, because [`Parameter::Changed`] shows it.
#[derive(Clone, Copy)]
struct Effects {
    /// The result may differ from one call to the next, as when the call uses up input.
    is_unrepeatable: bool,
    /// The call may halt the program or fault.
    can_end_program: bool,
    /// The call writes [`Location::Dynasts`](super::Location::Dynasts).
    makes_dynasts: bool,
    /// The call reads [`Location::Dynasts`](super::Location::Dynasts).
    reads_dynasts: bool,
}

impl Effects {
    const NONE: Self = Self {
        is_unrepeatable: false,
        can_end_program: false,
        makes_dynasts: false,
        reads_dynasts: false,
    };
}

impl Operation {
    fn signature(self) -> Signature {
        use Callee::{Nothing, Receiver, Runtime};
        use Parameter::{
            AnyLogic, AnyVariable, Borrowed, Changed, EvaluatorPosition, Limit, Name, Number,
            Position, Privates, Subject, SubjectVariable, Value,
        };
        const ARRAY: Parameter = Value(Sort::ARRAY);
        const PRIME: Parameter = Borrowed(Sort::PRIME);
        const TEST: Parameter = Value(Sort::Test);

        let logic = |logic| Sort::Value(Type::Logic(logic));
        let (callee, name, parameters, result): (_, _, &[_], _) = match self {
            Self::Read => (Runtime, "read_character", &[EvaluatorPosition], Sort::INTEGER),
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
            Self::TakeRound => (Receiver, "remain", &[Changed(Sort::Rounds)], Sort::Test),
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

    /// This `match` has no wildcard, so that a new operation does not compile until its effects are
    /// listed.
    fn effects(self) -> Effects {
        let none = Effects::NONE;
        match self {
            Self::Read => Effects { is_unrepeatable: true, can_end_program: true, ..none },
            Self::Random | Self::Progress | Self::NextRound => {
                Effects { is_unrepeatable: true, ..none }
            }
            Self::StartTurn | Self::EndTurn => Effects { is_unrepeatable: true, ..none },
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
            // These do whatever their statements do. No pass that moves a statement comes after
            // them.
            Self::Part(_) | Self::WordLoop(_) => Effects { can_end_program: true, ..none },
            Self::Myself | Self::IsLabelOdd | Self::HostSeesGlobals | Self::IsPositive => none,
            Self::PrimeOrTwo | Self::PrimeOrFlag | Self::Divide | Self::Character => none,
            Self::IsTurnOf | Self::ReduceWords(_) | Self::AmpleProduct => none,
            Self::Get | Self::Set | Self::AddAt | Self::HoldsIndex => none,
            Self::IsUntouched | Self::DiffersFrom => none,
            Self::Convert(_) | Self::And | Self::Or | Self::FromTest(_) | Self::Some => none,
            Self::Rounds | Self::AllRounds | Self::TakeRound => none,
            Self::Primes | Self::PrimesForHost | Self::AssignNext => none,
        }
    }

    pub(crate) fn callee(self) -> Callee {
        self.signature().callee
    }

    /// The name of the Rust function, without its [`Callee`].
    pub(crate) fn name(self) -> &'static str {
        self.signature().name
    }

    pub(super) fn parameters(self) -> &'static [Parameter] {
        self.signature().parameters
    }

    pub(super) fn result(self) -> Sort {
        self.signature().result
    }

    /// The logic type that the operation works on, if it has a [`Parameter::Subject`] or a
    /// [`Parameter::SubjectVariable`].
    pub(super) fn subject(self) -> Option<Type> {
        match self {
            Self::Convert(logic) | Self::Assigned(logic) => Some(Type::Logic(logic)),
            Self::And => Some(Type::BOOLEAN),
            Self::Or => Some(Type::CONDITION),
            _ => None,
        }
    }

    /// Whether the operation can halt or fault, and so is followed by `?` in the Rust.
    pub(crate) fn can_end_program(self) -> bool {
        self.effects().can_end_program
    }

    /// Whether the operation only reports a change for `--watch`.
    pub(crate) fn is_report(self) -> bool {
        matches!(self, Self::Watch | Self::WatchEntry | Self::WatchFlag)
    }

    pub(crate) fn makes_dynasts(self) -> bool {
        self.effects().makes_dynasts
    }

    /// Whether the result depends on which dynasts exist.
    pub(crate) fn reads_dynasts(self) -> bool {
        self.effects().reads_dynasts
    }

    /// Whether two calls with the same operands may give different results, as when a call uses up
    /// input or a random number.
    pub(crate) fn is_unrepeatable(self) -> bool {
        self.effects().is_unrepeatable
    }

    /// Whether the operation has any side effect.
    pub(crate) fn has_effect(self) -> bool {
        let changes_operand = (0..self.parameters().len()).any(|index| self.changes(index));
        self.is_unrepeatable() || self.can_end_program() || self.makes_dynasts() || changes_operand
    }

    /// Whether the operation changes the variable or local that is its operand at `index`.
    pub(crate) fn changes(self, index: usize) -> bool {
        matches!(self.parameters()[index], Parameter::Changed(_))
    }

    /// Whether the operand at `index` is the limit of a loop, of which only the size matters.
    pub(crate) fn takes_limit(self, index: usize) -> bool {
        self.parameters()[index] == Parameter::Limit
    }

    /// The `operands` that appear in the Rust. That is all of them, but for a position that only
    /// the evaluator takes.
    pub(crate) fn arguments(self, operands: &[Expression]) -> &[Expression] {
        match self.parameters() {
            [others @ .., Parameter::EvaluatorPosition] => &operands[..others.len()],
            _ => operands,
        }
    }

    /// Whether the operand at `index` must be passed by reference.
    pub(crate) fn borrows(self, index: usize) -> bool {
        matches!(self.parameters()[index], Parameter::Borrowed(_) | Parameter::AnyVariable)
    }
}
