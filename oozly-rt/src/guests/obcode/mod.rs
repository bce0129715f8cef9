//! ObCode, a stack language in which every value, and all code, is an *object*: a list of objects.
//!
//! An object is written as a string of parens, so `(()())` is a list of two empty lists.
//! [`Machine`] has a method for each instruction, and one that can fault takes the position to
//! blame.

mod evaluator;
mod object;

use std::mem;

use rustc_hash::FxHashMap;

use super::{Io, fault};
use crate::{Flow, Position};
use object::Object;

/// The built-in instructions. This is public only because the transpiler reads programs with it
/// too.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltIn {
    Nop,
    Push,
    Store,
    Load,
    While,
    Using,
    End,
    Swap,
    Out,
    In,
    Cat,
    Def,
}

impl BuiltIn {
    /// One more paren than the longest built-in has, so that an object that is cut off at this
    /// length matches none of them.
    const LONGEST: usize = 11;

    /// Returns the built-in that is written with exactly these `parens`, if there is one.
    #[doc(hidden)]
    pub fn spelt(parens: &[u8]) -> Option<Self> {
        Some(match parens {
            b"()" => Self::Nop,
            b"(())" => Self::Push,
            b"(()())" => Self::Store,
            b"((())())" => Self::Load,
            b"(()(()))" => Self::While,
            b"((())(()))" => Self::Using,
            b"((()))" => Self::End,
            b"((()()))" => Self::Swap,
            b"(()()())" => Self::Out,
            b"((())()())" => Self::In,
            b"(()()(()))" => Self::Cat,
            b"((()())())" => Self::Def,
            _ => return None,
        })
    }

    fn of(object: &Object) -> Option<Self> {
        Self::spelt(object.spelling(&mut [0; Self::LONGEST]))
    }
}

/// The state of a program.
#[derive(Default)]
pub struct Machine {
    /// The current stack, whose top is the end of the list.
    stack: Object,
    /// The stacks that `USING` has set aside, with the latest last.
    below: Vec<Object>,
    register: Object,
    /// The body that `DEF` has given to each name.
    definitions: FxHashMap<Object, Object>,
    /// Whether `DEF` has redefined any built-in.
    has_redefined_built_in: bool,
    /// The objects in the generated code, by the address and length of their text, so that each is
    /// parsed only once.
    literals: FxHashMap<(usize, usize), Object>,
}

impl Machine {
    /// What `WHILE` asks before each pass: whether the current stack has anything on it.
    pub fn has_items(&self) -> bool {
        self.stack.len() > 0
    }

    /// `PUSH`
    pub fn push(&mut self, object: &'static str) {
        let object = self.literal(object);
        self.put(object);
    }

    /// `PUSH` of a list of `length` empty objects.
    pub fn push_number(&mut self, length: usize) {
        self.put(Object::number(length));
    }

    /// `STORE`
    pub fn store(&mut self, position: Position) -> Flow {
        self.register = self.pop("STORE", position)?;
        Ok(())
    }

    /// `LOAD`
    pub fn load(&mut self) {
        self.put(self.register.clone());
    }

    /// `USING`
    pub fn using(&mut self, position: Position) -> Flow {
        let stack = self.pop("USING", position)?;
        self.below.push(mem::replace(&mut self.stack, stack));
        Ok(())
    }

    /// `END`
    pub fn end(&mut self, position: Position) -> Flow {
        let below = self.below.pop().ok_or_else(|| fault("END on the root stack", position))?;
        let ended = mem::replace(&mut self.stack, below);
        self.put(ended);
        Ok(())
    }

    /// `SWAP`
    pub fn swap(&mut self, position: Position) -> Flow {
        let both = [self.pop("SWAP", position)?, self.pop("SWAP", position)?];
        self.stack.items().extend(both);
        Ok(())
    }

    /// `OUT` pops an object, and writes its length modulo 256 as a byte.
    pub fn output(&mut self, io: &mut Io, position: Position) -> Flow {
        io.write(self.pop("OUT", position)?.len() as u8)
    }

    /// `IN` pushes a list whose length is the next byte, or `()` at the end of the input.
    pub fn input(&mut self, io: &mut Io) -> Flow {
        self.push_number(io.read()?.map_or(0, usize::from));
        Ok(())
    }

    /// `CAT` gives the items of the second object, and then those of the top one.
    pub fn cat(&mut self, position: Position) -> Flow {
        let top = self.pop("CAT", position)?;
        let second = self.pop("CAT", position)?;
        self.put(second.followed_by(top));
        Ok(())
    }

    /// `DEF` makes the second object an instruction that runs the top one.
    pub fn def(&mut self, position: Position) -> Flow {
        let body = self.pop("DEF", position)?;
        let name = self.pop("DEF", position)?;
        self.has_redefined_built_in |= BuiltIn::of(&name).is_some();
        self.definitions.insert(name, body);
        Ok(())
    }

    fn literal(&mut self, text: &'static str) -> Object {
        let key = (text.as_ptr().addr(), text.len());
        self.literals.entry(key).or_insert_with(|| Object::parse(text)).clone()
    }

    fn put(&mut self, object: Object) {
        self.stack.items().push_back(object);
    }

    /// Pops the current stack. The `instruction` is named in the fault if that is empty.
    fn pop(&mut self, instruction: &str, position: Position) -> Flow<Object> {
        let complain = || fault(format!("{instruction} pops an empty stack"), position);
        self.stack.items().pop_back().ok_or_else(complain)
    }
}
