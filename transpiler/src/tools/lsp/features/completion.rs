//! What can be written at the cursor.
//!
//! In a program with errors, someone is in the middle of a step, and gets each item bare. In one that is
//! accepted, an item comes with what joins it to its neighbours, and is left out if it would add an error.

use std::collections::{HashMap, HashSet};

use lsp_types::{CompletionItem, CompletionItemKind as Kind, CompletionList, InsertTextFormat};

use super::snippets::{Filled, Filler, IDIOMS};
use super::vocabulary::{Role, WORDS};
use crate::driver::check;
use crate::front_end::diagnostic::Edit;
use crate::front_end::names::is_pattern_character;
use crate::front_end::source::{Span, abridged};
use crate::front_end::syntax::{self, Context, Due, Highlight};
use crate::front_end::tree::{RustNames, Scope, Type, VariableId};
use crate::tools::lsp::document::{Analysis, View};

/// Some keywords start with one of these, which no editor takes for a part of a word.
const LEADING_SIGNS: [char; 2] = [',', '#'];

struct Item {
    label: String,
    kind: Kind,
    detail: String,
    /// As in `snippets`.
    template: String,
    /// If it is a whole operand.
    ty: Option<Type>,
}

pub(crate) fn items(view: View, offset: u32) -> Option<CompletionList> {
    let analysis = view.analysis;
    let typed = typed_at(analysis, offset).filter(|_| !analysis.is_guest)?;
    let (context, is_accepted) =
        (syntax::context(&analysis.source, typed.start), !analysis.diagnostics.has_errors());
    let mut filler = filler(analysis, context, typed);
    let first_typed = analysis.source.slice(typed).chars().next();
    let is_wanted = |item: &Item| match first_typed {
        Some('/') => item.kind == Kind::Variable,
        Some(sign) if LEADING_SIGNS.contains(&sign) => item.label.starts_with(sign),
        _ => true,
    };
    let mut trial = ItemTrial {
        analysis,
        left: analysis.diagnostics.affordable_trials(),
        verdicts: HashMap::new(),
    };

    let mut offered = Vec::new();
    for item in candidates(&mut filler, context).into_iter().filter(is_wanted) {
        let template = match context {
            Context::Body { due, .. } if is_accepted && typed.start == typed.end => {
                item.joined(due)
            }
            // What is replaced may be an operand of anything.
            Context::Body { .. } if is_accepted && item.kind != Kind::Variable => None,
            _ if item.kind == Kind::Keyword && !is_accepted => Some(item.label.clone()),
            _ => Some(item.template.clone()),
        };
        let Some(filled) = template.and_then(|template| filler.fill(&template)) else { continue };
        if !is_accepted || trial.passes(&item, &filled, typed) {
            offered.push(item.offered(view, filled, typed));
        }
    }
    // The next key may finish the word, or change the form of every item, so the editor must ask again.
    Some(CompletionList { is_incomplete: true, items: offered, ..Default::default() })
}

/// What has been typed of the item, and is to be replaced. `None` where nothing can be completed.
fn typed_at(analysis: &Analysis, offset: u32) -> Option<Span> {
    let (source, here) = (&analysis.source, Span { start: offset, end: offset });
    let Some((piece, highlight)) =
        offset.checked_sub(1).and_then(|before| analysis.piece_at(before))
    else {
        return Some(here);
    };
    let text = source.slice(piece);
    match highlight {
        _ if piece.end < offset => Some(here),
        Highlight::Comment => None,
        // It is finished, so an open list could only take the next key for something else.
        _ if piece.end == offset && is_whole_word(text, highlight) => None,
        _ if let Some(start) = keyword_with_slash(&source.text()[..offset as usize]) => {
            Some(Span::new(start..offset as usize))
        }
        Highlight::Name if analysis.mention_at(piece.start).is_some() => Some(piece),
        // An unfinished name may have run on to the slash of the next one.
        _ if text.starts_with('/') => {
            let is_whole = highlight == Highlight::Name
                && text
                    .trim_matches('/')
                    .chars()
                    .all(|letter| letter != ' ' && is_pattern_character(letter));
            Some(if is_whole { piece } else { Span { end: offset, ..piece } })
        }
        _ if text.starts_with(char::is_alphabetic) || text.starts_with(LEADING_SIGNS) => {
            // A comma just before a word is the start of `,then`.
            let comma =
                source.text()[..piece.start as usize].ends_with(',') && "then".starts_with(text);
            Some(Span { start: piece.start - u32::from(comma), ..piece })
        }
        _ => (piece.end == offset).then_some(here),
    }
}

