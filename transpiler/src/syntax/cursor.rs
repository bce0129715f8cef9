//! A place in one stream's tokens, and the complaints about what is not there.

use super::streams::{Ending, Stream};
use super::token::{Lexeme, Token};
use crate::diagnostic::{Code, Edit, Message, Report};
use crate::source::{Source, Span, abridged};

/// The rest of the stream cannot be understood. The reason has been reported.
pub(super) struct Abandoned;

pub(super) type Parsed<T> = Result<T, Abandoned>;

pub(super) struct Cursor<'a> {
    pub(super) source: &'a Source,
    pub(super) report: &'a mut Report,
    pub(super) stream: &'a Stream,
    pub(super) all: &'a [Token],
    /// The end of `all` that has not been taken.
    pub(super) rest: &'a [Token],
    /// The token that was taken last.
    pub(super) previous: Token,
}

impl<'a> Cursor<'a> {
    /// A cursor before `tokens`, which are some of the stream's, and at least one.
    pub(super) fn new(
        source: &'a Source,
        stream: &'a Stream,
        tokens: &'a [Token],
        report: &'a mut Report,
    ) -> Self {
        Self { source, report, stream, all: tokens, rest: tokens, previous: tokens[0] }
    }

    pub(super) fn peek(&self) -> Option<Lexeme> {
        self.rest.first().map(|token| token.lexeme)
    }

    /// Takes the next token if `recognise` makes something of it.
    pub(super) fn take<T>(&mut self, recognise: impl FnOnce(Lexeme) -> Option<T>) -> Option<T> {
        let recognised = recognise(self.peek()?)?;
        self.previous = *self.rest.split_off_first()?;
        Some(recognised)
    }

    pub(super) fn eat(&mut self, wanted: Lexeme) -> Option<Span> {
        self.take(|lexeme| (lexeme == wanted).then_some(()))?;
        Some(self.previous.span)
    }

    pub(super) fn expect(&mut self, wanted: Lexeme) -> Parsed<Span> {
        self.eat(wanted).ok_or_else(|| match (wanted, wanted.spelling()) {
            (_, Some(spelling)) => {
                let space = if spelling.starts_with(char::is_alphabetic) || spelling.len() > 1 {
                    " "
                } else {
                    ""
                };
                let edit =
                    Edit::new(self.previous.span.after(), format!("{space}{spelling}{space}"));
                self.expected_with(&format!("`{spelling}`"), |message| {
                    message.fix(format!("add `{spelling}`"), [edit])
                })
            }
            (Lexeme::Name, _) => self.expected("a name between slashes"),
            _ => self.expected("a number"),
        })
    }

    pub(super) fn complain(&mut self, message: Message) {
        self.report.add(self.stream.untangle_label(message));
    }

    pub(super) fn expected(&mut self, what: &str) -> Abandoned {
        self.expected_with(what, |message| message)
    }

    pub(super) fn expected_with(
        &mut self,
        what: &str,
        elaborate: impl FnOnce(Message) -> Message,
    ) -> Abandoned {
        let message = match (self.rest.first(), self.stream.ending) {
            (Some(Token { lexeme: Lexeme::Invalid, .. }), _) => return Abandoned,
            (Some(&Token { span, .. }), _) => {
                let title =
                    format!("expected {what}, found `{}`", abridged(self.source.slice(span)));
                Message::new(Code::UnexpectedLexeme, span, title)
            }
            (None, Ending::Deleted(pragma)) => Message::new(
                Code::UnfinishedStream,
                pragma,
                "this deletes a parse stream that is not finished",
            )
            .related(self.previous.span, format!("expected {what} after this")),
            (None, Ending::EndOfText | Ending::Crowded) => Message::new(
                Code::UnfinishedStream,
                self.previous.span,
                "this parse stream is not finished",
            )
            .label(format!("expected {what} after this")),
        };
        self.complain(elaborate(message));
        Abandoned
    }
}
