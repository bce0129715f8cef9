//! Tests of the pass `words`.

use crate::middle::testing::{after, check};

#[test]
fn a_hot_loop_gets_two_versions_that_share_their_points() {
    check(
        "words",
        "for each prime $p below 1999 do do $x := $x * #read# ,then $shared ? $x ,then $y := 99999999999999999999",
        "|let rounds = all_rounds(1999)
         |let drawn = unset
         |let point = @0
         |@1 repeat
         |  steps
         |    guard point < @2
         |    point = words()
         |  guard point < @8
         |  @2 guard point >= @3 || remain(rounds)
         |  steps
         |    guard point < @4
         |    @3 drawn = read_character()
         |  steps
         |    guard point < @5
         |    @4 x *= drawn
         |  @5 steps
         |    guard point < @8
         |    @6 guard point >= @7 || holds_index(shared, x) == go
         |    steps
         |      guard point < @8
         |      @7 y = 99999999999999999999
         |  point = @0
         |words 1:
         |@2 guard remain(rounds)
         |@3 let drawn = read_character()
         |@4 x *= drawn
         |@5 steps
         |  @6 guard x == 0
         |  @7 hand over",
    );
}

#[test]
fn only_loops_that_gain_from_it_get_a_word_version() {
    let versions = |body: &str| after("words", body).matches("\nwords ").count();
    let inner = "for each prime $q below $n do $x := $x + $q";
    assert_eq!(versions(&format!("for each prime $p below $n do {inner}")), 2);
    let nest = "for each prime $p below $n do ".repeat(40);
    assert_eq!(versions(&format!("{nest}{inner}")), super::DEEPEST_NEST);
    // The outer loop would hand over in every round.
    assert_eq!(
        versions(&format!("for each prime $p below $n do copy/dynast 1, $p, $p + {inner}")),
        1
    );
    assert_eq!(
        versions(&format!("for each prime $p below $n do {}0", "do write $x ,then ".repeat(1_001))),
        0
    );
}
