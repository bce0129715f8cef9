//! A list of statements under construction.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::value::{Origin, State, Value};

/// A string of literal writes is broken at this many bytes, so that its call fits a line.
const PRINT_LENGTH: usize = 64;

#[derive(Default)]
pub(super) struct Block {
    statements: Vec<Statement>,
    pub(super) writes: BTreeSet<State>,
}

/// Only the statements that later ones may merge with are kept apart.
pub(super) enum Statement {
    Plain(TokenStream),
    Comment(TokenStream),
    Print(String),
    Let(Ident, TokenStream),
    If(TokenStream, Vec<Statement>),
}

impl Block {
    pub(super) fn push(&mut self, statement: Statement) {
        match (self.statements.last_mut(), statement) {
            (Some(Statement::Print(text)), Statement::Print(more))
                if !text.ends_with('\n') && text.len() + more.len() <= PRINT_LENGTH =>
            {
                text.push_str(&more);
            }
            (_, statement) => self.statements.push(statement),
        }
    }

    pub(super) fn append(&mut self, other: Self) {
        self.writes.extend(other.writes);
        other.statements.into_iter().for_each(|statement| self.push(statement));
    }

    /// Adds `if test { body }`. An `if` that would hold only another shares one `if` with it.
    pub(super) fn push_if(&mut self, test: TokenStream, mut body: Self) {
        self.writes.append(&mut body.writes);
        let is_lone = body.code().count() == 1;
        match body.statements.pop_if(|last| is_lone && matches!(last, Statement::If(..))) {
            Some(Statement::If(inner_test, inner_body)) => {
                self.statements.append(&mut body.statements);
                self.push(Statement::If(quote!(#test && #inner_test), inner_body));
            }
            _ => self.push(Statement::If(test, body.statements)),
        }
    }

    /// The expression for `value`, to be used at once. If it is a temporary that the last statement
    /// made, that statement is taken back.
    pub(super) fn unwrap_last_let(&mut self, value: Value) -> TokenStream {
        let defines = |last: &mut Statement| matches!(last, Statement::Let(name, _) if Origin::Local(name.clone()) == value.origin);
        match self.statements.pop_if(defines) {
            Some(Statement::Let(_, expression)) => expression,
            _ => value.tokens,
        }
    }

    /// The block's contents, with `value` as its result.
    pub(super) fn ending_in(mut self, value: Value) -> TokenStream {
        let result = self.unwrap_last_let(value);
        quote!(#self #result)
    }

    pub(super) fn has_code(&self) -> bool {
        self.code().next().is_some()
    }

    fn code(&self) -> impl Iterator<Item = &Statement> {
        self.statements.iter().filter(|statement| !matches!(statement, Statement::Comment(_)))
    }
}

impl ToTokens for Block {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.statements.iter().for_each(|statement| statement.to_tokens(tokens));
    }
}

impl ToTokens for Statement {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Plain(statement) | Self::Comment(statement) => statement.clone(),
            Self::Print(text) => quote!(rt.print(#text)?;),
            Self::Let(name, value) => quote!(let #name = #value;),
            Self::If(test, body) => quote!(if #test { #(#body)* }),
        });
    }
}
