//! The DFAs of spellings, kept from one check of a text to the next. Making them is half of the work
//! of a check, and a keystroke changes at most one.

use std::collections::HashMap;
use std::rc::Rc;

use super::Dfa;

#[derive(Default)]
pub(crate) struct Memory(HashMap<Box<str>, Rc<Dfa>>);

impl Memory {
    pub(super) fn get(&self, spelling: &str) -> Option<Rc<Dfa>> {
        self.0.get(spelling).cloned()
    }

    pub(super) fn add(&mut self, spelling: &str, dfa: &Rc<Dfa>) {
        self.0.insert(spelling.into(), Rc::clone(dfa));
    }

    /// Forgets the spellings that are not among the `present` ones, once there are enough of those.
    pub(super) fn trim<Class>(&mut self, present: &HashMap<&str, Class>) {
        if self.0.len() > present.len() + present.len() / 8 {
            self.0.retain(|spelling, _| present.contains_key(&**spelling));
        }
    }
}
