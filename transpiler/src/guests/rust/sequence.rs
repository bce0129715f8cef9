//! A guest's statements and loops, cut into functions as `shape::functions` decides.

use std::mem;

use proc_macro2::TokenStream;

use super::Rust;
use crate::middle::functions::size::{Body, Size};

/// A stack of bodies that are being written, so that no pass recurses however deeply they nest.
#[derive(Default)]
pub(in crate::guests) struct Sequence {
    current: Body<TokenStream>,
    enclosing: Vec<Body<TokenStream>>,
}

impl Sequence {
    pub(in crate::guests) fn push(&mut self, rust: &mut Rust, statement: TokenStream) {
        self.push_heavy(rust, statement, 1);
    }

    /// A statement that counts as `weight` simple ones.
    pub(in crate::guests) fn push_heavy(
        &mut self,
        rust: &mut Rust,
        statement: TokenStream,
        weight: usize,
    ) {
        self.push_sized(rust, statement, Size::flat(weight));
    }

    pub(in crate::guests) fn open(&mut self) {
        self.enclosing.push(mem::take(&mut self.current));
    }

    /// Ends the innermost body. `statement` makes the loop, or the `if`, around it.
    pub(in crate::guests) fn close(
        &mut self,
        rust: &mut Rust,
        statement: impl FnOnce(TokenStream) -> TokenStream,
    ) {
        let outer = self.enclosing.pop().expect("every body that is closed was opened");
        let (body, size) = mem::replace(&mut self.current, outer).finish();
        self.push_sized(rust, statement(body.into_iter().collect()), size.enclosed());
    }

    pub(in crate::guests) fn finish(self) -> TokenStream {
        self.current.finish().0.into_iter().collect()
    }

    fn push_sized(&mut self, rust: &mut Rust, statement: TokenStream, size: Size) {
        self.current.push(statement, size, |run| rust.split_off(&run.into_iter().collect()));
    }
}
