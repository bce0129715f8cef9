//! Helpers for the tests of a pass. They take a program in a shorthand, and give its IR as text.

use super::context::PassContext;
use super::ir::{self, Body};
use super::passes::{Pass, Route};
use crate::front_end::source::Source;

/// The start of the program that [`after`] completes. Dynast 2 is the one under test, and dynast 1
/// makes the odd labels as copies of dynast 2. `$g`, `$h` and `$shared` are global, and the other
/// variables are private.
const PREAMBLE: &str = "VARIABLES ARE i /am a wimp*/, i /g*/, p /h*/, a /shared*/. {@+}{@>}
    dynast(1) <-> create/countably/many/dynasts 2, 2 {@+}{@>}
    VARIABLES ARE i /x*/, i /y*/, i /n*/, p /p*/, p /q*/, a /a*/, a /empty*/, t /t*/, c /c*/.
    dynast(2) <-> ";

/// The printed IR of a dynast with this `body`, after all the passes up to and including `pass`.
/// The body is a draft with two shorthands: `$x` stands for `/x*/`, and `IF A >= B;` for a guard
/// that compares A with B by a sign test.
pub(crate) fn after(pass: &str, body: &str) -> String {
    after_in_program(pass, &(PREAMBLE.to_string() + body), 1)
}

/// Does what [`after`] does, for the dynast with this `index` in a whole `program`.
pub(crate) fn after_in_program(pass: &str, program: &str, index: usize) -> String {
    let source = Source::new("", spelled_out(program)).draft();
    let checked = crate::driver::checked(&source);
    let facts = checked.facts.unwrap_or_else(|| panic!("{}", checked.diagnostics));
    let context = PassContext::new(&checked.program, &facts, &source);
    let mut bodies = context.lowered();
    for pass in passes_up_to(pass) {
        context.apply(&pass, &mut bodies);
    }
    let Body { block, locals, word_loops, .. } = &bodies[index];
    let print = |block| ir::printed(block, locals, &context.names);
    let mut text = print(block);
    for word_loop in word_loops {
        text += &format!("words {}", word_loop.number);
        for id in word_loop.counters.iter().filter_map(|counter| counter.as_variable()) {
            text += &format!(", counter {}", context.names[id].short);
        }
        text += &format!(":\n{}", print(&word_loop.body));
    }
    text
}

/// The passes up to and including the one with this `name`. They are those of the plain form if it
/// has that pass, and otherwise those of the tuned form.
fn passes_up_to(name: &str) -> Vec<Pass> {
    for route in [Route::Plain, Route::Tuned] {
        let mut passes = route.passes();
        if let Some(last) = passes.iter().position(|pass| pass.name == name) {
            passes.truncate(last + 1);
            return passes;
        }
    }
    panic!("no pass is called `{name}`")
}

/// Asserts that the IR which [`after`] gives is `expected`, in which each line starts after a `|`.
#[track_caller]
pub(crate) fn check(pass: &str, body: &str, expected: &str) {
    let lines = expected.lines().filter_map(|line| line.trim_start().strip_prefix('|'));
    let expected: String = lines.map(|line| format!("{line}\n")).collect();
    let actual = after(pass, body);
    assert!(actual == expected, "after `{pass}`:\n{actual}");
}

/// Expands both shorthands in `program`.
fn spelled_out(program: &str) -> String {
    with_guards_spelled_out(&with_names_spelled_out(program))
}

/// Expands each `$x` to `/x*/`.
fn with_names_spelled_out(program: &str) -> String {
    let mut pieces = program.split('$');
    let mut text = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        let name_length = piece.bytes().take_while(u8::is_ascii_lowercase).count();
        let (name, rest) = piece.split_at(name_length);
        text += &format!("/{name}*/{rest}");
    }
    text
}

/// Expands each `IF A >= B;` to a sign test and a `,then`.
fn with_guards_spelled_out(program: &str) -> String {
    let mut pieces = program.split("IF ");
    let mut text = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        let (test, rest) = piece.split_once(';').expect("a guard ends with `;`");
        let (left, right) = test.split_once(" >= ").expect("a guard compares by `>=`");
        text +=
            &format!("if? not? exists/dynast 2 * ({right} + minus ({left})) + minus 1 ,then{rest}");
    }
    text
}
