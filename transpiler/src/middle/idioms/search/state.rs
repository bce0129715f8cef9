//! The symbolic state: what is known on one path through a search.

use std::collections::BTreeMap;

use super::linear::{Atom, Linear};
use crate::front_end::analysis::is_small_prime;
use crate::middle::ir::Location;

/// A question that a program can ask about a number, and that arithmetic does not answer.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Question {
    /// Does a dynast with this label exist?
    Exists(Linear),
    /// Is this number prime?
    IsPrime(Linear),
}

impl Question {
    fn number(&self) -> &Linear {
        match self {
            Self::Exists(number) | Self::IsPrime(number) => number,
        }
    }

    /// Returns the same question, with [`Linear::eliminate`] applied to its number.
    fn eliminate(self, atom: Atom, zero: &Linear) -> Option<Self> {
        Some(match self {
            Self::Exists(label) => Self::Exists(label.eliminate(atom, zero)?),
            Self::IsPrime(number) => Self::IsPrime(number.eliminate(atom, zero)?),
        })
    }
}

/// What is known at one point of one path.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SymbolicState {
    /// The values of variables and locals. A logic value or a test is 0 or 1. A number that is not in
    /// the map may be anything, and a logic variable that is not in it may even be unassigned.
    pub(super) values: BTreeMap<Location, Linear>,
    /// The answers that this path has been given, or has assumed.
    pub(super) answers: BTreeMap<Question, bool>,
}

/// One way that an evaluation can go: its result, and the state of the path that gives that result.
pub(super) struct Outcome<T> {
    pub(super) state: SymbolicState,
    pub(super) value: T,
}

impl SymbolicState {
    /// Renumbers the unknowns from 0, in the order in which they occur, so that two states that say the
    /// same compare equal. Answers about unknowns are forgotten, which keeps the number of states small.
    pub(super) fn canonical(mut self) -> Self {
        let mut new_names = BTreeMap::new();
        let mut rename = |atom| {
            let Atom::Unknown(_) = atom else { return atom };
            let next_name = Atom::Unknown(new_names.len() as u32);
            *new_names.entry(atom).or_insert(next_name)
        };
        for value in self.values.values_mut() {
            *value = value.renamed(&mut rename);
        }
        self.answers.retain(|question, _| !question.number().has_unknowns());
        self
    }

    /// Adds the knowledge that `zero` is 0, by solving that equation for one unknown and replacing the
    /// unknown everywhere. If no unknown has a factor of 1 or -1, nothing is learnt.
    ///
    /// Returns `None` if a factor overflows.
    pub(super) fn assuming_zero(self, zero: &Linear) -> Option<Self> {
        let solvable = zero.unknowns().filter(|&atom| zero.factor(atom).unsigned_abs() == 1);
        let Some(atom) = solvable.last() else { return Some(self) };
        let mut solved = Self::default();
        for (location, value) in self.values {
            solved.values.insert(location, value.eliminate(atom, zero)?);
        }
        for (question, answer) in self.answers {
            solved.answers.insert(question.eliminate(atom, zero)?, answer);
        }
        Some(solved)
    }

    /// Forgets which labels are missing. This is needed whenever a dynast may have been made, since its
    /// label may equal any of them.
    pub(super) fn forget_missing_labels(&mut self) {
        self.answers.retain(|question, answer| match question {
            Question::Exists(_) => *answer,
            Question::IsPrime(_) => true,
        });
    }

    /// Returns the answer to `question`, if this path knows it.
    pub(super) fn answer(&self, question: &Question) -> Option<bool> {
        if let Question::IsPrime(number) = question
            && let Some(constant) = number.as_constant()
            && let Some(is_prime) = is_small_prime(constant)
        {
            return Some(is_prime);
        }
        self.answers.get(question).copied()
    }

    /// Returns each possible answer to `question`. If the answer is not known, the path forks, and each
    /// branch remembers the answer that it has assumed.
    pub(super) fn ask(self, question: Question) -> Vec<Outcome<bool>> {
        if let Some(answer) = self.answer(&question) {
            return vec![Outcome { state: self, value: answer }];
        }
        let assuming = |answer| {
            let mut state = self.clone();
            state.answers.insert(question.clone(), answer);
            Outcome { state, value: answer }
        };
        vec![assuming(true), assuming(false)]
    }
}
