//! The type check of the IR: every expression and every place must have the right [`Sort`].

use super::{Verdict, require};
use crate::front_end::tree::{Type, Variables};
use crate::middle::ir::operation::Parameter;
use crate::middle::ir::{
    Action, Expression, Locals, Loop, Node, Operation, Operator, Precedence, Primes, Sort,
    Statement, Target,
};

/// The tables that give the declared sort of each variable and local.
#[derive(Clone, Copy)]
pub(super) struct Declarations<'a> {
    pub(super) variables: &'a Variables,
    pub(super) locals: &'a Locals,
}

impl Declarations<'_> {
    /// Checks the sorts in `statement` itself, without its blocks.
    pub(super) fn check(self, statement: &Statement) -> Verdict {
        for expression in statement.expressions() {
            self.expression(expression)?;
        }
        match &statement.action {
            Action::Let(local, value) => self.assignment(&self.locals.mention(*local), value),
            Action::Assign(place, None, value) => self.assignment(place, value),
            Action::Assign(place, Some(operator), amount) => {
                let is_arithmetic = operator.precedence() >= Precedence::Sum;
                require(
                    is_arithmetic && place.sort == Sort::INTEGER,
                    "an update is of no integer",
                )?;
                self.assignment(place, amount)
            }
            Action::Choose(choice) => {
                let place = match &choice.target {
                    Target::New(local) => &self.locals.mention(*local),
                    Target::Place(place) => place,
                };
                require(place.sort == Sort::INTEGER, "a choice gives no integer")?;
                self.assignment(place, &choice.value)
            }
            Action::Guard(test) | Action::If(test, ..) => {
                require(test.sort == Sort::Test, "a guard is no test")
            }
            Action::Loop(prime_loop) => self.prime_loop(prime_loop),
            Action::Evaluate(_) | Action::Print(_) | Action::HandOver => Ok(()),
            Action::Steps(_) | Action::Search(_) | Action::Repeat(_) | Action::Seldom(_) => Ok(()),
        }
    }

    fn assignment(self, place: &Expression, value: &Expression) -> Verdict {
        require(place.as_place().is_some(), "what is assigned is no place")?;
        require(place.sort != Sort::Other, "a local is of no sort")?;
        self.expression(place)?;
        // A logic variable is an `Option`, so a value that goes into one must be wrapped in `Some`.
        // An `OddStart` is the content of such a variable, and is an `Option` already.
        let is_logic_variable = place.as_variable().is_some() && is_logic(place.sort);
        let sort = match &value.node {
            Node::Call(Operation::Some, wrapped) if is_logic_variable => wrapped[0].sort,
            Node::OddStart(_) => value.sort,
            _ if is_logic_variable => Sort::Other,
            _ => value.sort,
        };
        let fits = sort == place.sort || (sort, place.sort) == (Sort::PRIME, Sort::INTEGER);
        require(fits, "a place gets a value of another sort")
    }

    fn prime_loop(self, prime_loop: &Loop) -> Verdict {
        let Loop { variable, primes, limit, condition, .. } = prime_loop;
        require(self.variables[*variable].ty == Type::Prime, "a loop's variable is no prime")?;
        require(limit.sort.is_number(), "a limit is no number")?;
        require(condition.iter().all(|test| test.sort == Sort::Test), "a condition is no test")?;
        require(!limit.has_effect(), "a limit has an effect")?;
        let has_end = *primes != Primes::Countless || condition.is_some() || prime_loop.has_break();
        require(has_end, "nothing ends a loop")
    }

    fn expression(self, whole: &Expression) -> Verdict {
        for operand in whole.operands() {
            self.expression(operand)?;
        }
        require(has_right_operands(whole), "an operand is of the wrong sort")?;
        require(whole.sort == self.sort_of(whole), "an expression claims a sort that it has not")
    }

    /// The sort that `expression` ought to have.
    fn sort_of(self, expression: &Expression) -> Sort {
        match &expression.node {
            Node::Number(_) | Node::Digits(_) | Node::Limit(_) => Sort::INTEGER,
            Node::Logic(logic, _) => Sort::Value(Type::Logic(*logic)),
            Node::Bool(_) => Sort::Test,
            Node::Two => Sort::PRIME,
            Node::Point(_) => Sort::Point,
            Node::Variable(variable) | Node::OddStart(variable) => {
                Sort::Value(self.variables[*variable].ty)
            }
            Node::Local(local) => self.locals[*local].sort,
            Node::Unset => expression.sort,
            Node::Privates | Node::NoPrivates | Node::Position(_) | Node::Name(_) => Sort::Other,
            Node::Opposite(operand) if operand.sort == Sort::Test => Sort::Test,
            Node::Opposite(_) => Sort::INTEGER,
            Node::Binary(operator, _) if operator.precedence() >= Precedence::Sum => Sort::INTEGER,
            Node::Binary(..) => Sort::Test,
            Node::Call(operation, _) => operation.result(),
        }
    }
}

