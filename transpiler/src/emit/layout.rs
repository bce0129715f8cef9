//! Items -> text. syn checks each item and prettyplease prints it; the blank lines and plain
//! comments, which are not tokens, are put in here.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::source::{Source, printable};

/// The plain comments of a file. Each travels through the printer as a statement that names it.
pub(super) struct Comments(Option<Vec<String>>);

impl Comments {
    pub(super) fn kept() -> Self {
        Self(Some(Vec::new()))
    }

    /// For output that stays as tokens.
    pub(super) fn dropped() -> Self {
        Self(None)
    }

    /// The statement that stands for a comment of one line.
    pub(super) fn marker(&mut self, text: impl Into<String>) -> TokenStream {
        let Some(texts) = &mut self.0 else { return TokenStream::new() };
        let index = Literal::usize_unsuffixed(texts.len());
        texts.push(text.into());
        quote!(comment!(#index);)
    }

    /// The comment that a printed statement stands for. Nothing that a user wrote can look like a
    /// marker, since their text only ever follows `///` or a quotation mark.
    fn marked_by(&self, statement: &str) -> Option<&str> {
        let index: usize = statement.strip_prefix("comment!(")?.strip_suffix(");")?.parse().ok()?;
        Some(&self.0.as_ref()?[index])
    }
}

pub(super) fn lay_out(items: Vec<TokenStream>, comments: &Comments, source: &Source) -> String {
    let name = printable(source.file_name());
    let mut text =
        format!("// Translated by oozly2rs from {name}, a program in Oozlybub and Murphy.\n");
    for item in items {
        let file: syn::File = syn::parse2(item).expect("the emitter builds only valid items");
        text.push('\n');
        for line in prettyplease::unparse(&file).lines() {
            let statement = line.trim_start();
            match comments.marked_by(statement) {
                Some(comment) => {
                    text.extend([&line[..line.len() - statement.len()], "// ", comment, "\n"])
                }
                None => text.extend([line, "\n"]),
            }
        }
    }
    text
}
