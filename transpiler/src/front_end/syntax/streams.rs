//! The ring of parse streams. Afterwards each stream's lexemes are in one list, with no pragmas.

use std::ops::Range;

use super::habits;
use super::lexer::{self, Piece};
use super::token::{Lexeme, Token};
use crate::front_end::diagnostic::{Code, Edit, Message, Report};
use crate::front_end::source::{Source, Span, abridged};
use crate::front_end::tree;

#[derive(Default)]
pub(super) struct Stream {
    /// From 1, among the streams that hold any lexemes. `explain` counts them in the same way.
    pub(super) number: usize,
    pub(super) tokens: Vec<Token>,
    /// Its lexemes and comments, as they were written.
    pub(super) text: Vec<Span>,
    /// The runs of its tokens that no pragma interrupts.
    runs: Vec<Span>,
    /// The pragmas that switched from it to another.
    departures: Vec<Span>,
    ending: Ending,
}

/// All of a stream; or, of one that holds too much, as much as a stream may hold.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) stream: &'a Stream,
    /// At least one.
    pub(super) tokens: &'a [Token],
    pub(super) ending: Ending,
}

#[derive(Clone, Copy, Default)]
pub(super) enum Ending {
    #[default]
    EndOfText,
    /// By the `{@-}` here.
    Deleted(Span),
    /// Before this declaration block or dynast, which should have had a stream of its own.
    Crowded(Span),
}

/// The streams, in the order of their creation.
pub(super) fn untangle(source: &Source, report: &mut Report) -> Vec<Stream> {
    untangle_until(source, u32::MAX, report).0
}

/// The same for the text that starts before `end`, and the index of the stream that is current there.
pub(super) fn untangle_until(
    source: &Source,
    end: u32,
    report: &mut Report,
) -> (Vec<Stream>, usize) {
    let mut streams = vec![Stream::default()];
    let mut ring = Ring { neighbours: vec![Neighbours { left: 0, right: 0 }], current: 0 };
    let (mut is_new_run, mut overflow) = (true, None);
    // A comment that has a line of its own is about the next lexeme, in whichever stream that is.
    let (mut headings, mut last_lexeme) = (Vec::new(), None);
    for (piece, span) in lexer::pieces(source).take_while(|(_, span)| span.start < end) {
        let stream = &mut streams[ring.current];
        let is_on_later_line =
            |&earlier: &Span| source.line_index(earlier.start) < source.line_index(span.start);
        match (piece, stream.ending) {
            (Piece::Comment, _)
                if !headings.is_empty() || last_lexeme.as_ref().is_some_and(is_on_later_line) =>
            {
                headings.push(span);
            }
            (Piece::Comment, _) => stream.text.push(span),
            (Piece::ForeignComment, _) => {
                report.add_with(Code::UnknownCharacter, || habits::comment(source, span));
            }
            // Only the last stream stays current after it is deleted.
            (_, Ending::Deleted(deletion)) => {
                overflow = Some((ring.current, span, deletion));
                break;
            }
            (Piece::Lexeme(lexeme), _) => {
                stream.tokens.push(Token::new(lexeme, span));
                stream.text.append(&mut headings);
                stream.text.push(span);
                last_lexeme = Some(span);
                match stream.runs.last_mut() {
                    Some(run) if !is_new_run => run.end = span.end,
                    _ => stream.runs.push(span),
                }
                is_new_run = false;
            }
            (Piece::Pragma, _) => {
                is_new_run = true;
                // A mistyped pragma is obeyed as far as it can be, to spare its streams more errors.
                let pragma = source.slice(span);
                let command = pragma.chars().find(|command| "+-<>".contains(*command));
                if command.is_none() || pragma.len() != 4 || !pragma.ends_with('}') {
                    report.add(unknown_pragma(pragma, command, span));
                }
                match command {
                    Some(direction @ ('<' | '>')) => {
                        let Neighbours { left, right } = ring.neighbours[ring.current];
                        let next = if direction == '<' { left } else { right };
                        stream.departures.extend((next != ring.current).then_some(span));
                        ring.current = next;
                    }
                    Some('+') => {
                        ring.create_to_the_right();
                        streams.push(Stream::default());
                    }
                    Some('-') => {
                        stream.ending = Ending::Deleted(span);
                        ring.delete_current();
                    }
                    _ => {}
                }
            }
        }
    }
    streams[ring.current].text.append(&mut headings);
    let filled = streams.iter_mut().filter(|stream| !stream.tokens.is_empty());
    filled.zip(1..).for_each(|(stream, number)| stream.number = number);
    if let Some((last, span, deletion)) = overflow {
        report.add(after_last_stream(span, deletion, &streams[last]));
    }
    (streams, ring.current)
}

