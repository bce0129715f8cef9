//! Thue, a language of rules that rewrite a string until none matches.
//!
//! The time for one rewrite does not depend on the length of the string, because only the part
//! around it is searched again.

mod automaton;
mod ordered;
mod random;

use std::borrow::Cow;

use super::Io;
use crate::Flow;
use automaton::Automaton;

/// A string to find, and what to do about it.
#[derive(Debug)]
pub struct Rule {
    pattern: &'static [u8],
    action: Action,
}

#[derive(Debug)]
enum Action {
    Replace(&'static [u8]),
    Print(&'static [u8]),
    Input,
}

impl Rule {
    /// `pattern::=replacement`
    pub const fn replace(pattern: &'static [u8], replacement: &'static [u8]) -> Self {
        Self { pattern, action: Action::Replace(replacement) }
    }

    /// `pattern::=~text` deletes the pattern, and prints exactly `text`.
    pub const fn print(pattern: &'static [u8], text: &'static [u8]) -> Self {
        Self { pattern, action: Action::Print(text) }
    }

    /// `pattern::=:::` replaces the pattern with a line of input, which is empty at the end.
    pub const fn input(pattern: &'static [u8]) -> Self {
        Self { pattern, action: Action::Input }
    }

    /// Does any input or output for this rule, and returns the text that takes the place of the
    /// pattern.
    #[inline]
    fn apply(&self, io: &mut Io) -> Flow<Cow<'static, [u8]>> {
        Ok(match self.action {
            Action::Replace(replacement) => replacement.into(),
            Action::Print(text) => {
                io.print(text)?;
                Cow::default()
            }
            Action::Input => io.read_line()?.into(),
        })
    }
}

/// Which match is rewritten when there are several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Any match, each with the same odds.
    Random,
    /// The match that starts first. If several start there, it is that of the first rule.
    Left,
    /// The match that starts last. If several start there, it is that of the last rule.
    Right,
}

/// Rewrites the string `state` until no rule matches. A rule with an empty pattern never matches.
pub fn rewrite(io: &mut Io, rules: &[Rule], state: &[u8], order: Order) -> Flow {
    let automaton = Automaton::new(rules);
    match order {
        Order::Random => random::rewrite(io, rules, &automaton, state),
        Order::Left => ordered::from_left(io, rules, &automaton, state),
        Order::Right => ordered::from_right(io, rules, &automaton, state),
    }
}
