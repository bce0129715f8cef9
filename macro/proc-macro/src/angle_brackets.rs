//! Rewrites each `oozly!< ... >` as `oozly! { ... }`.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use crate::header::{self, is_sign};
use crate::report;

pub(crate) fn embed(facade: &TokenTree, rust: Vec<TokenTree>) -> TokenStream {
    let rust = rewrite(facade, &rust).unwrap_or(rust);
    // Statements that end in an expression are a block, so that they can stand where a value does.
    let ends_like_an_item = |last: &TokenTree| {
        is_sign(last, ';')
            || matches!(last, TokenTree::Group(group) if !matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket))
    };
    if rust.iter().any(|token| is_sign(token, ';')) && !rust.last().is_some_and(ends_like_an_item) {
        quote!({ #(#rust)* })
    } else {
        quote!(#(#rust)*)
    }
}

/// `None` if there is nothing to change: a group that is built anew loses some of its position.
fn rewrite(facade: &TokenTree, tokens: &[TokenTree]) -> Option<Vec<TokenTree>> {
    let (mut output, mut is_changed, mut rest) = (Vec::new(), false, tokens);
    while let [token, after @ ..] = rest {
        rest = after;
        match (token, after) {
            (TokenTree::Ident(name), [bang, open, inside @ ..])
                if name == "oozly" && is_sign(bang, '!') && is_sign(open, '<') =>
            {
                is_changed = true;
                let Some(end) = closing_bracket(inside) else {
                    output.extend(report::error(
                        [name.span(), open.span()],
                        "this `oozly!<` has no closing `>` at its level",
                    ));
                    break;
                };
                let program = &inside[..end];
                rest = &inside[end + 1..];
                let has_path = matches!(&output[..], [.., first, second] if is_sign(first, ':') && is_sign(second, ':'));
                let path = (!has_path).then(|| quote!(#facade::));
                output.extend(quote!(#path #name #bang { #(#program)* }));
                // A macro call in braces takes no semicolon where it is an item.
                if header::split(program).0.is_some()
                    && rest.first().is_some_and(|next| is_sign(next, ';'))
                {
                    rest = &rest[1..];
                }
            }
            (TokenTree::Group(group), _) => {
                let rewritten = rewrite(facade, &Vec::from_iter(group.stream())).map(|inside| {
                    let mut rewritten = Group::new(group.delimiter(), inside.into_iter().collect());
                    rewritten.set_span(group.span());
                    rewritten.into()
                });
                is_changed |= rewritten.is_some();
                output.push(rewritten.unwrap_or_else(|| token.clone()));
            }
            _ => output.push(token.clone()),
        }
    }
    is_changed.then_some(output)
}

fn closing_bracket(tokens: &[TokenTree]) -> Option<usize> {
    let ends_arrow = |at: usize| matches!(&tokens[..at], [.., left, dash] if is_sign(left, '<') && is_sign(dash, '-'));
    (0..tokens.len()).find(|&at| is_sign(&tokens[at], '>') && !ends_arrow(at))
}
