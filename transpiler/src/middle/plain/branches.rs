//! `if`, `&&` and `else`, none of which the language has.
//!
//! An `if` becomes the `else` of the one before it where its test is the opposite, and the first
//! branch changes nothing that they read. Then exactly one of the two runs.

use std::mem;

use super::lints::may_be_alike;
use crate::middle::context::PassContext;
use crate::middle::ir::{Action, Block, Body, Operation, Statement};

/// Steps that would nest deeper than this stay flat, and each guard leaves them early.
const DEEPEST: usize = 3;

/// The same for steps with more guards than this, even if `&&` would join them.
const MOST_GUARDS: usize = 8;

pub(crate) fn find(bodies: &mut [Body], _: &PassContext) {
    for body in bodies {
        nest(&mut body.block);
        find_alternatives(&mut body.block);
        body.block.iter_mut().for_each(|statement| statement.rewrite(&mut join_tests));
    }
}

/// Makes each guard an `if` around all that follows it.
fn nest(block: &mut Block) {
    for mut statement in mem::replace(block, Block::with_capacity(block.len())) {
        statement.blocks_mut().for_each(nest);
        let Action::Steps(steps) = &mut statement.action else {
            block.push(statement);
            continue;
        };
        let guards = steps.iter().filter(|step| step.is_guard()).count();
        let runs = steps.chunk_by(|one, next| one.is_guard() == next.is_guard());
        if guards > MOST_GUARDS || runs.filter(|run| run[0].is_guard()).count() > DEEPEST {
            block.push(statement);
            continue;
        }
        while let Some(index) = steps.iter().rposition(Statement::is_guard) {
            let then = steps.split_off(index + 1);
            if let Action::Guard(test) = &mut steps[index].action {
                steps[index].action = Action::If(test.take(), then, Block::new());
            }
        }
        steps[0].step = statement.step.or(steps[0].step);
        block.append(steps);
    }
}

fn find_alternatives(block: &mut Block) {
    block.iter_mut().for_each(|statement| statement.blocks_mut().for_each(find_alternatives));
    block.dedup_by(|second, first| {
        let is_alternative = is_alternative(first, second);
        if let (true, Action::If(_, _, otherwise), Action::If(_, then, _)) =
            (is_alternative, &mut first.action, &mut second.action)
        {
            *otherwise = mem::take(then);
            // The second guard's source is then quoted where its branch begins.
            otherwise[0].step = second.step;
            first.span = first.span.to(second.span);
        }
        is_alternative
    });
}

fn is_alternative(first: &Statement, second: &Statement) -> bool {
    let (Action::If(test, then, otherwise), Action::If(next_test, next_then, next_otherwise)) =
        (&first.action, &second.action)
    else {
        return false;
    };
    otherwise.is_empty()
        && next_otherwise.is_empty()
        && !next_then.is_empty()
        && test.contradicts(next_test)
        && !test.calls(Operation::draws)
        && !may_be_alike(then, next_then)
        && {
            let writes = Statement::writes([first]);
            !test.reads(|state| writes.contains(&state))
        }
}

/// An `if` that holds only another is one `if`, and so are the first guards of a choice.
fn join_tests(outer: &mut Statement) {
    match &mut outer.action {
        Action::If(test, then, otherwise) if otherwise.is_empty() => {
            if let [Statement { action: Action::If(more, inner, otherwise), span, .. }] =
                &mut then[..]
                && otherwise.is_empty()
            {
                outer.span = outer.span.to(*span);
                (*test, *then) = (test.take().and(more.take()), mem::take(inner));
            }
        }
        Action::Choose(choice) => {
            let count =
                choice.body.iter().take(MOST_GUARDS).take_while(|step| step.is_guard()).count();
            let later: Block = choice.body.drain(1..count.max(1)).collect();
            let first = &mut choice.body[0];
            for guard in later {
                if let (Action::Guard(test), Action::Guard(more)) =
                    (&mut first.action, guard.action)
                {
                    (*test, first.span) = (test.take().and(more), first.span.to(guard.span));
                }
            }
            // That guard shares its line with the choice.
            outer.step = outer.step.or(first.step.take());
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::{after, check};

    #[test]
    fn opposite_guards_are_if_and_else() {
        check(
            "branches",
            "do (IF $x >= 5; write $x) ,then IF 4 >= $x; IF $y >= 1; IF $n >= 1; write $y",
            "|if x >= 5
             |  write(x)
             |else
             |  if y >= 1 && n >= 1
             |    write(y)",
        );
    }

    #[test]
    fn near_misses_stay_apart() {
        for first in ["IF $x >= 5; $x := 0", "IF $x >= 4; write 33", "IF #read# >= 5; write 33"] {
            assert!(
                !after("branches", &format!("do ({first}) ,then IF 4 >= $x; write $y"))
                    .contains("else")
            );
        }
    }

    #[test]
    fn many_guards_stay_flat() {
        let printed =
            |count| after("branches", &("IF $x >= 1; do write $x ,then ".repeat(count) + "0"));
        assert!(!printed(3).contains("guard") && !printed(4).contains("if"));
    }
}
