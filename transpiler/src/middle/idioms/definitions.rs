//! Looks through variables and temporaries, to what they were last given.
//!
//! `d = a - b; guard d >= 0` is the same test as `guard a >= b`, and an idiom should not care which
//! was written.

use super::comparisons;
use crate::middle::ir::{Action, Expression, Location, Node, Operation, Sort, Statement};

/// Only the latest definitions are kept, and only small ones, so that a long block takes linear time.
const MOST_DEFINITIONS: usize = 16;
const MOST_NODES: usize = 60;

/// Places, each with an expression that has the same value now. A `#read#` or a random number in one
/// stands for what it gave then, so such an expression can be reasoned about, but not run again.
#[derive(Clone, Default)]
pub(crate) struct Definitions(Vec<(Location, Expression)>);

impl Definitions {
    /// What holds after all of `statements` have run.
    pub(crate) fn after<'a>(statements: impl IntoIterator<Item = &'a Statement>) -> Self {
        let mut definitions = Self::default();
        for statement in statements {
            definitions.note(statement);
        }
        definitions
    }

    /// Takes in that `statement` has run.
    pub(crate) fn note(&mut self, statement: &Statement) {
        let value = assigned_value(statement).map(|value| self.inlined(&value));
        self.forget_changes_of(statement);
        if let Some((place, value)) = statement.assigned().zip(value)
            && !value.reads(|location| location == place)
            && value.size() <= MOST_NODES
        {
            self.0.push((place, value));
        }
        if self.0.len() > MOST_DEFINITIONS {
            self.0.remove(0);
        }
    }

    /// Drops whatever `statement`, or any within it, may make untrue.
    pub(crate) fn forget_changes_of(&mut self, statement: &Statement) {
        let written = Statement::writes([statement]);
        self.0.retain(|(place, value)| {
            !written.contains(place) && !value.reads(|location| written.contains(&location))
        });
    }

    /// `expression`, with each place that has a definition replaced by that.
    pub(crate) fn inlined(&self, expression: &Expression) -> Expression {
        let mut whole = expression.clone();
        whole.rewrite(&mut |inner| match self.replacement(inner) {
            Some(value) => *inner = value.clone(),
            None => comparisons::look_through_conversions(inner),
        });
        whole
    }

    fn replacement(&self, expression: &Expression) -> Option<&Expression> {
        match &expression.node {
            // A logic variable is read through `Assigned`, which cannot fault once it has been given a value.
            Node::Call(Operation::Assigned(_), operands) => {
                let some = self
                    .of(&operands[0])
                    .filter(|value| value.operation() == Some(Operation::Some));
                some?.operands().first()
            }
            Node::Variable(_) if !expression.sort.is_number() => None,
            _ => self.of(expression),
        }
    }

    fn of(&self, place: &Expression) -> Option<&Expression> {
        let place = place.as_place()?;
        self.0.iter().find(|(defined, _)| *defined == place).map(|(_, value)| value)
    }
}

/// What `statement` gives its place, unless that is an array.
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
