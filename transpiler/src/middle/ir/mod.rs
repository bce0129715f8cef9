//! The intermediate representation (IR): statements that have the shape of the Rust to come, and
//! that remember where in the source they came from.
//!
//! The language has only expressions. The IR has Rust's split into statements and expressions, and
//! every integer in it is exact, except within a [`WordLoop`]. Here is the body of a dynast:
//!
//! ```text
//! do /x*/ := #read# ,then
//! do (/shared*/ ? /x*/ ,then write 33) ,then
//! /y*/ := 1 + (/shared*/ ? 0 ,then /x*/)
//! ```
//!
//! And here is its IR, as the tests of the passes and the verifier print it:
//!
//! ```text
//! x = read_character()
//! steps
//!   guard holds_index(shared, x) == go
//!   print "!"
//! let chosen = choice
//!   guard holds_index(shared, 0) == go
//!   give x
//! y = 1 + chosen
//! ```
//!
//! - A *test* is an expression whose value is a Rust `bool`.
//! - A *guard* is a statement that evaluates a test. If the test fails, the guard leaves the block
//!   that it is directly in. The condition before a `,then` becomes a guard.
//! - *Steps* are a block whose only purpose is that its guards can leave it, like a labelled block
//!   in Rust. Above, the `print` is skipped if the guard before it fails.
//! - A *choice* is a `,then` whose value is used. It gives its last value if all of its guards
//!   pass, and otherwise a random number, as the language demands.
//! - A *variable* is declared in the source. A *local*, such as `chosen`, is a temporary that the
//!   transpiler has added. A *place* is an expression that is just a variable or a local.
//! - A [`Location`] is anything that can be read and written: a variable, a local, or the set of
//!   dynasts that exist. Passes compare locations to see whether two statements interfere.
//! - A [`Sort`] is the type of an expression. The word "type" is kept for the language's own seven.
//!
//! Assignments are statements. An expression changes a variable or a local only through an operand
//! that its [`Operation`] declares as changed, such as the array of a store or the flag of `P?`.
//!
//! | module | what it has |
//! |---|---|
//! | [`statement`], [`prime_loop`] | statements, and the loop among them |
//! | [`expression`], [`operation`] | expressions, and the table of functions that they can call |
//! | [`predicates`], [`terms`] | the algebra of tests and of sums |
//! | [`locals`], [`items`] | a dynast's locals; and its functions, the structs and the whole module |
//! | [`word_loop`] | the version of a hot loop that runs on machine words |
//! | [`liveness`] | the analysis of which variables are live |
//! | [`mod@print`], [`mod@verify`] | the IR as text, and the check of what holds between passes |

#[cfg(feature = "command")]
mod census;
mod expression;
mod items;
mod liveness;
mod locals;
mod operation;
mod predicates;
mod prime_loop;
mod print;
mod statement;
mod terms;
mod verify;
mod word_loop;

#[cfg(feature = "command")]
pub(crate) use census::census;
pub(crate) use expression::{Expression, Node, Operator, Precedence, Sort};
pub(crate) use items::{
    Access, Binding, Body, Dynast, Field, Function, Lint, Listing, Module, Part, Struct, Unread,
};
pub(crate) use liveness::{Liveness, Order, VariableSet};
pub(crate) use locals::{LocalId, Locals};
pub(crate) use operation::{Callee, Operation, Rounding};
pub(crate) use prime_loop::{Change, ChangeKind, Loop, Primes, Rest};
#[cfg(test)]
pub(crate) use print::printed;
pub(crate) use statement::{
    Action, Block, Choice, Location, Point, Remark, Search, Statement, Step, StepKind, Target,
};
pub(crate) use terms::{Sign, Terms};
pub(crate) use verify::{Phase, verify};
pub(crate) use word_loop::{ArrayUse, Lookup, Site, WordForm, WordLoop};

#[cfg(test)]
#[test]
fn the_example_in_the_documentation_is_right() {
    let documentation: String = include_str!("mod.rs")
        .lines()
        .filter_map(|line| line.strip_prefix("//! "))
        .map(|line| format!("{line}\n"))
        .collect();
    let fenced: Vec<_> =
        documentation.split("```").filter_map(|piece| piece.strip_prefix("text\n")).collect();
    assert_eq!(crate::middle::testing::after("prints", fenced[0]), fenced[1]);
}
