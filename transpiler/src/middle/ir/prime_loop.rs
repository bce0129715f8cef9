//! The language's one loop, and what the passes find out about it.

use super::{Action, Block, Expression, Operation, Statement};
use crate::front_end::source::{Source, Span, abridged};
use crate::front_end::tree::{Natural, Program, Type, VariableId};

#[derive(Clone)]
pub(crate) struct Loop {
    /// Its source, up to the end of its limit.
    pub(crate) heading: Span,
    pub(crate) variable: VariableId,
    pub(crate) primes: Primes,
    /// It has no effect.
    pub(crate) limit: Expression,
    /// The value of that limit, if it is the same in every run.
    pub(crate) known_limit: Option<Natural>,
    /// Tested at the start of each round, once that has its prime. If it fails, the loop ends.
    pub(crate) condition: Option<Expression>,
    /// A guard that is directly in it ends the loop too.
    pub(crate) body: Block,
    pub(crate) rest: Rest,
}

/// Who can see the primes of a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primes {
    /// The loop, and what comes after it.
    LiveAfter,
    /// Only the loop.
    LiveInside,
    /// Only the host, if the program stops within the loop.
    ForHost,
    /// Nobody, so they are only counted.
    Counted,
    /// Nobody, and there are more than any run could use up, so they are not even counted.
    Countless,
}

/// What `idioms::rest` has found out about the rounds of a loop that get past the guards which end it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rest {
    /// The loop is too short to be worth a look, or the pass is yet to come.
    NotAsked,
    /// None of them can be quiet.
    Never(Change),
    /// One may be, so the body ends with a guard that tests for that.
    Tested,
}

/// Something that makes a round differ from the next, and the step that does it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Change {
    pub(crate) kind: ChangeKind,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ChangeKind {
    Reads,
    Writes,
    Draws,
    MakesDynast,
    /// It moves this variable, and nothing in the loop moves it back.
    Counts(VariableId),
    /// It adds to an entry of this array.
    CountsEntry(VariableId),
    UsesPrime,
}

impl Loop {
    /// A loop with a lower limit than this has at most 303 rounds, and simply runs them all.
    pub(crate) const LEAST_LONG_LIMIT: i64 = 2_000;

    /// From 10 to this power on a limit has tens of billions of primes, and nobody means to run them all.
    pub(crate) const TOO_LARGE_EXPONENT: usize = 12;

    /// The call that gives its rounds, unless it has no need of any.
    pub(crate) fn start(&self) -> Option<Expression> {
        let operation = match self.primes {
            Primes::LiveAfter | Primes::LiveInside => Operation::Primes,
            Primes::ForHost => Operation::PrimesForHost,
            Primes::Counted => Operation::Rounds,
            Primes::Countless => return None,
        };
        Some(Expression::call(operation, [self.limit.clone()]))
    }

    pub(crate) fn prime(&self) -> Expression {
        Expression::variable(self.variable, Type::Prime)
    }

    /// Whether its limit is known to be a word, and below `bound`.
    pub(crate) fn is_limit_below(&self, bound: i64) -> bool {
        let known = self.known_limit.as_ref().and_then(Natural::word);
        known.or(self.limit.as_number()).is_some_and(|limit| limit < bound)
    }

    /// Whether its limit is known to be at least 10 to the power of `exponent`.
    pub(crate) fn limit_reaches_ten_to_the(&self, exponent: usize) -> bool {
        self.known_limit.as_ref().is_some_and(|limit| limit.reaches_ten_to_the(exponent))
    }

    /// Whether a guard in its body can end it.
    pub(crate) fn has_break(&self) -> bool {
        self.body.iter().any(Statement::is_guard)
    }

    /// The statements of a round in which no guard that governs all the rest fails, those guards included.
    pub(crate) fn main_path(&self) -> Vec<&Statement> {
        let (mut path, mut block) = (Vec::new(), &self.body[..]);
        while let [before @ .., Statement { action: Action::Steps(steps), .. }] = block {
            path.extend(before);
            block = steps;
        }
        path.extend(block);
        path
    }
}

impl ChangeKind {
    /// What a step does, for a message: "counts `/n*/`".
    pub(crate) fn described(self, program: &Program, source: &Source) -> String {
        let name = |variable| abridged(source.slice(program.variables[variable].declared_at));
        match self {
            Self::Reads => "takes input".into(),
            Self::Writes => "writes".into(),
            Self::Draws => "draws a random number".into(),
            Self::MakesDynast => "makes a dynast".into(),
            Self::Counts(variable) => format!("changes `{}`", name(variable)),
            Self::CountsEntry(array) => format!("changes an entry of `{}`", name(array)),
            Self::UsesPrime => "uses the loop's prime".into(),
        }
    }
}

impl Primes {
    /// Whether the loop assigns its variable.
    pub(crate) fn are_assigned(self) -> bool {
        !matches!(self, Self::Counted | Self::Countless)
    }
}
