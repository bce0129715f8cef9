//! Finds the variables of a word version that need no check for overflow.
//!
//! A *counter* is an integer variable that the loop changes in only two ways: it sets it to a literal that fits 32
//! bits, or it adds or subtracts a literal. The sizes of all the literals that are added or subtracted come to at
//! most [`MOST_MOVEMENT`]. So `i` is a counter in a loop that has `i += 1` and `i = 0`, but not in one that has `i += x`.
//!
//! # Proof
//!
//! The word version starts only if each counter is within 2⁶² of 0. Each statement runs at most once in a round of the
//! innermost loop around it, so a counter moves by at most 16 for each round that is run. It therefore takes 2⁵⁸ rounds
//! to overflow, which is years. The `black_box` that the output puts at the end of each round keeps LLVM from getting
//! there sooner, by replacing the loop with a formula.

use std::collections::{BTreeMap, BTreeSet};

use crate::middle::ir::{Action, Block, Expression, Location, Operator, Sort};

/// All the additions to a counter together move it by at most this much.
const MOST_MOVEMENT: u64 = 16;

/// Stands for the movement of a change that a counter may not have.
const UNBOUNDED: u64 = u64::MAX;

/// Returns the counters of the word version that has this `body`.
pub(super) fn find_counters(body: &Block) -> BTreeSet<Location> {
    let mut movements = BTreeMap::<Location, u64>::new();
    let mut add_movement = |location, movement| {
        let total = movements.entry(location).or_default();
        *total = total.saturating_add(movement);
    };
    for outer in body {
        outer.walk(&mut |statement| match &statement.action {
            Action::Assign(place, operator, value) => {
                if place.sort == Sort::INTEGER
                    && let Some(location) = place.as_place()
                {
                    add_movement(location, movement_of(*operator, value));
                }
            }
            _ => statement.own_writes(&mut |location| add_movement(location, UNBOUNDED)),
        });
    }
    // A variable that is only ever set has no arithmetic to check.
    movements.retain(|location, total| {
        location.as_variable().is_some() && (1..=MOST_MOVEMENT).contains(total)
    });
    movements.into_keys().collect()
}

/// Returns how much nearer to overflow an assignment with this `operator` and `value` can bring its variable.
fn movement_of(operator: Option<Operator>, value: &Expression) -> u64 {
    match (operator, value.as_number()) {
        (None, Some(literal)) if i32::try_from(literal).is_ok() => 0,
        (Some(Operator::Add | Operator::Subtract), Some(literal)) => literal.unsigned_abs(),
        _ => UNBOUNDED,
    }
}

#[cfg(test)]
#[test]
fn a_counter_only_moves_by_small_literals() {
    let is_counter = |steps: &str| {
        let body = format!("for each prime $p below $n do do $x := $x + 1 ,then {steps}");
        crate::middle::testing::after("words", &body).contains("counter x")
    };
    assert!(is_counter("$x := 7") && is_counter("$x := $x + minus 15"));
    for near_miss in
        ["$x := $x + 16", "$x := $x + $p", "$x := 2 * $x", "$x := $y", "$x := 9223372036854775807"]
    {
        assert!(!is_counter(near_miss), "{near_miss}");
    }
}
