//! Tests of the pass `rest`, as the plain form runs it.

use crate::middle::testing::{after, check};

const LOOP: &str = "for each prime $p below 1000000 do";

/// Returns the IR of the plain form, after the pass, for a long loop whose body is `round`.
fn after_pass(round: &str) -> String {
    after("rest", &format!("{LOOP} {round}"))
}

#[test]
fn a_guard_ends_the_loop_if_the_steps_before_it_would_only_repeat_themselves() {
    check(
        "rest",
        &format!("{LOOP} do $g := $a[$x] ,then IF $g >= 1; do write $g ,then $x := $x + 1"),
        "|for p below 1000000
         |  g = a[x]
         |  guard g >= 1
         |  write(g)
         |  x += 1",
    );
}

#[test]
fn a_read_may_come_before_a_guard_that_is_nogo_only_at_the_end_of_the_input() {
    check(
        "rest",
        &format!("{LOOP} do $x := #read# ,then IF $x >= 0; write $x"),
        "|for p below 1000000
         |  x = read_character()
         |  guard x >= 0
         |  write(x)",
    );
    // A character below 48 is followed by others, so only the check at run time can end this one.
    assert!(after_pass("do $x := #read# ,then IF $x >= 48; write $x").contains("progress()"));
}

#[test]
fn a_loop_with_no_guard_compares_what_it_carries() {
    check(
        "rest",
        &format!("{LOOP} do $y := $a[$x] ,then $x := $y"),
        "|for p below 1000000
         |  let x_before = x
         |  y = a[x]
         |  x = y
         |  guard x != x_before",
    );
}

#[test]
fn a_store_is_a_change_only_if_the_entry_was_different() {
    check(
        "rest",
        &format!("{LOOP} $a[0] := $a[1]"),
        "|for p below 1000000
         |  let has_changed = false
         |  has_changed = has_changed || a[0] != a[1]
         |  set(a, 0, a[1])
         |  guard has_changed",
    );
}

#[test]
fn a_loop_that_changes_something_in_every_round_is_left_alone() {
    for step in
        ["write 33", "$g := $g + 1", "$a[$x] := $a[$x] + 1", "$g := $p", "copy/dynast 1, $q, $q"]
    {
        let body = format!("{LOOP} do {step} ,then IF $x >= 1; $x := $x * $y");
        assert_eq!(after("rest", &body), after("division", &body), "{step}");
    }
}

#[test]
fn a_while_that_stops_at_the_end_of_the_input_needs_no_check() {
    assert!(!after_pass("IF $x >= 48; $x := #read#").contains("progress()"));
    for round in
        ["IF 48 >= $x; $x := #read#", "IF $x >= 48; (IF $y >= 1; $x := #read#) + $g := $a[0]"]
    {
        assert!(after_pass(round).contains("progress()"), "{round}");
    }
}

#[test]
fn a_short_loop_is_not_worth_a_check() {
    let body = "for each prime $p below 1999 do $x := $a[$x]";
    assert_eq!(after("rest", body), after("division", body));
}
