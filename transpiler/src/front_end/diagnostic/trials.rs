//! An edit is tried before it is suggested, so that none leads straight to another error.
//!
//! That takes a run of the front end for each, and so waits until a message is shown.

use std::collections::BTreeMap;

use super::{Code, Diagnostic, Diagnostics, Edit, Fix};
use crate::front_end::source::{Source, limits};

/// How many times a fix may be extended, before it is given up.
const FURTHER_EDITS: usize = 12;

type Check = fn(&Source) -> Diagnostics;

#[derive(Clone)]
pub(super) struct Trials {
    /// How many messages of each kind the program has, shown or not.
    pub(super) counts: BTreeMap<Code, usize>,
    /// What it takes to check it once.
    pub(super) work: usize,
    pub(super) check: Option<Check>,
}

impl Diagnostics {
    /// How many checks of this program can be spent on trying edits.
    pub(crate) fn affordable_trials(&self) -> usize {
        limits::TRIAL_WORK / self.trials.work.max(1)
    }

    /// `check` is what made these messages.
    pub(crate) fn with_fixes_tried_by(mut self, check: Check) -> Self {
        self.trials.check = Some(check);
        self
    }

    /// One of these messages, whose fixes will be tried even if the budget for that is spent.
    #[cfg(feature = "command")]
    pub(crate) fn ignoring_trial_budget<'a>(
        &'a self,
        diagnostic: Diagnostic<'a>,
    ) -> Diagnostic<'a> {
        Diagnostic { tried_within: Some(self), ..diagnostic }
    }

    /// Whether no kind of error is more frequent here than among those from `before`.
    pub(crate) fn adds_no_error_to(&self, before: &Self) -> bool {
        self.trials
            .counts
            .keys()
            .all(|&code| !code.is_error() || self.count(code) <= before.count(code))
    }

    fn count(&self, code: Code) -> usize {
        self.trials.counts.get(&code).copied().unwrap_or(0)
    }
}

impl Diagnostic<'_> {
    /// Those that leave fewer messages of this code, and add no error. Past the budget for trials, and for
    /// a guest, they are all given untried.
    pub(crate) fn fixes(self) -> impl Iterator<Item = Fix> {
        let fixes = self.message.fixes.iter().cloned();
        fixes.filter_map(move |fix| {
            match self.tried_within.and_then(|all| Some((all, all.trials.check?))) {
                Some((before, check)) => self.completed(fix, before, check),
                None => Some(fix),
            }
        })
    }

    /// `fix`, with whatever further edits it needs to be a cure.
    fn completed(self, mut fix: Fix, before: &Diagnostics, check: Check) -> Option<Fix> {
        let code = self.message.code;
        for _ in 0..=FURTHER_EDITS {
            let after = check(&self.source.after(&fix.edits));
            let is_cured = after.count(code) < before.count(code);
            // Only the fix for a `type-mismatch` is extended. Adding a `do` or a `,then 0` moves the end of
            // a loop, which must still agree with the indentation. And if several steps in a row lack a
            // `do`, only the first is reported, so the fix has to go on to the others.
            let next =
                after.messages.iter().filter(|_| code == Code::TypeMismatch).find_map(|message| {
                    let first = message.fixes.first()?;
                    let is_same = !is_cured && message.code == code && first.advice == fix.advice;
                    (is_same || message.code == Code::MisleadingIndentation).then_some(first)
                });
            match next {
                Some(next) => {
                    fix.edits = Edit::composed(&fix.edits, &next.edits, self.source, &after.source)
                }
                None => return (is_cured && after.adds_no_error_to(before)).then_some(fix),
            }
        }
        None
    }
}
