//! Remarks on the structs: the declarations, and what names and types are.

use std::collections::HashSet;

use super::quotes::start_of_step;
use super::{Lesson, Teacher, Topic};
use crate::ir::Struct;
use crate::source::{Span, abridged};
use crate::tree::{Dynast, Type, Variable};

impl Teacher<'_> {
    /// Their declarations are the streams that have no dynast.
    pub(crate) fn explain_globals(&mut self, globals: &mut Struct) {
        let taken: HashSet<_> = self.program.dynasts.iter().map(|dynast| dynast.stream).collect();
        let streams =
            self.program.streams.iter().enumerate().filter(|(index, _)| !taken.contains(index));
        globals.remarks = streams.flat_map(|(_, stream)| self.quote(&stream.text)).collect();
        self.explain_fields(globals);
    }

    pub(crate) fn explain_privates(&mut self, privates: &mut Struct, dynast: &Dynast) {
        let text: &[Span] = &self.program.streams[dynast.stream].text;
        privates.remarks = self.quote(&text[..start_of_step(text, dynast.heading, self.source)]);
        self.explain_fields(privates);
    }

    fn explain_fields(&mut self, variables: &mut Struct) {
        let mut declared =
            variables.fields.iter().map(|field| &self.program.variables[field.variable]);
        if let Some(first) = declared.find(|variable| !variable.is_from_rust) {
            let names = self.offer(Topic::Names, |this| {
                format!(
                    "A name is a regular expression: `{}` is {} Patterns for the same strings name \
                     one variable, so its field ends in a hash of their minimal DFA.",
                    abridged(this.source.slice(first.declared_at)),
                    first.sample_names()
                )
            });
            variables.remarks.extend(self.give(names));
        }
        for field in &mut variables.fields {
            let lesson = self.type_lesson(&self.program.variables[field.variable]);
            field.remarks = self.give(lesson);
        }
    }

    fn type_lesson(&mut self, variable: &Variable) -> Option<Lesson> {
        let (topic, lesson) = match variable.ty {
            _ if variable.is_confession() => (
                Topic::Wimpmode,
                "A global integer whose name matches \"am a wimp\" turns on wimpmode. Only there may \
                 a pattern be spelled the same way twice, and `then` be used.",
            ),
            _ if variable.is_from_rust => (
                Topic::RustVariables,
                "The macro starts a `'name` with the value of that Rust variable, and writes any \
                 change back after the run.",
            ),
            Type::Integer => (Topic::Type('i'), "`i` is an integer of any size. It starts as 0."),
            Type::Prime => {
                (Topic::Type('p'), "`p` is a prime, and can be used as an integer. It starts as 2.")
            }
            Type::Array => (
                Topic::Type('a'),
                "`a` is an array with an integer at every index, negative ones too. All start as 0.",
            ),
            Type::Logic(_) => (
                Topic::LogicTypes,
                "Four types have two values each: `b` is true or false, `c` go or nogo, `t` yes or no, \
                 and `z` one or zero. They have no literals, and their variables start unassigned.",
            ),
        };
        self.offer(topic, |_| lesson.into())
    }
}
