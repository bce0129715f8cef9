//! Builds the finished [`ir::Module`]: runs the passes, adds the remarks, and cuts each dynast into functions.

use super::context::PassContext;
use super::ir::{self, Body, Field, Listing, Location, Phase, Statement, Struct, VariableSet};
use super::passes::Route;
use super::style::{Comments, Style};
use super::teach::Teacher;
use super::{functions, plain};
use crate::front_end::analysis::{self, Facts};
use crate::front_end::source::Source;
use crate::front_end::tree::{Program, VariableId};

pub(crate) fn build(program: &Program, facts: &Facts, source: &Source, style: Style) -> ir::Module {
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
    let mentioned = Statement::mentions(&block).into_iter().filter_map(Location::as_variable);
    let own = VariableSet::from_iter(written.privates.iter().copied());
    let borrowed =
        mentioned.filter(|&id| !own.contains(id) && !context.globals.contains(id)).collect();
    let mut functions = functions::split(block);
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
    let frame = functions::shared_locals(&functions, &word_loops);
    for function in &mut functions {
        functions::name_locals(function, &locals, &frame);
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
