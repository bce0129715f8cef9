//! Text -> parse streams -> declarations -> typed tree.
//!
//! No error stops it. The tree has every dynast, with error nodes where it has to, and every name
//! that could be read is resolved.

#[cfg(feature = "command")]
mod context;
mod cursor;
mod declarations;
mod expression;
mod habits;
#[cfg(feature = "interactive")]
mod highlight;
mod lexer;
mod near_misses;
mod parens;
mod quotes;
mod scopes;
mod spellings;
mod streams;
mod token;
mod undeclared;

use std::rc::Rc;

use crate::front_end::diagnostic::{Code, Edit, Message, Report};
use crate::front_end::names::{Classes, Dfa, Memory};
use crate::front_end::source::{Source, Span, abridged};
use crate::front_end::tree::{Dynast, Natural, Program, Scope};
use cursor::Cursor;
use declarations::DeclarationBlock;
use expression::Parser;
use lexer::Piece;
use scopes::Scopes;
use streams::Stream;

#[cfg(feature = "interactive")]
pub(crate) use highlight::{Highlight, highlights};
pub(crate) use lexer::word_length;
pub use lexer::{FRAGMENT_BRACKETS, gap_length};
pub(crate) use parens::{deepen, parenthesize};
pub(crate) use token::{Lexeme, Token};
#[cfg(feature = "command")]
pub(crate) use {
    context::{Context, Due, context},
    parens::parens_at_depth,
};

/// The DFA of a `source` that is one name and nothing else.
pub(crate) fn parse_name(source: &Source, report: &mut Report) -> Option<Rc<Dfa>> {
    let mut pieces = lexer::pieces(source).filter(|(piece, _)| !matches!(piece, Piece::Comment));
    let span = match (pieces.next(), pieces.next()) {
        (Some((Piece::Lexeme(Lexeme::Name), span)), None) => span,
        _ => {
            let title = "expected one name between slashes, such as `/count*/`";
            report.add(Message::new(Code::UnclosedName, Span::new(0..source.text().len()), title));
            return None;
        }
    };
    let mut classes = Classes::new(source, None);
    let class = classes.classify(span, |message| report.add(message))?;
    Some(Rc::clone(classes.dfa(class)))
}

pub(crate) struct Parsed {
    pub(crate) program: Program,
    /// The lexemes of each of its dynasts' bodies.
    pub(crate) bodies: Vec<Vec<Token>>,
}

pub(crate) fn parse(source: &Source, memory: Option<&mut Memory>, report: &mut Report) -> Parsed {
    let (streams, loose_comments) = match unreadable(source) {
        Some(message) => {
            report.add(message);
            Default::default()
        }
        None => read_streams(source, report),
    };
    let tokens = streams.iter().flat_map(|stream| &stream.tokens);
    let mut names: Vec<_> =
        tokens.filter(|token| token.lexeme == Lexeme::Name).map(|token| token.span).collect();
    names.sort_unstable();
    let mut scopes = Scopes::new(source, names, memory);

    // Globals come first, wherever they stand: how an expression groups depends on its types.
    let (mut globals, mut headed) = (DeclarationBlock::default(), Vec::new());
    for stream in &streams {
        for part in stream.parts(report) {
            let mut cursor = Cursor::new(source, part, 0, report);
            match declarations::find_heading(part.tokens) {
                Some(start) => {
                    let mut privates = DeclarationBlock::default();
                    privates.read(&mut cursor, part.tokens.len() - start);
                    headed.push((part, start, privates));
                }
                None => globals.read(&mut cursor, 0),
            }
        }
    }
    scopes.globals = scopes.declare(&globals, Scope::Global, report);
    let allows_wimps = scopes.allows_wimps();

    let (mut dynasts, mut labels, mut expression_count) = (Vec::new(), Vec::new(), 0);
    for (part, start, block) in headed {
        let privates = scopes.declare(&block, Scope::Private, report);
        let mut cursor = Cursor::new(source, part, start, report);
        let label_span = declarations::heading(&mut cursor);
        let heading = part.tokens[start].span.to(cursor.previous.span);
        let label = Natural::new(label_span.map_or("0", |span| source.slice(span)));
        labels.extend(label_span.map(|span| (label.clone(), span)));

        let tokens = parens::group(&mut cursor);
        let cursor = Cursor { all: &tokens, rest: &tokens, ..cursor };
        let mut body = Parser::new(cursor, &mut scopes, &privates, allows_wimps).body();
        body.number_from(&mut expression_count);
        scopes.report_undeclared(&privates, report);
        let dynast = Dynast {
            label,
            label_span: label_span.unwrap_or(heading),
            privates: privates.in_order,
            body,
            heading,
            stream: part.stream.number - 1,
        };
        dynasts.push((dynast, tokens));
    }
    if !allows_wimps {
        scopes.ban_repeated_spellings(report);
    }
    report.count_work(scopes.classes.finish());
    check_labels(labels, report);
    dynasts.sort_by(|(left, _), (right, _)| left.label.cmp(&right.label));
    let (dynasts, bodies) = dynasts.into_iter().unzip();
    scopes.variables.sort_uses();
    let quoted_characters = quotes::characters(&streams);
    let streams = streams.into_iter().map(Stream::into_tree).collect();
    let variables = scopes.variables;
    Parsed {
        program: Program {
            variables,
            dynasts,
            streams,
            loose_comments,
            quoted_characters,
            expression_count,
        },
        bodies,
    }
}

/// Why the file as a whole is not worth lexing, if it is not.
fn unreadable(source: &Source) -> Option<Message> {
    if source.text().chars().take(2).any(|character| character == '\0') {
        let title = "the file looks like UTF-32, or UTF-16 without a byte-order mark";
        Some(Message::new(Code::Encoding, Span::default(), title).note("save it as UTF-8"))
    } else {
        source.too_long()
    }
}

/// The streams that hold any lexemes, and the comments of the others.
fn read_streams(source: &Source, report: &mut Report) -> (Vec<Stream>, Vec<Span>) {
    let (mut streams, mut loose_comments) = (Vec::new(), Vec::new());
    for mut stream in streams::untangle(source, report) {
        if stream.tokens.is_empty() {
            loose_comments.extend(stream.text);
        } else {
            let tokens = quotes::expand(source, &stream.tokens, report);
            stream.tokens = near_misses::repair(source, &tokens, report);
            streams.push(stream);
        }
    }
    loose_comments.sort();
    (streams, loose_comments)
}

fn check_labels(mut labels: Vec<(Natural, Span)>, report: &mut Report) {
    labels.sort();
    for same in labels.chunk_by(|left, right| left.0 == right.0) {
        let (label, first) = &same[0];
        if label.word() == Some(0) {
            for &(_, span) in same {
                let message =
                    Message::new(Code::ZeroLabel, span, "a dynast's label is a positive integer");
                report.add(message.fix("count from 1", [Edit::new(span, "1")]));
            }
            continue;
        }
        let unused = labels.last().and_then(|(highest, _)| highest.word()?.checked_add(1));
        for &(_, span) in &same[1..] {
            let title = format!("two dynasts have the label {}", abridged(label.digits()));
            let message =
                Message::new(Code::DuplicateLabel, span, title).related(*first, "first used here");
            report.add(match unused {
                Some(unused) => {
                    message.fix("take an unused label", [Edit::new(span, unused.to_string())])
                }
                None => message,
            });
        }
    }
}
