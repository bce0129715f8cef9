//! The forms that start an operand.

use super::super::cursor::Parsed;
use super::super::parens::parens_at_depth;
use super::super::token::Lexeme;
use super::{Level, Operand, Parser, all};
use crate::diagnostic::Edit;
use crate::source::Span;
use crate::tree::{Expression, Kind, Natural, Type, VariableId};

impl Parser<'_, '_> {
    pub(super) fn primary(&mut self) -> Parsed<Operand> {
        let follows = self.cursor.previous.lexeme;
        let Some(lexeme) = self.cursor.take(|lexeme| lexeme.starts_operand().then_some(lexeme))
        else {
            return Err(self.cursor.expected("an expression"));
        };
        let start = self.cursor.previous.span;
        let (kind, ty) = match lexeme {
            Lexeme::OpenGroup => return self.parenthesized(start),
            Lexeme::Name => return self.variable_or_assignment(start),
            Lexeme::Number => {
                (Some(Kind::Number(Natural::new(self.cursor.source.slice(start)))), Type::Integer)
            }
            Lexeme::Myself => (Some(Kind::Myself), Type::Integer),
            Lexeme::Read => (Some(Kind::Read), Type::Integer),
            Lexeme::Minus => (self.minus(start, follows)?, Type::Integer),
            Lexeme::Write => (self.write(start)?, Type::Integer),
            Lexeme::Convert(from) => {
                let operand = self.boxed(Level::Query, Type::Logic(from), start)?;
                (operand.map(|operand| Kind::Convert(from, operand)), Type::Logic(from.converted()))
            }
            Lexeme::PrimeTest => (self.prime_test(start)?, Type::Prime),
            Lexeme::Exists => {
                (self.boxed(Level::Sum, Type::Integer, start)?.map(Kind::Exists), Type::BIT)
            }
            Lexeme::Copy => (self.copy(start)?, Type::Integer),
            Lexeme::CreateMany => (self.create_many(start)?, Type::Integer),
            Lexeme::Do => (self.discard(start)?, Type::CONDITION),
            Lexeme::For => (self.prime_loop(start)?, Type::Integer),
            _ => unreachable!("`starts_operand` accepts only the lexemes above"),
        };
        Ok(Operand::new(kind, ty, start.to(self.cursor.previous.span)))
    }

    fn boxed(&mut self, level: Level, wanted: Type, user: Span) -> Parsed<Option<Box<Expression>>> {
        Ok(self.stretching(level, wanted, user)?.map(Box::new))
    }

    fn after(
        &mut self,
        separator: Lexeme,
        level: Level,
        wanted: Type,
        user: Span,
    ) -> Parsed<Option<Expression>> {
        self.cursor.expect(separator)?;
        self.stretching(level, wanted, user)
    }

    fn parenthesized(&mut self, open: Span) -> Parsed<Operand> {
        let outer_shape = self.doubtful_shape.take();
        self.paren_depth += 1;
        let inner = self.expression(Level::Then)?;
        self.paren_depth -= 1;
        self.doubtful_shape = outer_shape;
        let Some(close) = self.cursor.eat(Lexeme::CloseGroup) else {
            let closing = format!(".{}", ")".repeat(parens_at_depth(self.paren_depth)));
            let edit = Edit::new(inner.span.after(), closing);
            return Err(self.expected_operator_with("closing parens", |message| {
                message.related(open, "opened here").fix("close them", [edit])
            }));
        };
        Ok(Operand { tree: inner.tree, span: open.to(close), in_parens: true })
    }

    fn variable_or_assignment(&mut self, name: Span) -> Parsed<Operand> {
        let variable = self.scopes.resolve(name, self.privates, self.cursor.report);
        let is_assignment = self.cursor.eat(Lexeme::Assign).is_some();
        let Some(variable) = variable else {
            let end = if is_assignment { self.expression(Level::Or)?.span } else { name };
            return Ok(Operand::invalid(name.to(end)));
        };
        let ty = self.scopes.variables[variable].ty;
        let kind = if is_assignment {
            self.boxed(Level::Or, ty, name)?.map(|value| Kind::Assign(variable, value))
        } else {
            Some(Kind::Variable(variable))
        };
        Ok(Operand::new(kind, ty, name.to(self.cursor.previous.span)))
    }

