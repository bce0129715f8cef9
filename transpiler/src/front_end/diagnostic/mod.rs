//! Errors and warnings, as data with spans. `terminal`, `rustc` and `json` lay them out.

mod code;
mod edit;
mod file;
#[cfg(feature = "command")]
mod json;
mod report;
mod rustc;
mod terminal;
mod trials;

use std::collections::BTreeSet;
use std::fmt;

use crate::front_end::source::{Position, Source, Span, abridged};

pub(crate) use code::Code;
pub(crate) use edit::Edit;
pub(crate) use report::Report;
pub(crate) use terminal::Colors;
use trials::Trials;

#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub(crate) code: Code,
    pub(crate) title: String,
    pub(crate) primary: Label,
    pub(crate) related: Vec<Label>,
    pub(crate) notes: Vec<String>,
    /// Alternatives, the likeliest first. `trials` decides which of them are shown.
    pub(crate) fixes: Vec<Fix>,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub(crate) span: Span,
    pub(crate) text: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub(crate) advice: String,
    pub(crate) edits: Vec<Edit>,
}

impl Fix {
    /// What to put after the advice where the changed lines cannot be shown: the edited text, and
    /// the `offending` text with it if that is near.
    fn preview(&self, source: &Source, offending: Span) -> Option<String> {
        let edited = self.edits.iter().map(|edit| edit.span).reduce(Span::to)?;
        let is_near = offending.start <= edited.end + 2 && edited.start <= offending.end + 2;
        let shown = if is_near { edited.to(offending) } else { edited };
        let text = Edit::apply(source.text().as_bytes(), shown, &self.edits);
        let lines: Vec<_> = str::from_utf8(&text).ok()?.lines().map(str::trim).collect();
        let text = abridged(&lines.join(" "));
        (!text.trim().is_empty() && !self.advice.contains(&format!("`{text}`")))
            .then(|| format!(": `{text}`"))
    }
}

impl Message {
    pub(crate) fn new(code: Code, span: Span, title: impl Into<String>) -> Self {
        Self {
            code,
            title: title.into(),
            primary: Label { span, text: String::new() },
            related: Vec::new(),
            notes: Vec::new(),
            fixes: Vec::new(),
        }
    }

    /// `what` is more than `limit` of `unit`.
    pub(crate) fn limit(span: Span, what: &str, limit: usize, unit: &str) -> Self {
        Self::new(Code::Limit, span, format!("{what}: the limit is {limit} {unit}"))
    }

    pub(crate) fn label(mut self, text: impl Into<String>) -> Self {
        self.primary.text = text.into();
        self
    }

    pub(crate) fn related(mut self, span: Span, text: impl Into<String>) -> Self {
        self.related.push(Label { span, text: text.into() });
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub(crate) fn fix(mut self, advice: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        self.fixes.push(Fix { advice: advice.into(), edits: edits.into() });
        self
    }
}

/// The errors and warnings about a program, in the order of its text.
///
/// `Display` lays them out as the command does, without colour. Like the command, it shows only the
/// first of the errors that [`fix`](crate::fix) mends.
#[derive(Clone)]
pub struct Diagnostics {
    source: Box<Source>,
    messages: Vec<Message>,
    trials: Trials,
}

/// One error or warning. `Display` lays it out with the source that it points at.
#[derive(Clone, Copy)]
pub struct Diagnostic<'a> {
    pub(crate) source: &'a Source,
    pub(crate) message: &'a Message,
    /// All the messages about its program, if its fixes are to be tried.
    tried_within: Option<&'a Diagnostics>,
}

impl Diagnostics {
    /// Each error and warning.
    pub fn iter(&self) -> impl Iterator<Item = Diagnostic<'_>> {
        // Mechanical errors come in floods, and must not use up the trials of the others.
        let mut seen = [0; 2];
        self.messages.iter().map(move |message| {
            let seen = &mut seen[usize::from(message.code.is_mechanical())];
            *seen += 1;
            let tried_within = (*seen <= self.affordable_trials()).then_some(self);
            Diagnostic { source: &self.source, message, tried_within }
        })
    }

    /// What a person needs to see. Nobody mends mechanical errors by hand, so the first will do; or
    /// the first of each kind, if there is other work to be done too.
    pub(crate) fn abridged(&self) -> impl Iterator<Item = Diagnostic<'_>> {
        let has_others =
            self.trials.counts.keys().any(|code| code.is_error() && !code.is_mechanical());
        let mut seen = BTreeSet::new();
        self.iter().filter(move |diagnostic| {
            let code = diagnostic.message.code;
            !code.is_mechanical() || seen.insert(has_others.then_some(code))
        })
    }

    /// The line that stands for the mechanical errors, if there are any. `marker` is how a program
    /// is made a draft.
    pub(crate) fn draft_advice(&self, marker: &str) -> Option<String> {
        let mechanical = self.trials.counts.iter().filter(|(code, _)| code.is_mechanical());
        let (subject, them) = match mechanical.map(|(_, count)| count).sum() {
            0 => return None,
            1_usize => ("1 error is".into(), "it"),
            count => (format!("{count} errors are"), "them"),
        };
        Some(format!(
            "{subject} about parens, spellings or quotes: {marker} accepts {them}, and `oozly2rs fix` mends {them}"
        ))
    }

    pub(crate) fn display(&self, formatter: &mut fmt::Formatter<'_>, marker: &str) -> fmt::Result {
        self.abridged().try_for_each(|diagnostic| writeln!(formatter, "{diagnostic}\n"))?;
        self.draft_advice(marker).map_or(Ok(()), |advice| writeln!(formatter, "note: {advice}"))
    }

    /// Whether there are no errors and no warnings.
    pub fn is_empty(&self) -> bool {
        self.messages.is_empty()
    }

    /// Whether the program is rejected.
    pub fn has_errors(&self) -> bool {
        self.iter().any(|diagnostic| diagnostic.is_error())
    }
}

impl<'a> Diagnostic<'a> {
    /// Whether this is an error, and not a warning.
    pub fn is_error(&self) -> bool {
        self.message.code.is_error()
    }

    /// The stable name of this kind of message, such as `undeclared-name`.
    pub fn code(&self) -> &'static str {
        self.message.code.name()
    }

    /// What is wrong, in one line. The wording may change between releases.
    pub fn title(&self) -> &'a str {
        &self.message.title
    }

    /// Where the offending text starts.
    pub fn position(&self) -> Position {
        self.source.position(self.message.primary.span.start)
    }
}

impl fmt::Display for Diagnostic<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(Colors::Plain))
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(formatter, "`Source::draft`")
    }
}

impl fmt::Debug for Diagnostic<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// Reads like [`Display`](fmt::Display), because this is what `unwrap` and `main` print.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}

impl std::error::Error for Diagnostics {}
