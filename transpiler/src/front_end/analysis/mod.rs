//! What can be known about a well-typed program without running it.
//!
//! Afterwards the [`Facts`] are complete. They stand beside the tree, which is only read.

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

/// Each pass may rely on those before it. Anyone may see what the `watched` variables are given.
pub(crate) fn facts(program: &Program, watched: &[VariableId]) -> Facts {
    let mut facts = Facts::unknown(program);
    watched.iter().for_each(|&variable| facts[variable].is_watched = true);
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

/// Whether `number` is prime, if it is small enough for that to be found at once.
pub(crate) fn is_small_prime(number: i64) -> Option<bool> {
    let has_no_divisor = || (2..=number.isqrt()).all(|divisor| number % divisor != 0);
    (number <= 1 << 24).then(|| number > 1 && has_no_divisor())
}

/// The checks that need the whole program.
pub(crate) fn check(program: &Program, facts: &Facts, source: &Source, report: &mut Report) {
    unassigned::check(program, facts, source, report);
    succession::check_reachable(program, facts, report);
    odd_labels::check_sign_tests(program, facts, report);
}
