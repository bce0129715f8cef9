//! What the tree does not keep of a dynast's body: its parens and its lines.

use crate::front_end::diagnostic::{Edit, Fix};
use crate::front_end::source::{Source, Span};
use crate::front_end::syntax::{self, Lexeme, Token};
use crate::front_end::tree::Expression;

#[derive(Clone, Copy)]
pub(super) struct BodyText<'a> {
    pub(super) source: &'a Source,
    /// Each side of a dotted paren is one of these.
    pub(super) tokens: &'a [Token],
}

impl<'a> BodyText<'a> {
    fn index(self, offset: u32) -> usize {
        self.tokens.partition_point(|token| token.span.start < offset)
    }

    pub(super) fn within(self, span: Span) -> &'a [Token] {
        &self.tokens[self.index(span.start)..self.index(span.end)]
    }

    pub(super) fn before(self, span: Span) -> Option<Token> {
        self.tokens[..self.index(span.start)].last().copied()
    }

    pub(super) fn after(self, span: Span) -> Option<Token> {
        self.tokens.get(self.index(span.end)).copied()
    }

    /// The operand at `span`, with the nearest parens that hold nothing else.
    pub(super) fn in_parens(self, span: Span) -> Option<Span> {
        let (open, close) = self.before(span).zip(self.after(span))?;
        (open.lexeme == Lexeme::OpenGroup && close.lexeme == Lexeme::CloseGroup)
            .then(|| open.span.to(close.span))
    }

    /// The text of `expression`, with all the parens round it.
    pub(super) fn whole(self, expression: &Expression) -> Span {
        let layers = std::iter::successors(Some(expression.span), |&span| self.in_parens(span));
        layers.last().unwrap_or(expression.span)
    }

    /// Whether parens or brackets show where `expression` ends.
    pub(super) fn is_enclosed(self, expression: &Expression) -> bool {
        use Lexeme::*;
        let sides = self.before(expression.span).zip(self.after(expression.span));
        let sides = sides.map(|(open, close)| (open.lexeme, close.lexeme));
        matches!(sides, Some((OpenGroup, CloseGroup) | (OpenBracket, CloseBracket)))
    }

    /// Doubled parens are how a writer says that something odd is meant.
    pub(super) fn is_insisted_on(self, expression: &Expression) -> bool {
        self.in_parens(expression.span).and_then(|once| self.in_parens(once)).is_some()
    }

    pub(super) fn insisting(self, expression: &Expression, meaning: &str) -> Option<Fix> {
        let span = self.whole(expression);
        let layers = if span == expression.span { 2 } else { 1 };
        let edits = syntax::parenthesize(self.source, self.within(span), self.depth(span), layers)?;
        Some(Fix { advice: format!("{meaning}, say so with doubled parens"), edits })
    }

    /// How many parens are open at the start of `span`.
    pub(super) fn depth(self, span: Span) -> usize {
        let earlier = &self.tokens[..self.index(span.start)];
        let count = |lexeme| earlier.iter().filter(|token| token.lexeme == lexeme).count();
        count(Lexeme::OpenGroup) - count(Lexeme::CloseGroup)
    }

    /// Puts `span` in parens, with `first` and `last` added at the two ends within them.
    pub(super) fn wrapped(self, first: &str, span: Span, last: &str) -> Option<Vec<Edit>> {
        let mut edits = syntax::parenthesize(self.source, self.within(span), self.depth(span), 1)?;
        edits.first_mut()?.replacement += first;
        edits.last_mut()?.replacement.insert_str(0, last);
        Some(edits)
    }

    /// The white space that starts the line on which `span` starts.
    pub(super) fn blanks(self, span: Span) -> Span {
        let start = self.source.lines_around(span.before()).start;
        let line = self.source.slice(Span { start, end: span.start });
        let length = line.bytes().take_while(|byte| b" \t".contains(byte)).count();
        Span { start, end: start + length as u32 }
    }

    pub(super) fn starts_line(self, span: Span) -> bool {
        self.blanks(span).end == span.start
    }

    /// The column at which the line of `span` starts. `None` in text that a macro has pieced together.
    pub(super) fn margin(self, span: Span) -> Option<u32> {
        let Span { start, end } = self.blanks(span);
        let column = self.source.position(end).column;
        // A macro's input has lost the white space before its first token.
        (start == 0 || column == end - start + 1).then_some(column)
    }
}
