//! Runs dynasts that alternate as the rounds of one loop.
//!
//! In an endless program every second dynast is odd, and all the odd ones have the same body. This pass makes
//! that body the *driver* of a loop. At its end, the driver asks the runtime whether the next dynast is a copy
//! of a *partner*, which is another dynast whose body has been inlined in the driver. If so, the driver runs that
//! partner's statements itself, which is a *turn*. Then it resets its own variables to the values that each odd
//! dynast starts with, and goes round again. Here the only partner is the dynast with the index 1:
//!
//! ```text
//! DRIVER    =>    let is_endless = is_endless(1, 5)          every label from 5 on is to be a round
//!                 let odd = odd x                            the `x` that odd dynasts start with
//!                 repeat
//!                   DRIVER
//!                   guard is_endless && start_turn(2)        the set of partners, as bits
//!                   steps
//!                     guard is_turn_of(1)                    one partner, by its index
//!                     PARTNER
//!                   end_turn()
//!                   x = odd
//! ```
//!
//! A partner has to be *blank*: each of its private variables is either set before it is read, or never
//! changed. All the copies of a blank dynast do the same, so the runtime need not keep or copy any variables for
//! them. This pass also records which dynasts are blank. It leaves out any that is never copied, because nothing
//! would be saved.
//!
//! The rewrite needs no proof of which dynast comes next. The runtime still makes each label and counts each
//! dynast, and it refuses a turn whenever it has anything else to do.

use std::collections::BTreeSet;
use std::mem;

use super::odd_start::reset_to_odd_start;
use super::words::MOST_WEIGHT_IN_A_WORD_LOOP;
use crate::front_end::analysis::Copied;
use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::functions::weight;
use crate::middle::idioms::search::LOWEST_PROVED_LABEL;
use crate::middle::ir::{Action, Body, Expression, Liveness, Location, Operation, Statement};

/// Only this many of the first dynasts can be partners, because the runtime is given the set of partners as the
/// bits of a positive `i64`.
const MOST_CANDIDATES: usize = 63;

/// An allowance for the [`weight`] of the statements that are added around each body in the loop.
const WEIGHT_AROUND_A_BODY: usize = 2;

/// An allowance for the [`weight`] of the loop's other statements.
const WEIGHT_OF_THE_LOOP: usize = 20;

/// Runs the pass `turns`.
pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in &mut *bodies {
        let is_copied = context.facts.copied[body.index] != Copied::Never;
        body.is_blank = is_copied && carried_privates(body, context).is_empty();
    }
    let Some(driver) = bodies.iter().find_map(|body| original_of_odd_dynasts(body, context)) else {
        return;
    };
    let partners = choose_partners(bodies, &bodies[driver]);
    let driver = &mut bodies[driver];
    // A turn can happen only where the pass `endless` has replaced the search for the next label's primes
    // by a call that makes that dynast directly.
    let skips_a_search = makes_successor(driver) || partners.iter().any(makes_successor);
    if !partners.is_empty() && !is_endless_loop(driver) && skips_a_search {
        take_turns(driver, partners, context);
    }
}

/// Returns copies of the bodies whose turns `driver` is to run. It takes no more than will leave the loop small
/// enough for a version in machine words.
fn choose_partners(bodies: &[Body], driver: &Body) -> Vec<Body> {
    let weight_of =
        |body: &Body| body.block.iter().map(weight).sum::<usize>() + WEIGHT_AROUND_A_BODY;
    let mut budget =
        MOST_WEIGHT_IN_A_WORD_LOOP.saturating_sub(weight_of(driver) + WEIGHT_OF_THE_LOOP);
    let mut partners = Vec::new();
    for body in bodies.iter().take(MOST_CANDIDATES) {
        // A dynast that makes the odd dynasts is not worth inlining, because making them again would halt.
        let makes_odd_dynasts = calls(body, |call| call == Operation::CreateMany);
        if body.index == driver.index
            || !body.is_blank
            || makes_odd_dynasts
            || is_endless_loop(body)
        {
            continue;
        }
        if let Some(left) = budget.checked_sub(weight_of(body)) {
            budget = left;
            partners.push(body.clone());
        }
    }
    partners
}

/// Returns the private variables that `body` may change, and may also read before it has set them.
fn carried_privates(body: &Body, context: &PassContext) -> BTreeSet<VariableId> {
    let read_before_set = Liveness::default().read_before_set(&body.block);
    let written = Statement::writes(&body.block).into_iter().filter_map(Location::as_variable);
    written.filter(|&id| read_before_set.contains(id) && !context.globals.contains(id)).collect()
}

