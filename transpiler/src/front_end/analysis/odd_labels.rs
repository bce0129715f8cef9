//! Finds *sign tests*, which are the language's only way to compare numbers by size.
//!
//! No label is negative. So where every positive odd label exists, `exists/dynast` on an odd number
//! gives one exactly if that number is positive. For example, `exists/dynast 2 * /x*/ + 1` then
//! tests whether `/x*/` is at least 0. A program makes the odd labels with
//! `create/countably/many/dynasts`, so this module tracks where that is sure to have run.

use std::collections::BTreeSet;

use super::succession::{constant_prime_candidate, first_impossible_odd_label};
use super::{Facts, is_small_prime};
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::tree::{Expression, Kind, Program};

/// Marks each `exists/dynast` that is proved to be a sign test, and each copy that is sure to halt.
pub(super) fn find_sign_tests(program: &Program, facts: &mut Facts) {
    let first_unwritten = first_unwritten_odd_label(program);
    let dynasts_in_turn = program.dynasts_in_turn();
    // The dynast that is sure to have made the odd labels before the next one starts.
    let mut earlier_maker = None;
    for (index, dynast) in program.dynasts.iter().enumerate() {
        // A dynast before the first gap in the labels is sure to run, under its own label, before
        // any later dynast or any copy does.
        let is_in_turn = index < dynasts_in_turn;
        let first_label = if is_in_turn { dynast.label.word() } else { None };
        let mut walk = SignTestWalk {
            program,
            facts,
            first_unwritten,
            dynast: index as u32,
            maker: earlier_maker,
        };
        walk.expression(&dynast.body, first_label);
        if is_in_turn {
            earlier_maker = walk.maker;
        }
    }
}

/// The lowest positive odd label that no written dynast has.
fn first_unwritten_odd_label(program: &Program) -> i64 {
    let mut candidate = 1;
    // The dynasts are sorted by label.
    for dynast in &program.dynasts {
        if dynast.label.word() == Some(candidate) {
            candidate += 2;
        }
    }
    candidate
}

/// A walk through one dynast in the order of evaluation, which tracks whether the odd labels exist.
struct SignTestWalk<'a> {
    program: &'a Program,
    facts: &'a mut Facts,
    /// The lowest positive odd label that no written dynast has.
    first_unwritten: i64,
    /// The index of the dynast that is being walked.
    dynast: u32,
    /// If every positive odd label is sure to exist at this point, the index of the dynast that
    /// made them.
    maker: Option<u32>,
}

impl SignTestWalk<'_> {
    /// Walks `expression`. `first_label` is the value of `#myself#` when the expression is first
    /// evaluated, if that is known.
    fn expression(&mut self, expression: &Expression, mut first_label: Option<i64>) {
        // Labels that are made by an operand that may be skipped are not sure to exist afterwards.
        let mut maker_before_branch = None;
        for (index, operand) in self.facts.reachable_operands(expression).iter().enumerate() {
            if maker_before_branch.is_none() && self.facts.may_skip_from(expression, index) {
                maker_before_branch = Some(self.maker);
                first_label = None;
            }
            self.expression(operand, first_label);
        }
        if let Some(maker) = maker_before_branch {
            self.maker = maker;
        }

        match &expression.kind {
            // This halts if any of its labels is taken. So if the program goes on, it has made them
            // all.
            Kind::CreateMany(operands) => {
                self.facts[expression].halts = self.maker.is_some();
                let above = value_at_label(&operands[1], first_label, self.facts);
                let leaves_none_out = above.is_some_and(|above| above < self.first_unwritten);
                if leaves_none_out && self.maker.is_none() {
                    self.maker = Some(self.dynast);
                }
            }
            Kind::Copy(operands) => {
                if let Some(p) = small_prime(&operands[1], self.facts)
                    && let Some(q) = small_prime(&operands[2], self.facts)
                {
                    self.facts[expression].halts = self.is_taken(p + q);
                }
            }
            Kind::Exists(label) => {
                self.facts[expression].has_odd_labels = self.maker.is_some();
                if self.maker.is_some() && is_varying_odd(label, self.facts) {
                    self.facts[expression].sign_test = self.maker;
                }
            }
            _ => {}
        }
    }

    /// Whether `label` is sure to exist at this point of the walk.
    fn is_taken(&self, label: i64) -> bool {
        (self.maker.is_some() && label % 2 == 1) || self.program.index_of(label).is_some()
    }
}

