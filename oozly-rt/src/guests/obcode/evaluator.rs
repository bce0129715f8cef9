//! Interprets objects as code, for whatever could not be translated ahead of time.
//!
//! It keeps its own stack of frames, so deep recursion cannot overflow the native stack. An object
//! has no place in the source file, so a fault is blamed on the instruction that started the
//! interpreter.

use super::{BuiltIn, Machine, Object};
use crate::guests::{Io, fault};
use crate::{Flow, Position};

/// A list of instructions that is being run, and the index of the next one.
struct Frame {
    code: Object,
    next: usize,
    is_loop: bool,
}

impl Frame {
    fn once(code: Object) -> Self {
        Self { code, next: 0, is_loop: false }
    }

    /// Returns a frame for the body of a `WHILE`. It starts at the end of the code, because that is
    /// where the loop's condition is tested.
    fn repeating(code: Object) -> Self {
        Self { next: code.len(), code, is_loop: true }
    }

    /// Returns the next item of the code, and moves past it.
    fn take(&mut self) -> Option<Object> {
        let item = self.code.get(self.next)?.clone();
        self.next += 1;
        Some(item)
    }
}

impl Machine {
    /// `WHILE`, where its body is not known until it is popped.
    pub fn run_while(&mut self, io: &mut Io, position: Position) -> Flow {
        let body = self.pop("WHILE", position)?;
        self.evaluate(io, vec![Frame::repeating(body)], position)
    }

    /// Runs an instruction that is not built in. It is a fault if `DEF` has not defined it.
    pub fn call(&mut self, io: &mut Io, name: &'static str, position: Position) -> Flow {
        let mut code = Object::default();
        code.items().push_back(self.literal(name));
        self.evaluate(io, vec![Frame::once(code)], position)
    }

    /// If a built-in has been redefined, the translation no longer holds. This then evaluates the
    /// rest of `program`, and halts.
    ///
    /// `path` has the index of each enclosing loop's body, and last, that of the next instruction.
    pub fn hand_over_if_redefined(
        &mut self,
        io: &mut Io,
        program: &'static str,
        path: &[usize],
        position: Position,
    ) -> Flow {
        if !self.has_redefined_built_in {
            return Ok(());
        }
        let Some((&next, bodies)) = path.split_last() else { return Ok(()) };
        let mut frames = Vec::new();
        let mut inner = Frame::once(self.literal(program));
        for &body in bodies {
            inner.next = body;
            let code = inner.take().unwrap_or_default();
            // This skips any `NOP`s after the body, and then the `WHILE` itself.
            while inner.take().is_some_and(|instruction| instruction.len() == 0) {}
            frames.push(inner);
            inner = Frame::repeating(code);
        }
        frames.push(Frame { next, ..inner });
        self.evaluate(io, frames, position)?;
        io.halt()
    }

    fn evaluate(&mut self, io: &mut Io, mut frames: Vec<Frame>, position: Position) -> Flow {
        while let Some(frame) = frames.last_mut() {
            let Some(instruction) = frame.take() else {
                if frame.is_loop && self.has_items() {
                    frame.next = 0;
                } else {
                    frames.pop();
                }
                continue;
            };
            let built_in = BuiltIn::of(&instruction);
            if (built_in.is_none() || self.has_redefined_built_in)
                && let Some(body) = self.definitions.get(&instruction)
            {
                // A call in last place replaces its frame, so endless recursion needs no memory.
                if !frame.is_loop && frame.next == frame.code.len() {
                    frames.pop();
                }
                frames.push(Frame::once(body.clone()));
                continue;
            }
            match built_in.ok_or_else(|| fault(undefined(&instruction), position))? {
                BuiltIn::Nop => {}
                BuiltIn::Push => {
                    let complain = || fault("PUSH is the last item of its list", position);
                    self.put(frame.take().ok_or_else(complain)?);
                }
                BuiltIn::Store => self.store(position)?,
                BuiltIn::Load => self.load(),
                BuiltIn::While => frames.push(Frame::repeating(self.pop("WHILE", position)?)),
                BuiltIn::Using => self.using(position)?,
                BuiltIn::End => self.end(position)?,
                BuiltIn::Swap => self.swap(position)?,
                BuiltIn::Out => self.output(io, position)?,
                BuiltIn::In => self.input(io)?,
                BuiltIn::Cat => self.cat(position)?,
                BuiltIn::Def => self.def(position)?,
            }
        }
        Ok(())
    }
}

/// Words the fault for an `instruction` that is neither built in nor defined.
fn undefined(instruction: &Object) -> String {
    const SHOWN: usize = 61;
    let buffer = &mut [0; SHOWN];
    let spelling = instruction.spelling(buffer);
    // `SHOWN` is odd and parens come in pairs, so a full buffer means that some were cut off.
    let more = if spelling.len() == SHOWN { "..." } else { "" };
    format!("{}{more} is not an instruction", spelling.escape_ascii())
}
