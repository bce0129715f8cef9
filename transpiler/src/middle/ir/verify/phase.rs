//! Says which kinds of statement and operation may occur at each stage of the middle.

use super::{Verdict, require};
use crate::middle::ir::{Action, Expression, Node, Operation, Statement, WordForm};

/// How far a dynast has come on its way to Rust.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    /// The dynast has been lowered, and `idioms::comparisons` has yet to run.
    Lowered,
    /// The dynast has been only through passes that both forms share.
    Shared,
    /// The dynast is going through the passes of the plain form.
    Plain,
    /// The plain form has been cut into functions.
    PlainFunctions,
    /// The dynast is going through the passes of the tuned form.
    Tuned,
    /// The tuned form has been cut into functions.
    TunedFunctions,
    /// The statements are the body of a loop in words.
    InWords,
}

impl Phase {
    /// Checks that this phase allows `statement` and its expressions. Its blocks are not looked at.
    pub(super) fn check(self, statement: &Statement) -> Verdict {
        require(
            self.allows_action(&statement.action),
            "a statement does not belong to this phase",
        )?;
        let is_foreign = |expression: &Expression| !self.allows_node(&expression.node);
        let has_foreign = statement.expressions().any(|whole| whole.any(&is_foreign));
        require(!has_foreign, "an expression does not belong to this phase")
    }

    fn is_plain(self) -> bool {
        matches!(self, Self::Plain | Self::PlainFunctions)
    }

    fn is_tuned(self) -> bool {
        matches!(self, Self::Tuned | Self::TunedFunctions | Self::InWords)
    }

    /// Whether integers are of any size, and not machine words.
    fn is_exact(self) -> bool {
        self != Self::InWords
    }

    fn allows_action(self, action: &Action) -> bool {
        match action {
            Action::Let(..) | Action::Assign(..) | Action::Evaluate(_) | Action::Print(_) => true,
            Action::Steps(_) | Action::Guard(_) => true,
            Action::Choose(_) | Action::Loop(_) => self.is_exact(),
            Action::Search(_) => false,
            Action::If(..) => self.is_plain(),
            Action::Repeat(_) => self.is_tuned(),
            Action::Seldom(_) => self.is_tuned() && self.is_exact(),
            Action::HandOver => self == Self::InWords,
        }
    }

    fn allows_node(self, node: &Node) -> bool {
        match node {
            Node::Digits(_) => self.is_exact(),
            Node::Point(_) | Node::OddStart(_) | Node::Unset => self.is_tuned(),
            Node::NoPrivates => self == Self::PlainFunctions,
            Node::Limit(_) => self == Self::InWords,
            Node::Call(operation, _) => self.allows_operation(*operation),
            _ => true,
        }
    }

    fn allows_operation(self, operation: Operation) -> bool {
        use Operation::*;
        if self == Self::InWords {
            return operation.word_form() != WordForm::Impossible;
        }
        match operation {
            Read | Write | Random | Myself | PrimeOrTwo | PrimeOrFlag | Exists => true,
            IsPositive | ExistsAmongOdd => self == Self::Lowered,
            Get | Set | AddAt | HoldsIndex => true,
            Convert(_) | And | Or | FromTest(_) | Assigned(_) | Some => true,
            CopyMyself | CopyDynast | CreateMany | IsUntouched | DiffersFrom => true,
            Watch | WatchEntry | WatchFlag => !self.is_tuned(),
            Divide | TryDivide | Progress => self.is_plain() || self.is_tuned(),
            Character => self.is_plain(),
            Rounds | AllRounds | TakeRound | Primes | PrimesForHost | AssignNext => self.is_tuned(),
            HostSeesGlobals | IsEndless | NextRound | IsLabelOdd => self.is_tuned(),
            IsSearchSure | MakeSuccessor | MakeSuccessorFrom => self.is_tuned(),
            StartTurn | IsTurnOf | EndTurn => self.is_tuned(),
            AmpleProduct => self.is_tuned(),
            ReduceWords(_) => false,
            Reduce | WordLoop(_) => self.is_tuned(),
            Part(_) => matches!(self, Self::PlainFunctions | Self::TunedFunctions),
        }
    }
}
