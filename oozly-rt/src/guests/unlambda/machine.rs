//! The machine that evaluates Unlambda terms.
//!
//! Each step applies one function to one argument. What is left to do afterwards is kept in
//! *frames*. The newest frames are in an array. They move to the heap when that fills, when a
//! continuation is captured, and before a collection. So any number of frames can be pending, and
//! resuming a continuation copies none of them.
//!
//! `s` recognises some common arguments, and gives a special combinator that needs fewer steps; see
//! [`tag`].

use super::heap::{Heap, Pair, Reference, tag};
use crate::Flow;
use crate::guests::Io;

/// How many frames the array holds.
const FRAMES: usize = 1 << 10;

/// The most pairs that one step can need: two for each frame that it moves, and a few of its own.
const SLACK: usize = 2 * FRAMES + 8;

/// What is to be done with the next value.
#[derive(Clone, Copy)]
enum Frame {
    /// The value is an operator, and this is its operand, which has not been evaluated.
    Operand(Reference),
    /// The value is an operator, and its operand is this function applied to this argument.
    Applied(Reference, Reference),
    /// The value is the argument of this function.
    Function(Reference),
    /// The value is a function, and this is its argument.
    Argument(Reference),
    /// The frames go on in the heap. Only the lowest frame is of this kind.
    Below(Reference),
}

/// The machine between two collections. All of it fits in registers.
struct Machine<'a> {
    pairs: &'a mut [Pair],
    used: usize,
    frames: &'a mut [Frame; FRAMES],
    top: usize,
}

pub(super) fn run(io: &mut Io, mut heap: Heap, program: Reference) -> Flow {
    let mut roots = [Reference::EVALUATE, program, Reference::EXIT];
    let mut frames = [Frame::Below(Reference::EXIT); FRAMES];
    let mut character = None;
    loop {
        heap.make_room(&mut roots, SLACK)?;
        let machine =
            Machine { pairs: &mut heap.pairs, used: heap.used, frames: &mut frames, top: 0 };
        (roots, heap.used) = machine.run(io, roots, &mut character)?;
    }
}

