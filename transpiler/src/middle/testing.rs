//! For the tests of a pass: a short way to write a program, and its IR as text.

use super::context::PassContext;
use super::ir::{self, Body};
use super::passes::Route;
use crate::front_end::source::Source;

/// Dynast 2 is the one under test. Dynast 1 makes the odd labels, as copies of it.
/// `$g`, `$h` and `$shared` are global, and the others private.
const FRAME: &str = "VARIABLES ARE i /am a wimp*/, i /g*/, p /h*/, a /shared*/. {@+}{@>}
    dynast(1) <-> create/countably/many/dynasts 2, 2 {@+}{@>}
    VARIABLES ARE i /x*/, i /y*/, i /n*/, p /p*/, p /q*/, a /a*/, a /empty*/, t /t*/, c /c*/.
    dynast(2) <-> ";

/// The IR after `pass` for a `body` in the draft of a dynast. There `$x` is short for `/x*/`,
/// and `IF A >= B;` for a guard that compares by the language's idiom.
pub(crate) fn after(pass: &str, body: &str) -> String {
    after_in_program(pass, &(FRAME.to_string() + body), 1)
}

/// The same for the dynast with this `index` in a whole `program`.
pub(crate) fn after_in_program(pass: &str, program: &str, index: usize) -> String {
    let source = Source::new("", spelled_out(program)).draft();
    let checked = crate::driver::checked(&source);
    let facts = checked.facts.unwrap_or_else(|| panic!("{}", checked.diagnostics));
    let context = PassContext::new(&checked.program, &facts, &source);
    let passes = [Route::Plain, Route::Tuned].into_iter().find_map(|route| {
        let passes = route.passes();
        let last = passes.iter().position(|known| known.name == pass)?;
        Some(passes[..=last].to_vec())
    });
    let mut bodies = context.lowered();
    for pass in passes.unwrap_or_else(|| panic!("no pass is called `{pass}`")) {
        context.apply(&pass, &mut bodies);
    }
    let Body { block, locals, word_loops, .. } = &bodies[index];
    let print = |block| ir::printed(block, locals, &context.names);
    let words = word_loops.iter().map(|words| {
        let counters = words.counters.iter().filter_map(|counter| counter.as_variable());
        let counters = counters.map(|id| format!(", counter {}", context.names[id].short));
        format!("words {}{}:\n{}", words.number, String::from_iter(counters), print(&words.body))
    });
    print(block) + &String::from_iter(words)
}

/// Compares the IR with `expected`, in which each line starts after a `|`.
#[track_caller]
pub(crate) fn check(pass: &str, body: &str, expected: &str) {
    let lines = expected.lines().filter_map(|line| line.trim_start().strip_prefix('|'));
    let (actual, expected) =
        (after(pass, body), String::from_iter(lines.map(|line| format!("{line}\n"))));
    assert!(actual == expected, "after `{pass}`:\n{actual}");
}

fn spelled_out(body: &str) -> String {
    let mut pieces = body.split('$');
    let first = pieces.next().unwrap_or_default().to_string();
    let body = pieces.fold(first, |text, piece| {
        let (name, rest) = piece.split_at(piece.bytes().take_while(u8::is_ascii_lowercase).count());
        format!("{text}/{name}*/{rest}")
    });
    let mut pieces = body.split("IF ");
    let first = pieces.next().unwrap_or_default().to_string();
    pieces.fold(first, |text, piece| {
        let (test, rest) = piece.split_once(';').expect("a guard ends with `;`");
        let (left, right) = test.split_once(" >= ").expect("a guard compares by `>=`");
        format!("{text}if? not? exists/dynast 2 * ({right} + minus ({left})) + minus 1 ,then{rest}")
    })
}
