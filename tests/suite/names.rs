//! Names as classes, held against an independent regular expression engine.

use std::collections::HashSet;

use regex_automata::Anchored;
use regex_automata::dfa::{Automaton, dense};
use regex_automata::util::start;

use crate::support::{codes, module};

fn random_pattern(random: &mut fastrand::Rng, depth: u32) -> String {
    let mut part = || random_pattern(random, depth.saturating_sub(1));
    if depth == 0 {
        return random.choice(["a", "a", "a", "b", " ", "a*", ""]).unwrap().into();
    }
    let (left, right) = (part(), part());
    match random.u8(..6) {
        0 => format!("({left}|{right})"),
        1 | 2 => format!("({left})*"),
        3 => left,
        _ => left + &right,
    }
}

/// Searches the two DFAs side by side for a string that only one accepts.
fn match_the_same_strings(patterns: [&str; 2]) -> bool {
    let dfas = patterns.map(|pattern| dense::DFA::new(&format!("(?:{pattern})$")).unwrap());
    let anchored = start::Config::new().anchored(Anchored::Yes);
    let mut pending = vec![[0, 1].map(|side| dfas[side].start_state(&anchored).unwrap())];
    let mut seen = HashSet::new();
    while let Some(states) = pending.pop() {
        let [left, right] =
            [0, 1].map(|side| dfas[side].is_match_state(dfas[side].next_eoi_state(states[side])));
        if left != right {
            return false;
        }
        let successors =
            b"ab ".map(|byte| [0, 1].map(|side| dfas[side].next_state(states[side], byte)));
        pending.extend(successors.into_iter().filter(|&next| seen.insert(next)));
    }
    true
}

#[test]
fn two_patterns_are_one_variable_exactly_when_they_match_the_same_strings() {
    let mut random = fastrand::Rng::with_seed(7);
    let (mut same, mut different) = (0, 0);
    while same < 150 {
        let [left, right] = [3, 4].map(|depth| format!("{}()", random_pattern(&mut random, depth)));
        let messages = codes(format!("VARIABLES ARE i /{left}/, i /{right}()/."));
        if messages.contains(&"finite-name") {
            continue;
        }
        let expected = match_the_same_strings([&left, &right]);
        assert_eq!(messages.contains(&"duplicate-declaration"), expected, "/{left}/ and /{right}/");
        *if expected { &mut same } else { &mut different } += 1;
    }
    assert!(different > 1_000);
}

/// Found by search: the same stem, the same hash, and different strings.
const COLLIDING: [&str; 2] = ["/x(ubcbhbr)*/", "/x(tatklgu)*/"];

#[test]
fn a_hash_collision_never_merges_two_variables() {
    let [first, second] = COLLIDING;
    let field = |name| {
        let rust = module(format!("VARIABLES ARE i {name}."));
        rust.lines().find(|line| line.ends_with(": Int,")).unwrap().to_string()
    };
    assert_eq!(field(first), field(second));

    assert_eq!(codes(format!("VARIABLES ARE i {first}, i {second}.")), ["field-collision"]);
    assert_eq!(
        codes(format!("VARIABLES ARE i {first}. dynast(1) <-> {second}")),
        ["undeclared-name"]
    );
    let apart = module(format!(
        "VARIABLES ARE i {first}. {{@+}}{{@>}} VARIABLES ARE i {second}. dynast(1) <-> {} := {}",
        first.replace("*/", "**/"),
        second.replace("*/", "**/"),
    ));
    assert!(apart.contains("let Globals { x_f6411fce: xubcbhbr } = globals;"), "{apart}");
    assert!(apart.contains("{ xtatklgu_f6411fce: xtatklgu } = own;"), "{apart}");
    assert!(apart.contains("*xubcbhbr = xtatklgu.clone();"), "{apart}");
}
