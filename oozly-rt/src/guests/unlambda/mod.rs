//! Unlambda 2, a language of combinators, continuations and promises.
//!
//! Generated code holds the program as a [`Term`], and [`evaluate`] runs it on a machine that has
//! its own heap and does not use the native stack. A backquote is application, so ``
//! `fx `` applies `f` to `x`.

mod heap;
mod machine;

use super::Io;
use crate::Flow;
use heap::{Heap, Reference, tag};

/// An expression, as the program has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Term {
    /// The first term applied to the second, the result to the third, and so on.
    Apply(&'static [Term]),
    /// The part with this number in the program's table.
    Shared(u32),
    /// A term in Unlambda's own notation, with no spaces or comments. This is for programs that
    /// have too many parts for rustc.
    Packed(&'static [u8]),
    /// `s`: ```` ```sxyz ```` is ``` ``xz`yz ```.
    S,
    /// `k`: ``` ``kxy ``` is `x`.
    K,
    /// `i` gives its argument.
    I,
    /// `v` gives itself.
    V,
    /// `d` makes a promise of its operand, and does not evaluate it.
    Delay,
    /// `c` applies its argument to the present continuation.
    CallCc,
    /// `e` ends the program.
    Exit,
    /// `.x` prints a byte, and gives its argument. `r` is `Print(b'\n')`.
    Print(u8),
    /// `@` reads the current character, and applies its argument to `i`, or at the end to `v`.
    Read,
    /// `?x` applies its argument to `i` if this is the current character, or else to `v`.
    Compare(u8),
    /// `|` applies its argument to the `Print` of the current character, or to `v` if there is
    /// none.
    Reprint,
}

impl Term {
    /// Returns the built-in function that `text` starts with, and how many bytes it takes. This is
    /// public only because the transpiler reads programs with it too.
    #[doc(hidden)]
    pub fn built_in(text: &[u8]) -> Option<(Self, usize)> {
        let term = match (text.first()?.to_ascii_lowercase(), text.get(1)) {
            (b'.', Some(&byte)) => return Some((Self::Print(byte), 2)),
            (b'?', Some(&byte)) => return Some((Self::Compare(byte), 2)),
            (b's', _) => Self::S,
            (b'k', _) => Self::K,
            (b'i', _) => Self::I,
            (b'v', _) => Self::V,
            (b'd', _) => Self::Delay,
            (b'c', _) => Self::CallCc,
            (b'e', _) => Self::Exit,
            (b'r', _) => Self::Print(b'\n'),
            (b'@', _) => Self::Read,
            (b'|', _) => Self::Reprint,
            _ => return None,
        };
        Some((term, 1))
    }

    /// Builds this term in the `heap`. `shared` has the parts that are already built. The recursion
    /// goes only as deep as one Rust expression is nested.
    fn load(self, heap: &mut Heap, shared: &[Reference]) -> Reference {
        let (tag, byte) = match self {
            Self::Apply(terms) => {
                let terms: Vec<_> = terms.iter().map(|term| term.load(heap, shared)).collect();
                let apply = |left, right| heap.add(tag::APPLICATION, left, right);
                return terms.into_iter().reduce(apply).unwrap_or(Reference::I);
            }
            Self::Shared(index) => return shared[index as usize],
            Self::Packed(text) => return unpack(text, heap),
            Self::S => (tag::S, 0),
            Self::K => (tag::K, 0),
            Self::I => (tag::I, 0),
            Self::V => (tag::V, 0),
            Self::Delay => (tag::DELAY, 0),
            Self::CallCc => (tag::CALL_CC, 0),
            Self::Exit => (tag::EXIT, 0),
            Self::Print(byte) => (tag::PRINT, byte),
            Self::Read => (tag::READ, 0),
            Self::Compare(byte) => (tag::COMPARE, byte),
            Self::Reprint => (tag::REPRINT, 0),
        };
        Reference::new(tag, byte.into())
    }
}

/// Builds the term of a [`Term::Packed`] in the `heap`, without recursion.
fn unpack(mut text: &[u8], heap: &mut Heap) -> Reference {
    // For each application that has begun, its operator once that is complete.
    let mut open = Vec::new();
    while !text.is_empty() {
        let Some((built_in, length)) = Term::built_in(text) else {
            open.push(None);
            text = &text[1..];
            continue;
        };
        let mut term = built_in.load(heap, &[]);
        text = &text[length..];
        while let Some(Some(operator)) = open.pop_if(|operator| operator.is_some()) {
            term = heap.add(tag::APPLICATION, operator, term);
        }
        match open.last_mut() {
            Some(operator) => *operator = Some(term),
            None => return term,
        }
    }
    Reference::I
}

/// Evaluates `program`. Its [shared](Term::Shared) `parts` are numbered from 0, in any order in
/// which each comes after those that it uses.
pub fn evaluate(io: &mut Io, program: Term, parts: &[(u32, Term)]) -> Flow {
    let mut heap = Heap::default();
    let mut shared = vec![Reference::I; parts.len()];
    for &(number, term) in parts {
        shared[number as usize] = term.load(&mut heap, &shared);
    }
    let program = program.load(&mut heap, &shared);
    machine::run(io, heap, program)
}
