//! An open document, and what the front end has made of its present text.

use std::cell::{OnceCell, RefCell};

use lsp_types::{Location, TextEdit, Uri, WorkspaceEdit};

use super::healing::Rust;
use super::protocol::{Change, Client, Encoding, Opened};
use super::text::DocumentText;
use crate::driver::{Checked, checked_with};
use crate::front_end::diagnostic::{Code, Diagnostics, Edit, Message, Report};
use crate::front_end::names::{Memory, Respeller};
use crate::front_end::source::{Source, Span};
use crate::front_end::syntax::{self, Highlight};
use crate::front_end::tree::{Dynast, Program, Variable, VariableId};
use crate::guests::{Guest, LANGUAGE_OPTION, LANGUAGES};

/// How documents are to be read.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) is_draft: bool,
    /// As for [`Guest::choose`].
    pub(crate) guest_options: Vec<(&'static str, String)>,
}

pub(super) struct Document {
    pub(super) uri: Uri,
    pub(super) version: Option<i32>,
    pub(super) text: DocumentText,
    language_id: String,
    /// The editor has the messages for the present text.
    pub(super) is_published: bool,
    analysis: OnceCell<Analysis>,
    memory: RefCell<Memory>,
}

pub(super) struct Analysis {
    pub(super) source: Source,
    pub(super) diagnostics: Diagnostics,
    /// A guest's is empty.
    pub(super) program: Program,
    pub(super) is_guest: bool,
    highlights: OnceCell<Vec<(Span, Highlight)>>,
    rust: OnceCell<Rust>,
}

/// All that a request is answered from.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) uri: &'a Uri,
    pub(super) client: Client,
    pub(super) text: &'a DocumentText,
    pub(super) analysis: &'a Analysis,
}

impl Document {
    pub(super) fn new(
        Opened { uri, language_id, version, text }: Opened,
        encoding: Encoding,
    ) -> Self {
        let text = DocumentText::new(text, encoding);
        Self {
            uri,
            version,
            text,
            language_id,
            is_published: false,
            analysis: OnceCell::new(),
            memory: RefCell::default(),
        }
    }

    pub(super) fn change(&mut self, changes: Vec<Change>, version: Option<i32>) {
        changes.into_iter().for_each(|change| self.text.change(change));
        self.version = version;
        self.forget_analysis();
    }

    pub(super) fn forget_analysis(&mut self) {
        (self.analysis, self.is_published) = (OnceCell::new(), false);
    }

    pub(super) fn view(&self, settings: &Settings, client: Client) -> View<'_> {
        View {
            client,
            uri: &self.uri,
            text: &self.text,
            analysis: self.analysis.get_or_init(|| self.analyse(settings)),
        }
    }

    fn analyse(&self, settings: &Settings) -> Analysis {
        let path = self.uri.0.split(['?', '#']).next().unwrap_or_default();
        let source = Source::new(path, &self.text.whole);
        let source = if settings.is_draft { source.draft() } else { source };
        // The editor knows the language of a buffer that has no name.
        let named = LANGUAGES.iter().find(|language| language.name == self.language_id);
        let named = named
            .filter(|_| source.extension().is_none())
            .map(|language| (LANGUAGE_OPTION, language.name));
        let given = settings.guest_options.iter().map(|(name, value)| (*name, value.as_str()));
        let (program, diagnostics) =
            match Guest::choose(&source, &Vec::from_iter(given.chain(named))) {
                Ok(None) => {
                    let Checked { program, diagnostics, .. } =
                        checked_with(&source, Some(&mut self.memory.borrow_mut()));
                    (Some(program), diagnostics)
                }
                Ok(Some(guest)) => (None, guest.check(&source)),
                Err(refusal) => {
                    let mut report = Report::default();
                    report.add(Message::new(
                        Code::UnexpectedLexeme,
                        Span::default(),
                        refusal.to_string(),
                    ));
                    (None, report.finish(&source))
                }
            };
        let (is_guest, highlights, rust) = (program.is_none(), OnceCell::new(), OnceCell::new());
        Analysis {
            source,
            diagnostics,
            program: program.unwrap_or_default(),
            is_guest,
            highlights,
            rust,
        }
    }
}

impl Analysis {
    pub(super) fn highlights(&self) -> &[(Span, Highlight)] {
        self.highlights
            .get_or_init(|| syntax::highlights(&self.source).filter(|_| !self.is_guest).collect())
    }

    pub(super) fn rust(&self) -> &Rust {
        self.rust.get_or_init(|| Rust::of(&self.source))
    }

    /// The piece of text that `offset` is in, or else the one that ends there.
    pub(super) fn piece_at(&self, offset: u32) -> Option<(Span, Highlight)> {
        let pieces = self.highlights();
        let before = &pieces[..pieces.partition_point(|(span, _)| span.start <= offset)];
        before.last().copied().filter(|(span, _)| offset <= span.end)
    }

    /// The name at `offset`, and its variable. A cursor just after a name is still at it.
    pub(super) fn mention_at(&self, offset: u32) -> Option<(Span, VariableId)> {
        let name_at =
            |offset| self.piece_at(offset).filter(|&(_, highlight)| highlight == Highlight::Name);
        let (name, _) = name_at(offset)
            .or_else(|| name_at(offset.checked_sub(1)?).filter(|(name, _)| name.end == offset))?;
        let has_it = |variable: &Variable| {
            variable.declared_at == name || variable.used_at.binary_search(&name).is_ok()
        };
        self.program
            .variables
            .iter()
            .find(|(_, variable)| has_it(variable))
            .map(|(id, _)| (name, id))
    }

    pub(super) fn owner(&self, variable: VariableId) -> Option<&Dynast> {
        self.program.dynasts.iter().find(|dynast| dynast.privates.contains(&variable))
    }

    /// Hands out spellings for new mentions, given that the names which are `replaced` will be gone.
    pub(super) fn speller(&self, replaced: &[Span]) -> Speller {
        let is_wimp = self.program.variables.iter().any(|(_, variable)| variable.is_confession());
        let names = self.highlights().iter().filter(|&&(span, highlight)| {
            highlight == Highlight::Name && replaced.binary_search(&span).is_err()
        });
        let names = names.map(|&(span, _)| self.source.slice(span));
        Speller((!is_wimp && !self.source.is_draft()).then(|| Respeller::new(names)))
    }
}

/// Where spellings may repeat, it needs no respeller.
#[derive(Clone)]
pub(super) struct Speller(Option<Respeller>);

impl Speller {
    /// `spelling` itself, if the program allows that once more.
    pub(super) fn another(&mut self, spelling: &str) -> String {
        self.0.as_mut().map_or_else(|| spelling.into(), |respeller| respeller.another(spelling))
    }
}

impl View<'_> {
    pub(super) fn location(self, span: Span) -> Location {
        Location { uri: self.uri.clone(), range: self.text.range(span) }
    }

    pub(super) fn text_edit(self, edit: &Edit) -> TextEdit {
        let new_text = self.text.with_own_line_ends(&edit.replacement);
        TextEdit { range: self.text.range(edit.span), new_text }
    }

    pub(super) fn workspace_edit(self, edits: &[Edit]) -> WorkspaceEdit {
        // The order of two insertions at one place is that of the list.
        let mut edits = Vec::from_iter(edits);
        edits.sort_by_key(|edit| edit.span);
        let edits = edits.into_iter().map(|edit| self.text_edit(edit)).collect();
        WorkspaceEdit { changes: Some([(self.uri.clone(), edits)].into()), ..Default::default() }
    }
}