/// Where the keyword starts, if `text` ends within one such as `copy/dynast`, after a slash. The
/// lexer may take that slash for a name's.
fn keyword_with_slash(text: &str) -> Option<usize> {
    let start = text.trim_end_matches(|last: char| last.is_alphabetic() || last == '/').len();
    let (first, _) = text[start..].split_once('/')?;
    let is_keyword = WORDS.iter().any(|(word, ..)| word.starts_with(&text[start..]));
    (is_keyword && !first.is_empty()).then_some(start)
}

fn is_whole_word(text: &str, highlight: Highlight) -> bool {
    let is_keyword = |&(word, role, _): &(&str, Role, _)| word == text && role != Role::Type;
    highlight == Highlight::Name || WORDS.iter().any(is_keyword)
}

fn filler(analysis: &Analysis, context: Context, typed: Span) -> Filler<'_> {
    let program = &analysis.program;
    let (dynast, depth) = match context {
        Context::Body { heading, depth, .. } => {
            (program.dynasts.iter().find(|dynast| dynast.heading.start == heading.start), depth)
        }
        _ => (None, 0),
    };
    let privates = dynast.map_or(&[][..], |dynast| &dynast.privates);
    let hidden: HashSet<_> = privates.iter().map(|&id| &program.variables[id].dfa).collect();
    let globals = program
        .variables
        .iter()
        .filter(|(_, variable)| variable.scope == Scope::Global && !hidden.contains(&variable.dfa));
    let visible = privates.iter().copied().chain(globals.map(|(id, _)| id)).collect();
    Filler { analysis, speller: analysis.speller(&[typed]), dynast, visible, depth }
}

fn candidates(filler: &mut Filler, context: Context) -> Vec<Item> {
    let (program, source) = (&filler.analysis.program, &filler.analysis.source);
    let keywords = |is_wanted: fn(Role) -> bool| {
        WORDS.iter().filter(move |(_, role, _)| is_wanted(*role)).map(|&(word, role, meaning)| {
            let (template, ty) = match role {
                Role::Integer(rest) => (format!("{word}{rest}"), Some(Type::Integer)),
                _ => (word.into(), None),
            };
            Item { label: word.into(), kind: Kind::Keyword, detail: meaning.into(), template, ty }
        })
    };
    let snippet = |label: &str, detail: &str, template: String, ty| Item {
        label: label.into(),
        kind: Kind::Snippet,
        detail: detail.into(),
        template,
        ty,
    };
    let label = program.dynasts.last().map_or(Some(1), |last| last.label.word()?.checked_add(1));
    let dynast = |name, start: &str| {
        label.map(|label| {
            snippet(
                name,
                "A dynast with the next label.",
                format!("{start}dynast({label}) <-> «0»"),
                None,
            )
        })
    };

    match context {
        Context::Other => Vec::new(),
        Context::BeforeType => keywords(|role| role == Role::Type).collect(),
        Context::BeforeDynast { has_declarations } => {
            let block = snippet(
                "VARIABLES ARE",
                "Declares variables.",
                "VARIABLES ARE «i» /«name»*/.".into(),
                None,
            );
            (!has_declarations).then_some(block).into_iter().chain(dynast("dynast", "")).collect()
        }
        Context::Body { due, .. } => {
            let names = RustNames::new(program, source);
            let variable = |&id: &VariableId| {
                let variable = &program.variables[id];
                let scope = if variable.scope == Scope::Global { "global" } else { "private" };
                let detail = format!(
                    "{}, {scope}: {}",
                    variable.ty,
                    abridged(source.slice(variable.declared_at))
                );
                let template = filler.speller.another(source.slice(variable.declared_at));
                Item {
                    label: abridged(&names[id].plain),
                    kind: Kind::Variable,
                    detail,
                    template,
                    ty: Some(variable.ty),
                }
            };
            let mut items: Vec<_> = filler.visible.iter().map(variable).collect();
            items.extend(keywords(|role| !matches!(role, Role::Type | Role::Other)));
            items.extend(IDIOMS.iter().map(|idiom| {
                snippet(idiom.label, idiom.meaning, idiom.template.into(), Some(idiom.ty))
            }));
            items.extend(dynast("new dynast", "\n{@+}{@>}\n").filter(|_| due == Due::Operator));
            items
        }
    }
}

