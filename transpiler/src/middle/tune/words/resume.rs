//! Lets the exact version of a hot loop start at any of its statements.
//!
//! The statements are numbered in the order of the text, from 1, and these numbers are their *points*. The local
//! `point` says where to resume. Each statement is passed over unless `point` is below the point that follows that
//! statement and all within it. At the end of a round `point` goes back to 0, so that everything runs again.
//!
//! ```text
//! @1 repeat                    =>    let point = @0
//!   @2 guard remain(rounds)          @1 repeat
//!   @3 x *= y                          steps
//!                                        guard point < @2
//!                                        point = words()
//!                                      guard point < @4
//!                                      @2 guard point >= @3 || remain(rounds)
//!                                      steps
//!                                        guard point < @4
//!                                        @3 x *= y
//!                                      point = @0
//! ```
//!
//! Each round first tries the word version, unless the exact version is resuming within this loop. The call returns
//! the point of a hand-over, or 0 if the word version could not start, or the point after the loop if that has ended.

use std::collections::BTreeMap;
use std::mem;

use crate::front_end::source::Span;
use crate::middle::ir::{
    Action, Block, Expression, LocalId, Locals, Node, Operation, Operator, Point, Sort, Statement,
};

/// Gives a point to `nest` and to each statement within it, except for the ones within a `Seldom`.
pub(super) fn number_statements(nest: &mut Statement) {
    number_from(nest, &mut 1);
}

fn number_from(statement: &mut Statement, next: &mut Point) {
    statement.point = *next;
    *next += 1;
    if let Action::Steps(block) | Action::Repeat(block) = &mut statement.action {
        for inner in block {
            number_from(inner, next);
        }
    }
}

/// Returns the point that follows `statement` and all the statements within it.
pub(super) fn point_after(statement: &Statement) -> Point {
    match &statement.action {
        Action::Steps(block) | Action::Repeat(block) if let Some(last) = block.last() => {
            point_after(last)
        }
        _ => statement.point + 1,
    }
}

/// Returns the exact version of the numbered `nest`, after the declarations that it needs.
///
/// `version_numbers` has the number of the word version for each loop that has one, under that loop's point.
pub(super) fn make_resumable(
    mut nest: Statement,
    version_numbers: &BTreeMap<Point, usize>,
    locals: &mut Locals,
    span: Span,
) -> Block {
    // The locals of the nest are declared before it, since the exact version may pass over their `let`s.
    let mut declared = Vec::new();
    list_locals(&nest, &mut declared);
    let mut statements = Block::new();
    for local in declared {
        let unset = Expression { node: Node::Unset, sort: locals[local].sort };
        statements.push(Statement::new(Action::Let(local, unset), span));
    }
    let (binding, point) = locals.bind("point", point_literal(0), span);
    statements.push(binding);

    Resumer { locals, point, version_numbers }.rewrite_inside(&mut nest);
    statements.push(nest);
    statements
}

/// Appends to `locals` each one that is declared by `statement`, or by a numbered statement within it.
fn list_locals(statement: &Statement, locals: &mut Vec<LocalId>) {
    if let Some(local) = statement.bound() {
        locals.push(local);
    }
    if let Action::Steps(block) | Action::Repeat(block) = &statement.action {
        for inner in block {
            list_locals(inner, locals);
        }
    }
}

fn point_literal(point: Point) -> Expression {
    Expression { node: Node::Point(point), sort: Sort::Point }
}

/// Adds the tests on `point` to the statements of one nest.
struct Resumer<'a> {
    locals: &'a Locals,
    /// The local that holds the point at which to resume.
    point: Expression,
    version_numbers: &'a BTreeMap<Point, usize>,
}

impl Resumer<'_> {
    /// Rewrites the block within `statement`, if it has one.
    fn rewrite_inside(&self, statement: &mut Statement) {
        let start = statement.point;
        let end = point_after(statement);
        let span = statement.span;
        let set_point = |value| Statement::assignment(self.point.clone(), value, span);
        match &mut statement.action {
            Action::Steps(steps) => self.rewrite_block(steps),
            Action::Repeat(round) => {
                self.rewrite_block(round);
                round.push(set_point(point_literal(0)));
                if let Some(&number) = self.version_numbers.get(&start) {
                    let run_in_words = set_point(Expression::call(Operation::WordLoop(number), []));
                    let is_fresh_round = self.resumes_before(start + 1);
                    let try_words = Statement::guarded(is_fresh_round, [run_in_words], span);
                    let leave_if_ended =
                        Statement::new(Action::Guard(self.resumes_before(end)), span);
                    round.splice(..0, [try_words, leave_if_ended]);
                }
            }
            _ => {}
        }
    }

    /// Makes each statement of `block` do nothing if `point` is beyond it.
    fn rewrite_block(&self, block: &mut Block) {
        for mut statement in mem::take(block) {
            let span = statement.span;
            let is_due = self.resumes_before(point_after(&statement));
            self.rewrite_inside(&mut statement);
            // Every local is now declared before the nest, so its `let` becomes an assignment.
            if let Action::Let(local, value) = &mut statement.action {
                statement.action = Action::Assign(self.locals.mention(*local), None, value.take());
            }
            match &mut statement.action {
                // A guard that is passed over has already held, in the word version.
                Action::Guard(test) => *test = is_due.negated_test().or(test.take()),
                Action::Steps(steps) => {
                    steps.insert(0, Statement::new(Action::Guard(is_due), span))
                }
                _ => statement = Statement::guarded(is_due, [statement], span),
            }
            block.push(statement);
        }
    }

    /// Returns the test that the exact version resumes at some point before `point`.
    fn resumes_before(&self, point: Point) -> Expression {
        Expression::binary(self.point.clone(), Operator::Less, point_literal(point))
    }
}
