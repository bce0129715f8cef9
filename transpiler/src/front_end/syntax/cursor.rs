//! A place in one stream's tokens, and the complaints about what is not there.
//!
//! Parsing never stops at a syntax error. The cursor is then *lost*: it goes on, but takes any
//! further trouble for the same mistake, until it reaches the start of another step.

use super::streams::{Ending, Part, Stream};
use super::token::{Lexeme, Token};
use crate::front_end::diagnostic::{Code, Edit, Message, Report};
use crate::front_end::source::{Source, Span, abridged};

pub(super) struct Cursor<'a> {
    pub(super) source: &'a Source,
    pub(super) report: &'a mut Report,
    pub(super) stream: &'a Stream,
    pub(super) ending: Ending,
    pub(super) all: &'a [Token],
    /// The end of `all` that has not been taken.
    pub(super) rest: &'a [Token],
    /// The token that was taken last.
    pub(super) previous: Token,
    pub(super) is_lost: bool,
    /// How many it has met, reported or not.
    pub(super) syntax_errors: usize,
    /// The token at which it was last lost.
    pub(super) lost_at: Option<Token>,
    /// Where the latest step starts.
    pub(super) step: u32,
    /// Messages about types. They wait for the end, since a syntax error may yet explain them.
    pub(super) mismatches: Vec<Message>,
}

impl<'a> Cursor<'a> {
    /// A cursor before the token of `part` that has the index `start`.
    pub(super) fn new(
        source: &'a Source,
        part: Part<'a>,
        start: usize,
        report: &'a mut Report,
    ) -> Self {
        let Part { stream, tokens, ending } = part;
        Self {
            source,
            report,
            stream,
            ending,
            all: tokens,
            rest: &tokens[start..],
            previous: tokens[start.saturating_sub(1)],
            is_lost: false,
            syntax_errors: 0,
            lost_at: None,
            step: 0,
            mismatches: Vec::new(),
        }
    }

    pub(super) fn peek(&self) -> Option<Lexeme> {
        self.rest.first().map(|token| token.lexeme)
    }

    /// Takes the next token if `recognise` makes something of it.
    pub(super) fn take<T>(&mut self, recognise: impl FnOnce(Lexeme) -> Option<T>) -> Option<T> {
        let recognised = recognise(self.peek()?)?;
        self.previous = *self.rest.split_off_first()?;
        let starts_step = match self.previous.lexeme {
            Lexeme::Plus => self.peek().is_some_and(Lexeme::starts_step),
            lexeme => lexeme.is_link() || lexeme == Lexeme::Arrow,
        };
        if starts_step {
            (self.is_lost, self.step) = (false, self.previous.span.end);
        }
        Some(recognised)
    }

    pub(super) fn eat(&mut self, wanted: Lexeme) -> Option<Span> {
        self.take(|lexeme| (lexeme == wanted).then_some(()))?;
        Some(self.previous.span)
    }

    /// Takes `wanted`, if need be after complaining of one token in its way. If it is not there, the
    /// caller goes on as if it had been.
    pub(super) fn expect(&mut self, wanted: Lexeme) -> Option<Span> {
        if let Some(span) = self.eat(wanted) {
            return Some(span);
        }
        let in_the_way = match self.rest {
            [first, second, ..] if second.lexeme == wanted && !first.lexeme.is_structure() => {
                Some(first.span)
            }
            _ => None,
        };
        let what = match wanted.spelling() {
            Some(spelling) => format!("`{spelling}`"),
            None if wanted == Lexeme::Name => "a name between slashes".into(),
            None => "a number".into(),
        };
        let here = self.previous.span.after();
        self.expected_with(&what, |message| match (in_the_way, wanted.spelling()) {
            (Some(span), _) => message.fix("remove it", [Edit::new(span, "")]),
            (None, Some(sign @ ("(" | ")" | "]" | "." | ","))) => {
                message.fix(format!("add {what}"), [Edit::new(here, sign)])
            }
            (None, Some(word)) => {
                message.fix(format!("add {what}"), [Edit::new(here, format!(" {word} "))])
            }
            (None, None) => message,
        });
        in_the_way?;
        self.rest = &self.rest[1..];
        self.eat(wanted)
    }

    /// For a message that is not about the grammar or about types.
    pub(super) fn complain(&mut self, message: Message) {
        self.report.add(self.stream.untangle_label(message));
    }

    pub(super) fn complain_of_type(&mut self, message: Message) {
        if !self.is_lost {
            self.mismatches.push(self.stream.untangle_label(message));
        }
    }

    /// Takes back what was said about types from `offset` on: that text may group otherwise.
    pub(super) fn doubt_types_from(&mut self, offset: u32) {
        while self.mismatches.pop_if(|last| last.primary.span.start >= offset).is_some() {}
    }

    pub(super) fn finish(self) {
        self.mismatches.into_iter().for_each(|message| self.report.add(message));
    }

    pub(super) fn expected(&mut self, what: &str) {
        self.expected_with(what, |message| message);
    }

    pub(super) fn expected_with(&mut self, what: &str, elaborate: impl FnOnce(Message) -> Message) {
        self.syntax_errors += 1;
        if std::mem::replace(&mut self.is_lost, true) {
            return;
        }
        self.doubt_types_from(self.step);
        self.lost_at = self.rest.first().copied();
        let (after, number) = (self.previous.span, self.stream.number);
        let message = match (self.rest.first(), self.ending) {
            (Some(Token { lexeme: Lexeme::Invalid, .. } | Token { is_guess: true, .. }), _) => {
                return;
            }
            _ if self.previous.is_guess => return,
            (Some(&Token { span, .. }), _) => {
                let title =
                    format!("expected {what}, found `{}`", abridged(self.source.slice(span)));
                let message = Message::new(Code::UnexpectedLexeme, span, title);
                self.stream.with_departure(message, after.end..span.start)
            }
            (None, Ending::Deleted(pragma)) => {
                let title = format!("this deletes parse stream {number}, which is not finished");
                let message = Message::new(Code::UnfinishedStream, pragma, title)
                    .related(after, format!("expected {what} after this"));
                self.stream.with_departure(message, after.end..pragma.start)
            }
            (None, ending) => {
                let title = format!("parse stream {number} is not finished");
                let message = Message::new(Code::UnfinishedStream, after, title)
                    .label(format!("expected {what} after this"));
                let end = if let Ending::Crowded(next) = ending { next.start } else { u32::MAX };
                self.stream.with_departure(message, after.end..end)
            }
        };
        self.complain(elaborate(message));
    }
}
