//! The three shapes that the specification's grammar would group otherwise than its table does.
//!
//! The table wins. A warning shows how to write either meaning.

use super::super::parens::parenthesize;
use super::super::token::{Lexeme, Token};
use super::{Operand, Parser};
use crate::front_end::diagnostic::{Code, Fix, Message};
use crate::front_end::source::{Source, Span};
use crate::front_end::tree::{Expression, Kind, Type};

/// A prefix form, with the operator that follows it.
#[derive(Clone, Copy)]
pub(super) struct DoubtfulGrouping {
    code: Code,
    keyword: Span,
    /// The keyword and its operand.
    form: Span,
    operator: Span,
    paren_depth: usize,
}

impl Parser<'_, '_> {
    pub(super) fn doubt_minus(&mut self, keyword: Span) {
        if let Some(shape) = self.shape(Code::MinusGrouping, keyword, &[Lexeme::Plus]) {
            self.warn(shape, "`minus` negates only what comes before the `+`");
        }
    }

    pub(super) fn doubt_do(&mut self, keyword: Span, operand: &Expression) {
        if operand.ty == Type::CONDITION
            && !matches!(operand.kind, Kind::Assign(..))
            && let Some(shape) = self.shape(Code::DoGrouping, keyword, &[Lexeme::CommaThen])
        {
            self.warn(shape, "`do` throws this condition away, so the `,then` always goes on");
        }
    }

    /// Whether to warn depends on what follows the operator: see [`Self::settle_write`].
    pub(super) fn doubt_write(&mut self, keyword: Span) {
        self.shape(Code::WriteGrouping, keyword, &[Lexeme::Plus, Lexeme::Times]);
    }

    pub(super) fn write_before(&self, operator: Span) -> Option<DoubtfulGrouping> {
        self.doubtful_shape
            .filter(|shape| shape.code == Code::WriteGrouping && shape.operator == operator)
    }

    pub(super) fn settle_write(&mut self, shape: DoubtfulGrouping, right: &Operand) {
        let follows = match &right.tree.kind {
            Kind::Product(factors) if !right.in_parens => &factors[0],
            _ => &right.tree,
        };
        if !right.tree.has_error && follows.ty.fits(Type::Integer) && !follows.is_step() {
            let operator = self.cursor.source.slice(shape.operator);
            self.warn(shape, &format!("`write` prints only what comes before the `{operator}`"));
        }
    }

    /// Notes the form that has just ended, if one of `operators` is next.
    fn shape(
        &mut self,
        code: Code,
        keyword: Span,
        operators: &[Lexeme],
    ) -> Option<DoubtfulGrouping> {
        let operator =
            self.cursor.rest.first().filter(|next| operators.contains(&next.lexeme))?.span;
        let form = keyword.to(self.cursor.previous.span);
        self.doubtful_shape =
            Some(DoubtfulGrouping { code, keyword, form, operator, paren_depth: self.paren_depth });
        self.doubtful_shape
    }

    fn warn(&mut self, shape: DoubtfulGrouping, title: &str) {
        if self.cursor.is_lost {
            return;
        }
        let tokens = self.cursor.all;
        let (source, stream) = (self.cursor.source, self.cursor.stream);
        self.cursor.report.add_with(shape.code, || {
            let mut message = Message::new(shape.code, shape.form, title)
                .related(shape.operator, "not part of it");
            message.fixes.extend(shape.wide_reading(source, tokens));
            message.fixes.extend(shape.narrow_reading(source, tokens));
            stream.untangle_label(message)
        });
    }

    /// The other grouping, if a doubtful shape is what left the operand at `span` ill-typed.
    pub(super) fn regrouping(&self, span: Span) -> Option<Fix> {
        let shape = self.doubtful_shape?;
        // The operator either has the operand on its left, or ends a sequence that does.
        let is_cause = (span.contains(shape.form) && shape.form.end == span.end)
            || (shape.code == Code::DoGrouping && self.token_before(span) == Some(shape.operator));
        shape.wide_reading(self.cursor.source, self.cursor.all).filter(|_| is_cause)
    }

    fn token_before(&self, span: Span) -> Option<Span> {
        let tokens = self.cursor.all;
        tokens[..tokens.partition_point(|token| token.span.start < span.start)]
            .last()
            .map(|token| token.span)
    }
}

impl DoubtfulGrouping {
    /// Parens around the operand, the operator and what follows it.
    fn wide_reading(self, source: &Source, tokens: &[Token]) -> Option<Fix> {
        let index = |span: Span| tokens.partition_point(|token| token.span.start < span.start);
        let (first, operator) = (index(self.keyword.after()), index(self.operator));
        let end = operator + 1 + self.right_side_length(&tokens[operator + 1..]);
        let advice = match self.code {
            Code::DoGrouping => "to let the condition decide, put the `,then` in parens",
            _ => "to take in more, use parens",
        };
        Some(Fix {
            advice: advice.into(),
            edits: parenthesize(source, tokens.get(first..end)?, self.paren_depth, 1)?,
        })
    }

    /// Parens around the form alone.
    fn narrow_reading(self, source: &Source, tokens: &[Token]) -> Option<Fix> {
        let index = |span: Span| tokens.partition_point(|token| token.span.start < span.start);
        let edits = parenthesize(
            source,
            &tokens[index(self.keyword)..index(self.operator)],
            self.paren_depth,
            1,
        )?;
        Some(Fix { advice: "to keep this meaning, and silence the warning, say so".into(), edits })
    }

    /// How many of `tokens` a reader would take for the rest of the operand.
    fn right_side_length(self, tokens: &[Token]) -> usize {
        let mut depth = 0_usize;
        let ends = |(index, token): &(usize, &Token)| {
            let next = tokens.get(index + 1).map(|next| next.lexeme);
            match token.lexeme {
                Lexeme::OpenGroup | Lexeme::OpenBracket => depth += 1,
                Lexeme::CloseGroup | Lexeme::CloseBracket if depth == 0 => return true,
                Lexeme::CloseGroup | Lexeme::CloseBracket => depth -= 1,
                _ if depth > 0 => {}
                Lexeme::Then | Lexeme::CommaThen => return true,
                _ if self.code == Code::DoGrouping => {}
                Lexeme::And | Lexeme::Or | Lexeme::Comma | Lexeme::Do => return true,
                Lexeme::Plus => return next.is_some_and(Lexeme::starts_step),
                _ => {}
            }
            false
        };
        tokens.iter().enumerate().find(ends).map_or(tokens.len(), |(index, _)| index)
    }
}
