//! The lessons on conditions and on dynasts, and on the idioms that are made from them.

use super::language::LessonFinder;
use super::{Lesson, Teacher, Topic};
use crate::ir::{Action, Locals, Operation, Primes, Rest, Statement};
use crate::source::abridged;
use crate::tree::{Expression, Kind, Type};

impl Teacher<'_> {
    /// Why `statement` looks so little like its source, if it does.
    pub(super) fn idiom_lesson(
        &mut self,
        statement: &Statement,
        locals: &Locals,
    ) -> Option<Lesson> {
        let (topic, lesson) = match &statement.action {
            Action::Loop(prime_loop) if prime_loop.rest == Rest::Tested => (
                Topic::QuietRound,
                "No loop can be left. But if a round changes nothing, then neither would any later one, so \
                 the Rust stops there. `rt.progress()` counts input, output, random numbers and new dynasts.",
            ),
            Action::Loop(prime_loop) if prime_loop.has_break() => (
                Topic::Break,
                "No loop can be left. But once this guard is nogo, each round that is left would only repeat \
                 the steps before it, with the same result. So the Rust stops there.",
            ),
            Action::Loop(prime_loop) if prime_loop.primes == Primes::Countless => (
                Topic::Countless,
                "No run could use up so many primes, so only the guard ends this loop.",
            ),
            Action::Loop(prime_loop) if prime_loop.condition.is_some() => (
                Topic::While,
                "No loop can be left, but once this guard is nogo the other rounds do nothing.",
            ),
            Action::Let(_, value) if value.operation() == Some(Operation::Divide) => (
                Topic::Division,
                "Subtracting for as long as it goes is dividing, up to once for each prime.",
            ),
            Action::Let(_, value) if value.operation() == Some(Operation::TryDivide) => (
                Topic::TryDivision,
                "Subtracting for as long as it goes is dividing, up to once for each prime. Our ruling: if \
                 the primes may run out, and the limit is above 10^16, that is a fault.",
            ),
            Action::Let(local, _) if locals[*local].stem == "is_nogo" => (
                Topic::LastRound,
                "If a guard is nogo in a loop's last round, the loop gives a random number from 1 to 1000000.",
            ),
            Action::If(_, _, otherwise) if !otherwise.is_empty() => {
                (Topic::Else, "There is no `else`: the source tests again, for the opposite.")
            }
            Action::Choose(_) => (
                Topic::Random,
                "The value of this `,then` is used. On nogo that is a random number from 1 to 1000000.",
            ),
            Action::Let(local, _) if locals[*local].stem == "earlier" => (
                Topic::Earlier,
                "Operands go from left to right, so this one is kept from before the next has its effect.",
            ),
            _ => return None,
        };
        self.offer(topic, |_| lesson.into())
    }
}

impl LessonFinder<'_, '_> {
    pub(super) fn logic(&mut self, expression: &Expression) {
        let (span, facts) = (expression.span, self.teacher.facts);
        match (&expression.kind, facts.tested_array(expression)) {
            (Kind::Query(_), Some(array)) if facts[array].is_fixed => self.offer(Topic::ZeroTest, span, |teacher| {
                format!(
                    "`A ? N` is go if A[N] is N. `{}` is all zeros, so this is the only test for equality.",
                    teacher.name(array)
                )
            }),
            (Kind::Query(_), Some(array)) => self.offer(Topic::GlobalZeroTest, span, |teacher| {
                format!(
                    "`A ? N` is go if A[N] is N. Nothing here stores in `{}`, so this asks whether N is 0: \
                     the only test for equality. It stays a look-up, since Rust code can fill a global.",
                    teacher.name(array)
                )
            }),
            (Kind::Query(_), None) => self.fixed(Topic::Query, span, "`A ? N` is go if A[N] is N, and otherwise nogo."),
            (Kind::Convert(..), _) => self.fixed(Topic::Conversions, span,
                "Types convert in a ring: bit `not?` boolean `if?` condition `cvt?` truth-value `to?` bit."),
            (Kind::And(_) | Kind::Or(_), _) => self.fixed(Topic::Connectives, span,
                "`and` takes two booleans and gives a bit; `or` takes two conditions and gives a \
                 truth-value. Neither skips its right side."),
            (Kind::PrimeTest(_, flag), _) => {
                if let Some(flag) = flag {
                    self.offer(Topic::Flag, span, |teacher| {
                        format!(
                            "`P? N [T]` also sets its flag `{}` to no if N is not prime. Our ruling: a prime leaves the \
                             flag as it was, so a program has to set it to yes first.",
                            teacher.name(*flag)
                        )
                    });
                }
                self.fixed(Topic::PrimeTest, span, "`P? N` is the prime N, or 2 if the sum N is not prime.");
            }
            (Kind::Variable(_), _) if matches!(expression.ty, Type::Logic(_)) => self.fixed(Topic::Assigned, span,
                "Such a variable may not be read before it is assigned. Our ruling: that is a fault."),
            _ => {}
        }
    }

    pub(super) fn dynasts(&mut self, expression: &Expression) {
        let (span, known) = (expression.span, self.teacher.facts[expression]);
        match &expression.kind {
            Kind::Myself => self.fixed(Topic::Myself, span, "`#myself#` is the running dynast's label; in a copy, the copy's own."),
            Kind::Exists(_) => {
                if let Some(maker) = known.sign_test {
                    self.offer(Topic::SignTest, span, |teacher| {
                        format!(
                            "There is no `<`, but dynast {} has made all positive odd labels: odd N exists if N > 0.",
                            abridged(teacher.program.dynasts[maker as usize].label.digits())
                        )
                    });
                }
                self.fixed(Topic::Exists, span, "`exists/dynast N` is the bit one if N is a label, even a finished one.");
            }
            Kind::Copy(_) if known.halts => self.fixed(Topic::Halt, span,
                "`copy/dynast D, P, Q` copies D to the label P + Q. That is taken, and so the program halts."),
            Kind::Copy(_) => self.fixed(Topic::Copy, span,
                "`copy/dynast D, P, Q` copies D and its variables to the label P + Q, or halts if that is taken. So to \
                 go on for ever, each even number must be a sum of two primes: Goldbach's conjecture."),
            Kind::CreateMany(_) => self.fixed(Topic::CreateMany, span,
                "This copies a dynast to every odd label above a number, or halts if one of those is taken."),
            _ => {}
        }
    }
}