impl Item {
    /// Its template, for a place in a complete expression where something is `due`.
    fn joined(&self, due: Due) -> Option<String> {
        let (bare, is_name) = (&self.template, self.kind == Kind::Variable);
        let integer = match self.ty {
            None if self.kind == Kind::Snippet => return Some(bare.clone()),
            Some(Type::CONDITION) => format!("⟦{bare} ,then «0»⟧"),
            Some(Type::Array) if due != Due::Step => format!("{bare}[«0»]"),
            Some(_) if due == Due::Step || is_name || bare.starts_with('#') => bare.clone(),
            Some(_) => format!("⟦{bare}⟧"),
            None => return None,
        };
        Some(match due {
            Due::Step => format!("do {integer} ,then "),
            Due::Operand => format!("{integer} + "),
            Due::Operator => format!(" + {integer} "),
        })
    }

    fn offered(self, view: View, filled: Filled, typed: Span) -> CompletionItem {
        let is_snippet = view.client.has_snippets && filled.snippet != filled.plain;
        let text = if is_snippet { filled.snippet } else { filled.plain };
        // An editor matches the filter against the word before the cursor, and so a sign stays in place.
        let typed_text = view.analysis.source.slice(typed);
        let kept = usize::from(typed_text.starts_with(LEADING_SIGNS));
        let edit = Edit::new(Span { start: typed.start + kept as u32, ..typed }, &text[kept..]);
        let filter = match typed_text.starts_with('/') {
            true => format!("/{}*/", self.label),
            false => self.label[kept..].into(),
        };
        let format =
            if is_snippet { InsertTextFormat::Snippet } else { InsertTextFormat::PlainText };
        let declaration = filled.declaration.iter().map(|edit| view.text_edit(edit));
        CompletionItem {
            kind: Some(self.kind),
            detail: Some(self.detail),
            // The edit overrides this, but Emacs completes the word to it first.
            insert_text: (filter != self.label).then(|| filter.clone()),
            label: self.label,
            filter_text: Some(filter),
            insert_text_format: Some(format),
            text_edit: Some(view.text_edit(&edit).into()),
            additional_text_edits: Some(declaration.collect()),
            ..Default::default()
        }
    }
}

/// Checks the program with an item in it, for as long as that can be afforded.
struct ItemTrial<'a> {
    analysis: &'a Analysis,
    left: usize,
    /// Numbers and arrays of one type all fare alike.
    verdicts: HashMap<char, bool>,
}

impl ItemTrial<'_> {
    fn passes(&mut self, item: &Item, filled: &Filled, typed: Span) -> bool {
        let alike = item
            .ty
            .filter(|ty| item.kind == Kind::Variable && !matches!(ty, Type::Logic(_)))
            .map(Type::letter);
        if let Some(&verdict) = alike.and_then(|letter| self.verdicts.get(&letter)) {
            return verdict;
        }
        let Some(left) = self.left.checked_sub(1) else { return true };
        self.left = left;
        let edits = Vec::from_iter(
            filled.declaration.iter().cloned().chain([Edit::new(typed, &filled.plain)]),
        );
        let verdict = !check(&self.analysis.source.after(&edits)).has_errors();
        self.verdicts.extend(alike.map(|letter| (letter, verdict)));
        verdict
    }
}
