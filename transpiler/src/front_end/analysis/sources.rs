//! The labels that a program may copy from, when it keeps them in variables or arrays.
//!
//! A variable only ever holds its first value, or one that is assigned to it somewhere, and the same goes
//! for an array's entries. So following assignments backwards finds all that it can hold, in any order of
//! execution. A global's first value is known only in a run that has no host.

use std::collections::{BTreeMap, BTreeSet};

use super::Facts;
use crate::front_end::tree::{Expression, Kind, Program, Type, VariableId};

/// How many values may be looked at in all.
const FUEL: usize = 200_000;

/// How many sums and products a label may have been through. A counter has been through any number.
const DEEPEST: usize = 8;

type Values = BTreeSet<i64>;

/// What [`copied_labels`](super::copied_labels) would give with no host, if that gives nothing.
pub(crate) fn copied_labels_without_host(program: &Program, facts: &Facts) -> Option<Values> {
    let (mut assigned, mut sources) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for dynast in &program.dynasts {
        dynast.body.walk(&mut |expression| match (&expression.kind, expression.operands()) {
            (Kind::Copy(_) | Kind::CreateMany(_), [source, ..]) => sources.push(source),
            (Kind::Assign(..) | Kind::Store(_), [.., value]) => {
                assigned.entry(expression.assigned_variable()).or_default().push(value);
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

struct Tracer<'a> {
    program: &'a Program,
    facts: &'a Facts,
    /// What each variable is assigned, or has stored into it.
    assigned: BTreeMap<Option<VariableId>, Vec<&'a Expression>>,
    fuel: usize,
}

impl<'a> Tracer<'a> {
    /// All that any of the `expressions` may give, or an entry of one if it is an array.
    fn values(&mut self, mut expressions: Vec<&'a Expression>, depth: usize) -> Option<Values> {
        let (mut values, mut seen) = (Values::new(), BTreeSet::new());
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
                    if seen.insert(id) {
                        values.insert(0);
                        expressions.extend(self.assigned.get(&Some(id)).into_iter().flatten());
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

    /// Each way to `combine` a value of each of the `operands` in turn, from `start`.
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
        operands.iter().try_fold(Values::from([start]), |totals, operand| {
            let values = self.values(vec![operand], depth + 1)?;
            self.fuel = self.fuel.checked_sub(totals.len() * values.len())?;
            let pairs =
                totals.iter().flat_map(|total| values.iter().map(move |value| (total, value)));
            pairs.map(|(&total, &value)| combine(total, value)).collect()
        })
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
