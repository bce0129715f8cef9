//! Code actions: the fixes of the messages at some place, and `fix` for the whole file.

use lsp_types::{CodeAction, CodeActionKind, CodeActionTriggerKind};

use super::diagnostics;
use crate::front_end::source::Span;
use crate::tools::lsp::document::View;

const QUICK_FIX: CodeActionKind = CodeActionKind::QuickFix;
const FIX_ALL: CodeActionKind = CodeActionKind::SourceFixAll;
pub(crate) const KINDS: [CodeActionKind; 2] = [QUICK_FIX, FIX_ALL];

/// So many messages get their fixes tried, however large the program.
const LEAST_TRIALS: usize = 3;

pub(crate) fn within(
    view: View,
    span: Span,
    only: Option<&[CodeActionKind]>,
    trigger: Option<CodeActionTriggerKind>,
) -> Vec<CodeAction> {
    let (analysis, mut actions) = (view.analysis, Vec::new());
    let wants = |kind: CodeActionKind| {
        let is_within = |wanted| format!("{kind}.").starts_with(&format!("{wanted}."));
        view.client.has_action_literals && only.is_none_or(|only| only.iter().any(is_within))
    };
    let touching = analysis.diagnostics.iter().filter(|diagnostic| {
        let offending = diagnostic.message.primary.span;
        wants(QUICK_FIX) && offending.start <= span.end && span.start <= offending.end
    });
    let mut is_at_mechanical = false;
    for diagnostic in touching.take(analysis.diagnostics.affordable_trials().max(LEAST_TRIALS)) {
        is_at_mechanical |= diagnostic.message.code.is_mechanical();
        for (index, fix) in
            analysis.diagnostics.ignoring_trial_budget(diagnostic).fixes().enumerate()
        {
            actions.push(CodeAction {
                title: capitalised(&fix.advice),
                kind: Some(QUICK_FIX),
                diagnostics: Some(vec![diagnostics::one(view, diagnostic)]),
                is_preferred: view.client.has_preferred_actions.then_some(index == 0),
                edit: Some(view.workspace_edit(&fix.edits)),
                ..Default::default()
            });
        }
    }

    // Editors keep source actions out of their quick menu, so at such an error it is a quick fix.
    let kind =
        if is_at_mechanical && only.is_none() || !wants(FIX_ALL) { QUICK_FIX } else { FIX_ALL };
    let is_asked =
        wants(FIX_ALL) && (trigger != Some(CodeActionTriggerKind::Automatic) || only.is_some());
    if (is_at_mechanical || is_asked) && !analysis.is_guest {
        let edits = crate::driver::fix::repairs(&analysis.source);
        actions.extend((!edits.is_empty()).then(|| CodeAction {
            title: "Fix all parens and repeated spellings".into(),
            kind: Some(kind),
            edit: Some(view.workspace_edit(&edits)),
            ..Default::default()
        }));
    }
    actions
}

fn capitalised(advice: &str) -> String {
    let mut letters = advice.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