impl Machine<'_> {
    /// Runs until the heap is full.
    ///
    /// It starts from the three roots of the heap: the next function, its argument, and the frames.
    /// It returns the new values of those, and how many pairs are in use. `character` is the one
    /// that `@` read last.
    #[inline(never)]
    fn run(
        mut self,
        io: &mut Io,
        [mut function, mut argument, below]: [Reference; 3],
        character: &mut Option<u8>,
    ) -> Flow<([Reference; 3], usize)> {
        self.frames[0] = Frame::Below(below);
        let limit = self.pairs.len() - SLACK;
        while self.used < limit {
            let i_if = |condition| if condition { Reference::I } else { Reference::V };
            let value = match function.tag() {
                tag::I => argument,
                tag::V => function,
                tag::K => self.add(tag::K1, argument, argument),
                tag::K1 => self.pair(function)[0],
                tag::S if argument.tag() == tag::K1 => {
                    Reference::new(tag::COMPOSE1, argument.payload())
                }
                tag::S => self.add(tag::S1, argument, argument),
                tag::S1 => self.complete_s(self.pair(function)[0], argument),
                tag::COMPOSE1 => self.add(tag::COMPOSE2, self.pair(function)[0], argument),
                tag::S2 => {
                    let [first, second] = self.pair(function);
                    self.push(Frame::Applied(second, argument));
                    function = first;
                    continue;
                }
                tag::COMPOSE2 => match self.pair(function) {
                    [Reference::DELAY, inner] => self.promise_to_apply(inner, argument),
                    [outer, inner] => {
                        self.push(Frame::Function(outer));
                        function = inner;
                        continue;
                    }
                },
                tag::FLIP => {
                    let [first, second] = self.pair(function);
                    self.push(Frame::Argument(second));
                    function = first;
                    continue;
                }
                tag::FEED1 => {
                    (function, argument) = (argument, self.pair(function)[0]);
                    continue;
                }
                tag::FEED2 => {
                    let [first, second] = self.pair(function);
                    self.push(Frame::Argument(second));
                    (function, argument) = (argument, first);
                    continue;
                }
                tag::EVALUATE if argument.tag() == tag::APPLICATION => {
                    let [operator, operand] = self.pair(argument);
                    self.push(Frame::Operand(operand));
                    argument = operator;
                    continue;
                }
                tag::EVALUATE => argument,
                tag::DELAY => self.add(tag::PROMISE, argument, argument),
                tag::PROMISE => {
                    self.push(Frame::Argument(argument));
                    (function, argument) = (Reference::EVALUATE, self.pair(function)[0]);
                    continue;
                }
                tag::CALL_CC => {
                    let frames = self.move_frames();
                    (function, argument) = (argument, self.add(tag::CONTINUATION, frames, frames));
                    continue;
                }
                tag::CONTINUATION => {
                    self.frames[0] = Frame::Below(self.pair(function)[0]);
                    self.top = 0;
                    argument
                }
                // With `map` here and for `e`, and not a statement and then the value, this loop
                // runs about 6% fewer instructions.
                tag::PRINT => io.write(function.payload() as u8).map(|()| argument)?,
                tag::READ => {
                    *character = io.read()?;
                    (function, argument) = (argument, i_if(character.is_some()));
                    continue;
                }
                tag::COMPARE => {
                    let is_current = *character == Some(function.payload() as u8);
                    (function, argument) = (argument, i_if(is_current));
                    continue;
                }
                tag::REPRINT => {
                    let print = character.map(|byte| Reference::new(tag::PRINT, byte.into()));
                    (function, argument) = (argument, print.unwrap_or(Reference::V));
                    continue;
                }
                // This is `e`, since no other tag is that of a function.
                _ => io.halt().map(|()| argument)?,
            };
            (function, argument) = self.deliver(value);
        }
        Ok(([function, argument, self.move_frames()], self.used))
    }

    /// Hands `value` to the newest frame, and gives the next function and argument.
    #[inline(always)]
    fn deliver(&mut self, value: Reference) -> (Reference, Reference) {
        match self.pop() {
            Frame::Function(function) => (function, value),
            Frame::Argument(argument) => (value, argument),
            Frame::Applied(function, argument) if value == Reference::DELAY => {
                (Reference::I, self.promise_to_apply(function, argument))
            }
            Frame::Applied(function, argument) => {
                self.push(Frame::Function(value));
                (function, argument)
            }
            Frame::Operand(term) if value == Reference::DELAY || term.tag() != tag::APPLICATION => {
                (value, term)
            }
            Frame::Operand(term) => {
                self.push(Frame::Function(value));
                (Reference::EVALUATE, term)
            }
            Frame::Below(below) => self.restore_frame(below, value),
        }
    }

    /// Brings one frame back from the heap, and returns the function and the argument that hand
    /// `value` to it.
    #[inline(always)]
    fn restore_frame(&mut self, below: Reference, value: Reference) -> (Reference, Reference) {
        self.top = 0;
        if below == Reference::EXIT {
            return (below, value);
        }
        let [content, rest] = self.pair(below);
        self.frames[0] = Frame::Below(rest);
        match below.tag() {
            tag::FUNCTION_FRAME => (content, value),
            tag::ARGUMENT_FRAME => (value, content),
            _ => {
                self.push(Frame::Operand(content));
                (Reference::I, value)
            }
        }
    }

    /// Returns `s` applied to both its arguments, as a special combinator if there is one for them.
    #[inline(always)]
    fn complete_s(&mut self, first: Reference, second: Reference) -> Reference {
        match (first.tag(), second.tag()) {
            (tag::I, tag::K1) => Reference::new(tag::FEED1, second.payload()),
            (tag::FEED1, tag::K1) => {
                self.add(tag::FEED2, self.pair(first)[0], self.pair(second)[0])
            }
            (_, tag::K1) => self.add(tag::FLIP, first, self.pair(second)[0]),
            _ => self.add(tag::S2, first, second),
        }
    }

    /// Returns what `d` makes of an application that has not been evaluated.
    #[inline(always)]
    fn promise_to_apply(&mut self, function: Reference, argument: Reference) -> Reference {
        let term = self.add(tag::APPLICATION, function, argument);
        self.add(tag::PROMISE, term, term)
    }

    #[inline(always)]
    fn pair(&self, reference: Reference) -> Pair {
        self.pairs[reference.payload()]
    }

    #[inline(always)]
    fn add(&mut self, tag: u32, left: Reference, right: Reference) -> Reference {
        self.pairs[self.used] = [left, right];
        self.used += 1;
        Reference::new(tag, self.used - 1)
    }

    #[inline(always)]
    fn push(&mut self, frame: Frame) {
        if self.top >= FRAMES - 1 {
            self.move_frames();
        }
        self.top += 1;
        self.frames[self.top] = frame;
    }

    /// Takes the newest frame. If that is a [`Frame::Below`], then `top` means nothing until the
    /// caller sets it again.
    #[inline(always)]
    fn pop(&mut self) -> Frame {
        let frame = self.frames[self.top % FRAMES];
        self.top = self.top.wrapping_sub(1);
        frame
    }

    /// Moves every frame to the heap, and gives the newest.
    #[inline(always)]
    fn move_frames(&mut self) -> Reference {
        let (newest, used) = store_frames(self.pairs, self.used, &self.frames[..=self.top]);
        self.used = used;
        self.frames[0] = Frame::Below(newest);
        self.top = 0;
        newest
    }
}

/// Stores the `frames` as a linked list in `pairs`, from the index `used` on. Returns the newest
/// frame, and the new number of pairs in use.
#[inline(never)]
fn store_frames(pairs: &mut [Pair], mut used: usize, frames: &[Frame]) -> (Reference, usize) {
    let mut add = |tag, left, right| {
        pairs[used] = [left, right];
        used += 1;
        Reference::new(tag, used - 1)
    };
    let mut newest = Reference::EXIT;
    for &frame in frames {
        newest = match frame {
            Frame::Below(below) => below,
            Frame::Operand(term) => add(tag::OPERAND_FRAME, term, newest),
            Frame::Applied(function, argument) => {
                let term = add(tag::APPLICATION, function, argument);
                add(tag::OPERAND_FRAME, term, newest)
            }
            Frame::Function(function) => add(tag::FUNCTION_FRAME, function, newest),
            Frame::Argument(argument) => add(tag::ARGUMENT_FRAME, argument, newest),
        };
    }
    (newest, used)
}
