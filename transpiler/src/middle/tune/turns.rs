//! Dynasts that take turns, as one Rust loop.
//!
//! A dynast is *blank* if it sets every private variable before it reads it, or else never changes that
//! variable. All its copies then do the same, so the runtime need not keep or copy any variables for it.
//!
//! Every other step of an endless program is an odd dynast, and those all have one body. That body is
//! made the *host*. At its end it asks the runtime whether the next dynast is a copy of one of its
//! *partners*, which are blank. If so it runs that partner's statements itself, takes the values that
//! each odd dynast starts with, and goes round again.
//!
//! This needs no proof of which dynast comes next. The runtime still makes each label and counts each
//! step, and it refuses a turn whenever it has anything else to do.

use std::collections::BTreeSet;
use std::mem;

use super::endless::odd_starts;
use crate::front_end::analysis::Copied;
use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::functions::weight;
use crate::middle::idioms::search::LOWEST_LABEL;
use crate::middle::ir::{
    Action, Block, Body, Expression, Liveness, Location, Operation, Statement,
};

/// The runtime is given a bit for each partner.
const MOST_BODIES: usize = 63;

pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in &mut *bodies {
        body.is_blank =
            context.facts.copied[body.index] != Copied::Never && carried(body, context).is_empty();
    }
    let Some(host) = bodies.iter().find_map(|body| odd_original(body, context)) else { return };
    let weight_of = |body: &Body| body.block.iter().map(weight).sum::<usize>() + 2;
    let mut room = super::words::MOST_IN_A_NEST.saturating_sub(weight_of(&bodies[host]) + 20);
    let mut partners = Vec::new();
    for body in bodies.iter().take(MOST_BODIES) {
        // Making the odd dynasts again would halt.
        let runs_often = !calls(body, |call| call == Operation::CreateMany);
        if body.index != host
            && body.is_blank
            && runs_often
            && !has_rounds(body)
            && let Some(left) = room.checked_sub(weight_of(body))
        {
            room = left;
            partners.push(body.clone());
        }
    }
    let makes_successor = |body: &Body| {
        calls(body, |call| matches!(call, Operation::MakeSuccessor | Operation::MakeSuccessorFrom))
    };
    let host = &mut bodies[host];
    if !partners.is_empty()
        && !has_rounds(host)
        && partners.iter().chain([&*host]).any(makes_successor)
    {
        take_turns(host, partners, context);
    }
}

/// The private variables that `body` may change, and may also read before it has set them.
fn carried(body: &Body, context: &PassContext) -> BTreeSet<VariableId> {
    let exposed = Liveness::default().exposed(&body.block);
    let written = Statement::writes(&body.block).into_iter().filter_map(Location::as_variable);
    written.filter(|&id| exposed.contains(id) && !context.globals.contains(id)).collect()
}

fn calls(body: &Body, is_wanted: impl Fn(Operation) -> bool) -> bool {
    body.block.iter().any(|statement| statement.calls(&is_wanted))
}

/// Whether its own copies are the rounds of a loop already.
fn has_rounds(body: &Body) -> bool {
    calls(body, |call| call == Operation::NextRound)
}

/// The index of the written dynast that `body` plainly makes the odd dynasts of. A wrong guess is
/// harmless, since the runtime then allows no turn.
fn odd_original(body: &Body, context: &PassContext) -> Option<usize> {
    let mut original = None;
    for outer in &body.block {
        outer.walk(&mut |statement| {
            if let Action::Evaluate(call) = &statement.action
                && let (Some(Operation::CreateMany), [source, ..]) =
                    (call.operation(), call.operands())
                && !statement.halts
            {
                let is_myself = source.operation() == Some(Operation::Myself);
                let written = source.as_number().and_then(|label| context.program.index_of(label));
                original = original.or(written).or(is_myself.then_some(body.index));
            }
        });
    }
    original
}

fn take_turns(host: &mut Body, partners: Vec<Body>, context: &PassContext) {
    let span = context.program.dynasts[host.index].heading;
    let call = |operation, number: i64| Expression::call(operation, [Expression::number(number)]);
    let is_odd = Expression::call(Operation::IsEndless, [1, LOWEST_LABEL].map(Expression::number));
    let (binding, is_odd) = host.locals.bind("is_endless", is_odd, span);
    let mut start = vec![binding];
    let restore = odd_starts(carried(host, context), &mut start, &mut host.locals, context, span);

    let bits = partners.iter().map(|partner| 1 << partner.index).sum();
    let mut round: Block = mem::take(&mut host.block);
    round.push(Statement::new(Action::Guard(is_odd.and(call(Operation::StartTurn, bits))), span));
    for Body { index, mut block, locals, .. } in partners {
        host.locals.adopt(locals, &mut block);
        round.push(Statement::guarded(call(Operation::IsTurnOf, index as i64), block, span));
    }
    round.push(Statement::new(Action::Evaluate(Expression::call(Operation::EndTurn, [])), span));
    round.extend(restore);
    start.push(Statement::new(Action::Repeat(round), span));
    host.block = start;
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::after_in_program;

    const SEARCH: &str = "for each prime $p below #myself# do
        if? not? exists/dynast #myself# + 1 ,then do $q := P? #myself# + 1 + minus $p ,then
        $empty ? ($p + $q + minus #myself# + minus 1) ,then copy/dynast $g, $p, $q";

    /// Of dynast 3, whose copies are the odd dynasts.
    fn host(pass: &str, even: &str, odd: &str) -> String {
        let privates = "{@+}{@>} VARIABLES ARE i $x, p $p, p $q, a $empty.";
        let program = format!(
            "VARIABLES ARE i /am a wimp*/, i $g.
             {{@+}}{{@>}} dynast(1) <-> create/countably/many/dynasts 3, 3
             {privates} dynast(2) <-> {even} {privates} dynast(3) <-> {odd}"
        );
        after_in_program(pass, &program, 2)
    }

    #[test]
    fn the_odd_dynast_runs_the_turns_of_a_blank_one() {
        let printed =
            host("turns", "do $x := $g ,then write $x", &format!("do $x := $x + 1 ,then {SEARCH}"));
        let end = "
  guard is_endless && start_turn(2)
  steps
    guard is_turn_of(1)
    x = g
    write(x)
  end_turn()
  x = odd
";
        assert!(
            printed.contains("make_successor_from(g, 1)") && printed.ends_with(end),
            "{printed}"
        );
        assert!(host("words", "write 46", SEARCH).contains("\nwords 1"));
    }

    #[test]
    fn near_misses_are_left_to_the_runtime() {
        for (even, odd) in [
            ("write $x := $x + 1", SEARCH.into()),
            ("do (IF $g >= 1; $x := 1) ,then write $x", SEARCH.into()),
            ("write 46", SEARCH.replace("dynast $g,", "dynast $p,")),
            ("write 46", SEARCH.replace("dynast $g,", "dynast #read#,")),
        ] {
            assert!(!host("turns", even, &odd).contains("start_turn"), "{even}, {odd}");
        }
    }
}
