//! The limits of loops that are the same in every run: literals, sums and products of those, and
//! variables that are sure to hold one.

use std::collections::{BTreeMap, BTreeSet};

use super::Facts;
use crate::front_end::tree::{Expression, Kind, Natural, Program, Scope, Type, VariableId};

/// A sum or a product with more digits than this is not worked out.
const MOST_DIGITS: usize = 200;

pub(super) fn find(program: &Program, facts: &mut Facts) {
    let (wanted, shared) = (variables_for_limits(program), assigned_by_several(program));
    let (in_turn, mut inherited) = (program.dynasts_in_turn(), BTreeMap::new());
    for (index, dynast) in program.dynasts.iter().enumerate() {
        let known = inherited.clone();
        let mut walk = LimitWalk { facts, wanted: &wanted, known, assigned: Vec::new() };
        walk.expression(&dynast.body);
        if index < in_turn {
            // A copy of this dynast may assign these again, but will leave the same values.
            inherited = walk.known;
            inherited.retain(|&id, _| {
                program.variables[id].scope == Scope::Global && !shared.contains(&id)
            });
        }
    }
}

/// Those that a limit mentions, and those that one of them is made from.
fn variables_for_limits(program: &Program) -> BTreeSet<VariableId> {
    let (mut waiting, mut values) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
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
    let (mut first_assigners, mut several) = (BTreeMap::new(), BTreeSet::new());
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

/// Goes through a dynast in the order of evaluation.
struct LimitWalk<'a> {
    facts: &'a mut Facts,
    wanted: &'a BTreeSet<VariableId>,
    /// What variables are sure to hold by now.
    known: BTreeMap<VariableId, Natural>,
    /// Each assignment that has been passed.
    assigned: Vec<VariableId>,
}

impl LimitWalk<'_> {
    fn expression(&mut self, expression: &Expression) {
        let mut first_skipped = None;
        for (index, operand) in self.facts.reachable_operands(expression).iter().enumerate() {
            if self.facts.may_skip_from(expression, index) {
                first_skipped.get_or_insert(self.assigned.len());
                if let Kind::Loop(..) = expression.kind {
                    self.enter_loop(expression);
                }
            }
            self.expression(operand);
        }
        // What may have been skipped has left either value.
        for variable in &self.assigned[first_skipped.unwrap_or(self.assigned.len())..] {
            self.known.remove(variable);
        }
        if let Kind::Assign(variable, value) = &expression.kind
            && self.wanted.contains(variable)
        {
            let value = self.value(value).filter(|_| expression.ty == Type::Integer);
            self.known.remove(variable);
            self.known.extend(value.map(|value| (*variable, value)));
            self.assigned.push(*variable);
        }
    }

    fn enter_loop(&mut self, prime_loop: &Expression) {
        let [limit, body] = [0, 1].map(|index| &prime_loop.operands()[index]);
        if let Some(limit) = self.value(limit) {
            self.facts.limits.insert(prime_loop.number, limit);
        }
        // A round may follow any other.
        if !self.known.is_empty() {
            body.walk(&mut |expression| {
                if let Some(variable) = expression.assigned_variable() {
                    self.known.remove(&variable);
                }
            });
        }
    }

    /// Of an expression that has just been evaluated.
    fn value(&self, expression: &Expression) -> Option<Natural> {
        if let Some(constant) = self.facts[expression].constant {
            return (constant >= 0).then(|| Natural::new(&constant.to_string()));
        }
        let (operands, combine): (_, fn(&Natural, &Natural) -> Natural) = match &expression.kind {
            Kind::Number(number) => return Some(number.clone()),
            Kind::Variable(variable) => return self.known.get(variable).cloned(),
            // One operand might otherwise have changed what another has read.
            _ if !self.facts[expression].is_inert => return None,
            Kind::Sum(terms) => (terms, Natural::plus),
            Kind::Product(factors) => (factors, Natural::times),
            _ => return None,
        };
        let is_modest = |number: &Natural| !number.reaches_ten_to_the(MOST_DIGITS);
        let mut values = operands.iter().map(|operand| self.value(operand).filter(is_modest));
        let first = values.next()??;
        values.try_fold(first, |total, value| Some(combine(&total, &value?)).filter(is_modest))
    }
}
