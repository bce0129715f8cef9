//! Adds the remarks to the structs: the quoted declarations, and the lessons on names and types.

use std::collections::HashSet;

use super::quotes::start_of_step;
use super::{Explanation, Teacher, Topic};
use crate::front_end::source::Span;
use crate::front_end::tree::{Dynast, Scope, Type, Variable};
use crate::middle::ir::Struct;

impl Teacher<'_> {
    /// Adds the remarks to the struct of `globals`. Globals are declared in the parse streams that
    /// have no dynast, so those streams are quoted whole.
    pub(crate) fn explain_globals(&mut self, globals: &mut Struct) {
        let with_dynast: HashSet<_> =
            self.program.dynasts.iter().map(|dynast| dynast.stream).collect();
        for (index, stream) in self.program.streams.iter().enumerate() {
            if !with_dynast.contains(&index) {
                globals.remarks.extend(self.quote(&stream.text));
            }
        }
        self.explain_fields(globals, Topic::Globals);
    }

    /// Adds the remarks to the struct of `privates`. It quotes all that comes before the heading of
    /// `dynast` in its stream.
    pub(crate) fn explain_privates(&mut self, privates: &mut Struct, dynast: &Dynast) {
        let text: &[Span] = &self.program.streams[dynast.stream].text;
        privates.remarks = self.quote(&text[..start_of_step(text, dynast.heading, self.source)]);
        self.explain_fields(privates, Topic::Privates);
    }

    /// Adds the lessons to a struct and to its fields. `scope` is the lesson on who can use these
    /// `variables`.
    fn explain_fields(&mut self, variables: &mut Struct, scope: Topic) {
        let program = self.program;
        let mut declared = variables.fields.iter().map(|field| &program.variables[field.variable]);
        if let Some(first) = declared.find(|variable| !variable.is_from_rust) {
            let name = self.text(first.declared_at);
            let strings = first.sample_names();
            let example = format!("Here `{name}` matches {strings}");
            let names = Explanation::LessonWithExample(Topic::Names, example);
            variables.remarks.extend(self.give([names, Explanation::Lesson(scope)]));
        }
        for field in &mut variables.fields {
            let topics = self.topics_of(&program.variables[field.variable]);
            field.remarks = self.give(topics.into_iter().map(Explanation::Lesson));
        }
    }

    /// The lessons that the declaration of `variable` calls for.
    fn topics_of(&self, variable: &Variable) -> Vec<Topic> {
        let mut topics = vec![match variable.ty {
            Type::Integer => Topic::Integer,
            Type::Prime => Topic::Prime,
            Type::Array => Topic::Array,
            Type::Logic(_) => Topic::Unassigned,
        }];
        if variable.is_confession() {
            topics.push(Topic::Wimpmode);
        }
        if variable.is_from_rust {
            topics.push(Topic::RustVariables);
        }
        if variable.scope == Scope::Private && self.global_hashes.contains(variable.hash()) {
            topics.push(Topic::Hiding);
        }
        topics
    }
}
