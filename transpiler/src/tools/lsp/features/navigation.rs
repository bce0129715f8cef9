//! From one spelling of a variable to its others.

use lsp_types::{DocumentHighlight, DocumentHighlightKind, Location};

use crate::front_end::source::Span;
use crate::front_end::tree::{Kind, Variable};
use crate::tools::lsp::document::View;

fn variable_at(view: View<'_>, offset: u32) -> Option<&Variable> {
    Some(&view.analysis.program.variables[view.analysis.mention_at(offset)?.1])
}

pub(crate) fn definition(view: View, offset: u32) -> Option<Location> {
    Some(view.location(variable_at(view, offset)?.declared_at))
}

pub(crate) fn references(view: View, offset: u32, with_declaration: bool) -> Option<Vec<Location>> {
    let variable = variable_at(view, offset)?;
    let wanted = variable
        .mentions()
        .into_iter()
        .filter(|&name| with_declaration || name != variable.declared_at);
    Some(wanted.map(|name| view.location(name)).collect())
}

pub(crate) fn highlights(view: View, offset: u32) -> Option<Vec<DocumentHighlight>> {
    let (_, id) = view.analysis.mention_at(offset)?;
    let (program, mut writes) = (&view.analysis.program, Vec::<&Span>::new());
    let uses = &program.variables[id].used_at;
    for dynast in &program.dynasts {
        dynast.body.walk(&mut |expression| {
            if expression.assigned_variable() == Some(id) {
                // The name is the first that it has of that variable; or for a flag, the last.
                let within =
                    &uses[uses.partition_point(|name| name.start < expression.span.start)..];
                let within =
                    &within[..within.partition_point(|name| name.end <= expression.span.end)];
                writes.extend(if matches!(expression.kind, Kind::PrimeTest(..)) {
                    within.last()
                } else {
                    within.first()
                });
            }
        });
    }
    writes.sort_unstable();
    let highlight = |name| DocumentHighlight {
        range: view.text.range(name),
        kind: Some(match writes.binary_search(&&name) {
            Ok(_) => DocumentHighlightKind::Write,
            Err(_) => DocumentHighlightKind::Read,
        }),
    };
    Some(program.variables[id].mentions().into_iter().map(highlight).collect())
}
