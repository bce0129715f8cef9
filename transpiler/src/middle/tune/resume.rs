//! Lets the exact version of a hot loop start at any of its statements.
//!
//! The statements are numbered in the order of the text, and the local `point` says where to go on.
//! A statement runs only if `point` is before its end. At the end of a round the point goes back to
//! 0, so that everything runs. At the start of one, the loop tries its version in words again.

use std::collections::BTreeMap;
use std::mem;

use crate::middle::ir::{
    Action, Block, Expression, Locals, Node, Operation, Operator, Point, Sort, Statement,
};

/// Numbers `statement` and all within it, from `next` on.
pub(super) fn number(statement: &mut Statement, next: &mut Point) {
    statement.point = *next;
    *next += 1;
    if let Action::Steps(block) | Action::Repeat(block) = &mut statement.action {
        block.iter_mut().for_each(|inner| number(inner, next));
    }
}

/// The point after `statement` and all within it.
pub(super) fn end_of(statement: &Statement) -> Point {
    match &statement.action {
        Action::Steps(block) | Action::Repeat(block) if let Some(last) = block.last() => {
            end_of(last)
        }
        _ => statement.point + 1,
    }
}

pub(super) fn point_literal(point: Point) -> Expression {
    Expression { node: Node::Point(point), sort: Sort::Point }
}

pub(super) struct Resumable<'a> {
    pub(super) locals: &'a Locals,
    /// The local that holds the point at which to resume.
    pub(super) point: Expression,
    /// The number of the version in words, for each repetition that has one.
    pub(super) versions: &'a BTreeMap<Point, usize>,
}

impl Resumable<'_> {
    /// Changes the inside of `statement`, which is numbered.
    pub(super) fn rewrite(&self, statement: &mut Statement) {
        let (start, end, span) = (statement.point, end_of(statement), statement.span);
        let set_point =
            |value| Statement::new(Action::Assign(self.point.clone(), None, value), span);
        match &mut statement.action {
            Action::Steps(steps) => self.block(steps),
            Action::Repeat(round) => {
                self.block(round);
                round.push(set_point(point_literal(0)));
                if let Some(&number) = self.versions.get(&start) {
                    let in_words = set_point(Expression::call(Operation::WordLoop(number), []));
                    let attempt =
                        Statement::guarded(self.resumes_before(start + 1), [in_words], span);
                    round.splice(
                        ..0,
                        [attempt, Statement::new(Action::Guard(self.resumes_before(end)), span)],
                    );
                }
            }
            _ => {}
        }
    }

    fn block(&self, block: &mut Block) {
        for mut statement in mem::take(block) {
            let is_due = self.resumes_before(end_of(&statement));
            self.rewrite(&mut statement);
            match &mut statement.action {
                Action::Guard(test) => *test = is_due.negated_test().or(test.take()),
                Action::Steps(steps) => {
                    steps.insert(0, Statement::new(Action::Guard(is_due), statement.span))
                }
                // The caller binds every local before the loop.
                Action::Let(local, value) => {
                    let place = self.locals.mention(*local);
                    statement.action = Action::Assign(place, None, value.take());
                    statement = Statement::guarded(is_due, [statement.clone()], statement.span);
                }
                _ => statement = Statement::guarded(is_due, [statement.clone()], statement.span),
            }
            block.push(statement);
        }
    }

    fn resumes_before(&self, point: Point) -> Expression {
        Expression::binary(self.point.clone(), Operator::Less, point_literal(point))
    }
}
