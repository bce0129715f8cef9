//! Renaming a variable, with a fresh spelling for each mention.

use std::rc::Rc;

use lsp_server::ErrorCode;
use lsp_types::{PrepareRenamePlaceholder, WorkspaceEdit};

use crate::driver::check;
use crate::front_end::diagnostic::{Edit, Report};
use crate::front_end::names::{self, Dfa};
use crate::front_end::source::{Source, abridged};
use crate::front_end::syntax;
use crate::front_end::tree::{CONFESSION, Scope, VariableId};
use crate::tools::lsp::document::{Analysis, View};
use crate::tools::lsp::protocol::ProtocolError;

pub(crate) fn prepare(view: View, offset: u32) -> Option<PrepareRenamePlaceholder> {
    let (name, variable) = view.analysis.mention_at(offset)?;
    let declared =
        view.analysis.source.slice(view.analysis.program.variables[variable].declared_at);
    Some(PrepareRenamePlaceholder { range: view.text.range(name), placeholder: declared.into() })
}

pub(crate) fn to(view: View, offset: u32, new_name: &str) -> Result<WorkspaceEdit, ProtocolError> {
    let edits = edits(view.analysis, offset, new_name)
        .map_err(|reason| ProtocolError::new(ErrorCode::RequestFailed, reason))?;
    Ok(view.workspace_edit(&edits))
}

fn edits(analysis: &Analysis, offset: u32, new_name: &str) -> Result<Vec<Edit>, String> {
    let (_, id) = analysis.mention_at(offset).ok_or("there is no variable here to rename")?;
    let (spelling, class) = name_from(new_name)?;
    let variable = &analysis.program.variables[id];
    if variable.is_confession() && !class.matches(CONFESSION) {
        return Err(format!(
            "this variable turns wimpmode on, so its name has to match \"{CONFESSION}\""
        ));
    }
    if let Some(other) = namesake(analysis, id, &class) {
        return Err(format!(
            "`{}` would be the variable `{}`",
            abridged(&spelling),
            abridged(other)
        ));
    }

    // The declaration gets the spelling that was asked for, wherever it stands.
    let mut speller = analysis.speller(&variable.mentions());
    let mentions = [&variable.declared_at].into_iter().chain(&variable.used_at);
    let edits: Vec<_> = mentions.map(|&name| Edit::new(name, speller.another(&spelling))).collect();
    if check(&analysis.source.after(&edits)).adds_no_error_to(&analysis.diagnostics) {
        Ok(edits)
    } else {
        Err(format!("the program would have a new error with the name `{}`", abridged(&spelling)))
    }
}

/// The slashes may be left out, and a plain word gets its star.
fn name_from(text: &str) -> Result<(String, Rc<Dfa>), String> {
    let pattern = text.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')).unwrap_or(text);
    let is_word = !pattern.is_empty()
        && pattern.chars().all(|letter| letter.is_ascii_alphanumeric() || " _-".contains(letter));
    let spelling =
        format!("/{}/", names::mended(pattern).filter(|_| is_word).as_deref().unwrap_or(pattern));
    let (source, mut report) = (Source::new("", &spelling), Report::default());
    let class = syntax::parse_name(&source, &mut report).filter(|_| !pattern.contains('/'));
    let reason = || {
        report
            .finish(&source)
            .iter()
            .next()
            .map_or("a name has no slash within it".into(), |error| error.title().to_string())
    };
    Ok((spelling, class.ok_or_else(reason)?))
}

/// How another variable of `class` is declared, if some dynast can see both that and `id`.
fn namesake<'a>(analysis: &'a Analysis, id: VariableId, class: &Dfa) -> Option<&'a str> {
    let owner = analysis.owner(id);
    let (_, other) = analysis.program.variables.iter().find(|&(other, variable)| {
        let meets = || {
            variable.scope == Scope::Global
                || owner.is_none_or(|owner| owner.privates.contains(&other))
        };
        other != id && *variable.dfa == *class && meets()
    })?;
    Some(analysis.source.slice(other.declared_at))
}
