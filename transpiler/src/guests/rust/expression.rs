//! Expressions over `Int`, as chains of methods that never nest deeper than the source does.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::guests::decimal::Decimal;
use crate::output::names::{ident, integer_literal};

/// Operations in a row, before their result is given a name.
const LINKS: usize = 12;

/// An operand with this many groups within groups ends its row.
const DEEP: usize = 6;

/// An expression that grows to the right. To rustc each operation is one more level of nesting, so
/// a long chain becomes statements.
#[derive(Clone)]
pub(in crate::guests) struct Chain {
    pub(in crate::guests) setup: TokenStream,
    pub(in crate::guests) last: TokenStream,
    links: usize,
}

impl Chain {
    pub(in crate::guests) fn new(first: TokenStream) -> Self {
        Self { setup: quote!(), last: first, links: 0 }
    }

    /// `operation` makes the longer expression from the present one, with `operand` in it. It is told
    /// whether the present one has become a plain name.
    pub(in crate::guests) fn then(
        mut self,
        operand: &TokenStream,
        operation: impl FnOnce(TokenStream, bool) -> TokenStream,
    ) -> Self {
        let is_named = self.links >= LINKS;
        if is_named {
            let last = std::mem::replace(&mut self.last, quote!(value));
            self.setup.extend(quote!(let value = #last;));
            self.links = 0;
        }
        self.links += if is_nested(operand.clone(), DEEP) { LINKS } else { 1 };
        Self { last: operation(self.last, is_named), ..self }
    }

    pub(in crate::guests) fn wrap(self, wrapper: impl FnOnce(TokenStream) -> TokenStream) -> Self {
        Self { last: wrapper(self.last), ..self }
    }
}

impl ToTokens for Chain {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { setup, last, .. } = self;
        tokens.extend(if setup.is_empty() { last.clone() } else { quote!({ #setup #last }) });
    }
}

fn is_nested(tokens: TokenStream, depth: usize) -> bool {
    let is_deep =
        |token| matches!(token, TokenTree::Group(group) if is_nested(group.stream(), depth - 1));
    depth == 0 || tokens.into_iter().any(is_deep)
}

#[derive(Clone)]
pub(in crate::guests) enum Integer {
    Word(i64),
    /// A field, which is not to be moved from.
    Place(TokenStream),
    Computed(Chain),
}

impl Integer {
    pub(in crate::guests) fn literal(number: &Decimal) -> Self {
        let digits = number.to_string();
        number.word().map_or_else(|| Self::computed(quote!(Int::from_digits(#digits))), Self::Word)
    }

    pub(in crate::guests) fn computed(expression: TokenStream) -> Self {
        Self::Computed(Chain::new(expression))
    }

    /// As an `impl Integer`.
    pub(in crate::guests) fn argument(self) -> TokenStream {
        match self {
            Self::Word(value) => integer_literal(value),
            Self::Place(place) => quote!(&#place),
            Self::Computed(chain) => chain.into_token_stream(),
        }
    }

    /// As an `Int`.
    pub(in crate::guests) fn owned(self) -> TokenStream {
        match self {
            Self::Place(place) => quote!(#place.clone()),
            _ => self.receiver().into_token_stream(),
        }
    }

    /// As what a method is called on, or what is borrowed.
    pub(in crate::guests) fn receiver(self) -> Chain {
        match self {
            Self::Word(value) => {
                let value = integer_literal(value);
                Chain::new(quote!(Int::new(#value)))
            }
            Self::Place(place) => Chain::new(place),
            Self::Computed(chain) => chain,
        }
    }

    /// `self.method(other)`
    pub(in crate::guests) fn method(self, method: &str, other: Self) -> Chain {
        let (method, other) = (ident(method), other.argument());
        self.receiver().then(&other, |this, _| quote!(#this.#method(#other)))
    }

    pub(in crate::guests) fn negated(self) -> Self {
        match self {
            Self::Word(value) if value != i64::MIN => Self::Word(-value),
            _ => Self::Computed(self.method("times", Self::Word(-1))),
        }
    }

    /// 1 or 0, for a chain that gives a `bool`.
    pub(in crate::guests) fn one_if(condition: Chain) -> Self {
        Self::Computed(condition.wrap(|condition| quote!(Int::one_if(#condition))))
    }
}
