//! The language's only way to tell a number's sign.
//!
//! No label is negative. So where every positive odd label exists, `exists/dynast` on an odd number
//! gives one exactly if that number is positive.

use std::collections::BTreeSet;

use super::succession::{first_impossible_odd_label, literal_prime};
use super::{Facts, is_small_prime};
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::tree::{Expression, Kind, Program};

/// Marks each `exists/dynast` that is proved to be a sign test, and each copy that is sure to halt.
pub(super) fn find_sign_tests(program: &Program, facts: &mut Facts) {
    let labels = || program.dynasts.iter().map_while(|dynast| dynast.label.word());
    let odd_labels = labels().filter(|label| label % 2 == 1);
    let first_unwritten = odd_labels.fold(1, |next, label| next + 2 * i64::from(label == next));

    let unbroken = program.dynasts_in_turn();
    let mut inherited = None;
    for (index, dynast) in (0..).zip(&program.dynasts) {
        let is_in_turn = (index as usize) < unbroken;
        let mut walk =
            SignTestWalk { program, facts, first_unwritten, dynast: index, maker: inherited };
        walk.expression(&dynast.body, dynast.label.word().filter(|_| is_in_turn));
        inherited = if is_in_turn { walk.maker } else { inherited };
    }
}

/// Goes through a dynast in the order of evaluation.
struct SignTestWalk<'a> {
    program: &'a Program,
    facts: &'a mut Facts,
    /// The lowest odd label that no written dynast has.
    first_unwritten: i64,
    dynast: u32,
    /// The dynast thanks to which every positive odd label exists by now.
    maker: Option<u32>,
}

impl SignTestWalk<'_> {
    /// `first_label` is `#myself#` when `expression` is first evaluated, if that is known.
    fn expression(&mut self, expression: &Expression, mut first_label: Option<i64>) {
        let mut before_branch = None;
        for (index, operand) in self.facts.reachable_operands(expression).iter().enumerate() {
            if self.facts.may_skip_from(expression, index) {
                before_branch.get_or_insert(self.maker);
                first_label = None;
            }
            self.expression(operand, first_label);
        }
        self.maker = before_branch.unwrap_or(self.maker);

        match &expression.kind {
            // If this does not make every label that it is asked for, the program ends here.
            Kind::CreateMany(operands) => {
                self.facts[expression].halts = self.maker.is_some();
                let above = value_at_label(&operands[1], first_label, self.facts);
                if above.is_some_and(|above| above < self.first_unwritten) {
                    self.maker.get_or_insert(self.dynast);
                }
            }
            Kind::Copy(operands) => {
                let primes = small_prime(&operands[1], self.facts)
                    .zip(small_prime(&operands[2], self.facts));
                self.facts[expression].halts = primes.is_some_and(|(p, q)| self.is_taken(p + q));
            }
            Kind::Exists(label) => {
                self.facts[expression].has_odd_labels = self.maker.is_some();
                self.facts[expression].sign_test =
                    self.maker.filter(|_| is_varying_odd(label, self.facts));
            }
            _ => {}
        }
    }

    fn is_taken(&self, label: i64) -> bool {
        (self.maker.is_some() && label % 2 == 1) || self.program.index_of(label).is_some()
    }
}

/// What `P?` makes of a small constant.
pub(crate) fn small_prime(expression: &Expression, facts: &Facts) -> Option<i64> {
    let number = literal_prime(expression, facts)?;
    Some(if is_small_prime(number)? { number } else { 2 })
}

/// The value of a sum of constants and `#myself#`, in the dynast with that `label`.
pub(crate) fn value_at_label(
    expression: &Expression,
    label: Option<i64>,
    facts: &Facts,
) -> Option<i64> {
    facts[expression].constant.or_else(|| match &expression.kind {
        Kind::Myself => label,
        Kind::Sum(terms) => terms
            .iter()
            .try_fold(0_i64, |sum, term| sum.checked_add(value_at_label(term, label, facts)?)),
        _ => None,
    })
}

pub(crate) fn is_varying_odd(number: &Expression, facts: &Facts) -> bool {
    facts[number].constant.is_none() && parity(number, facts) == Some(Parity::Odd)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Parity {
    Even,
    Odd,
}

fn parity(number: &Expression, facts: &Facts) -> Option<Parity> {
    let odd_if = |is_odd| if is_odd { Parity::Odd } else { Parity::Even };
    if let Some(constant) = facts[number].constant {
        return Some(odd_if(constant % 2 != 0));
    }
    let mut parities = number.operands().iter().map(|operand| parity(operand, facts));
    match &number.kind {
        Kind::Number(digits) => Some(odd_if(digits.digits().ends_with(['1', '3', '5', '7', '9']))),
        Kind::Minus(_) | Kind::Assign(..) => parities.next()?,
        Kind::Sum(terms) => {
            // A variable that is added twice is even, if nothing assigns it in between.
            let (mut sum, mut unpaired) = (Parity::Even, BTreeSet::new());
            for term in terms {
                let unsigned = if let Kind::Minus(operand) = &term.kind { operand } else { term };
                match unsigned.as_variable().filter(|_| facts[number].is_inert) {
                    Some(variable) if unpaired.remove(&variable) => {}
                    Some(variable) => drop(unpaired.insert(variable)),
                    None => sum = odd_if(sum != parity(term, facts)?),
                }
            }
            unpaired.is_empty().then_some(sum)
        }
        Kind::Product(_) => {
            let mut others = parities.filter(|&factor| factor != Some(Parity::Odd)).peekable();
            match others.peek() {
                None => Some(Parity::Odd),
                Some(_) => others.flatten().next(),
            }
        }
        _ => None,
    }
}

/// Warns of the first sign test that is plainly meant as one, if it cannot work.
pub(super) fn check_sign_tests(program: &Program, facts: &Facts, report: &mut Report) {
    let mut tests = Vec::new();
    for dynast in &program.dynasts {
        facts.walk(&dynast.body, &mut |expression| {
            if let Kind::Exists(label) = &expression.kind
                && is_varying_odd(label, facts)
                && subtracts(label)
            {
                tests.push(expression.span);
            }
        });
    }
    let Some(&span) = tests.first() else { return };
    let Some(missing) = first_impossible_odd_label(program, facts) else { return };
    let title = format!("this tests a number's sign, but dynast {missing} can never exist");
    let message = Message::new(Code::MissingOddLabel, span, title)
        .label(format!("gives zero for {missing}, as it does for a negative number"))
        .note("`exists/dynast` tells an odd number's sign only if every positive odd label exists")
        .note("a program makes them all if it starts with `dynast(1) <-> create/countably/many/dynasts 1, 1`, and has no other odd label");
    report.add(match tests.len() - 1 {
        0 => message,
        more => message.note(format!("the same goes for {more} more like it")),
    });
}

/// An odd number that is only added up is more likely to be a real label.
fn subtracts(number: &Expression) -> bool {
    match &number.kind {
        Kind::Minus(_) => true,
        Kind::Sum(operands) | Kind::Product(operands) => operands.iter().any(subtracts),
        _ => false,
    }
}
