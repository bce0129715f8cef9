//! Works out what can be known about a well-typed program without running it.
//!
//! The results are the [`Facts`], which are tables beside the tree. The tree itself is only read.
//! Some analyses also give messages, through [`check`].
//!
//! | module | what it finds |
//! |---|---|
//! | [`formulas`] | logic formulas whose value does not depend on their variables |
//! | [`constants`] | constant expressions, and expressions with no side effect |
//! | [`limits`] | loops whose limit is the same in every run |
//! | [`odd_labels`] | uses of `exists/dynast` that test a number's sign, and copies that are sure to halt |
//! | [`succession`] | which dynasts may be copied, and which can never run |
//! | [`sources`] | the labels that may be copied, where those are kept in variables |
//! | [`unassigned`] | reads of logic variables that nothing assigns |
//!
//! A *written* dynast is one that the source has, as opposed to a copy that is made during a run.
//! The *host* is the Rust code that runs a program, and it may set and read the globals.

mod constants;
mod facts;
mod formulas;
mod limits;
mod odd_labels;
mod sources;
mod succession;
mod unassigned;

use crate::front_end::diagnostic::Report;
use crate::front_end::source::Source;
use crate::front_end::tree::{Program, Scope, VariableId};

pub(crate) use facts::Facts;
pub(crate) use odd_labels::{is_varying_odd, small_prime, value_at_label};
pub(crate) use sources::copied_labels_without_host;
pub(crate) use succession::{Copied, copied_labels};

/// Runs the analyses, each of which may rely on those before it. The `watched` variables are those
/// whose changes the program has to report.
pub(crate) fn facts(program: &Program, watched: &[VariableId]) -> Facts {
    let mut facts = Facts::unknown(program);
    for &variable in watched {
        facts[variable].is_watched = true;
    }
    find_changed(program, &mut facts);
    for dynast in &program.dynasts {
        formulas::find_tautologies(&dynast.body, &mut facts);
        constants::find(&dynast.body, &mut facts);
    }
    limits::find(program, &mut facts);
    odd_labels::find_sign_tests(program, &mut facts);
    succession::find_copied(program, &mut facts);
    facts
}

/// Fills in `is_changed` and `is_fixed` for every variable.
fn find_changed(program: &Program, facts: &mut Facts) {
    for dynast in &program.dynasts {
        dynast.body.walk(&mut |expression| {
            if let Some(variable) = expression.assigned_variable() {
                facts[variable].is_changed = true;
            }
        });
    }
    for (id, variable) in program.variables.iter() {
        facts[id].is_fixed = variable.scope == Scope::Private && !facts[id].is_changed;
    }
}

/// Whether `number` is prime, or `None` if it is too large for trial division to be quick.
pub(crate) fn is_small_prime(number: i64) -> Option<bool> {
    if number > 1 << 24 {
        return None;
    }
    Some(number > 1 && (2..=number.isqrt()).all(|divisor| number % divisor != 0))
}

/// Adds to `report` the messages that depend on the facts of the whole program.
pub(crate) fn check(program: &Program, facts: &Facts, source: &Source, report: &mut Report) {
    unassigned::check(program, facts, source, report);
    succession::check_reachable(program, facts, report);
    odd_labels::check_sign_tests(program, facts, report);
}