fn calls(body: &Body, is_wanted: impl Fn(Operation) -> bool) -> bool {
    body.block.iter().any(|statement| statement.calls(&is_wanted))
}

/// Whether the pass `endless` has given `body` a call that makes its successor without a search.
fn makes_successor(body: &Body) -> bool {
    calls(body, |call| matches!(call, Operation::MakeSuccessor | Operation::MakeSuccessorFrom))
}

/// Whether the pass `endless` has already made the copies of `body` the rounds of a loop.
fn is_endless_loop(body: &Body) -> bool {
    calls(body, |call| call == Operation::NextRound)
}

/// If `body` makes the odd dynasts as copies of a literal label or of `#myself#`, returns the index of their
/// original. A wrong guess is harmless, since the runtime then allows no turn.
fn original_of_odd_dynasts(body: &Body, context: &PassContext) -> Option<usize> {
    let original_named_by = |statement: &Statement| {
        let Action::Evaluate(call) = &statement.action else { return None };
        if call.operation() != Some(Operation::CreateMany) || statement.halts {
            return None;
        }
        let label = &call.operands()[0];
        if label.operation() == Some(Operation::Myself) {
            return Some(body.index);
        }
        context.program.index_of(label.as_number()?)
    };
    let mut first_found = None;
    for outer in &body.block {
        outer.walk(&mut |statement| {
            if first_found.is_none() {
                first_found = original_named_by(statement);
            }
        });
    }
    first_found
}

/// Turns the body of `driver` into the loop that the module's example shows.
fn take_turns(driver: &mut Body, partners: Vec<Body>, context: &PassContext) {
    let span = context.program.dynasts[driver.index].heading;
    // The 1 asks for a round at every label, so the runtime checks that the odd dynasts have the driver's body.
    let operands = [Expression::number(1), Expression::number(LOWEST_PROVED_LABEL)];
    let may_loop = Expression::call(Operation::IsEndless, operands);
    let (binding, is_endless) = driver.locals.bind("is_endless", may_loop, span);
    let mut before_loop = vec![binding];
    let carried = carried_privates(driver, context);
    let reset = reset_to_odd_start(carried, &mut before_loop, &mut driver.locals, context, span);

    let mut round = mem::take(&mut driver.block);
    let partner_bits = partners.iter().map(|partner| 1 << partner.index).sum();
    let start_turn = Expression::call(Operation::StartTurn, [Expression::number(partner_bits)]);
    round.push(Statement::new(Action::Guard(is_endless.and(start_turn)), span));
    for Body { index, mut block, locals, .. } in partners {
        driver.locals.adopt(locals, &mut block);
        let is_its_turn = Expression::call(Operation::IsTurnOf, [Expression::number(index as i64)]);
        round.push(Statement::guarded(is_its_turn, block, span));
    }
    round.push(Statement::new(Action::Evaluate(Expression::call(Operation::EndTurn, [])), span));
    round.extend(reset);

    driver.block = before_loop;
    driver.block.push(Statement::new(Action::Repeat(round), span));
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::after_in_program;

    const SEARCH: &str = "for each prime $p below #myself# do
        if? not? exists/dynast #myself# + 1 ,then do $q := P? #myself# + 1 + minus $p ,then
        $empty ? ($p + $q + minus #myself# + minus 1) ,then copy/dynast $g, $p, $q";

    /// Returns the IR of dynast 3 after `pass`. Its body is `odd`, and the odd dynasts are copies of it.
    /// The body of dynast 2 is `even`.
    fn driver_after(pass: &str, even: &str, odd: &str) -> String {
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
        let printed = driver_after(
            "turns",
            "do $x := $g ,then write $x",
            &format!("do $x := $x + 1 ,then {SEARCH}"),
        );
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
        assert!(driver_after("words", "write 46", SEARCH).contains("\nwords 1"));
    }

    #[test]
    fn near_misses_are_left_to_the_runtime() {
        for (even, odd) in [
            ("write $x := $x + 1", SEARCH.into()),
            ("do (IF $g >= 1; $x := 1) ,then write $x", SEARCH.into()),
            ("write 46", SEARCH.replace("dynast $g,", "dynast $p,")),
            ("write 46", SEARCH.replace("dynast $g,", "dynast #read#,")),
        ] {
            assert!(!driver_after("turns", even, &odd).contains("start_turn"), "{even}, {odd}");
        }
    }
}
