//! The middle stages, in their order: the tree and its facts -> a finished [`ir::Module`].
//!
//! ```text
//! lower -> idioms -+-> plain -> teach -> layout     the plain form
//!                  +-> tune ----------> layout      the tuned form
//! ```

#[cfg(test)]
pub(crate) mod testing;

use crate::analysis::{self, Copied, Facts};
use crate::ir::{self, Body, Field, Liveness, Struct, VariableSet};
use crate::source::Source;
use crate::teach::Teacher;
use crate::tree::{Program, RustNames, Scope, VariableId};
use crate::{Comments, Style, idioms, layout, lower, plain, tune};

/// A rewriting of every dynast's statements, under the name that its tests know it by.
type Pass = (&'static str, fn(&mut [Body], &PassContext));

const BOTH_FORMS: &[Pass] = &[
    ("prints", idioms::prints::merge),
    ("comparisons", idioms::comparisons::find),
    ("updates", idioms::updates::find),
    ("while", idioms::while_loops::find),
    ("search", idioms::search::end_at_first_pair),
];

const PLAIN_ONLY: &[Pass] = &[
    ("counting", idioms::counting::find),
    ("division", idioms::division::find),
    ("branches", plain::branches::find),
    ("lints", plain::lints::avoid),
];

/// `counting` and `division` are here again because they have to follow `endless`, which needs the
/// loops as they were.
const TUNED_ONLY: &[Pass] = &[
    ("endless", tune::endless::find),
    ("counting", idioms::counting::find),
    ("division", idioms::division::find),
    ("host", tune::host::spare_unseen_primes),
    ("reuse", tune::reuse::find),
    ("words", tune::words::add_versions),
];

/// What a pass knows besides the statements.
pub(crate) struct PassContext<'a> {
    pub(crate) program: &'a Program,
    pub(crate) facts: &'a Facts,
    pub(crate) names: RustNames,
    pub(crate) globals: VariableSet,
}

impl<'a> PassContext<'a> {
    fn new(program: &'a Program, facts: &'a Facts, source: &Source) -> Self {
        let globals =
            program.variables.iter().filter(|(_, variable)| variable.scope == Scope::Global);
        let globals = globals.map(|(id, _)| id).collect();
        Self { program, facts, names: RustNames::new(program, source), globals }
    }

    /// Who sees the variables of `body`, in a run whose host looks at the globals.
    pub(crate) fn liveness(&self, body: &Body) -> Liveness {
        Liveness { at_stop: self.globals.clone(), ..self.liveness_of(body, &self.globals) }
    }

    /// The same with no host, where the dynasts that follow see only the `later` globals.
    pub(crate) fn liveness_of(&self, body: &Body, later: &VariableSet) -> Liveness {
        let mut at_copy = Liveness::default().exposed(&body.block);
        at_copy.keep_only(&self.program.dynasts[body.index].privates.iter().copied().collect());
        let mut at_end = later.clone();
        if self.facts.copied[body.index] == Copied::AtAnyTime {
            at_end.add_all(&at_copy);
        }
        Liveness { at_copy, at_stop: VariableSet::default(), at_end }
    }

    /// Lowers every dynast, and runs the passes for `style`. They end early after any that `is_last`.
    fn bodies(&self, style: Style, is_last: impl Fn(&str) -> bool) -> Vec<Body> {
        let lowered = (0..self.program.dynasts.len())
            .map(|index| lower::dynast(index, self.program, self.facts));
        let mut bodies: Vec<_> = lowered.collect();
        let lowering: Pass = ("lower", |_, _| {});
        let passes = match style {
            Style::Plain(_) => [&[lowering], BOTH_FORMS, PLAIN_ONLY].concat(),
            Style::Tuned => [&[lowering], BOTH_FORMS, TUNED_ONLY].concat(),
        };
        for (name, pass) in passes {
            pass(&mut bodies, self);
            bodies.iter().for_each(|body| ir::verify(body, name, &self.names));
            if is_last(name) {
                break;
            }
        }
        bodies
    }
}

pub(crate) fn module(
    program: &Program,
    facts: &Facts,
    source: &Source,
    style: Style,
) -> ir::Module {
    let context = PassContext::new(program, facts, source);
    let mut teacher = match style {
        Style::Plain(Comments::None) | Style::Tuned => None,
        Style::Plain(comments) => Some(Teacher::new(program, facts, source, comments)),
    };
    let globals = program.variables.iter().filter(|&(id, _)| context.globals.contains(id));
    let fields = globals.map(|(variable, _)| Field { variable, remarks: Vec::new(), unread: None });
    let mut globals = Struct { remarks: Vec::new(), fields: fields.collect() };
    teacher.iter_mut().for_each(|teacher| teacher.explain_globals(&mut globals));

    let bodies = context.bodies(style, |_| false).into_iter();
    let dynasts = bodies.map(|body| dynast(body, &context, style, teacher.as_mut())).collect();
    let copied_labels = analysis::copied_labels(program, facts);
    let remarks = teacher.map(Teacher::introduction).unwrap_or_default();
    ir::Module { style, remarks, names: context.names, globals, dynasts, copied_labels }
}

fn dynast(
    mut body: Body,
    context: &PassContext,
    style: Style,
    teacher: Option<&mut Teacher>,
) -> ir::Dynast {
    let (index, liveness) = (body.index, context.liveness(&body));
    let written = &context.program.dynasts[index];
    // Only a reader has any use for a private variable that is never mentioned.
    let has_field = |&&variable: &&VariableId| {
        style != Style::Tuned || !context.program.variables[variable].used_at.is_empty()
    };
    let field = |&variable| Field { variable, remarks: Vec::new(), unread: None };
    let fields = written.privates.iter().filter(has_field).map(field);
    let mut privates = Struct { remarks: Vec::new(), fields: fields.collect() };
    let remarks = teacher.map(|teacher| {
        teacher.explain_privates(&mut privates, written);
        teacher.explain_dynast(written, &mut body)
    });

    let Body { block, locals, word_loops, .. } = body;
    let mut functions = layout::split(block);
    if style != Style::Tuned {
        plain::bindings::bind(&mut functions, index, &liveness, context);
        plain::fields::find_unread(&mut privates, &functions, written, context);
    }
    let frame = layout::shared_locals(&functions, &word_loops);
    functions.iter_mut().for_each(|function| layout::name_locals(function, &locals, &frame));
    ir::Dynast {
        privates,
        remarks: remarks.unwrap_or_default(),
        functions,
        word_loops,
        locals,
        frame,
    }
}
