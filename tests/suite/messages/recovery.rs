//! Real programs with slips in them: how many messages they get, and what their fixes lead to.

use std::fs;
use std::ops::Range;

use fastrand::Rng;
use oozly2rs::Source;
use serde_json::Value;

use crate::random::seeds;
use crate::support::{Run, Scratch, files_in, with_fix};

const STRAYS: &str =
    r#"+ * . , ? := [ ] (. .) do ,then write minus for not? 7 - = >= == % ; print while "a" wirte"#;

/// Each is one mistake in place of a name, and two anywhere else.
const WRONG_NAMES: [&str; 5] = ["/nothing*/", "/n/", "/n+/", "/n*", "n"];

fn programs() -> Vec<String> {
    let paths = [files_in("examples", "oozm"), files_in("tests/bench", "oozm")].concat();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

/// Where the names, words, numbers and signs of `program` are. Pragmas are left out: to lose one is
/// to move all that follows to another stream.
fn lexemes(program: &str) -> Vec<Range<usize>> {
    let (mut found, mut start) = (Vec::new(), 0);
    while let Some(first) = program[start..].chars().next() {
        let rest = &program[start..];
        let (length, counts) = match first {
            '/' if rest.starts_with("//") => (rest.find('\n').unwrap(), false),
            '/' => (rest[1..].find('/').unwrap() + 2, true),
            '{' => (4, false),
            '(' | ')' | '[' | ']' | '.' => (1, true),
            _ if first.is_whitespace() => (first.len_utf8(), false),
            _ => (
                1 + rest[1..]
                    .find(|end: char| end.is_whitespace() || "()[].,{".contains(end))
                    .unwrap(),
                true,
            ),
        };
        found.extend(counts.then_some(start..start + length));
        start += length;
    }
    found
}

/// A lexeme lost, doubled or replaced, or a stray one added.
struct Slip(Range<usize>, String);

impl Slip {
    fn new(program: &str, random: &mut Rng) -> Self {
        let place = random.choice(lexemes(program)).unwrap();
        let old = &program[place.clone()];
        let stray = random.choice(Vec::from_iter(STRAYS.split(' '))).unwrap();
        let new = match random.u8(..9) {
            0 => format!("/* a note */ {old}"),
            1 | 2 if old.starts_with('/') => random.choice(WRONG_NAMES).unwrap().into(),
            1 if old.ends_with(|last: char| last.is_ascii_digit()) => format!("{old} / 2"),
            1..=3 => " ".into(),
            4 => format!("{old} {old}"),
            5 | 6 => format!(" {stray} "),
            _ => format!(" {stray} {old}"),
        };
        Self(place, new)
    }

    fn made_in(&self, program: &str) -> String {
        [&program[..self.0.start], &self.1, &program[self.0.end..]].concat()
    }
}

fn errors(source: &Source) -> Vec<&'static str> {
    oozly2rs::check(source)
        .iter()
        .filter(|message| message.is_error())
        .map(|error| error.code())
        .collect()
}

/// As a draft, since a slip in parens or a doubled name is an error in its own right otherwise.
fn error_count(program: &str) -> usize {
    errors(&Source::new("", program).draft()).len()
}

#[test]
fn one_slip_gives_one_message_and_two_give_two() {
    let programs = programs();
    let (mut singles, mut pairs) = (Vec::new(), Vec::new());
    for seed in seeds(0..600) {
        let mut random = Rng::with_seed(seed);
        let program = random.choice(&programs).unwrap();
        let mut slips = [(); 2].map(|()| Slip::new(program, &mut random));
        slips.sort_by_key(|slip| slip.0.start);
        let counts = slips.each_ref().map(|slip| error_count(&slip.made_in(program)));
        singles.extend(counts.into_iter().filter(|&count| count > 0).map(|count| count == 1));

        let [first, second] = &slips;
        let between = program.get(first.0.end..second.0.start).unwrap_or_default();
        if counts == [1, 1] && between.contains('\n') && between.contains("then") {
            pairs.push(error_count(&first.made_in(&second.made_in(program))) == 2);
        }
    }
    // A slip can leave text that has two things wrong with it, or that hides what follows.
    for (cases, least) in [(singles, 0.96), (pairs, 0.94)] {
        let share = cases.iter().filter(|&&is_right| is_right).count() as f64 / cases.len() as f64;
        println!("{share:.3} of {}", cases.len());
        assert!(cases.len() > 100 && share > least);
    }
}

#[test]
fn no_suggested_edit_leads_to_another_error() {
    let (programs, scratch) = (programs(), Scratch::new());
    let mut check = scratch.oozly2rs(&["check", "--message-format=json"]);
    for seed in seeds(0..500) {
        let mut random = Rng::with_seed(seed);
        let program = random.choice(&programs).unwrap();
        scratch.write(&seed.to_string(), Slip::new(program, &mut random).made_in(program));
        check.arg(seed.to_string());
    }
    let mut applied = 0;
    for line in check.run().errors.lines() {
        let message: Value = serde_json::from_str(line).unwrap();
        let program = scratch.read(message["file"].as_str().unwrap());
        for fix in message["fixes"].as_array().unwrap() {
            let mut left = errors(&Source::new("", &program));
            left.iter().position(|code| message["code"] == *code).map(|own| left.remove(own));
            for code in errors(&Source::new("", with_fix(program.as_bytes(), fix))) {
                let old = left.iter().position(|old| *old == code);
                left.remove(old.unwrap_or_else(|| panic!("{code} after {fix} in\n{program}")));
            }
            applied += 1;
        }
    }
    println!("{applied} edits");
    assert!(applied > 120);
}

#[test]
fn long_runs_of_errors_take_no_deep_recursion() {
    for piece in
        ["[0]", " ? 0", " and 0", " ,then 0", " 0", " . 0 ,then", "]", " [", " /*", " or 0 ,then 0"]
    {
        assert!(error_count(&format!("dynast(1) <-> 0{} */", piece.repeat(20_000))) > 0, "{piece}");
    }
}
