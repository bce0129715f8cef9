//! Finds the labels that a program may copy, when it keeps them in variables or arrays. The label
//! that `copy/dynast` or `create/countably/many/dynasts` copies is called its *source*.
//!
//! A variable only ever holds its first value, or one that is assigned to it somewhere, and the
//! same goes for an array's entries. So following assignments backwards finds all that it can hold,
//! in any order of execution. A global's first value is known only in a run whose host has not set
//! it.

use std::collections::{BTreeMap, BTreeSet};

use super::Facts;
use crate::front_end::tree::{Expression, Kind, Program, Type, VariableId};

/// How many expressions and combinations of values the analysis may look at before it gives up.
const FUEL: usize = 200_000;

/// How many levels of arithmetic the analysis follows before it gives up. This is what ends it for
/// a counter, which is made from its own value.
const DEEPEST: usize = 8;

/// The values that an expression may have.
type Values = BTreeSet<i64>;

/// The only labels that can be sources, other than through `#myself#`, in a run with no host.
///
/// This returns `None` if they cannot be found. It also does if every source is a constant, since
/// [`copied_labels`](super::copied_labels) then has an answer that holds with any host.
pub(crate) fn copied_labels_without_host(program: &Program, facts: &Facts) -> Option<Values> {
    let mut assigned: BTreeMap<VariableId, Vec<&Expression>> = BTreeMap::new();
    let mut sources = Vec::new();
    for dynast in &program.dynasts {
        dynast.body.walk(&mut |expression| match (&expression.kind, expression.operands()) {
            (Kind::Copy(_) | Kind::CreateMany(_), [source, ..]) => sources.push(source),
            (Kind::Assign(..) | Kind::Store(_), [.., value])
                if let Some(variable) = expression.assigned_variable() =>
            {
                assigned.entry(variable).or_default().push(value);
            }
            _ => {}
        });
    }
    sources.retain(|source| !matches!(source.kind, Kind::Myself));
    if sources.iter().all(|&source| facts[source].constant.is_some()) {
        return None;
    }
    Tracer { program, facts, assigned, fuel: FUEL }.values(sources, 0)
}

/// Follows values backwards through assignments.
struct Tracer<'a> {
    program: &'a Program,
    facts: &'a Facts,
    /// For each variable, the expressions that are assigned to it or stored into it.
    assigned: BTreeMap<VariableId, Vec<&'a Expression>>,
    /// What is left of the [`FUEL`].
    fuel: usize,
}

impl<'a> Tracer<'a> {
    /// Every value that any of the `expressions` may give, or `None` if that is not known. For an
    /// array, these are the values of its entries. `depth` counts the levels of arithmetic so far.
    fn values(&mut self, mut expressions: Vec<&'a Expression>, depth: usize) -> Option<Values> {
        let mut values = Values::new();
        let mut followed = BTreeSet::new();
        while let Some(expression) = expressions.pop() {
            self.fuel = self.fuel.checked_sub(1)?;
            match (&expression.kind, expression.operands()) {
                _ if let Some(constant) = self.facts[expression].constant => {
                    values.insert(constant);
                }
                (&Kind::Variable(id), _) => {
                    if expression.ty == Type::Prime || self.program.variables[id].is_from_rust {
                        return None;
                    }
                    if followed.insert(id) {
                        // This is the first value of an integer, and of each entry of an array.
                        values.insert(0);
                        if let Some(assigned) = self.assigned.get(&id) {
                            expressions.extend(assigned);
                        }
                    }
                }
                (Kind::Load(_), [value, _]) | (Kind::Assign(..) | Kind::Store(_), [.., value]) => {
                    expressions.push(value);
                }
                (Kind::Sum(_), terms) => {
                    values.extend(self.combined(terms, 0, i64::checked_add, depth)?);
                }
                (Kind::Product(_), factors) => {
                    values.extend(self.combined(factors, 1, i64::checked_mul, depth)?);
                }
                (Kind::Minus(_), number) => {
                    values.extend(self.combined(number, 0, i64::checked_sub, depth)?);
                }
                _ => return None,
            }
        }
        Some(values)
    }

    /// Every total that can come from taking `start`, and then using `combine` to take in one
    /// possible value of each of the `operands` in turn.
    fn combined(
        &mut self,
        operands: &'a [Expression],
        start: i64,
        combine: fn(i64, i64) -> Option<i64>,
        depth: usize,
    ) -> Option<Values> {
        if depth == DEEPEST {
            return None;
        }
        let mut totals = Values::from([start]);
        for operand in operands {
            let values = self.values(vec![operand], depth + 1)?;
            self.fuel = self.fuel.checked_sub(totals.len() * values.len())?;
            let mut next_totals = Values::new();
            for &total in &totals {
                for &value in &values {
                    next_totals.insert(combine(total, value)?);
                }
            }
            totals = next_totals;
        }
        Some(totals)
    }
}

#[cfg(test)]
#[test]
fn labels_are_followed_through_variables_and_arrays() {
    let labels = |steps: &str| {
        let text = format!(
            "VARIABLES ARE i /x*/, i /y*/, p /p*/, a /a*/, a /b*/. {{@+}}{{@>}}
             dynast(1) <-> do {steps} ,then copy/dynast /x*/, /p*/, /p*/"
        );
        let checked =
            crate::driver::checked(&crate::front_end::source::Source::new("", text).draft());
        copied_labels_without_host(&checked.program, &checked.facts.unwrap()).map(Vec::from_iter)
    };
    assert_eq!(labels("/x*/ := /y*/ := 4 ,then do /y*/ := /x*/").unwrap(), [0, 4]);
    assert_eq!(
        labels("/a*/[#read#] := 6 ,then do /b*/ := /a*/ ,then do /x*/ := /b*/[1]").unwrap(),
        [0, 6]
    );
    assert_eq!(labels("/y*/ := 3 ,then do /x*/ := 2 * /y*/ + 4").unwrap(), [0, 4, 10]);
    for value in ["/x*/ + 2", "#read#", "#myself#", "/p*/", "(/a*/ ? /y*/ ,then 4)"] {
        assert_eq!(labels(&format!("/x*/ := {value}")), None, "{value}");
    }
}
