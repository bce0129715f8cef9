//! What holds of a dynast's statements between any two passes. Only a debug build checks it.

use std::collections::HashSet;

use super::print::printed;
use super::{
    Action, Block, Body, Expression, LocalId, Locals, Node, Precedence, Sort, State, Statement,
};
use crate::tree::{RustNames, Type};

type Verdict = Result<(), &'static str>;

/// # Panics
///
/// In a debug build, if the `pass` that has just run has left `body` ill-formed.
pub(crate) fn verify(body: &Body, pass: &str, names: &RustNames) {
    if cfg!(debug_assertions)
        && let Err(complaint) = check(body)
    {
        panic!("after `{pass}`, {complaint}:\n{}", printed(&body.block, &body.locals, names));
    }
}

fn check(body: &Body) -> Verdict {
    Verifier { locals: &body.locals, in_scope: HashSet::new() }.block(&body.block, false)
}

fn require(holds: bool, complaint: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(complaint) }
}

struct Verifier<'a> {
    locals: &'a Locals,
    in_scope: HashSet<LocalId>,
}

impl Verifier<'_> {
    /// Leaves the locals of `block` in scope.
    fn block(&mut self, block: &Block, may_have_guards: bool) -> Verdict {
        for statement in block {
            require(may_have_guards || !statement.is_guard(), "a guard has nothing to leave")?;
            let is_choice = matches!(statement.action, Action::Choose(_));
            if !is_choice {
                self.statement(statement)?;
            }
            for inner in statement.blocks() {
                let is_left = matches!(statement.action, Action::Steps(_) | Action::Repeat(_));
                self.block(inner, is_left || is_choice)?;
                // The value of a choice comes after its body, and can use its locals.
                if is_choice {
                    self.statement(statement)?;
                }
                for local in inner.iter().filter_map(Statement::bound) {
                    self.in_scope.remove(&local);
                }
            }
            self.in_scope.extend(statement.bound());
        }
        Ok(())
    }

    fn statement(&self, statement: &Statement) -> Verdict {
        let mut is_in_scope = true;
        statement.own_mentions(&mut |state| {
            if let State::Local(local) = state {
                is_in_scope &= self.in_scope.contains(&local) || statement.bound() == Some(local);
            }
        });
        require(is_in_scope, "a local is out of scope")?;
        statement.expressions().try_for_each(expression)?;
        match &statement.action {
            Action::Let(local, value) => require(
                fits(value, self.locals[*local].sort),
                "a local gets a value of another sort",
            ),
            Action::Assign(place, operator, value) => {
                require(place.as_place().is_some(), "what is assigned is no place")?;
                require(
                    operator.is_none() || place.sort == Sort::INTEGER,
                    "what is updated is no integer",
                )?;
                let is_logic =
                    matches!(place.sort, Sort::Value(Type::Logic(_))) && value.sort == Sort::Other;
                require(is_logic || fits(value, place.sort), "a place gets a value of another sort")
            }
            Action::Guard(test) | Action::If(test, ..) => {
                require(test.sort == Sort::Test, "a guard is no test")
            }
            Action::Loop(prime_loop) => {
                let condition = prime_loop.condition.as_ref();
                require(prime_loop.limit.sort.is_number(), "a limit is no number")?;
                require(
                    condition.is_none_or(|test| test.sort == Sort::Test),
                    "a condition is no test",
                )
            }
            _ => Ok(()),
        }
    }
}

fn fits(value: &Expression, sort: Sort) -> bool {
    value.sort == sort || (value.sort, sort) == (Sort::PRIME, Sort::INTEGER)
}

fn expression(whole: &Expression) -> Verdict {
    let mut sorts = whole.operands().iter().map(|operand| operand.sort);
    let is_right = match (&whole.node, whole.precedence(), whole.operands()) {
        (Node::Number(value), ..) => *value != i64::MIN,
        (Node::Binary(..), Precedence::Comparison, [left, right]) => {
            left.sort == right.sort || sorts.all(Sort::is_number)
        }
        (Node::Binary(..) | Node::Opposite(_), ..) if whole.sort == Sort::Test => {
            sorts.all(|sort| sort == Sort::Test)
        }
        (Node::Binary(..) | Node::Opposite(_), ..) => sorts.all(Sort::is_number),
        _ => true,
    };
    require(is_right, "an operand is of the wrong sort")?;
    whole.operands().iter().try_for_each(expression)
}

#[cfg(test)]
#[test]
fn each_kind_of_fault_is_found() {
    let complaint = |make: fn(&mut Locals) -> Action| {
        let mut locals = Locals::default();
        let block = vec![Statement::new(make(&mut locals), Default::default())];
        check(&Body { index: 0, block, locals, word_loops: Vec::new() }).unwrap_err()
    };
    assert_eq!(
        complaint(|_| Action::Guard(Expression::bool(true))),
        "a guard has nothing to leave"
    );
    assert_eq!(
        complaint(|_| Action::Evaluate(Expression::bool(true).negated())),
        "an operand is of the wrong sort"
    );
    assert_eq!(
        complaint(|locals| Action::Let(locals.add("x", Sort::Test), Expression::number(1))),
        "a local gets a value of another sort"
    );
    let unbound = |locals: &mut Locals| {
        let local = locals.add("x", Sort::INTEGER);
        Action::Evaluate(locals.mention(local))
    };
    assert_eq!(complaint(unbound), "a local is out of scope");
}
