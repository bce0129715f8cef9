//! Tests of the pass `endless`.

use crate::middle::testing::{after, check};

/// A guard that is go while the successor is missing.
const IF_MISSING: &str = "if? not? exists/dynast #myself# + 1 ,then";
/// A step that takes `p` from the next label, and keeps the rest in `q` if that is prime.
const FIND_Q: &str = "do $q := P? #myself# + 1 + minus $p";
/// A guard that is go if `p + q` is the next label.
const IF_SUM_FITS: &str = "$empty ? ($p + $q + minus #myself# + minus 1) ,then";
const COPY: &str = "copy/dynast #myself#, $p, $q";
/// A search that makes every missing sum of two primes, and not only the next label.
const ALL_SUMS: &str = "for each prime $p below #myself# + 2 do for each prime $q below $p + 1 do
    if? not? exists/dynast $p + $q ,then copy/dynast #myself#, $p, $q";

/// Returns the usual search for the next label, with this `limit`.
fn search(limit: &str) -> String {
    format!("for each prime $p below {limit} do {IF_MISSING} {FIND_Q} ,then {IF_SUM_FITS} {COPY}")
}

/// Returns what the pass does with the search in `body`.
fn treatment(body: &str) -> &'static str {
    match after("endless", body) {
        printed if printed.contains("is_endless") => "as a loop",
        printed if printed.contains("is_search_sure") => "in place",
        _ => "as written",
    }
}

#[test]
fn the_copies_become_the_rounds_of_a_loop() {
    check(
        "endless",
        &format!("do write $x ,then do $x := 0 ,then {ALL_SUMS}"),
        "|let is_endless = is_endless(1, 5)
         |let odd = odd x
         |repeat
         |  write(x)
         |  x = 0
         |  steps
         |    steps
         |      guard !is_endless
         |      seldom
         |        for p below label() + 2
         |          for q below p + 1
         |            steps
         |              guard exists_dynast(p + q) == zero
         |              copy_myself(p, q)
         |  guard is_endless && next_round(1)
         |  steps
         |    guard is_label_odd()
         |    x = odd
         |steps
         |  guard is_endless
         |  make_successor(1)",
    );
}

#[test]
fn a_search_is_known_by_what_it_does() {
    let each = "for each prime $p below #myself# do";
    let pairs = format!("{each} for each prime $q below #myself# do");
    let is_yes = "if? not? to? cvt? if? not? to? $t ,then";
    for body in [
        search("#myself#"),
        search("2 * #myself#"),
        format!("{each} {FIND_Q} ,then {IF_SUM_FITS} {IF_MISSING} {COPY}"),
        format!(
            "{IF_MISSING} {each} do $t := cvt? do 0 ,then {FIND_Q} [$t] ,then {is_yes} {IF_MISSING} {COPY}"
        ),
        format!(
            "{IF_MISSING} do $x := 0 ,then {each} $empty ? $x ,then {FIND_Q} ,then {IF_SUM_FITS} do $x := 1 ,then {COPY}"
        ),
        format!("{each} {FIND_Q} ,then IF $q >= 3; {IF_MISSING} {COPY}"),
        format!("{each} {FIND_Q} ,then if? not? exists/dynast $p + $q ,then {COPY}"),
        format!("{pairs} {IF_SUM_FITS} {IF_MISSING} {COPY}"),
        format!("{pairs} IF $p >= $q; if? not? exists/dynast $p + $q ,then {IF_SUM_FITS} {COPY}"),
        format!("do $n := #myself# + 1 ,then {}", search("$n").replace("#myself# + 1", "$n")),
        format!("do {} ,then write 46", search("#myself#")),
        format!("IF $g >= 1; do write 46 ,then {}", search("#myself#")),
        search("#myself#").replace("$p", "$h").replace("dynast #myself#,", "dynast 2,"),
        format!("do $n := $n + 1 ,then {}", search("#myself#")),
    ] {
        assert_eq!(treatment(&body), "as a loop", "{body}");
    }
}

#[test]
fn a_copy_that_cannot_wait_is_made_in_place() {
    for rest in ["$n := $n + 1", "if? not? exists/dynast #myself# + 1 ,then write 46"] {
        assert_eq!(
            treatment(&format!("do {} ,then {rest}", search("#myself#"))),
            "in place",
            "{rest}"
        );
    }
    assert_eq!(treatment(&search("#myself#").replace("dynast #myself#,", "dynast 1,")), "in place");
}

#[test]
fn near_misses_search_as_written() {
    for body in [
        search("800"),
        search("$g"),
        search("#myself#").replace(IF_SUM_FITS, &format!("{IF_SUM_FITS} IF $p >= 20;")),
        search("#myself#").replace(COPY, &format!("do $g := $g + $p ,then {COPY}")),
        format!("do write $p ,then {}", search("#myself#")),
        format!("do $n := $n + 1 ,then {ALL_SUMS}"),
        format!("IF $g >= 1; {ALL_SUMS}"),
        format!("do (if? not? exists/dynast #myself# + 4 ,then write 46) ,then {ALL_SUMS}"),
        format!("do (IF $g >= 1; copy/dynast #myself#, $h, $h) ,then {ALL_SUMS}"),
        ALL_SUMS.replace("$p + 1", "50"),
    ] {
        assert_eq!(treatment(&body), "as written", "{body}");
    }
}
