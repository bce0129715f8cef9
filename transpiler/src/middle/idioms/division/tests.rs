//! Tests of the pass `division`.

use crate::middle::testing::{after, check};

const LOOP: &str = "for each prime $p below 99 do";

#[test]
fn subtracting_and_counting_is_dividing() {
    check(
        "division",
        &format!("{LOOP} IF $n >= $y; do $n := $n + minus $y ,then $x := $x + 1"),
        "|let times = divide(n, y, 99)
         |n -= y * times
         |x += times",
    );
}

#[test]
fn counting_up_and_carrying_are_dividing_too() {
    check(
        "division",
        &format!("{LOOP} IF $y >= 1; IF $n >= ($x + 1) * $y; $x := $x + 1"),
        "|steps
         |  guard y >= 1
         |  let times = divide(n + y - (x + 1) * y, y, 99)
         |  x += times",
    );
    check(
        "division",
        &format!(
            "{LOOP} IF $a[$x] >= 10; do $a[$x] := $a[$x] + minus 10 ,then $a[$x + 1] := $a[$x + 1] + 1"
        ),
        "|let times = divide(a[x], 10, 99)
         |add_at(a, x, -10 * times)
         |add_at(a, x + 1, times)",
    );
}

#[test]
fn temporaries_are_looked_through() {
    for round in [
        "do $x := $n + minus 10 ,then IF $x >= 0; do $n := $x ,then $y := $y + 1",
        "do $c := if? not? exists/dynast 19 + minus 2 * $n ,then $c ,then $n := $n + minus 10",
    ] {
        let printed = after("division", &format!("{LOOP} {round}"));
        assert!(printed.starts_with("let times = divide(n, 10, 99)"), "{printed}");
    }
}

#[test]
fn a_limit_whose_primes_cannot_be_counted_may_fault() {
    let call = |limit: &str| {
        let body = format!("for each prime $p below {limit} do IF $n >= 7; $n := $n + minus 7");
        after("division", &body).split('(').next().unwrap().to_string()
    };
    assert_eq!(call("100000000 * 100000000"), "let times = divide");
    assert_eq!(call("10000000000000001"), "let times = try_divide");
    assert_eq!(call("$x"), "let times = try_divide");
}

#[test]
fn near_misses_stay_loops() {
    for round in [
        "IF $n >= $y; do $n := $n + minus $y ,then $y := $y + 2",
        "IF $n >= 1; do $n := $n + minus 1 ,then $x := $x + $n",
        "IF $n >= 1; do $n := $n + minus 1 ,then $x := $x + $p",
        "IF $n >= 1; do $n := $n + minus 1 ,then $x := $x + #read#",
        "IF $n >= 1; do $n := $n + minus 1 ,then $x := $x * 2",
        "IF $n >= $x * $x; $x := $x + 1",
        "IF $a[$x] >= 10; do $a[$x] := $a[$x] + minus 10 ,then $a[$y] := $a[$y] + 1",
        "IF $a[$x] >= 10; do $a[$x] := $a[$x] + minus 10 ,then $x := $x + 1",
        "IF $n >= 1; IF 9 >= $x; do $n := $n + minus 1 ,then $x := $x + 1",
    ] {
        assert!(after("division", &format!("{LOOP} {round}")).contains("while"), "{round}");
    }
}