    /// A name that must be a variable of type `wanted`.
    fn variable_of_type(&mut self, wanted: Type, user: Span) -> Parsed<Option<VariableId>> {
        let name = self.cursor.expect(Lexeme::Name)?;
        let variable = self.scopes.resolve(name, self.privates, self.cursor.report);
        Ok(variable.filter(|&variable| self.require_variable(variable, name, wanted, user)))
    }

    fn minus(&mut self, keyword: Span, follows: Lexeme) -> Parsed<Option<Kind>> {
        let operand = self.boxed(Level::Query, Type::Integer, keyword)?;
        if operand.is_some() && follows != Lexeme::Plus {
            self.doubt_minus(keyword);
        }
        Ok(operand.map(Kind::Minus))
    }

    fn write(&mut self, keyword: Span) -> Parsed<Option<Kind>> {
        let operand = self.boxed(Level::Query, Type::Integer, keyword)?;
        if operand.is_some() {
            self.doubt_write(keyword);
        }
        Ok(operand.map(Kind::Write))
    }

    fn discard(&mut self, keyword: Span) -> Parsed<Option<Kind>> {
        let operand = self.expression(Level::Or)?.tree;
        if let Some(operand) = &operand {
            self.doubt_do(keyword, operand);
        }
        Ok(operand.map(|operand| Kind::Do(Box::new(operand))))
    }

    fn prime_test(&mut self, keyword: Span) -> Parsed<Option<Kind>> {
        self.open_prime_tests += 1;
        let number = self.boxed(Level::Sum, Type::Integer, keyword)?;
        self.open_prime_tests -= 1;
        if self.cursor.eat(Lexeme::OpenBracket).is_none() {
            return Ok(number.map(|number| Kind::PrimeTest(number, None)));
        }
        // After an operand of unknown type, the brackets may as well hold an index.
        let flag = match number {
            Some(_) => self.variable_of_type(Type::TRUTH_VALUE, keyword)?,
            None => self.expression(Level::Then).map(|_| None)?,
        };
        self.cursor.expect(Lexeme::CloseBracket)?;
        Ok(number.zip(flag).map(|(number, flag)| Kind::PrimeTest(number, Some(flag))))
    }

    fn copy(&mut self, keyword: Span) -> Parsed<Option<Kind>> {
        let source = self.stretching(Level::Sum, Type::Integer, keyword)?;
        let first = self.after(Lexeme::Comma, Level::Query, Type::Prime, keyword)?;
        let second = self.after(Lexeme::Comma, Level::Query, Type::Prime, keyword)?;
        Ok(all([source, first, second]).map(Kind::Copy))
    }

    fn create_many(&mut self, keyword: Span) -> Parsed<Option<Kind>> {
        let source = self.stretching(Level::Sum, Type::Integer, keyword)?;
        let above = self.after(Lexeme::Comma, Level::Sum, Type::Integer, keyword)?;
        Ok(all([source, above]).map(Kind::CreateMany))
    }

    fn prime_loop(&mut self, keyword: Span) -> Parsed<Option<Kind>> {
        self.cursor.expect(Lexeme::Each)?;
        self.cursor.expect(Lexeme::Prime)?;
        let variable = self.variable_of_type(Type::Prime, keyword)?;
        let limit = self.after(Lexeme::Below, Level::Or, Type::Integer, keyword)?;
        let body = self.after(Lexeme::Do, Level::Or, Type::Integer, keyword)?;
        Ok(variable
            .zip(all([limit, body]))
            .map(|(variable, operands)| Kind::Loop(variable, operands)))
    }
}
