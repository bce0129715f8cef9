//! Rewriting that always takes the leftmost match, or always the rightmost.
//!
//! The string is held as two stacks that meet at a *cursor*. The cursor moves through the string,
//! and no match starts in the part that it has passed. After a rewrite it goes back only as far as
//! a new match could start, so each rewrite causes a bounded number of moves.

use super::Rule;
use super::automaton::Automaton;
use crate::Flow;
use crate::guests::Io;

struct Cursor {
    before: Vec<u8>,
    /// The bytes from the cursor on, in reverse order, so that the top of the stack is the byte at
    /// the cursor.
    after: Vec<u8>,
}

impl Cursor {
    /// Moves one byte to the right, and returns whether there was one.
    fn forward(&mut self) -> bool {
        let Some(byte) = self.after.pop() else { return false };
        self.before.push(byte);
        true
    }

    /// Moves one byte to the left, and returns whether there was one.
    fn back(&mut self) -> bool {
        let Some(byte) = self.before.pop() else { return false };
        self.after.push(byte);
        true
    }

    /// Returns the index of each rule whose pattern starts at the cursor.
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
