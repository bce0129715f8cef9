//! The verifier, which a debug build runs after every pass. It checks that a dynast is well formed:
//!
//! - Each statement and each operation is one that the [`Phase`] allows.
//! - Each operand, and each value that is assigned, is of the sort that its place needs.
//! - Each mention of a variable or a local has the sort that it was declared with.
//! - A local is mentioned only after its `let`, and within the block of that `let`.
//! - A guard is directly within something that it can leave.
//! - No expression is deeper than rustc can take.

mod phase;
mod sorts;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use super::print::printed;
use super::{Action, Block, Expression, Listing, LocalId, Location, Operation, Statement};
use crate::front_end::tree::{RustNames, Variables};
pub(crate) use phase::Phase;
use sorts::Declarations;

/// The greatest depth of an expression. A loop in words nests one macro call for each level of an
/// expression, and rustc stops at 128 of those.
const DEEPEST: usize = 120;

/// The result of a check. An error says what is wrong.
type Verdict = Result<(), &'static str>;

/// Checks `listing` against the rules of `phase`. The `names` serve to print it if it is wrong.
///
/// # Panics
///
/// If the `pass` that has just run has left the dynast ill-formed.
pub(crate) fn verify(
    listing: Listing,
    phase: Phase,
    pass: &str,
    variables: &Variables,
    names: &RustNames,
) {
    if let Err(complaint) = check(listing, phase, variables) {
        let blocks = listing.blocks().map(|block| printed(block, listing.locals, names));
        panic!("after `{pass}`, {complaint}:\n{}", Vec::from_iter(blocks).join("\n"));
    }
}

fn check(listing: Listing, phase: Phase, variables: &Variables) -> Verdict {
    let declarations = Declarations { variables, locals: listing.locals };
    let mut verifier = Verifier { listing, declarations, phase, in_scope: HashSet::new() };
    verifier.block(listing.block, Guards::Forbidden)
}

fn require(holds: bool, complaint: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(complaint) }
}

/// Whether a guard may stand directly in a block.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Guards {
    Allowed,
    Forbidden,
}

struct Verifier<'a> {
    listing: Listing<'a>,
    declarations: Declarations<'a>,
    phase: Phase,
    in_scope: HashSet<LocalId>,
}

impl Verifier<'_> {
    /// Checks `block`. Its locals stay in scope until [`Self::leave`] is called.
    fn block(&mut self, block: &Block, guards: Guards) -> Verdict {
        for statement in block {
            require(
                guards == Guards::Allowed || !statement.is_guard(),
                "a guard has nothing to leave",
            )?;
            self.statement(statement)?;
            if let Some(local) = statement.bound() {
                self.in_scope.insert(local);
            }
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Verdict {
        let guards = match statement.action {
            Action::Steps(_) | Action::Repeat(_) | Action::Choose(_) => Guards::Allowed,
            Action::Loop(_) if !matches!(self.phase, Phase::Lowered | Phase::Shared) => {
                Guards::Allowed
            }
            _ => Guards::Forbidden,
        };
        // The value of a choice comes after its body, and can use the locals of that body.
        let is_choice = matches!(statement.action, Action::Choose(_));
        if !is_choice {
            self.heading(statement)?;
        }
        for inner in statement.blocks() {
            self.block(inner, guards)?;
            if is_choice {
                self.heading(statement)?;
            }
            self.leave(inner);
        }
        self.callee(statement)
    }

    /// Checks the statement itself, without its blocks.
    fn heading(&self, statement: &Statement) -> Verdict {
        self.phase.check(statement)?;
        let mut is_in_scope = true;
        statement.own_mentions(&mut |location| {
            if let Location::Local(local) = location {
                is_in_scope &= self.in_scope.contains(&local) || statement.bound() == Some(local);
            }
        });
        require(is_in_scope, "a local is out of scope")?;
        require(
            statement.expressions().all(|whole| depth(whole) <= DEEPEST),
            "a value is too deep",
        )?;
        self.declarations.check(statement)
    }

    /// Checks the part or the loop in words that `statement` calls, if it calls one. They are
    /// checked at the call because they share the locals that are in scope there.
    fn callee(&mut self, statement: &Statement) -> Verdict {
        match statement.expressions().find_map(Expression::operation) {
            Some(Operation::Part(number)) => {
                let part = self.listing.functions.get(number).ok_or("a part is missing")?;
                let guards = if statement.is_guard() { Guards::Allowed } else { Guards::Forbidden };
                self.block(&part.body, guards)
            }
            Some(Operation::WordLoop(number)) => {
                let word_loop =
                    self.listing.word_loops.get(number - 1).ok_or("a loop is missing")?;
                let in_scope = self.in_scope.clone();
                let mut verifier = Verifier { phase: Phase::InWords, in_scope, ..*self };
                verifier.block(&word_loop.body, Guards::Allowed)
            }
            _ => Ok(()),
        }
    }

    /// Takes the locals of `block`, and of the parts that it calls, out of scope.
    fn leave(&mut self, block: &Block) {
        for statement in block {
            if let Some(local) = statement.bound() {
                self.in_scope.remove(&local);
            }
            if let Some(Operation::Part(number)) =
                statement.expressions().find_map(Expression::operation)
            {
                self.leave(&self.listing.functions[number].body);
            }
        }
    }
}

fn depth(expression: &Expression) -> usize {
    1 + expression.operands().iter().map(depth).max().unwrap_or(0)
}
