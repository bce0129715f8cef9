//! `embed!`: rewrites each `oozly!< ... >` as `oozly! { ... }`, and changes nothing else.
//!
//! rustc keeps a `macro_rules!` fragment such as `$n` together only while no procedural macro has
//! taken apart the list of tokens that it is in. After that, `$n * 2` may mean `30 + 3 * 2`. So if a
//! list that must be rewritten has a fragment, the lists go to `__bracket_each_token!` in the `oozly`
//! crate. That puts each token in brackets of its own, and calls [`embed`] a second time, which can then
//! take each fragment whole.

use std::vec;

use oozly2rs::embedding;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parser;
use syn::{Block, Expr, ExprIf, Stmt};

use crate::call_site::CallSite;
use crate::header::{self, is_sign};
use crate::report;

/// `facade` is the `$crate` token. `groups` hold the user's Rust, and then any lists whose tokens have been put in brackets.
pub(crate) fn embed(facade: &TokenTree, groups: Vec<TokenTree>) -> TokenStream {
    let mut lists = groups.iter().map(contents);
    let rust = lists.next().unwrap_or_default();
    let bracketed = Vec::from_iter(lists).into_iter();
    let mut rewriter = Rewriter { facade, bracketed, wanted: Vec::new() };
    let rewritten = match rewriter.rewrite(rust.clone()) {
        Ok(rewritten) => rewritten,
        Err(error) => return error,
    };
    if let wanted @ [_, ..] = &rewriter.wanted[..] {
        quote!(#facade::__private::bracket_each_token! { { #rust } #({ #wanted })* })
    } else if needs_block(&rewritten, &rust) {
        quote!({ #rewritten })
    } else {
        rewritten
    }
}

struct Rewriter<'a> {
    facade: &'a TokenTree,
    /// On the second pass, the lists that the first one wanted.
    bracketed: vec::IntoIter<TokenStream>,
    wanted: Vec<TokenStream>,
}

impl Rewriter<'_> {
    /// Fails with the error to expand to.
    fn rewrite(&mut self, list: TokenStream) -> Result<TokenStream, TokenStream> {
        if !has_call(&list) {
            return Ok(list);
        }
        let tokens = Vec::from_iter(list.clone());
        let whole = self.whole_tokens(list, &tokens);
        let (mut output, mut index) = (TokenStream::new(), 0);
        while let [token, after @ ..] = &tokens[index..] {
            if starts_call(&tokens[index..]) {
                let (start, bang) = (index + 3, &after[0]);
                let text = "this `oozly!<` has no closing `>` at its level";
                let length = closing_bracket(&tokens[start..])
                    .ok_or_else(|| report::error([token.span(), after[1].span()], text))?;
                let has_path = matches!(&tokens[..index], [.., first, second] if is_sign(first, ':') && is_sign(second, ':'));
                let (facade, program) = (self.facade, &whole[start..start + length]);
                let path = (!has_path).then(|| quote!(#facade::));
                output.extend(quote!(#path #token #bang { #(#program)* }));
                index = start + length + 1;
                // A macro call in braces takes no semicolon where it is an item.
                let is_item = starts_with_mod(&tokens[start..start + length]);
                index += usize::from(
                    is_item && tokens.get(index).is_some_and(|next| is_sign(next, ';')),
                );
                continue;
            }
            match token {
                TokenTree::Group(group) if has_call(&group.stream()) => {
                    output.extend([TokenTree::from(self.rewrite_group(group)?)]);
                }
                _ => output.extend([whole[index].clone()]),
            }
            index += 1;
        }
        Ok(output)
    }

    fn rewrite_group(&mut self, group: &Group) -> Result<Group, TokenStream> {
        let inside = self.rewrite(group.stream())?;
        // A fragment that has a program within it cannot stay whole, so it may need real parens.
        let needs_parens = is_fragment(group)
            && matches!(
                syn::parse2(inside.clone()),
                Ok(Expr::Binary(_)
                    | Expr::Unary(_)
                    | Expr::Cast(_)
                    | Expr::Reference(_)
                    | Expr::Range(_)
                    | Expr::Closure(_)
                    | Expr::Assign(_))
            );
        let delimiter = if needs_parens { Delimiter::Parenthesis } else { group.delimiter() };
        let mut rewritten = Group::new(delimiter, inside);
        if !needs_parens {
            rewritten.set_span(group.span());
        }
        Ok(rewritten)
    }

    /// Each of the `tokens` of `list`, in a form that keeps it whole.
    fn whole_tokens(&mut self, list: TokenStream, tokens: &[TokenTree]) -> Vec<TokenStream> {
        let is_fragment =
            |token: &TokenTree| matches!(token, TokenTree::Group(group) if is_fragment(group));
        let (count, mut fragments) =
            (tokens.iter().filter(|token| is_fragment(token)).count(), Vec::new());
        if count > 0 {
            match self.bracketed.next() {
                Some(bracketed) => {
                    fragments.extend(bracketed.into_iter().map(|one| contents(&one)))
                }
                None => self.wanted.push(list),
            }
        }
        fragments
            .retain(|one| one.clone().into_iter().next().is_some_and(|token| is_fragment(&token)));
        // If the counts differ, an outer procedural macro has already split some, so use the tokens as they are.
        let mut fragments = Some(fragments).filter(|all| all.len() == count).into_iter().flatten();
        let whole = |token: &TokenTree| {
            is_fragment(token)
                .then(|| fragments.next())
                .flatten()
                .unwrap_or_else(|| token.clone().into())
        };
        tokens.iter().map(whole).collect()
    }
}

fn contents(token: &TokenTree) -> TokenStream {
    if let TokenTree::Group(group) = token { group.stream() } else { TokenStream::new() }
}

fn is_fragment(group: &Group) -> bool {
    group.delimiter() == Delimiter::None
}

fn starts_with_mod(program: &[TokenTree]) -> bool {
    header::split(program).0.is_some()
}

fn starts_call(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [TokenTree::Ident(name), bang, open, ..] if name == "oozly" && is_sign(bang, '!') && is_sign(open, '<'))
}

/// At any depth.
fn has_call(list: &TokenStream) -> bool {
    let tokens = Vec::from_iter(list.clone());
    (0..tokens.len()).any(|index| match &tokens[index] {
        TokenTree::Group(group) => has_call(&group.stream()),
        _ => starts_call(&tokens[index..]),
    })
}

fn closing_bracket(tokens: &[TokenTree]) -> Option<usize> {
    let text = |token: &TokenTree| match token {
        TokenTree::Group(group) => match group.delimiter() {
            Delimiter::Brace => "{".into(),
            Delimiter::Bracket => "[".into(),
            Delimiter::Parenthesis | Delimiter::None => "(".into(),
        },
        _ => token.to_string(),
    };
    let texts = Vec::from_iter(tokens.iter().map(text));
    embedding::closing_angle(&Vec::from_iter(texts.iter().map(String::as_str)))
}

/// Statements that end in a value need a block, to stand where a value does. Any others must not
/// have one, since it would hide their variables and items from the code after them.
fn needs_block(rewritten: &TokenStream, as_written: &TokenStream) -> bool {
    let tokens = Vec::from_iter(rewritten.clone());
    let ends_like_an_item = tokens.last().is_none_or(|last| {
        is_sign(last, ';')
            || matches!(last, TokenTree::Group(group) if !matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket))
    });
    if !ends_like_an_item && tokens.iter().any(|token| is_sign(token, ';')) {
        return true;
    }
    let statements = Block::parse_within.parse2(rewritten.clone()).unwrap_or_default();
    let may_end_in_a_value = match &statements[..] {
        [] | [_] => false,
        [.., Stmt::Expr(last, None)] => !matches!(
            last,
            Expr::ForLoop(_) | Expr::While(_) | Expr::If(ExprIf { else_branch: None, .. })
        ),
        // At the top of a module there is no `let`, and a macro is an item.
        [earlier @ .., Stmt::Macro(last)] if last.semi_token.is_none() => {
            let is_program =
                last.mac.path.segments.last().is_some_and(|name| name.ident == "oozly");
            match is_program {
                true => !starts_with_mod(&Vec::from_iter(last.mac.tokens.clone())),
                false => earlier.iter().any(|statement| matches!(statement, Stmt::Local(_))),
            }
        }
        _ => false,
    };
    // A `match` or a block may as well be one more statement. The user's file tells.
    may_end_in_a_value
        && as_written
            .clone()
            .into_iter()
            .next()
            .and_then(|first| CallSite::around(first.span()))
            .is_none_or(|site| !site.is_followed_by_statements("embed"))
}