struct Ring {
    neighbours: Vec<Neighbours>,
    current: usize,
}

#[derive(Clone, Copy)]
struct Neighbours {
    left: usize,
    right: usize,
}

impl Ring {
    fn create_to_the_right(&mut self) {
        let (left, new) = (self.current, self.neighbours.len());
        let right = self.neighbours[left].right;
        self.neighbours.push(Neighbours { left, right });
        self.neighbours[left].right = new;
        self.neighbours[right].left = new;
    }

    fn delete_current(&mut self) {
        let Neighbours { left, right } = self.neighbours[self.current];
        self.neighbours[left].right = right;
        self.neighbours[right].left = left;
        self.current = left;
    }
}

impl Stream {
    pub(super) fn into_tree(self) -> tree::Stream {
        tree::Stream { text: self.text, runs: self.runs }
    }

    /// Splits off whatever follows the stream's one dynast or declaration block, so that it can be
    /// checked as the separate stream that it was meant to be.
    pub(super) fn parts(&self, report: &mut Report) -> Vec<Part<'_>> {
        let (mut parts, mut start, mut previous) = (Vec::new(), 0, None::<Token>);
        for (index, &token) in self.tokens.iter().enumerate() {
            if matches!(token.lexeme, Lexeme::Variables | Lexeme::Dynast)
                && let Some(previous) = previous.replace(token)
                && (previous.lexeme, token.lexeme) != (Lexeme::Variables, Lexeme::Dynast)
            {
                let since = self.tokens[index - 1].span.end..token.span.start;
                report.add(self.with_departure(self.crowded(previous, token), since));
                let (tokens, ending) = (&self.tokens[start..index], Ending::Crowded(token.span));
                parts.push(Part { stream: self, tokens, ending });
                start = index;
            }
        }
        parts.push(Part { stream: self, tokens: &self.tokens[start..], ending: self.ending });
        parts
    }

    fn crowded(&self, previous: Token, token: Token) -> Message {
        let number = self.number;
        let title = match token.lexeme {
            Lexeme::Dynast => format!("parse stream {number} can hold only one dynast"),
            _ => format!("parse stream {number} can declare variables only once, at its start"),
        };
        let held = if previous.lexeme == Lexeme::Dynast { "dynast" } else { "declarations" };
        Message::new(Code::SecondDynast, token.span, title)
            .related(previous.span, format!("it already has its {held} here"))
            .fix("go on in a new stream", [Edit::new(token.span.before(), "{@+}{@-} ")])
    }

    /// Points at the pragma that last left this stream, if that lies `within` these offsets.
    pub(super) fn with_departure(&self, message: Message, within: Range<u32>) -> Message {
        let earlier = self.departures.partition_point(|pragma| pragma.start < within.end);
        match self.departures[..earlier].last() {
            Some(&pragma) if within.contains(&pragma.start) => {
                message.related(pragma, format!("the text last left stream {} here", self.number))
            }
            _ => message,
        }
    }

    /// Narrows a message's underline to this stream's own text, where others' lies in between.
    pub(super) fn untangle_label(&self, mut message: Message) -> Message {
        let span = message.primary.span;
        let mut pieces = span.overlaps(&self.runs);
        message.primary.span = pieces.next().unwrap_or(span);
        pieces.take(3).fold(message, |message, piece| message.related(piece, "continued here"))
    }
}

fn after_last_stream(span: Span, deletion: Span, last: &Stream) -> Message {
    let which =
        if last.tokens.is_empty() { String::new() } else { format!(", stream {}", last.number) };
    Message::new(Code::AfterLastStream, span, "there is no parse stream left to hold this")
        .related(deletion, format!("this deleted the last one{which}"))
        .fix("go on in a new stream instead", [Edit::new(deletion, "{@+}{@-}")])
}

fn unknown_pragma(pragma: &str, command: Option<char>, span: Span) -> Message {
    let message =
        Message::new(Code::UnknownPragma, span, format!("`{}` is not a pragma", abridged(pragma)))
            .note("the pragmas are `{@+}`, `{@-}`, `{@<}` and `{@>}`");
    match command {
        Some(command) => {
            message.fix("write it like this", [Edit::new(span, format!("{{@{command}}}"))])
        }
        None => message.fix("remove it", [Edit::new(span, "")]),
    }
}
