//! The tables beside the tree. An expression or a variable is the index to its own facts.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

use super::Copied;
use crate::front_end::tree::{Expression, Kind, Link, Natural, Program, VariableId};

pub(crate) struct Facts {
    expressions: Vec<ExpressionFacts>,
    variables: Vec<VariableFacts>,
    /// For each of the tree's dynasts.
    pub(crate) copied: Vec<Copied>,
    /// The limit of each loop that has the same one in every run, by the loop's number.
    pub(crate) limits: BTreeMap<u32, Natural>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct ExpressionFacts {
    /// The value, if it is always the same. A logic value is 1 for true, go, yes and one.
    pub(crate) constant: Option<i64>,
    /// Evaluating it can be left out if its value is not needed.
    pub(crate) is_inert: bool,
    /// It is a formula that has this value whatever its variables hold, and so reads none of them.
    pub(crate) tautology: Option<bool>,
    /// It is an `exists/dynast`, and every positive odd label exists by then.
    pub(crate) has_odd_labels: bool,
    /// It is an `exists/dynast` that gives one exactly if its operand is positive, thanks to the
    /// odd labels that the dynast with this index has made.
    pub(crate) sign_test: Option<u32>,
    /// It makes a dynast whose label is sure to be taken.
    pub(crate) halts: bool,
    /// It is a constant condition, and a recording is to have a step for it all the same.
    pub(crate) is_reported: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct VariableFacts {
    /// The program assigns it, or stores into it, somewhere.
    pub(crate) is_changed: bool,
    /// It keeps its first value: the program does not change it, and the host cannot.
    pub(crate) is_fixed: bool,
    /// The program is to report each assignment to it.
    pub(crate) is_watched: bool,
}

impl Facts {
    pub(super) fn unknown(program: &Program) -> Self {
        Self {
            expressions: vec![ExpressionFacts::default(); program.expression_count],
            variables: vec![VariableFacts::default(); program.variables.len()],
            copied: Vec::new(),
            limits: BTreeMap::new(),
        }
    }

    /// The operands that may be evaluated. A tautology has none, and a sequence none after a
    /// condition that always stops its `,then`.
    pub(crate) fn reachable_operands<'tree>(
        &self,
        expression: &'tree Expression,
    ) -> &'tree [Expression] {
        match &expression.kind {
            _ if self[expression].tautology.is_some() => &[],
            Kind::Sequence(operands, links) => {
                let stops = |(step, link): (&Expression, _)| {
                    link == &Link::CommaThen && self[step].constant == Some(0)
                };
                operands
                    .iter()
                    .zip(links)
                    .position(stops)
                    .map_or(operands, |stop| &operands[..=stop])
            }
            _ => expression.operands(),
        }
    }

    /// Whether `step`, before `link`, is a condition on which the rest of its sequence depends.
    pub(crate) fn is_guard(&self, step: &Expression, link: Link) -> bool {
        link == Link::CommaThen && self[step].constant.is_none()
    }

    /// Whether a guard or a loop may skip the operands of `expression` from this `index` on.
    pub(crate) fn may_skip_from(&self, expression: &Expression, index: usize) -> bool {
        match (&expression.kind, index.checked_sub(1)) {
            (Kind::Sequence(steps, links), Some(step)) => self.is_guard(&steps[step], links[step]),
            (kind, step) => matches!(kind, Kind::Loop(..)) && step.is_some(),
        }
    }

    /// The array, if `expression` is `array ? number` and is meant as a test for zero: the number
    /// varies, and the program never changes the array.
    pub(crate) fn tested_array(&self, expression: &Expression) -> Option<VariableId> {
        let Kind::Query(operands) = &expression.kind else { return None };
        let [array, number] = &**operands;
        array
            .as_variable()
            .filter(|&array| !self[array].is_changed && self[number].constant.is_none())
    }

    /// Calls `visit` on `expression` and on everything within it that may be evaluated.
    pub(crate) fn walk<'tree>(
        &self,
        expression: &'tree Expression,
        visit: &mut impl FnMut(&'tree Expression),
    ) {
        visit(expression);
        self.reachable_operands(expression).iter().for_each(|operand| self.walk(operand, visit));
    }
}

impl Index<&Expression> for Facts {
    type Output = ExpressionFacts;

    fn index(&self, expression: &Expression) -> &ExpressionFacts {
        &self.expressions[expression.number as usize]
    }
}

impl IndexMut<&Expression> for Facts {
    fn index_mut(&mut self, expression: &Expression) -> &mut ExpressionFacts {
        &mut self.expressions[expression.number as usize]
    }
}

impl Index<VariableId> for Facts {
    type Output = VariableFacts;

    fn index(&self, variable: VariableId) -> &VariableFacts {
        &self.variables[variable.index()]
    }
}

impl IndexMut<VariableId> for Facts {
    fn index_mut(&mut self, variable: VariableId) -> &mut VariableFacts {
        &mut self.variables[variable.index()]
    }
}
