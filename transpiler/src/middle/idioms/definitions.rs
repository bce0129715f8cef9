//! Replaces variables and locals by the expressions that were last assigned to them.
//!
//! An idiom should be recognised whether or not the program keeps a part of it in a variable. For
//! example, after `d = a - b` the test `d >= 0` is inlined to `a - b >= 0`. The passes use the
//! inlined form to reason about a statement.

use super::comparisons;
use crate::middle::ir::{Action, Expression, Location, Node, Operation, Sort, Statement};

/// Only this many of the latest definitions are kept, so that a long block takes linear time.
const MOST_DEFINITIONS: usize = 16;

/// A definition with more nodes than this is not kept, so that inlining cannot make ever larger ones.
const MOST_NODES: usize = 60;

/// The definitions that hold at one point of a block, oldest first.
#[derive(Clone, Default)]
pub(crate) struct Definitions(Vec<Definition>);

/// The knowledge that `location` now holds `value`.
///
/// A `#read#` or a random number in `value` stands for the result that it gave at the assignment.
/// So such a value can be reasoned about, but must not be evaluated again.
#[derive(Clone)]
struct Definition {
    location: Location,
    value: Expression,
}

impl Definitions {
    /// Returns the definitions that hold once all of `statements` have run.
    pub(crate) fn after<'a>(statements: impl IntoIterator<Item = &'a Statement>) -> Self {
        let mut definitions = Self::default();
        for statement in statements {
            definitions.advance_over(statement);
        }
        definitions
    }

    /// Changes the definitions that hold before `statement` into the ones that hold after it.
    pub(crate) fn advance_over(&mut self, statement: &Statement) {
        let value = assigned_value(statement).map(|value| self.inlined(&value));
        self.forget_changes_of(statement);
        if let Some(location) = statement.assigned()
            && let Some(value) = value
            && !value.reads(|read| read == location)
            && value.size() <= MOST_NODES
        {
            self.0.push(Definition { location, value });
        }
        if self.0.len() > MOST_DEFINITIONS {
            self.0.remove(0);
        }
    }

    /// Drops each definition that `statement`, or a statement within it, may make untrue.
    pub(crate) fn forget_changes_of(&mut self, statement: &Statement) {
        let written = Statement::writes([statement]);
        self.0.retain(|Definition { location, value }| {
            !written.contains(location) && !value.reads(|read| written.contains(&read))
        });
    }

    /// Returns `expression` with each defined variable and local replaced by its definition.
    pub(crate) fn inlined(&self, expression: &Expression) -> Expression {
        let mut inlined = expression.clone();
        inlined.rewrite(&mut |inner| match self.replacement(inner) {
            Some(value) => *inner = value.clone(),
            None => comparisons::look_through_conversions(inner),
        });
        inlined
    }

    /// Returns the definition that can stand for `expression`, if that reads a variable or a local.
    fn replacement(&self, expression: &Expression) -> Option<&Expression> {
        match &expression.node {
            // A logic variable is given `Some(value)`, and is read through `Assigned`, which then
            // cannot fault. So the whole call is replaced, and the variable within it is left alone.
            Node::Call(Operation::Assigned(_), operands) => {
                match &self.value_of(&operands[0])?.node {
                    Node::Call(Operation::Some, value) => value.first(),
                    _ => None,
                }
            }
            Node::Variable(_) if !expression.sort.is_number() => None,
            _ => self.value_of(expression),
        }
    }

    fn value_of(&self, place: &Expression) -> Option<&Expression> {
        let location = place.as_place()?;
        let definition = self.0.iter().find(|definition| definition.location == location)?;
        Some(&definition.value)
    }
}

/// Returns the value that `statement` assigns, if it is a `let` or an assignment of anything but an
/// array. The value of `x += y` is `x + y`.
pub(crate) fn assigned_value(statement: &Statement) -> Option<Expression> {
    let value = match &statement.action {
        Action::Let(_, value) | Action::Assign(_, None, value) => value.clone(),
        Action::Assign(place, Some(operator), amount) => {
            Expression::binary(place.clone(), *operator, amount.clone())
        }
        _ => return None,
    };
    (value.sort != Sort::ARRAY).then_some(value)
}
