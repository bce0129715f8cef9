//! Names: pattern -> NFA -> DFA -> minimal DFA -> class.
//!
//! Afterwards two spellings have the same [`Class`] exactly when they match the same strings.
//! That is decided by comparing whole DFAs, never by their hashes.

mod dfa;
mod field;
mod memory;
mod mend;
mod minimize;
mod nfa;
mod pattern;
mod respell;
mod subsets;

use std::collections::HashMap;
use std::rc::Rc;

use crate::front_end::diagnostic::{Code, Edit, Message};
use crate::front_end::source::{Dialect, Source, Span, abridged, limits};

pub(crate) use dfa::Dfa;
pub(crate) use field::{field_name, stem};
pub(crate) use memory::Memory;
#[cfg(feature = "command")]
pub(crate) use mend::mended;
pub(crate) use pattern::is_pattern_character;
pub(crate) use respell::Respeller;
use subsets::Exhausted;

/// A set of equivalent patterns, and so the name of one variable in any scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Class(usize);

/// The classes that a program's names have turned out to be.
pub(crate) struct Classes<'s> {
    source: &'s Source,
    dfas: Vec<Rc<Dfa>>,
    by_dfa: HashMap<Rc<Dfa>, Class>,
    /// `None` for a spelling that has been reported as wrong.
    by_spelling: HashMap<&'s str, Option<Class>>,
    /// `None` once they have run out.
    shared_steps: Option<usize>,
    memory: Option<&'s mut Memory>,
    /// The classes of the DFAs in `dfas`, by their addresses, which are quicker to hash.
    by_address: HashMap<*const Dfa, Class>,
}

impl<'s> Classes<'s> {
    pub(crate) fn new(source: &'s Source, memory: Option<&'s mut Memory>) -> Self {
        Self {
            source,
            dfas: Vec::new(),
            by_dfa: HashMap::new(),
            by_spelling: HashMap::new(),
            shared_steps: Some(limits::DFA_SHARED_STEPS),
            memory,
            by_address: HashMap::new(),
        }
    }

    pub(crate) fn dfa(&self, class: Class) -> &Rc<Dfa> {
        &self.dfas[class.0]
    }

    /// Gives the shared steps that were taken.
    pub(crate) fn finish(&mut self) -> usize {
        self.memory.iter_mut().for_each(|memory| memory.trim(&self.by_spelling));
        limits::DFA_SHARED_STEPS - self.shared_steps.unwrap_or(0)
    }

    /// The class of the name at `span`, slashes included; or `None`, with the reason reported
    /// the first time that its spelling is met.
    pub(crate) fn classify(&mut self, span: Span, report: impl FnOnce(Message)) -> Option<Class> {
        let spelling = self.source.slice(span);
        if let Some(&known) = self.by_spelling.get(spelling) {
            return known;
        }
        let shared_steps = self.shared_steps?;
        let class = match self.memory.as_ref().and_then(|memory| memory.get(spelling)) {
            Some(dfa) => Some(self.class_of(dfa)),
            None => self.new_spelling(span, shared_steps).map_err(|message| report(*message)).ok(),
        };
        self.by_spelling.insert(spelling, class);
        class
    }

    fn new_spelling(&mut self, span: Span, shared_steps: usize) -> Result<Class, Box<Message>> {
        let dfa = self.minimal_dfa(span, shared_steps)?;
        let class = self.class_of(Rc::new(dfa));
        // One that takes shared steps has to take them each time, or the limit would depend on the past.
        if let Some(memory) =
            self.memory.as_mut().filter(|_| self.shared_steps == Some(shared_steps))
        {
            memory.add(self.source.slice(span), &self.dfas[class.0]);
        }
        Ok(class)
    }

    fn class_of(&mut self, dfa: Rc<Dfa>) -> Class {
        if let Some(&class) = self.by_address.get(&Rc::as_ptr(&dfa)) {
            return class;
        }
        *self.by_dfa.entry(dfa).or_insert_with_key(|dfa| {
            let class = Class(self.dfas.len());
            self.by_address.insert(Rc::as_ptr(dfa), class);
            self.dfas.push(Rc::clone(dfa));
            class
        })
    }

    fn minimal_dfa(&mut self, span: Span, shared_steps: usize) -> Result<Dfa, Box<Message>> {
        let spelling = self.source.slice(span);
        if is_rust_variable(spelling) {
            // No pattern can match a quote, so this class is apart from all of theirs.
            let dfa = Dfa::exactly(&spelling.replace("r#", ""));
            let is_in_reach = self.source.sees_rust_variables();
            return if is_in_reach { Ok(dfa) } else { Err(out_of_reach(self.source, span).into()) };
        }
        let nfa = nfa::Nfa::new(&pattern::parse(self.source, span)?);
        let mut steps = shared_steps + span.range().len() * limits::DFA_STEPS_PER_CHARACTER;
        let dfa = subsets::determinize(&nfa, &mut steps);
        self.shared_steps = Some(steps.min(shared_steps));
        let dfa = minimize::minimize(&dfa.map_err(|exhausted| match exhausted {
            Exhausted::States => {
                Message::limit(span, "this name's DFA is too large", limits::DFA_STATES, "states")
            }
            Exhausted::Steps => {
                self.shared_steps = None;
                let what = "the DFAs of the names up to here take too much work";
                Message::limit(span, what, limits::DFA_SHARED_STEPS, "steps")
            }
        })?);
        if dfa.has_cycle() { Ok(dfa) } else { Err(finite_name(self.source, span).into()) }
    }
}

/// Whether a name is a `'name`, and not a pattern.
pub(crate) fn is_rust_variable(spelling: &str) -> bool {
    spelling.starts_with('\'')
}

fn out_of_reach(source: &Source, span: Span) -> Message {
    let name = abridged(source.slice(span));
    let message = Message::new(
        Code::RustVariable,
        span,
        format!("`{name}` names a Rust variable, and there are none here"),
    );
    match source.dialect() {
        Dialect::Verbatim => message
            .note("it belongs among the tokens of `oozly! { ... }` or `oozly!< ... >`, and not in a file or a string")
            .note("a program's own variable is named by a pattern between slashes, such as `/count*/`"),
        _ => message
            .note("it belongs in a program that is an expression, with no `mod NAME;` before it")
            .note("a module takes its data through `Globals`, `field!` and `with_globals`"),
    }
}

fn finite_name(source: &Source, span: Span) -> Message {
    let spelling = source.slice(span);
    let title = format!("`{}` matches no infinitely long name", abridged(spelling));
    let message = Message::new(Code::FiniteName, span, title)
        .label("matches only finitely many strings")
        .note("a name needs a `*` that repeats at least one character");
    let (after, addition) = mend::repetition(&spelling[..spelling.len() - 1]);
    let at = span.start as usize + after;
    message.fix("repeat a character", [Edit::new(Span::new(at..at), addition)])
}

#[cfg(test)]
pub(crate) fn dfa_of(spelling: &str) -> Option<Rc<Dfa>> {
    crate::front_end::syntax::parse_name(&Source::new("", spelling), &mut Default::default())
}
