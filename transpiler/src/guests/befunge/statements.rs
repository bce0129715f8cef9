//! The stack as the translation sees it. What is pushed and popped on one path never reaches the
//! real stack: it is a constant, an expression or a variable.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use crate::guests::rust::bytes;
use crate::middle::print_length;
use crate::output::names::integer_literal;

/// Operators in one expression, before it is given a name.
const EXPRESSION_SIZE: usize = 4;

#[derive(Clone)]
pub(super) enum Value {
    Constant(i64),
    /// It has no effect and reads only variables, so it may be moved or dropped. A variable by
    /// itself has the size 0.
    Expression {
        tokens: TokenStream,
        size: usize,
    },
    Not(Box<Value>),
}

impl Value {
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Constant(_) => 0,
            Self::Expression { size, .. } => *size,
            Self::Not(operand) => operand.size() + 1,
        }
    }

    /// The condition that it is zero, or with `is_zero` false, that it is not.
    pub(super) fn test(&self, is_zero: bool) -> TokenStream {
        match self {
            Self::Not(operand) => operand.test(!is_zero),
            _ if is_zero => quote!(#self == 0),
            _ => quote!(#self != 0),
        }
    }
}

impl ToTokens for Value {
    fn to_tokens(&self, output: &mut TokenStream) {
        match self {
            Self::Constant(value) => output.extend(integer_literal(*value)),
            Self::Expression { tokens, .. } => tokens.to_tokens(output),
            Self::Not(operand) => output.extend(quote!(not(#operand))),
        }
    }
}

/// Whether a value has to be computed even if nothing uses it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purity {
    Pure,
    HasEffect,
}

enum Statement {
    Let(Ident, TokenStream, Purity),
    Print(Vec<u8>),
    Other(TokenStream),
}

#[derive(Default)]
pub(super) struct Statements {
    statements: Vec<Statement>,
    /// What lies on top of the real stack.
    pending: Vec<Value>,
    variable_count: usize,
}

impl Statements {
    /// The same stack, for the body of an `if`.
    pub(super) fn branch(&self) -> Self {
        Self { statements: Vec::new(), pending: self.pending.clone(), ..*self }
    }

    pub(super) fn add(&mut self, statement: TokenStream) {
        self.statements.push(Statement::Other(statement));
    }

    pub(super) fn print(&mut self, text: &[u8]) {
        match self.statements.last_mut() {
            Some(Statement::Print(earlier)) if print_length::joins(earlier, text) => {
                earlier.extend(text)
            }
            _ => self.statements.push(Statement::Print(text.into())),
        }
    }

    /// Computes `tokens` here and now.
    pub(super) fn variable(&mut self, tokens: TokenStream, purity: Purity) -> Value {
        self.variable_count += 1;
        let name = format_ident!("n{}", self.variable_count);
        self.statements.push(Statement::Let(name.clone(), tokens, purity));
        Value::Expression { tokens: quote!(#name), size: 0 }
    }

    pub(super) fn push(&mut self, value: Value) {
        let value = if value.size() > EXPRESSION_SIZE { self.named(value) } else { value };
        self.pending.push(value);
    }

    pub(super) fn pop(&mut self) -> Value {
        self.pending.pop().unwrap_or_else(|| self.variable(quote!(stack.pop()), Purity::HasEffect))
    }

    /// The top, in a form that is short enough to use twice.
    pub(super) fn pop_named(&mut self) -> Value {
        let top = self.pop();
        self.named(top)
    }

    fn named(&mut self, value: Value) -> Value {
        if value.size() == 0 {
            value
        } else {
            self.variable(value.into_token_stream(), Purity::Pure)
        }
    }

    /// Puts all but the top `kept` values on the real stack.
    pub(super) fn flush(&mut self, kept: usize) {
        let values = self.pending.drain(..self.pending.len().saturating_sub(kept));
        self.statements.extend(values.map(|value| Statement::Other(quote!(stack.push(#value);))));
    }

    /// The statements and then `exit`, without the variables that nothing uses.
    pub(super) fn finish(self, exit: TokenStream) -> TokenStream {
        let mut used = BTreeSet::new();
        note_names(exit.clone(), &mut used);
        let mut kept = vec![exit];
        for statement in self.statements.into_iter().rev() {
            let tokens = match statement {
                Statement::Let(name, value, _) if used.contains(&name) => {
                    quote!(let #name = #value;)
                }
                Statement::Let(_, value, Purity::HasEffect) => quote!(#value;),
                Statement::Let(_, _, Purity::Pure) => continue,
                Statement::Print(text) => {
                    let text = bytes(&text);
                    quote!(io.print(#text)?;)
                }
                Statement::Other(tokens) => tokens,
            };
            note_names(tokens.clone(), &mut used);
            kept.push(tokens);
        }
        kept.into_iter().rev().collect()
    }
}

fn note_names(tokens: TokenStream, names: &mut BTreeSet<Ident>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => note_names(group.stream(), names),
            TokenTree::Ident(name) => drop(names.insert(name)),
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
    }
}
