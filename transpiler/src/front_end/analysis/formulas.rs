//! Tautologies and contradictions: the only way to use a logic variable that has no value.
//!
//! Afterwards each formula whose value does not depend on its variables is marked.

use std::collections::BTreeSet;

use super::Facts;
use crate::front_end::tree::{Expression, Kind, Type, VariableId};

/// Larger formulas are not examined, and so read their variables.
const MAX_VARIABLES: usize = 16;

pub(super) fn find_tautologies(body: &Expression, facts: &mut Facts) {
    if let Some(variables) = formula_variables(body, facts) {
        evaluate(body, &Vec::from_iter(variables), facts);
    }
}

/// The variables of `expression`, if it is a small enough formula. If it is not, the formulas
/// within it can grow no further, and are evaluated.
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

/// The truth table of `formula`, 64 rows to a word. Marks the constant formulas on the way.
fn evaluate(formula: &Expression, variables: &[VariableId], facts: &mut Facts) -> Vec<u64> {
    let mut combine = |[left, right]: &[Expression; 2], operator: fn(u64, u64) -> u64| {
        let (left, right) = (evaluate(left, variables, facts), evaluate(right, variables, facts));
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
    for (value, rows) in [(false, 0), (true, u64::MAX)] {
        if table.iter().all(|&word| word == rows) {
            facts[formula].tautology = Some(value);
        }
    }
    table
}

/// The rows in which the variable number `index` of `count` holds: those with that bit set.
fn column(index: usize, count: usize) -> Vec<u64> {
    let within_word = (0..64).fold(0, |rows, row: u64| rows | (row >> index & 1) << row);
    let word = |number: usize| match index.checked_sub(6) {
        None => within_word,
        Some(bit) if number >> bit & 1 == 1 => u64::MAX,
        Some(_) => 0,
    };
    (0..1 << count.saturating_sub(6)).map(word).collect()
}
