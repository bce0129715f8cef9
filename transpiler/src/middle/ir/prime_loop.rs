//! The language's only loop, `for each prime V below LIMIT do BODY`, and what the passes find out
//! about it.
//!
//! A *round* is one run of the body, for one prime. A round is *quiet* if it changes nothing that
//! the next round could observe; `idioms::rest` has the exact rule. Every round after a quiet one
//! is quiet too, so the loop has *come to rest*, and can end.

use super::{Action, Block, Expression, Operation, Statement};
use crate::front_end::source::{Source, Span, abridged};
use crate::front_end::tree::{Natural, Program, Type, VariableId};

/// A `for each prime` loop.
#[derive(Clone)]
pub(crate) struct Loop {
    /// The loop's source, up to the end of its limit.
    pub(crate) heading: Span,
    /// The variable that takes each prime in turn.
    pub(crate) variable: VariableId,
    pub(crate) primes: Primes,
    /// The number from which the primes go down. This expression has no side effect.
    pub(crate) limit: Expression,
    /// The value of the limit, if that is the same in every run.
    pub(crate) known_limit: Option<Natural>,
    /// A test that is made at the start of each round, after the prime is assigned. If it fails,
    /// the loop ends, as a `while` does.
    pub(crate) condition: Option<Expression>,
    /// The statements of one round. A guard that is directly in this block ends the whole loop, as
    /// a `break` does. A guard that only ends its round is within [`Action::Steps`].
    pub(crate) body: Block,
    pub(crate) rest: Rest,
}

/// Where the variable of a loop is live, which decides whether the primes have to be found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primes {
    /// The variable may be read both within the loop and after it. Every loop starts out like this.
    LiveAfter,
    /// The variable may be read within the loop, but its prime is dead afterwards.
    LiveInside,
    /// Only the host could read the variable, if the program stopped within the loop.
    ForHost,
    /// The variable is dead, so the primes only have to be counted.
    Counted,
    /// The variable is dead, and there are more primes than any run could use up, so they are not
    /// even counted.
    Countless,
}

/// What `idioms::rest` has found out about whether a loop can come to rest. This is about the
/// rounds that are not already ended by the loop's condition or by a guard that breaks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rest {
    /// The pass has not looked at the loop, because it is short or because the pass has yet to run.
    NotAnalysed,
    /// No round can be quiet, because each one makes this change.
    Never(Change),
    /// A round may be quiet, so the body ends with a guard that tests for that.
    Tested,
}

/// Something that keeps a round from being quiet, and the step of the source that does it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Change {
    pub(crate) kind: ChangeKind,
    pub(crate) span: Span,
}

/// A way in which a step keeps its round from being quiet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ChangeKind {
    /// The step takes input.
    Reads,
    /// The step writes output.
    Writes,
    /// The step draws a random number.
    Draws,
    /// The step makes a dynast.
    MakesDynast,
    /// The step raises or lowers this variable, and nothing in the loop moves it back.
    Counts(VariableId),
    /// The step adds to an entry of this array.
    CountsEntry(VariableId),
    /// The step reads the loop's prime, which is different in each round.
    UsesPrime,
}

impl Loop {
    /// A loop with a lower limit than this has at most 303 rounds, and simply runs them all.
    pub(crate) const LEAST_LONG_LIMIT: i64 = 2_000;

    /// A limit of 10 to this power or more has tens of billions of primes, and nobody means to run
    /// a round for each of those.
    pub(crate) const TOO_LARGE_EXPONENT: usize = 12;

    /// The call that supplies the loop's rounds or primes. A [`Primes::Countless`] loop needs none.
    pub(crate) fn start(&self) -> Option<Expression> {
        let operation = match self.primes {
            Primes::LiveAfter | Primes::LiveInside => Operation::Primes,
            Primes::ForHost => Operation::PrimesForHost,
            Primes::Counted => Operation::Rounds,
            Primes::Countless => return None,
        };
        Some(Expression::call(operation, [self.limit.clone()]))
    }

    /// The expression that names the loop's variable.
    pub(crate) fn prime(&self) -> Expression {
        Expression::variable(self.variable, Type::Prime)
    }

    /// Whether the limit is known, fits an `i64`, and is below `bound`.
    pub(crate) fn is_limit_below(&self, bound: i64) -> bool {
        let known = self.known_limit.as_ref().and_then(Natural::word);
        known.or(self.limit.as_number()).is_some_and(|limit| limit < bound)
    }

    /// Whether the limit is known to be at least 10 to the power of `exponent`.
    pub(crate) fn limit_reaches_ten_to_the(&self, exponent: usize) -> bool {
        self.known_limit.as_ref().is_some_and(|limit| limit.reaches_ten_to_the(exponent))
    }

    /// Whether a guard in the body can end the loop.
    pub(crate) fn has_break(&self) -> bool {
        self.body.iter().any(Statement::is_guard)
    }

    /// The statements of the body, with any [`Action::Steps`] at its end flattened into the list,
    /// and any at the end of those. This is the path that a round takes if no guard cuts it short.
    /// The guards are in the list too.
    pub(crate) fn main_path(&self) -> Vec<&Statement> {
        let mut path = Vec::new();
        let mut block = &self.body[..];
        while let [before @ .., Statement { action: Action::Steps(steps), .. }] = block {
            path.extend(before);
            block = steps;
        }
        path.extend(block);
        path
    }
}

impl ChangeKind {
    /// Says what the step does, as a phrase for a message, such as "changes `/n*/`".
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
    /// Whether a run can come to the loop's last prime.
    pub(crate) fn can_run_out(self) -> bool {
        self != Self::Countless
    }

    /// Whether the loop assigns its variable.
    pub(crate) fn are_assigned(self) -> bool {
        !matches!(self, Self::Counted | Self::Countless)
    }
}
