//! The numbers of a loop in words that need no check for overflow.
//!
//! A *counter* starts within 2⁶² of 0, and is only ever set to a small literal or moved by one. All
//! its moves together come to at most [`FASTEST`], and each runs once in a round of some loop. So it
//! takes 2⁵⁸ rounds to leave a word, which is years. The `black_box` at the end of each round keeps
//! LLVM from getting there sooner by a formula.

use std::collections::{BTreeMap, BTreeSet};

use crate::middle::ir::{Action, Block, Location, Operator, Sort};

const FASTEST: u64 = 16;

pub(super) fn counters(round: &Block) -> BTreeSet<Location> {
    let mut speeds = BTreeMap::<Location, u64>::new();
    for outer in round {
        outer.walk(&mut |statement| {
            let Action::Assign(place, operator, value) = &statement.action else {
                return statement.own_writes(&mut |location| speeds.extend([(location, u64::MAX)]));
            };
            let Some(location) = place.as_place().filter(|_| place.sort == Sort::INTEGER) else {
                return;
            };
            let step = match (operator, value.as_number()) {
                (None, Some(literal)) if i32::try_from(literal).is_ok() => 0,
                (Some(Operator::Add | Operator::Subtract), Some(literal)) => literal.unsigned_abs(),
                _ => u64::MAX,
            };
            let speed = speeds.entry(location).or_default();
            *speed = speed.saturating_add(step);
        });
    }
    let is_counter = |location: &Location, speed: &mut u64| {
        location.as_variable().is_some() && (1..=FASTEST).contains(speed)
    };
    speeds.retain(is_counter);
    speeds.into_keys().collect()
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
