//! The middle stages, in their order: the tree and its facts -> a finished [`ir::Module`].
//!
//! ```text
//! lower -> idioms -+-> plain -> teach -> layout     the plain form
//!                  +-> tune ----------> layout      the tuned form
//! ```
//!
//! The evaluator can run the statements as they are after any pass.

mod passes;
#[cfg(test)]
pub(crate) mod testing;

use crate::analysis::{self, Copied, Facts};
use crate::ir::{
    self, Body, Field, Listing, Liveness, Phase, State, Statement, Struct, VariableSet,
};
use crate::source::Source;
use crate::teach::Teacher;
use crate::tree::{Program, RustNames, Scope, VariableId};
use crate::{Comments, Style, layout, lower, plain};
pub(crate) use passes::{Pass, Route};

/// What a pass knows besides the statements.
pub(crate) struct PassContext<'a> {
    pub(crate) program: &'a Program,
    pub(crate) facts: &'a Facts,
    pub(crate) names: RustNames,
    pub(crate) globals: VariableSet,
}

impl<'a> PassContext<'a> {
    pub(crate) fn new(program: &'a Program, facts: &'a Facts, source: &Source) -> Self {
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

    /// Every dynast, before any pass.
    #[cfg(any(test, feature = "command"))]
    pub(crate) fn lowered(&self) -> Vec<Body> {
        self.lowered_of(0..self.program.dynasts.len())
    }

    fn lowered_of(&self, indexes: impl Iterator<Item = usize>) -> Vec<Body> {
        let bodies =
            Vec::from_iter(indexes.map(|index| lower::dynast(index, self.program, self.facts)));
        for body in &bodies {
            self.verify(body.listing(), Phase::Lowered, "lower");
        }
        bodies
    }

    pub(crate) fn apply(&self, pass: &Pass, bodies: &mut [Body]) {
        (pass.run)(bodies, self);
        for body in bodies {
            self.verify(body.listing(), pass.phase, pass.name);
        }
    }

    /// Every dynast, after all the passes of `route`.
    pub(crate) fn bodies(&self, route: Route) -> Vec<Body> {
        self.bodies_of(0..self.program.dynasts.len(), route)
    }

    /// The same for some of them. The tuned passes need them all.
    pub(crate) fn bodies_of(
        &self,
        indexes: impl Iterator<Item = usize>,
        route: Route,
    ) -> Vec<Body> {
        let mut bodies = self.lowered_of(indexes);
        for pass in route.passes() {
            self.apply(&pass, &mut bodies);
        }
        bodies
    }

    /// Only a debug build takes the time.
    fn verify(&self, listing: Listing, phase: Phase, pass: &str) {
        if cfg!(debug_assertions) {
            ir::verify(listing, phase, pass, &self.program.variables, &self.names);
        }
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
    let mut remarks = Vec::new();
    if let Some(teacher) = &mut teacher {
        remarks = teacher.introduction();
        teacher.explain_globals(&mut globals);
    }

    let bodies = context.bodies(Route::to(style)).into_iter();
    let dynasts = bodies.map(|body| dynast(body, &context, style, teacher.as_mut())).collect();
    let copied_labels = analysis::copied_labels(program, facts);
    let program_remarks =
        teacher.map(|mut teacher| teacher.explain_forgetting()).unwrap_or_default();
    let copied_labels_without_host = (style == Style::Tuned)
        .then(|| analysis::copied_labels_without_host(program, facts))
        .flatten();
    ir::Module {
        style,
        remarks,
        names: context.names,
        globals,
        dynasts,
        copied_labels,
        program_remarks,
        copied_labels_without_host,
    }
}

/// Cuts `body` into functions, and names what is in them.
pub(crate) fn dynast(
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

    let Body { block, locals, word_loops, is_blank, .. } = body;
    let mentioned = Statement::mentions(&block).into_iter().filter_map(State::as_variable);
    let own = VariableSet::from_iter(written.privates.iter().copied());
    let borrowed =
        mentioned.filter(|&id| !own.contains(id) && !context.globals.contains(id)).collect();
    let mut functions = layout::split(block);
    let verify = |functions: &[_], pass| {
        let phase =
            if style == Style::Tuned { Phase::TunedFunctions } else { Phase::PlainFunctions };
        context.verify(Listing::of_functions(functions, &word_loops, &locals), phase, pass);
    };
    verify(&functions, "split");
    if style != Style::Tuned {
        plain::bindings::bind(&mut functions, index, &liveness, context);
        verify(&functions, "bind");
        plain::fields::find_unread(&mut privates, &functions, written, context);
    }
    let frame = layout::shared_locals(&functions, &word_loops);
    for function in &mut functions {
        layout::name_locals(function, &locals, &frame);
        if style != Style::Tuned {
            function.expected_lints = plain::lints::expected(&function.body, &frame);
        }
    }
    ir::Dynast {
        privates,
        remarks: remarks.unwrap_or_default(),
        functions,
        word_loops,
        locals,
        frame,
        borrowed,
        is_blank,
    }
}