/// If `expression` is `P?` of a small constant, returns its value: that constant if it is prime,
/// and otherwise 2.
pub(crate) fn small_prime(expression: &Expression, facts: &Facts) -> Option<i64> {
    let number = constant_prime_candidate(expression, facts)?;
    Some(if is_small_prime(number)? { number } else { 2 })
}

/// If `expression` is a sum of constants and `#myself#`, returns its value in the dynast with this
/// `label`. The label may be unknown, if the expression does not need it.
pub(crate) fn value_at_label(
    expression: &Expression,
    label: Option<i64>,
    facts: &Facts,
) -> Option<i64> {
    if let Some(constant) = facts[expression].constant {
        return Some(constant);
    }
    match &expression.kind {
        Kind::Myself => label,
        Kind::Sum(terms) => {
            let mut sum = 0_i64;
            for term in terms {
                sum = sum.checked_add(value_at_label(term, label, facts)?)?;
            }
            Some(sum)
        }
        _ => None,
    }
}

/// Whether `number` is always odd, and is not a constant.
pub(crate) fn is_varying_odd(number: &Expression, facts: &Facts) -> bool {
    facts[number].constant.is_none() && parity(number, facts) == Some(Parity::Odd)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Parity {
    Even,
    Odd,
}

impl Parity {
    fn odd_if(is_odd: bool) -> Self {
        if is_odd { Self::Odd } else { Self::Even }
    }
}

/// The parity of `number`, if that is the same whatever its variables hold.
fn parity(number: &Expression, facts: &Facts) -> Option<Parity> {
    if let Some(constant) = facts[number].constant {
        return Some(Parity::odd_if(constant % 2 != 0));
    }
    match &number.kind {
        Kind::Number(digits) => {
            Some(Parity::odd_if(digits.digits().ends_with(['1', '3', '5', '7', '9'])))
        }
        Kind::Minus(operand) | Kind::Assign(_, operand) => parity(operand, facts),
        Kind::Sum(terms) => {
            // Two mentions of one variable make an even number, if nothing assigns it in between.
            let can_pair = facts[number].is_inert;
            let mut unpaired = BTreeSet::new();
            let mut sum = Parity::Even;
            for term in terms {
                let unsigned = if let Kind::Minus(operand) = &term.kind { operand } else { term };
                if can_pair && let Some(variable) = unsigned.as_variable() {
                    if !unpaired.remove(&variable) {
                        unpaired.insert(variable);
                    }
                } else {
                    sum = Parity::odd_if(sum != parity(term, facts)?);
                }
            }
            unpaired.is_empty().then_some(sum)
        }
        Kind::Product(factors) => {
            let mut product = Some(Parity::Odd);
            for factor in factors {
                match parity(factor, facts) {
                    Some(Parity::Even) => return Some(Parity::Even),
                    Some(Parity::Odd) => {}
                    None => product = None,
                }
            }
            product
        }
        _ => None,
    }
}

/// Warns if the program plainly means to test a sign, but some positive odd label can never exist.
/// The warning is at the first such test.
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

/// Whether `number` has a `minus` in it. An odd number without one is more likely to be meant as a
/// real label than as a comparison.
fn subtracts(number: &Expression) -> bool {
    match &number.kind {
        Kind::Minus(_) => true,
        Kind::Sum(operands) | Kind::Product(operands) => operands.iter().any(subtracts),
        _ => false,
    }
}
