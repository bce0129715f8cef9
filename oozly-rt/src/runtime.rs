//! [`Runtime`]: everything that a running dynast can do besides arithmetic.
//!
//! It has a method for each expression of the language that reads, writes, needs primes, draws a
//! random number or deals with dynasts. More methods, which only some kinds of generated code call,
//! are in `tuned`, `quotients`, `watch` and `released`.

use std::fmt;

use crate::array::Credit;
use crate::dynasts::{Body, Dynasty, Instance, LabelTaken, Privates};
use crate::error::{ErrorKind, Flow, Position, Stop};
use crate::event::Event;
use crate::input::{Input, RAW_BYTE_BASE};
use crate::int::{limit_word, words};
use crate::output::Output;
use crate::primes::PrimeTable;
use crate::random::Random;
use crate::run::Host;
use crate::{Bit, Int, Integer, Prime, PrimesDown, Rounds, TruthValue};

/// The messages for writing a negative number, which are used in rotation. Each completes a
/// sentence that starts with that number. The specification asks for them to be amusing and
/// informative.
const NEGATIVE_WRITE_MESSAGES: [&str; 4] = [
    "would take a character back, and what is written is written",
    "is a character owed, and this output extends no credit",
    "lies before the start of Unicode, where not even the emoji have gone",
    "was looked for to the left of NUL, but there is only the margin",
];

/// The state of one run of a program. Each dynast's function is handed it as `rt`.
pub struct Runtime<'run> {
    pub(crate) source_name: &'run str,
    pub(crate) input: Input<'run>,
    pub(crate) output: Output<'run>,
    pub(crate) dynasty: Dynasty,
    /// Which of the program's functions the running dynast has.
    pub(crate) running_body: Body,
    /// The table is borrowed and not owned, so that a loop can hold on to it while the loop's body
    /// changes the rest of the runtime.
    pub(crate) primes: &'run PrimeTable,
    pub(crate) random: Random,
    pub(crate) tracing: bool,
    pub(crate) host: Host,
    /// The time that loops have lost to shared arrays, which decides when such an array is copied.
    pub(crate) credit: Credit,
    /// How many times the program has written a negative number.
    pub(crate) negative_writes: u64,
}

impl<'run> Runtime<'run> {
    /// `#read#`: the next character's code point, or -1 at the end of the input.
    ///
    /// A byte that is not valid UTF-8 reads as 0xDC00 plus the byte.
    #[inline]
    pub fn read_character(&mut self) -> Flow<Int> {
        self.read().map(Int::new)
    }

    /// Reads a character as [`read_character`](Self::read_character) does, and gives it as an
    /// `i64`.
    #[inline]
    pub fn read(&mut self) -> Flow<i64> {
        self.input.code_point(&mut self.output)
    }

    /// `write`: the character with this code point.
    ///
    /// 0xDC80 to 0xDCFF stand for single bytes; any other surrogate, or a number above 0x10FFFF,
    /// is a fault. A negative number earns a remark on standard error, and the program goes on.
    #[inline]
    pub fn write(&mut self, code_point: impl Integer, position: Position) -> Flow {
        #[inline(never)]
        fn slow_path(rt: &mut Runtime, code_point: impl Integer, position: Position) -> Flow {
            rt.write_any(code_point.into_int(), position)
        }
        if let Some(ascii @ 0..0x80) = code_point.word()
            && self.output.try_push(ascii as u8)
        {
            return Ok(());
        }
        slow_path(self, code_point.rebuilt_for_call(), position)
    }

    /// The general case of [`write`](Self::write). It is not generic, and so is compiled only once.
    fn write_any(&mut self, number: Int, position: Position) -> Flow {
        let code_point = u32::try_from(&number).unwrap_or(u32::MAX);
        if let Some(character) = char::from_u32(code_point) {
            self.print(character.encode_utf8(&mut [0; 4]))
        } else if let Ok(byte @ 0x80..) = u8::try_from(code_point.wrapping_sub(RAW_BYTE_BASE)) {
            self.output.write(&[byte])
        } else if number < Int::ZERO {
            let message = NEGATIVE_WRITE_MESSAGES
                [self.negative_writes as usize % NEGATIVE_WRITE_MESSAGES.len()];
            self.negative_writes += 1;
            let name = self.source_name;
            let Position { line, column } = position;
            self.output.remark(format_args!(
                "{name}:{line}:{column}: nothing written: the negative number {} {message}",
                number.abridged()
            ))
        } else {
            Err(Stop::fault(ErrorKind::NotACharacter(number), position))
        }
    }

