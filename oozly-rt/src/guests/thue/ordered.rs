//! Rewriting from the left or from the right.
//!
//! The string is two stacks that meet at a cursor, which has left no match behind it. A rewrite
//! sets the cursor back only as far as a new match could start, so the moves per rewrite stay
//! bounded.

use super::Rule;
use super::automaton::Automaton;
use crate::Flow;
use crate::guests::Io;

struct Cursor {
    before: Vec<u8>,
    /// Backwards: its top is the byte at the cursor.
    after: Vec<u8>,
}

impl Cursor {
    fn forward(&mut self) -> bool {
        self.after.pop().map(|byte| self.before.push(byte)).is_some()
    }

    fn back(&mut self) -> bool {
        self.before.pop().map(|byte| self.after.push(byte)).is_some()
    }

    fn matches(&self, automaton: &Automaton) -> impl Iterator<Item = usize> {
        automaton.rules_starting(self.after.iter().rev().copied())
    }

    fn delete(&mut self, rule: &Rule) {
        self.after.truncate(self.after.len() - rule.pattern.len());
    }
}

pub(super) fn from_left(io: &mut Io, rules: &[Rule], automaton: &Automaton, state: &[u8]) -> Flow {
    let longest = rules.iter().map(|rule| rule.pattern.len()).max().unwrap_or(0);
    let mut cursor = Cursor { before: Vec::new(), after: state.iter().rev().copied().collect() };
    loop {
        if let Some(rule) = cursor.matches(automaton).min() {
            cursor.delete(&rules[rule]);
            cursor.after.extend(rules[rule].apply(io)?.iter().rev());
            let unaffected = cursor.before.len().saturating_sub(longest - 1);
            cursor.after.extend(cursor.before.drain(unaffected..).rev());
        } else if !cursor.forward() {
            return Ok(());
        }
    }
}

pub(super) fn from_right(io: &mut Io, rules: &[Rule], automaton: &Automaton, state: &[u8]) -> Flow {
    let mut cursor = Cursor { before: state.to_vec(), after: Vec::new() };
    while cursor.back() {
        if let Some(rule) = cursor.matches(automaton).max() {
            cursor.delete(&rules[rule]);
            cursor.before.extend_from_slice(&rules[rule].apply(io)?);
        }
    }
    Ok(())
}
