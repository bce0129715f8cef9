//! Programs that jump: a function for each block, an enum that names them, and a loop that calls them.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Rust;
use crate::output::names::ident;

/// Up to this many blocks, LLVM may join them into one function.
const INLINED_BLOCKS: usize = 150;

/// Blocks are numbered. Only those that some jump names are written.
pub(in crate::guests) trait Blocks {
    /// The name of the enum.
    const KIND: &str;

    fn label(&self, block: usize) -> Label;

    /// Statements that end in a [`Place::Last`] exit. This may be asked for twice.
    fn body(&mut self, block: usize, exits: &mut Exits, rust: &mut Rust) -> TokenStream;

    /// What is left to do after a halt.
    fn epilogue(&self) -> TokenStream {
        quote!()
    }
}

pub(in crate::guests) struct Label {
    pub(in crate::guests) variant: Ident,
    pub(in crate::guests) function: Ident,
    /// Lines of its function's documentation.
    pub(in crate::guests) doc: Vec<String>,
}

/// Whether an exit is the last thing in its function, or lies within an `if`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::guests) enum Place {
    Last,
    Early,
}

/// The ways out of the block that is being written.
pub(in crate::guests) struct Exits<'a> {
    kind: Ident,
    variants: &'a [Ident],
    current: usize,
    /// Whether its body is a `loop`. That is known once it has been written without one.
    is_loop: bool,
    jumps_to_itself: bool,
    pending: Vec<usize>,
    named: BTreeSet<usize>,
    halts: bool,
}

impl Exits<'_> {
    /// The enum's value for `block`.
    pub(in crate::guests) fn name(&mut self, block: usize) -> TokenStream {
        if self.named.insert(block) {
            self.pending.push(block);
        }
        let (kind, variant) = (&self.kind, &self.variants[block]);
        quote!(#kind::#variant)
    }

    /// The enum's value that ends the program.
    pub(in crate::guests) fn halt(&mut self) -> TokenStream {
        self.halts = true;
        let kind = &self.kind;
        quote!(#kind::Halt)
    }

    pub(in crate::guests) fn jump(&mut self, block: usize, place: Place) -> TokenStream {
        self.jumps_to_itself |= block == self.current;
        match place {
            Place::Last if block == self.current => quote!(),
            Place::Early if block == self.current => quote!(continue;),
            _ => {
                let next = self.name(block);
                self.go(&next, place)
            }
        }
    }

    /// Goes to the block that the expression `next` names.
    pub(in crate::guests) fn go(&self, next: &TokenStream, place: Place) -> TokenStream {
        self.give(&quote!(Ok(#next)), place)
    }

    /// Leaves the function with the `Flow` that `result` gives.
    pub(in crate::guests) fn give(&self, result: &TokenStream, place: Place) -> TokenStream {
        if place == Place::Last && !self.is_loop { result.clone() } else { quote!(return #result;) }
    }
}

/// Adds `run`, the enum and the functions, for a program of `count` blocks.
pub(in crate::guests) fn emit<B: Blocks>(
    blocks: &mut B,
    count: usize,
    start: usize,
    rust: &mut Rust,
) {
    let labels: Vec<_> = (0..count).map(|block| blocks.label(block)).collect();
    let variants: Vec<_> = labels.iter().map(|label| label.variant.clone()).collect();
    let mut exits = Exits {
        kind: ident(B::KIND),
        variants: &variants,
        current: start,
        is_loop: false,
        jumps_to_itself: false,
        pending: Vec::new(),
        named: BTreeSet::new(),
        halts: false,
    };
    let first = exits.name(start);
    let mut bodies = BTreeMap::new();
    while let Some(block) = exits.pending.pop() {
        bodies.insert(block, function_body(blocks, block, &mut exits, rust));
    }

    let kind = &exits.kind;
    let variants: Vec<_> = bodies.keys().map(|&block| &variants[block]).collect();
    let calls = bodies.keys().map(|&block| rust.call(&labels[block].function));
    let halt = exits.halts.then(|| quote!(Halt,));
    let halt_arm = exits.halts.then(|| match blocks.epilogue() {
        nothing if nothing.is_empty() => quote!(#kind::Halt => return Ok(()),),
        epilogue => quote!(#kind::Halt => { #epilogue return Ok(()); }),
    });
    let run = quote! {
        let mut next = #first;
        loop {
            next = match next { #(#kind::#variants => #calls,)* #halt_arm }?;
        }
    };
    rust.run(run);
    rust.add(quote! {
        /// The places that the program goes to. Each has a function, which gives the next.
        #[derive(Clone, Copy)]
        enum #kind { #(#variants,)* #halt }
    });
    let inlining = (bodies.len() > INLINED_BLOCKS).then(|| quote!(#[inline(never)]));
    for (block, body) in bodies {
        let Label { function, doc, .. } = &labels[block];
        let function = rust.function(function, &quote!(Flow<#kind>), &body);
        let doc = doc.iter().map(|line| format!(" {line}"));
        rust.add(quote!(#(#[doc = #doc])* #inlining #function));
    }
}

fn function_body(
    blocks: &mut impl Blocks,
    block: usize,
    exits: &mut Exits,
    rust: &mut Rust,
) -> TokenStream {
    (exits.current, exits.is_loop, exits.jumps_to_itself) = (block, false, false);
    let body = blocks.body(block, exits, rust);
    if !exits.jumps_to_itself {
        return body;
    }
    if body.is_empty() {
        return quote!(io.idle_forever());
    }
    exits.is_loop = true;
    let body = blocks.body(block, exits, rust);
    quote!(loop { #body })
}
