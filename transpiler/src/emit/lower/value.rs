//! A Rust expression that has not been placed yet, and what is known about it.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::super::names;
use crate::tree::{Type, VariableId};

/// Something that statements change and expressions look at.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    Variable(VariableId),
    Dynasts,
}

/// The bounds of an integer that is an `i64`. Both can be negated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Bounds {
    pub(super) low: i64,
    pub(super) high: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// An integer that is proved to fit an `i64`.
    Word(Bounds),
    /// A value of the runtime's type, which its user may consume.
    Owned(Type),
    /// A field or local of the runtime's type, which its user must borrow or clone.
    Place(Type),
}

/// How tightly a Rust expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Sum,
    Product,
    Prefix,
    Atom,
}

#[derive(Clone)]
pub(super) struct Value {
    pub(super) tokens: TokenStream,
    pub(super) shape: Shape,
    pub(super) precedence: Precedence,
    /// A statement that changes any of these must not come between now and its use.
    pub(super) reads: BTreeSet<State>,
    /// It reads input, draws a random number or may fault, so no statement at all may.
    pub(super) has_effect: bool,
    pub(super) origin: Origin,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Origin {
    Literal(i64),
    /// It is just this temporary.
    Local(Ident),
    Computed,
}

impl Bounds {
    /// The bounds around `ends`, if they all fit.
    pub(super) fn around(ends: impl IntoIterator<Item = i128> + Clone) -> Option<Self> {
        let fit = |end: i128| i64::try_from(end).ok().filter(|&end| end != i64::MIN);
        Some(Self {
            low: fit(ends.clone().into_iter().min()?)?,
            high: fit(ends.into_iter().max()?)?,
        })
    }

    pub(super) fn including(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }
}

impl Value {
    pub(super) fn new(tokens: TokenStream, shape: Shape) -> Self {
        let reads = BTreeSet::new();
        Self {
            tokens,
            shape,
            precedence: Precedence::Atom,
            reads,
            has_effect: false,
            origin: Origin::Computed,
        }
    }

    pub(super) fn owned(tokens: TokenStream, ty: Type) -> Self {
        Self::new(tokens, Shape::Owned(ty))
    }

    pub(super) fn literal(value: i64) -> Self {
        let precedence = if value < 0 { Precedence::Prefix } else { Precedence::Atom };
        let shape = Shape::Word(Bounds { low: value, high: value });
        Self { precedence, origin: Origin::Literal(value), ..Self::new(names::word(value), shape) }
    }

    pub(super) fn local(name: Ident, shape: Shape) -> Self {
        Self { origin: Origin::Local(name.clone()), ..Self::new(name.into_token_stream(), shape) }
    }

    pub(super) fn with_effect(self) -> Self {
        Self { has_effect: true, ..self }
    }

    pub(super) fn reading(mut self, state: State) -> Self {
        self.reads.insert(state);
        self
    }

    /// Records that `operand` is a part of this expression.
    pub(super) fn using(mut self, operand: &Self) -> Self {
        self.reads.extend(&operand.reads);
        self.has_effect |= operand.has_effect;
        self
    }

    pub(super) fn as_literal(&self) -> Option<i64> {
        if let Origin::Literal(value) = self.origin { Some(value) } else { None }
    }

    /// As an argument that takes any integer.
    pub(super) fn argument(&self) -> TokenStream {
        self.operand(Precedence::Sum)
    }

    /// As an operand that must hold together at least as tightly as `needed`.
    pub(super) fn operand(&self, needed: Precedence) -> TokenStream {
        let tokens = &self.tokens;
        match self.shape {
            Shape::Place(_) => quote!(&#tokens),
            _ if self.precedence < needed => quote!((#tokens)),
            _ => tokens.clone(),
        }
    }

    /// As a value of its own of the runtime's type for `ty`, fit to be stored or returned.
    pub(super) fn into_owned(self, ty: Type) -> Self {
        let (tokens, argument) = (&self.tokens, self.argument());
        let owned = match self.shape {
            Shape::Owned(own) if own == ty => return self,
            Shape::Place(own) if own == ty => quote!(#tokens.clone()),
            Shape::Word(_) if self.as_literal() == Some(0) => quote!(Int::ZERO),
            Shape::Word(_) => quote!(Int::new(#tokens)),
            Shape::Owned(_) | Shape::Place(_) => quote!(Int::from(#argument)),
        };
        Self::owned(owned, ty).using(&self)
    }

    /// As an `Int` on which to call a method.
    pub(super) fn into_receiver(self) -> TokenStream {
        match self.shape {
            Shape::Place(Type::Integer) => self.tokens,
            _ => self.into_owned(Type::Integer).operand(Precedence::Atom),
        }
    }

    /// Like [`Self::into_owned`] for an integer, but a word stays a word.
    pub(super) fn into_owned_integer(self) -> Self {
        if matches!(self.shape, Shape::Word(_)) { self } else { self.into_owned(Type::Integer) }
    }
}