    /// Writes `text`. This stands for a series of `write`s whose characters are known in advance.
    pub fn print(&mut self, text: &str) -> Flow {
        self.output.write(text.as_bytes())
    }

    /// What `,then` gives on nogo: a random number from 1 to 1000000.
    #[inline]
    pub fn random_number(&mut self) -> Int {
        Int::new(self.random())
    }

    /// Draws a number as [`random_number`](Self::random_number) does, and gives it as an `i64`.
    #[inline]
    pub fn random(&mut self) -> i64 {
        self.random.below(1_000_000).cast_signed() + 1
    }

    /// `P? number`: the number if it is prime, and otherwise 2.
    #[inline]
    pub fn prime_or_two(&self, number: impl Integer) -> Prime {
        self.prime_or_flag(number, &mut None)
    }

    /// `P? number [flag]`: the number if it is prime; otherwise 2, and `flag` becomes no.
    /// A prime leaves `flag` as it was.
    #[inline]
    pub fn prime_or_flag(&self, number: impl Integer, flag: &mut Option<TruthValue>) -> Prime {
        match self.primes.test(Int::of(number)) {
            Some(prime) => prime,
            None => {
                *flag = Some(TruthValue::No);
                Prime::TWO
            }
        }
    }

    /// `for each prime ... below limit`: the primes from `limit` itself down to 2, found lazily.
    #[inline]
    pub fn primes_down_from(&self, limit: impl Integer) -> PrimesDown<'run> {
        PrimesDown::new(limit, self.primes)
    }

    /// One round for each prime up to `limit`, for a loop that does not look at them. It starts at
    /// once, whatever the limit.
    #[inline]
    pub fn rounds(&self, limit: impl Integer) -> Rounds<'run> {
        Rounds::new(limit_word(limit), self.primes)
    }

    /// The result of a loop `below limit` that subtracts `divisor` from `dividend` in each round,
    /// for as long as `dividend >= divisor`: how many times it does so. That is their quotient,
    /// unless the rounds run out first.
    #[inline]
    pub fn divide(
        &self,
        dividend: impl Integer,
        divisor: impl Integer,
        limit: impl Integer,
    ) -> Int {
        match self.divide_if_words(&dividend, &divisor, &limit) {
            Some(quotient) => Int::new(quotient),
            None => {
                self.primes.divide(&dividend.into_int(), &divisor.into_int(), &limit.into_int())
            }
        }
    }

    /// Divides as [`divide`](Self::divide) does, for a limit that may be above 10¹⁶. The primes
    /// below such a limit cannot be counted in any reasonable time, so it is a fault if the rounds
    /// may run out.
    #[inline]
    pub fn try_divide(
        &self,
        dividend: impl Integer,
        divisor: impl Integer,
        limit: impl Integer,
        position: Position,
    ) -> Flow<Int> {
        match self.divide_if_words(&dividend, &divisor, &limit) {
            Some(quotient) => Ok(Int::new(quotient)),
            None => self
                .primes
                .try_divide(&dividend.into_int(), &divisor.into_int(), &limit.into_int())
                .map_err(|kind| Stop::fault(kind, position)),
        }
    }

    /// The fast path of a division, which needs the dividend and the divisor to fit a word.
    #[inline(always)]
    fn divide_if_words(
        &self,
        dividend: &impl Integer,
        divisor: &impl Integer,
        limit: &impl Integer,
    ) -> Option<i64> {
        let (dividend, divisor) = words(dividend, divisor)?;
        self.divide_words(dividend, divisor, limit.limit_word()?)
    }

    /// A number that grows whenever the program takes input, writes, draws a random number or makes
    /// a dynast. A loop compares it before and after a round, to see whether that round did any of
    /// those.
    #[inline]
    pub fn progress(&self) -> Int {
        let reads = self.input.bytes_taken();
        let writes = self.output.bytes_written() + self.negative_writes;
        let total = reads + writes + self.random.draws + self.dynasty.additions;
        Int::new(total.cast_signed())
    }

    /// `#myself#`: the label of the running dynast.
    #[inline]
    pub fn label(&self) -> Int {
        self.dynasty.running().clone()
    }

    /// `exists/dynast label`: one if that dynast is waiting, running or finished.
    #[inline]
    pub fn exists_dynast(&self, label: impl Integer) -> Bit {
        Bit::one_if(self.dynasty.exists(label))
    }

    /// `copy/dynast #myself#, p, q`: copies the running dynast, whose variables are `own`, to the
    /// label `p + q`. The program halts if that label is taken.
    #[inline]
    pub fn copy_myself<Own: Clone + 'static>(&mut self, p: &Prime, q: &Prime, own: &Own) -> Flow {
        match words(&p, &q).and_then(|(p, q)| p.checked_add(q)) {
            Some(label) if !self.tracing && !self.dynasty.exists(label) => {
                self.dynasty.add_clone(label, self.running_body, own);
                Ok(())
            }
            _ => self.add_copy(&self.label(), self.running_instance(own), [p, q]),
        }
    }

    /// `copy/dynast source, p, q`: copies a dynast to the label `p + q`. The program halts if that
    /// label is taken, and faults if `source` does not exist.
    ///
    /// `own` holds the running dynast's variables, in case that is the source.
    #[inline]
    pub fn copy_dynast(
        &mut self,
        source: impl Integer,
        p: &Prime,
        q: &Prime,
        own: &dyn Privates,
        position: Position,
    ) -> Flow {
        let source = Int::of(source);
        let copy = self.snapshot(&source, own, position)?;
        self.add_copy(&source, copy, [p, q])
    }

    /// `create/countably/many/dynasts source, above`: copies a dynast to every positive odd label
    /// greater than `above`. The program halts if one of them is taken, and faults if `source`
    /// does not exist.
    ///
    /// `own` holds the running dynast's variables, in case that is the source.
    pub fn create_countably_many(
        &mut self,
        source: impl Integer,
        above: impl Integer,
        own: &dyn Privates,
        position: Position,
    ) -> Flow {
        let source = source.into_int();
        let above = above.into_int().max(Int::ZERO);
        let original = self.snapshot(&source, own, position)?;
        self.add_odd_copies(&source, original, &above)
    }

    /// Fails with [`ErrorKind::Untranslated`]. When a macro cannot make out its program's text, it
    /// expands to a stand-in that calls only this, so that the stand-in is never mistaken for the
    /// program.
    #[doc(hidden)]
    pub fn untranslated(&self) -> Flow {
        Err(Stop::error(ErrorKind::Untranslated))
    }

    /// Returns a copy of the running dynast, whose variables are `own`.
    fn running_instance(&self, own: &dyn Privates) -> Instance {
        Instance::copy_of(self.running_body, own, None)
    }

    /// Returns a copy of the dynast at `label`, with its variables as they are now. `own` holds
    /// those of the running dynast. It is a fault at `position` if there is no such dynast.
    pub(crate) fn snapshot(
        &mut self,
        label: &Int,
        own: &dyn Privates,
        position: Position,
    ) -> Flow<Instance> {
        if label == self.dynasty.running() {
            return Ok(self.running_instance(own));
        }
        self.dynasty.copy_of_other(label).map_err(|kind| Stop::fault(kind, position))
    }

    /// Adds the `copy` at the sum of the `primes`, or halts if that label is taken. `source` is
    /// only for the trace.
    fn add_copy(&mut self, source: &Int, copy: Instance, primes: [&Prime; 2]) -> Flow {
        let label = primes[0] + primes[1];
        match self.dynasty.add(label.clone(), copy) {
            Ok(()) => self.trace(Event::Copy { source, primes }),
            Err(LabelTaken) => self.halt(format_args!("label {label} is taken")),
        }
    }

    /// Adds a copy of `original` at every odd label greater than `above`, or halts if one of those
    /// is taken. `source` is only for the trace.
    fn add_odd_copies(&mut self, source: &Int, original: Instance, above: &Int) -> Flow {
        let first = above + if above.is_odd() { 2 } else { 1 };
        match self.dynasty.add_odd(first.clone(), original) {
            Ok(()) => self.trace(Event::OddCopies { source, first: &first }),
            Err(LabelTaken) => self.halt(format_args!("an odd label from {first} on is taken")),
        }
    }

    /// Ends the program normally. A trace shows the `reason`.
    pub(crate) fn halt(&mut self, reason: fmt::Arguments) -> Flow {
        self.trace(Event::Halt(reason))?;
        Err(Stop::halt())
    }
}