fn is_logic(sort: Sort) -> bool {
    matches!(sort, Sort::Value(Type::Logic(_)))
}

/// Whether the direct operands of `whole` have the sorts that its operator or operation takes.
fn has_right_operands(whole: &Expression) -> bool {
    let operands = whole.operands();
    let are_all =
        |is_right: fn(Sort) -> bool| operands.iter().all(|operand| is_right(operand.sort));
    match &whole.node {
        Node::Number(value) => *value != i64::MIN,
        Node::Opposite(_) => are_all(|sort| sort.is_number() || sort == Sort::Test),
        Node::Binary(Operator::Both | Operator::Either, _) => are_all(|sort| sort == Sort::Test),
        Node::Binary(Operator::Equal | Operator::Unequal, _) if is_logic(operands[0].sort) => {
            match &operands[1].node {
                Node::Call(Operation::Some, value) => {
                    operands[0].sort == value[0].sort && !is_value(&operands[0])
                }
                _ => operands[0].sort == operands[1].sort && operands.iter().all(is_value),
            }
        }
        Node::Binary(Operator::Equal | Operator::Unequal, _) if operands[0].sort == Sort::Test => {
            operands[1].sort == Sort::Test
        }
        Node::Binary(..) if whole.precedence() == Precedence::Comparison => {
            are_all(Sort::is_number) || are_all(|sort| sort == Sort::Point)
        }
        Node::Binary(..) => are_all(Sort::is_number),
        Node::Call(operation, _) => {
            let parameters = operation.parameters();
            let mut pairs = parameters.iter().zip(operands);
            parameters.len() == operands.len()
                && pairs.all(|(&parameter, operand)| takes(*operation, parameter, operand))
        }
        _ => true,
    }
}

/// Whether `operand` can be used as a value. A bare logic variable cannot, because it is an
/// `Option` until [`Operation::Assigned`] has read it.
fn is_value(operand: &Expression) -> bool {
    !is_logic(operand.sort) || operand.as_variable().is_none()
}

/// Whether `operand` fits this `parameter` of `operation`.
fn takes(operation: Operation, parameter: Parameter, operand: &Expression) -> bool {
    let is_subject = operation.subject().map(Sort::Value) == Some(operand.sort);
    match parameter {
        Parameter::Number | Parameter::Limit => operand.sort.is_number(),
        Parameter::Value(sort) | Parameter::Borrowed(sort) => operand.sort == sort,
        Parameter::Changed(sort) => operand.sort == sort && operand.as_place().is_some(),
        Parameter::Subject => is_subject && is_value(operand),
        Parameter::SubjectVariable => is_subject && operand.as_variable().is_some(),
        Parameter::AnyLogic => is_logic(operand.sort) && is_value(operand),
        Parameter::AnyVariable => operand.as_variable().is_some(),
        Parameter::Privates => matches!(operand.node, Node::Privates | Node::NoPrivates),
        Parameter::Position | Parameter::EvaluatorPosition => {
            matches!(operand.node, Node::Position(_))
        }
        Parameter::Name => matches!(operand.node, Node::Name(_)),
    }
}
