//! The tables that hold the results of the analyses. They are indexed by the thing that they
//! describe: `facts[expression].constant`, or `facts[variable].is_changed`.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

use super::Copied;
use crate::front_end::tree::{Expression, Kind, Link, Natural, Program, VariableId};

/// All that the analyses know about one program.
pub(crate) struct Facts {
    expressions: Vec<ExpressionFacts>,
    variables: Vec<VariableFacts>,
    /// When each dynast may be copied, in the same order as `Program::dynasts`.
    pub(crate) copied: Vec<Copied>,
    /// The limit of each loop that has the same one in every run. The key is the loop's
    /// `Expression::number`.
    pub(crate) limits: BTreeMap<u32, Natural>,
}

/// What is known about one expression.
#[derive(Clone, Copy, Default)]
pub(crate) struct ExpressionFacts {
    /// The value, if it is always the same and fits an `i64`. A logic value is 1 for true, go, yes
    /// and one, and otherwise 0.
    pub(crate) constant: Option<i64>,
    /// Whether the expression is *inert*: it has no side effect, so it can be left out if its value
    /// is not needed.
    pub(crate) is_inert: bool,
    /// The value of a logic formula that is the same whatever its variables hold. Such a formula
    /// does not read its variables. A contradiction has `Some(false)`.
    pub(crate) tautology: Option<bool>,
    /// Whether this is an `exists/dynast` that runs only when every positive odd label exists.
    pub(crate) has_odd_labels: bool,
    /// This is set for an `exists/dynast` that gives one exactly if its operand is positive. It is
    /// the index of the dynast that has made the odd labels.
    pub(crate) sign_test: Option<u32>,
    /// Whether the expression is sure to halt the program, by making a dynast whose label is taken.
    pub(crate) halts: bool,
    /// Whether this is a constant condition that a recording has to show as a step all the same.
    /// The evaluator sets this, and no analysis does.
    pub(crate) is_reported: bool,
}

impl ExpressionFacts {
    /// Whether this condition is go in every run.
    pub(crate) fn is_always_go(self) -> bool {
        self.constant == Some(1)
    }

    /// Whether this condition is nogo in every run.
    pub(crate) fn is_always_nogo(self) -> bool {
        self.constant == Some(0)
    }
}

/// What is known about one variable.
#[derive(Clone, Copy, Default)]
pub(crate) struct VariableFacts {
    /// Whether the program assigns the variable, or stores into it, anywhere.
    pub(crate) is_changed: bool,
    /// Whether the variable always keeps its first value. The program does not change it, and the
    /// host cannot, because it is private.
    pub(crate) is_fixed: bool,
    /// Whether the program has to report each change of the variable, as `--watch` asks.
    pub(crate) is_watched: bool,
}

impl Facts {
    /// Tables of the right size for `program`, in which nothing is known yet.
    pub(super) fn unknown(program: &Program) -> Self {
        Self {
            expressions: vec![ExpressionFacts::default(); program.expression_count],
            variables: vec![VariableFacts::default(); program.variables.len()],
            copied: Vec::new(),
            limits: BTreeMap::new(),
        }
    }

    /// The operands of `expression` that may be evaluated. A tautology has none. Those of a
    /// sequence end with the first condition before a `,then` that is always nogo.
    pub(crate) fn reachable_operands<'tree>(
        &self,
        expression: &'tree Expression,
    ) -> &'tree [Expression] {
        match &expression.kind {
            _ if self[expression].tautology.is_some() => &[],
            Kind::Sequence(operands, links) => {
                let always_stops = |(step, link): (&Expression, &Link)| {
                    *link == Link::CommaThen && self[step].is_always_nogo()
                };
                match operands.iter().zip(links).position(always_stops) {
                    Some(stop) => &operands[..=stop],
                    None => operands,
                }
            }
            _ => expression.operands(),
        }
    }

    /// Whether `step`, which `link` follows, is a guard: a condition before a `,then` that is not
    /// constant.
    pub(crate) fn is_guard(&self, step: &Expression, link: Link) -> bool {
        link == Link::CommaThen && self[step].constant.is_none()
    }

    /// Whether the operand of `expression` at `index` may be skipped even though the one before it
    /// has run. That is so after a guard, and for the body of a loop.
    pub(crate) fn may_skip_from(&self, expression: &Expression, index: usize) -> bool {
        let Some(previous) = index.checked_sub(1) else { return false };
        match &expression.kind {
            Kind::Sequence(steps, links) => self.is_guard(&steps[previous], links[previous]),
            Kind::Loop(..) => true,
            _ => false,
        }
    }

    /// The array, if `expression` is `array ? number` and is meant as a test for zero: the number
    /// varies, and the program never changes the array.
    pub(crate) fn tested_array(&self, expression: &Expression) -> Option<VariableId> {
        let Kind::Query(operands) = &expression.kind else { return None };
        let [array, number] = &**operands;
        let array = array.as_variable()?;
        let is_zero_test = !self[array].is_changed && self[number].constant.is_none();
        is_zero_test.then_some(array)
    }

    /// Calls `visit` on `expression` and on everything within it that may be evaluated.
    pub(crate) fn walk<'tree>(
        &self,
        expression: &'tree Expression,
        visit: &mut impl FnMut(&'tree Expression),
    ) {
        visit(expression);
        for operand in self.reachable_operands(expression) {
            self.walk(operand, visit);
        }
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
