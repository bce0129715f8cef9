//! Finds the loops whose limit is the same in every run, and works that limit out.
//!
//! Such a limit is made of literals, sums, products, and variables that are sure to hold a known
//! number. This is constant propagation on numbers of any size, but only for the variables that can
//! end up in a limit.

use std::collections::{BTreeMap, BTreeSet};

use super::Facts;
use crate::front_end::tree::{Expression, Kind, Natural, Program, Scope, Type, VariableId};

/// A sum or a product with more digits than this is not worked out.
const MOST_DIGITS: usize = 200;

/// Fills in [`Facts::limits`].
pub(super) fn find(program: &Program, facts: &mut Facts) {
    let wanted = variables_for_limits(program);
    let assigned_by_several = assigned_by_several(program);
    let dynasts_in_turn = program.dynasts_in_turn();
    // The values that the globals are sure to hold when the next dynast starts.
    let mut inherited = BTreeMap::new();
    for (index, dynast) in program.dynasts.iter().enumerate() {
        let known = inherited.clone();
        let mut walk = LimitWalk { facts, wanted: &wanted, known, assigned: Vec::new() };
        walk.expression(&dynast.body);
        if index < dynasts_in_turn {
            // A copy of this dynast may assign these globals again, but will leave the same values.
            inherited = walk.known;
            inherited.retain(|&id, _| {
                program.variables[id].scope == Scope::Global && !assigned_by_several.contains(&id)
            });
        }
    }
}

/// The variables that a limit mentions, and the variables that their values are made from.
fn variables_for_limits(program: &Program) -> BTreeSet<VariableId> {
    let mut waiting = Vec::new();
    let mut values: BTreeMap<VariableId, Vec<&Expression>> = BTreeMap::new();
    for dynast in &program.dynasts {
        dynast.body.walk(&mut |expression| match &expression.kind {
            Kind::Loop(_, operands) => waiting.push(&operands[0]),
            Kind::Assign(variable, value) => values.entry(*variable).or_default().push(&**value),
            _ => {}
        });
    }
    let mut wanted = BTreeSet::new();
    while let Some(expression) = waiting.pop() {
        match &expression.kind {
            Kind::Sum(operands) | Kind::Product(operands) => waiting.extend(operands),
            Kind::Variable(variable) => {
                wanted.insert(*variable);
                waiting.extend(values.remove(variable).unwrap_or_default());
            }
            _ => {}
        }
    }
    wanted
}

/// The variables that more than one dynast assigns.
fn assigned_by_several(program: &Program) -> BTreeSet<VariableId> {
    let mut first_assigners = BTreeMap::new();
    let mut several = BTreeSet::new();
    for (index, dynast) in program.dynasts.iter().enumerate() {
        dynast.body.walk(&mut |expression| {
            if let Some(variable) = expression.assigned_variable()
                && *first_assigners.entry(variable).or_insert(index) != index
            {
                several.insert(variable);
            }
        });
    }
    several
}

/// A walk through one dynast in the order of evaluation, which tracks the values of variables.
struct LimitWalk<'a> {
    facts: &'a mut Facts,
    /// The only variables that are tracked.
    wanted: &'a BTreeSet<VariableId>,
    /// The value that each variable is sure to hold at this point of the walk, if there is one.
    known: BTreeMap<VariableId, Natural>,
    /// The variable of each tracked assignment so far, in order.
    assigned: Vec<VariableId>,
}

impl LimitWalk<'_> {
    fn expression(&mut self, expression: &Expression) {
        // The length of `assigned` at the first operand that may be skipped.
        let mut first_conditional = None;
        for (index, operand) in self.facts.reachable_operands(expression).iter().enumerate() {
            if self.facts.may_skip_from(expression, index) {
                if first_conditional.is_none() {
                    first_conditional = Some(self.assigned.len());
                }
                if let Kind::Loop(_, limit_and_body) = &expression.kind {
                    self.enter_loop(expression.number, limit_and_body);
                }
            }
            self.expression(operand);
        }
        // After an assignment that may have been skipped, its variable may have the old value or
        // the new.
        if let Some(first) = first_conditional {
            for variable in &self.assigned[first..] {
                self.known.remove(variable);
            }
        }
        if let Kind::Assign(variable, value) = &expression.kind
            && self.wanted.contains(variable)
        {
            if expression.ty == Type::Integer
                && let Some(value) = self.value(value)
            {
                self.known.insert(*variable, value);
            } else {
                self.known.remove(variable);
            }
            self.assigned.push(*variable);
        }
    }

    /// Records the limit of the loop with this expression `number`, just before the walk enters its
    /// body.
    fn enter_loop(&mut self, number: u32, [limit, body]: &[Expression; 2]) {
        if let Some(limit) = self.value(limit) {
            self.facts.limits.insert(number, limit);
        }
        // A round may start with whatever an earlier round has assigned.
        if !self.known.is_empty() {
            body.walk(&mut |expression| {
                if let Some(variable) = expression.assigned_variable() {
                    self.known.remove(&variable);
                }
            });
        }
    }

    /// The value of an `expression` that the walk has just passed, if it is known and not negative.
    fn value(&self, expression: &Expression) -> Option<Natural> {
        if let Some(constant) = self.facts[expression].constant {
            return (constant >= 0).then(|| Natural::new(&constant.to_string()));
        }
        let (operands, combine): (_, fn(&Natural, &Natural) -> Natural) = match &expression.kind {
            Kind::Number(number) => return Some(number.clone()),
            Kind::Variable(variable) => return self.known.get(variable).cloned(),
            // With a side effect, one operand may have changed a variable after another has read
            // it.
            _ if !self.facts[expression].is_inert => return None,
            Kind::Sum(terms) => (terms, Natural::plus),
            Kind::Product(factors) => (factors, Natural::times),
            _ => return None,
        };
        let is_modest = |number: &Natural| !number.reaches_ten_to_the(MOST_DIGITS);
        let (first, others) = operands.split_first()?;
        let mut total = self.value(first).filter(is_modest)?;
        for operand in others {
            let value = self.value(operand).filter(is_modest)?;
            total = combine(&total, &value);
            if !is_modest(&total) {
                return None;
            }
        }
        Some(total)
    }
}
