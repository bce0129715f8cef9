//! What may be written at some place, going by the text before it alone.

use super::token::Lexeme;
use super::{parens, streams};
use crate::front_end::diagnostic::Report;
use crate::front_end::source::{Source, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context {
    /// In a stream that is empty, or has only its declarations so far.
    BeforeDynast { has_declarations: bool },
    /// Among declarations, where a type is due.
    BeforeType,
    Body {
        /// The dynast's keyword.
        heading: Span,
        /// Of the parens that are open.
        depth: usize,
        due: Due,
    },
    /// Where only a new name, a label or some punctuation can follow.
    Other,
}

/// What comes next in a dynast's body.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Due {
    Step,
    Operand,
    Operator,
}

pub(crate) fn context(source: &Source, offset: u32) -> Context {
    let (streams, current) = streams::untangle_until(source, offset, &mut Report::default());
    let tokens = &streams[current].tokens;
    let last = |wanted| tokens.iter().rposition(|token| token.lexeme == wanted);
    let previous = tokens.last().map(|token| token.lexeme);
    match (last(Lexeme::Dynast), last(Lexeme::Arrow), previous) {
        (Some(heading), Some(arrow), Some(previous)) if heading < arrow => {
            let opens = tokens.iter().rfind(|token| token.lexeme != Lexeme::Dot);
            let due = match opens.map_or(previous, |token| token.lexeme) {
                Lexeme::Arrow | Lexeme::OpenParen | Lexeme::Then | Lexeme::CommaThen => Due::Step,
                last if last.ends_operand() => Due::Operator,
                _ => Due::Operand,
            };
            Context::Body {
                heading: tokens[heading].span,
                depth: parens::depth_after(&tokens[arrow..]),
                due,
            }
        }
        (None, _, None | Some(Lexeme::Dot)) => {
            Context::BeforeDynast { has_declarations: previous.is_some() }
        }
        (None, _, Some(Lexeme::Are | Lexeme::Comma)) => Context::BeforeType,
        _ => Context::Other,
    }
}
