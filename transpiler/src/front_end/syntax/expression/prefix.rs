//! The forms that start an operand.

use super::super::token::Lexeme;
use super::recovery::Enclosure;
use super::{Level, Operand, Parser};
use crate::front_end::diagnostic::{Code, Message};
use crate::front_end::source::{Span, abridged};
use crate::front_end::tree::{Expression, Kind, Natural, Type, VariableId};

impl Parser<'_, '_> {
    pub(super) fn primary(&mut self) -> Operand {
        let follows = self.cursor.previous.lexeme;
        match self.cursor.take(|lexeme| lexeme.starts_operand().then_some(lexeme)) {
            None => self.missing_operand(),
            Some(Lexeme::OpenGroup) => self.parenthesized(self.cursor.previous.span),
            Some(lexeme) => {
                self.operand(self.cursor.previous.span, |this| this.form(lexeme, follows))
            }
        }
    }

    /// What starts with `lexeme`, which has just been taken.
    fn form(&mut self, lexeme: Lexeme, follows: Lexeme) -> (Kind, Type) {
        let start = self.cursor.previous.span;
        match lexeme {
            Lexeme::Name => self.variable_or_assignment(start),
            Lexeme::Number => {
                (Kind::Number(Natural::new(self.cursor.source.slice(start))), Type::Integer)
            }
            Lexeme::Character(character) => {
                (Kind::Number(Natural::new(&u32::from(character).to_string())), Type::Integer)
            }
            Lexeme::Myself => (Kind::Myself, Type::Integer),
            Lexeme::Read => (Kind::Read, Type::Integer),
            Lexeme::Minus => (self.minus(start, follows), Type::Integer),
            Lexeme::Write => (self.write(start), Type::Integer),
            Lexeme::Convert(from) => {
                let operand = self.boxed(Level::Query, Type::Logic(from), start);
                (Kind::Convert(from, operand), Type::Logic(from.converted()))
            }
            Lexeme::PrimeTest => (self.prime_test(start), Type::Prime),
            Lexeme::Exists => {
                (Kind::Exists(self.boxed(Level::Sum, Type::Integer, start)), Type::BIT)
            }
            Lexeme::Copy => (self.copy(start), Type::Integer),
            Lexeme::CreateMany => (self.create_many(start), Type::Integer),
            Lexeme::Do => (self.discard(start), Type::CONDITION),
            Lexeme::For => (self.prime_loop(start), Type::Integer),
            _ => unreachable!("`starts_operand` accepts only the lexemes above"),
        }
    }

    fn boxed(&mut self, level: Level, wanted: Type, user: Span) -> Box<Expression> {
        Box::new(self.stretching(level, wanted, user))
    }

    fn after(&mut self, separator: Lexeme, level: Level, wanted: Type, user: Span) -> Expression {
        self.cursor.expect(separator);
        self.stretching(level, wanted, user)
    }

    fn parenthesized(&mut self, open: Span) -> Operand {
        let outer_shape = self.doubtful_shape.take();
        self.paren_depth += 1;
        let inner = self.enclosed(Enclosure::Parens(open));
        self.paren_depth -= 1;
        self.doubtful_shape = outer_shape;
        Operand { span: open.to(self.cursor.previous.span), in_parens: true, ..inner }
    }

    fn variable_or_assignment(&mut self, name: Span) -> (Kind, Type) {
        let variable = self.scopes.resolve(name, self.privates, self.cursor.report);
        let is_assignment = self.cursor.eat(Lexeme::Assign).is_some();
        let is_refused = is_assignment && self.scopes.is_only_read(name);
        if is_refused {
            let spelling = abridged(self.cursor.source.slice(name));
            let title = format!("`{spelling}` has no declaration, so it can only be read");
            let advice = self.scopes.how_to_declare(name, Type::Integer);
            self.cursor.complain(Message::new(Code::RustVariable, name, title).note(advice));
        }
        let Some(variable) = variable.filter(|_| !is_refused) else {
            let value = is_assignment.then(|| self.expression(Level::Or).tree);
            return (Kind::Error(Vec::from_iter(value)), Type::Integer);
        };
        let ty = self.scopes.variables[variable].ty;
        if is_assignment {
            (Kind::Assign(variable, self.boxed(Level::Or, ty, name)), ty)
        } else {
            (Kind::Variable(variable), ty)
        }
    }

    /// A name that must be a variable of type `wanted`.
    fn variable_of_type(&mut self, wanted: Type, user: Span) -> Option<VariableId> {
        let name = self.cursor.expect(Lexeme::Name)?;
        let variable = self.scopes.resolve(name, self.privates, self.cursor.report);
        variable.filter(|&variable| self.require_variable(variable, name, wanted, user))
    }

    fn minus(&mut self, keyword: Span, follows: Lexeme) -> Kind {
        let operand = self.boxed(Level::Query, Type::Integer, keyword);
        if !operand.has_error && follows != Lexeme::Plus {
            self.doubt_minus(keyword);
        }
        Kind::Minus(operand)
    }

    fn write(&mut self, keyword: Span) -> Kind {
        let operand = self.boxed(Level::Query, Type::Integer, keyword);
        if !operand.has_error {
            self.doubt_write(keyword);
        }
        Kind::Write(operand)
    }

    fn discard(&mut self, keyword: Span) -> Kind {
        let operand = self.expression(Level::Or);
        if !operand.tree.has_error {
            self.doubt_do(keyword, &operand.tree);
        }
        Kind::Do(Box::new(operand.tree))
    }

    fn prime_test(&mut self, keyword: Span) -> Kind {
        self.open_prime_tests += 1;
        let number = self.boxed(Level::Sum, Type::Integer, keyword);
        self.open_prime_tests -= 1;
        let Some(bracket) = self.cursor.eat(Lexeme::OpenBracket) else {
            return Kind::PrimeTest(number, None);
        };
        // After an operand of unknown type, the brackets may as well hold an index.
        if number.has_error {
            return Kind::Error(vec![*number, self.enclosed(Enclosure::Brackets(bracket)).tree]);
        }
        let flag = self.variable_of_type(Type::TRUTH_VALUE, keyword);
        self.cursor.expect(Lexeme::CloseBracket);
        if flag.is_some() { Kind::PrimeTest(number, flag) } else { Kind::Error(vec![*number]) }
    }

    fn copy(&mut self, keyword: Span) -> Kind {
        let source = self.stretching(Level::Sum, Type::Integer, keyword);
        let first = self.after(Lexeme::Comma, Level::Query, Type::Prime, keyword);
        let second = self.after(Lexeme::Comma, Level::Query, Type::Prime, keyword);
        Kind::Copy(Box::new([source, first, second]))
    }

    fn create_many(&mut self, keyword: Span) -> Kind {
        let source = self.stretching(Level::Sum, Type::Integer, keyword);
        let above = self.after(Lexeme::Comma, Level::Sum, Type::Integer, keyword);
        Kind::CreateMany(Box::new([source, above]))
    }

    fn prime_loop(&mut self, keyword: Span) -> Kind {
        self.cursor.expect(Lexeme::Each);
        self.cursor.expect(Lexeme::Prime);
        let variable = self.variable_of_type(Type::Prime, keyword);
        self.open_limits += 1;
        let limit = self.after(Lexeme::Below, Level::Or, Type::Integer, keyword);
        self.open_limits -= 1;
        let body = self.after(Lexeme::Do, Level::Or, Type::Integer, keyword);
        match variable {
            Some(variable) => Kind::Loop(variable, Box::new([limit, body])),
            None => Kind::Error(vec![limit, body]),
        }
    }
}
