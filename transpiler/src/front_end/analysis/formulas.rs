//! Finds tautologies and contradictions, by truth table.
//!
//! A *formula* is an expression that is made only of logic variables, conversions, `and` and `or`.
//! If its value does not depend on its variables, it does not read them. That is the only way to
//! use a logic variable that has not been assigned without a fault.
//!
//! A truth table has one bit for each row, packed into `u64`s. In row number `r`, the variable with
//! index `i` has the value of bit `i` of `r`.

use std::collections::BTreeSet;

use super::Facts;
use crate::front_end::tree::{Expression, Kind, Type, VariableId};

/// Larger formulas are not examined, and so read their variables.
const MAX_VARIABLES: usize = 16;

/// A `u64` holds 2⁶ rows of a truth table, which is enough for this many variables.
const VARIABLES_PER_WORD: usize = 6;

/// Marks each formula within `body` whose value does not depend on its variables.
pub(super) fn find_tautologies(body: &Expression, facts: &mut Facts) {
    if let Some(variables) = formula_variables(body, facts) {
        evaluate(body, &Vec::from_iter(variables), facts);
    }
}

/// Returns the variables of `expression`, if it is a small enough formula. The caller then has to
/// evaluate it, alone or as part of a larger formula. Otherwise this evaluates the formulas within
/// it.
fn formula_variables(expression: &Expression, facts: &mut Facts) -> Option<BTreeSet<VariableId>> {
    if let (Some(variable), Type::Logic(_)) = (expression.as_variable(), expression.ty) {
        return Some([variable].into());
    }
    let is_connective = matches!(expression.kind, Kind::Convert(..) | Kind::And(_) | Kind::Or(_));
    let found: Vec<_> =
        expression.operands().iter().map(|operand| formula_variables(operand, facts)).collect();
    if is_connective && found.iter().all(Option::is_some) {
        let variables: BTreeSet<_> = found.iter().flatten().flatten().copied().collect();
        if variables.len() <= MAX_VARIABLES {
            return Some(variables);
        }
    }
    for (operand, variables) in expression.operands().iter().zip(found) {
        if let Some(variables) = variables {
            evaluate(operand, &Vec::from_iter(variables), facts);
        }
    }
    None
}

/// Returns the truth table of `formula` over `variables`, which are sorted. On the way, it marks
/// each formula within it whose table is constant.
fn evaluate(formula: &Expression, variables: &[VariableId], facts: &mut Facts) -> Vec<u64> {
    let mut combine = |[left, right]: &[Expression; 2], operator: fn(u64, u64) -> u64| {
        let left = evaluate(left, variables, facts);
        let right = evaluate(right, variables, facts);
        left.into_iter().zip(right).map(|(left, right)| operator(left, right)).collect()
    };
    let table: Vec<u64> = match &formula.kind {
        Kind::And(operands) => combine(operands, |left, right| left & right),
        Kind::Or(operands) => combine(operands, |left, right| left | right),
        Kind::Convert(from, operand) => {
            let flip = if from.conversion_negates() { u64::MAX } else { 0 };
            evaluate(operand, variables, facts).into_iter().map(|rows| rows ^ flip).collect()
        }
        Kind::Variable(variable) => {
            column(variables.partition_point(|other| other < variable), variables.len())
        }
        _ => unreachable!("`formula_variables` accepts only the kinds above"),
    };
    if table.iter().all(|&rows| rows == 0) {
        facts[formula].tautology = Some(false);
    } else if table.iter().all(|&rows| rows == u64::MAX) {
        facts[formula].tautology = Some(true);
    }
    table
}

/// The truth table of the variable with this `index`, in a formula of `count` variables.
fn column(index: usize, count: usize) -> Vec<u64> {
    let words = 1 << count.saturating_sub(VARIABLES_PER_WORD);
    if index < VARIABLES_PER_WORD {
        // The variable changes within a word, and in the same way in every word.
        let mut rows = 0_u64;
        for row in 0..64_u64 {
            rows |= ((row >> index) & 1) << row;
        }
        return vec![rows; words];
    }
    // The variable is the same throughout a word, and is a bit of that word's number.
    let bit = index - VARIABLES_PER_WORD;
    (0..words).map(|number| if (number >> bit) & 1 == 1 { u64::MAX } else { 0 }).collect()
}
