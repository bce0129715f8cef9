//! Builds the finished [`ir::Module`]: runs the passes, adds the remarks, and cuts each dynast into
//! functions.

use std::collections::BTreeSet;

use super::context::PassContext;
use super::ir::{self, Body, Function, Listing, Location, Phase, Statement, Struct, VariableSet};
use super::passes::Route;
use super::style::{Comments, Style};
use super::teach::Teacher;
use super::{functions, plain};
use crate::front_end::analysis::{self, Facts};
use crate::front_end::source::Source;
use crate::front_end::tree::{Program, VariableId};

/// Builds the module for a `program` that has been accepted.
pub(crate) fn build(program: &Program, facts: &Facts, source: &Source, style: Style) -> ir::Module {
    let context = PassContext::new(program, facts, source);
    // Each lesson is given where it is first asked for, so the teacher is asked in the order of the
    // file.
    let mut teacher = match style {
        Style::Plain(Comments::None) | Style::Tuned => None,
        Style::Plain(comments) => Some(Teacher::new(program, facts, source, comments)),
    };

    let variables = program.variables.iter().map(|(id, _)| id);
    let mut globals = Struct::with_fields(variables.filter(|&id| context.globals.contains(id)));
    let mut remarks = Vec::new();
    if let Some(teacher) = &mut teacher {
        remarks = teacher.introduction();
        teacher.explain_globals(&mut globals);
    }

    let mut dynasts = Vec::new();
    for body in context.bodies(Route::to(style)) {
        dynasts.push(dynast(body, &context, style, teacher.as_mut()));
    }

    let forgetting_remarks = match &mut teacher {
        Some(teacher) => teacher.explain_forgetting(),
        None => Vec::new(),
    };
    let copied_labels_without_host = match style {
        Style::Tuned => analysis::copied_labels_without_host(program, facts),
        Style::Plain(_) => None,
    };
    ir::Module {
        style,
        remarks,
        names: context.names,
        globals,
        dynasts,
        copied_labels: analysis::copied_labels(program, facts),
        forgetting_remarks,
        copied_labels_without_host,
    }
}

/// Finishes one dynast whose `body` has been through its passes. This adds the remarks if there is
/// a `teacher`, cuts the body into functions, and names the variables and locals in those.
pub(crate) fn dynast(
    mut body: Body,
    context: &PassContext,
    style: Style,
    teacher: Option<&mut Teacher>,
) -> ir::Dynast {
    let is_plain = style != Style::Tuned;
    let written = &context.program.dynasts[body.index];
    let liveness = context.liveness(&body);
    let inlined_privates = inlined_privates(&body, context);

    // Only a reader has any use for a private variable that is never mentioned.
    let has_field =
        |&id: &VariableId| is_plain || !context.program.variables[id].used_at.is_empty();
    let mut privates = Struct::with_fields(written.privates.iter().copied().filter(has_field));
    let mut remarks = Vec::new();
    if let Some(teacher) = teacher {
        teacher.explain_privates(&mut privates, written);
        remarks = teacher.explain_dynast(written, &mut body);
    }

    let Body { index, block, locals, word_loops, is_blank } = body;
    let phase = if is_plain { Phase::PlainFunctions } else { Phase::TunedFunctions };
    let verify = |functions: &[Function], pass| {
        context.verify(Listing::of_functions(functions, &word_loops, &locals), phase, pass);
    };
    let mut functions = functions::split(block);
    verify(&functions, "split");
    if is_plain {
        plain::bindings::bind(&mut functions, index, &liveness, context);
        verify(&functions, "bind");
        plain::fields::find_unread(&mut privates, &functions, written, context);
    }

    let frame = functions::shared_locals(&functions, &word_loops);
    for function in &mut functions {
        functions::name_locals(function, &locals, &frame);
        if is_plain {
            function.expected_lints = plain::lints::expected(&function.body, &frame);
        }
    }
    ir::Dynast {
        privates,
        remarks,
        functions,
        word_loops,
        locals,
        frame,
        inlined_privates,
        is_blank,
    }
}

/// The private variables of other dynasts that `body` mentions, because their statements are
/// inlined in it.
fn inlined_privates(body: &Body, context: &PassContext) -> BTreeSet<VariableId> {
    let own: VariableSet = context.program.dynasts[body.index].privates.iter().copied().collect();
    let mentioned = Statement::mentions(&body.block).into_iter().filter_map(Location::as_variable);
    mentioned.filter(|&id| !own.contains(id) && !context.globals.contains(id)).collect()
}
