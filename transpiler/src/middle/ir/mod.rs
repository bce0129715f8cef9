//! Statements that have the shape of the Rust to come, and know their source.
//!
//! Every integer here is exact. An expression assigns nothing, but for the flag of `P?` and the
//! variable of a loop. `print` gives a block as text, and `verify` checks what holds between passes.

#[cfg(feature = "command")]
mod census;
mod expression;
mod items;
mod liveness;
mod locals;
mod operation;
mod prime_loop;
mod print;
mod statement;
mod terms;
mod test;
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
