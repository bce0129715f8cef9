//! Remarks on the structs: the declarations, and what names and types are.

use std::collections::HashSet;

use super::quotes::start_of_step;
use super::{Explanation, Teacher, Topic};
use crate::front_end::source::Span;
use crate::front_end::tree::{Dynast, Scope, Type, Variable};
use crate::middle::ir::Struct;

impl Teacher<'_> {
    /// Their declarations are the streams that have no dynast.
    pub(crate) fn explain_globals(&mut self, globals: &mut Struct) {
        let taken: HashSet<_> = self.program.dynasts.iter().map(|dynast| dynast.stream).collect();
        let streams =
            self.program.streams.iter().enumerate().filter(|(index, _)| !taken.contains(index));
        globals.remarks = streams.flat_map(|(_, stream)| self.quote(&stream.text)).collect();
        self.explain_fields(globals, Topic::Globals);
    }

    pub(crate) fn explain_privates(&mut self, privates: &mut Struct, dynast: &Dynast) {
        let text: &[Span] = &self.program.streams[dynast.stream].text;
        privates.remarks = self.quote(&text[..start_of_step(text, dynast.heading, self.source)]);
        self.explain_fields(privates, Topic::Privates);
    }

    /// `scope` is the lesson on who can use the `variables`.
    fn explain_fields(&mut self, variables: &mut Struct, scope: Topic) {
        let program = self.program;
        let mut declared = variables.fields.iter().map(|field| &program.variables[field.variable]);
        if let Some(first) = declared.find(|variable| !variable.is_from_rust) {
            let (name, strings) = (self.text(first.declared_at), first.sample_names());
            let example = format!("Here `{name}` matches {strings}");
            let names = Explanation::LessonWithExample(Topic::Names, example);
            variables.remarks.extend(self.give([names, Explanation::Lesson(scope)]));
        }
        for field in &mut variables.fields {
            let topics = self.topics_of(&program.variables[field.variable]);
            field.remarks = self.give(topics.into_iter().map(Explanation::Lesson));
        }
    }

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
