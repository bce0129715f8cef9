//! Replaces a search by a direct call that makes the successor, where the search stood.
//!
//! ```text
//! SEARCH    =>    let is_sure = is_search_sure(1, 5)
//!                 steps
//!                   guard is_sure
//!                   make_successor(1)
//!                 steps
//!                   guard !is_sure
//!                   seldom
//!                     SEARCH
//! ```
//!
//! This is right because a search that is sure to succeed, and that makes no other label, has no other
//! observable effect. A search that may make other labels stays as it was written.

use std::mem;

use crate::front_end::source::Span;
use crate::middle::idioms::search::{CopiedFrom, LOWEST_PROVED_LABEL, is_untouched};
use crate::middle::ir::{
    Action, Block, Body, Expression, Locals, Node, Operation, Search, Statement,
};

/// Replaces every [`Action::Search`] that is left in `body`.
pub(super) fn replace_searches(body: &mut Body) {
    for outer in &mut body.block {
        outer.rewrite(&mut |statement| {
            if let Action::Search(search) = &mut statement.action {
                let steps = replacement(search, statement.span, &mut body.locals);
                statement.action = Action::Steps(steps);
            }
        });
    }
}

/// Returns statements that do what `search` does. The statements of the search are moved into them.
pub(super) fn replacement(search: &mut Search, span: Span, locals: &mut Locals) -> Block {
    let as_written = mem::take(&mut search.body);
    if search.makes_others {
        return as_written;
    }
    let may_skip = may_skip(search, Operation::IsSearchSure, LOWEST_PROVED_LABEL);
    let (binding, is_sure) = locals.bind("is_sure", may_skip, span);
    let shortcut = make_successor(search.source.clone(), search.stride, span);
    let fallback = Statement::new(Action::Seldom(as_written), span);
    vec![
        binding,
        Statement::guarded(is_sure.clone(), [shortcut], span),
        Statement::guarded(is_sure.negated_test(), [fallback], span),
    ]
}

/// Returns the test that `search` may be skipped in this run. It calls `runtime_test`, which is
/// `IsSearchSure` or `IsEndless`, and then checks what the proof of the search has assumed.
pub(super) fn may_skip(search: &Search, runtime_test: Operation, lowest_label: i64) -> Expression {
    let operands = [Expression::number(search.stride), Expression::number(lowest_label)];
    let mut test = Expression::call(runtime_test, operands);
    for &array in &search.empty_arrays {
        test = test.and(is_untouched(array));
    }
    if search.changes_globals {
        test = test.and(Expression::call(Operation::HostSeesGlobals, []).negated_test());
    }
    test
}

/// Returns the statement that copies `source` to the label `stride` ahead, unless that label exists.
pub(super) fn make_successor(source: CopiedFrom, stride: i64, span: Span) -> Statement {
    let stride = Expression::number(stride);
    let privates = Expression::other(Node::Privates);
    let call = match source {
        None => Expression::call(Operation::MakeSuccessor, [stride, privates]),
        Some((label, blamed)) => {
            let position = Expression::other(Node::Position(blamed));
            Expression::call(Operation::MakeSuccessorFrom, [label, stride, privates, position])
        }
    };
    Statement::new(Action::Evaluate(call), span)
}
