//! Splits very long or very deep dynasts into parts, each of which becomes a function.
//!
//! rustc's time grows faster than a function's length, and its stack with a function's depth.
//! An expression refers to nothing but variables, so any one of them can stand alone.

use std::mem;

use crate::tree::{Expression, Kind, Link, Natural, Type};

/// The weight of most nodes. A literal `write` weighs 1: a run of them is a single call.
const NODE: usize = 16;
/// About a hundred lines of Rust.
const MAX_WEIGHT: usize = 400 * NODE;
const MAX_HEIGHT: usize = 40;

#[derive(Clone, Copy)]
struct Size {
    weight: usize,
    height: usize,
}

const CALL: Size = Size { weight: 2 * NODE, height: 1 };

pub(super) fn split(body: &mut Expression) {
    split_within(body);
}

/// Gives the size of what is left of `expression` outside its parts.
fn split_within(expression: &mut Expression) -> Size {
    if matches!(&expression.kind, Kind::Write(operand) if matches!(operand.kind, Kind::Number(_))) {
        return Size { weight: 1, height: 1 };
    }
    let mut sizes: Vec<_> = expression.operands_mut().iter_mut().map(split_operand).collect();
    while let Some(runs) = runs_to_gather(&expression.kind, &sizes) {
        gather(&mut expression.kind, &runs);
        sizes.splice(..runs.iter().sum::<usize>(), runs.iter().map(|_| CALL));
    }
    Size {
        weight: NODE + sizes.iter().map(|size| size.weight).sum::<usize>(),
        height: 1 + sizes.iter().map(|size| size.height).max().unwrap_or(0),
    }
}

fn split_operand(operand: &mut Expression) -> Size {
    let size = split_within(operand);
    // An array operand may be the variable itself, which a function's result would not be.
    if operand.ty == Type::Array || (size.weight <= MAX_WEIGHT && size.height <= MAX_HEIGHT) {
        return size;
    }
    let kind = mem::replace(&mut operand.kind, Kind::Myself);
    operand.kind = Kind::Part(Box::new(Expression::new(kind, operand.ty, operand.span)));
    CALL
}

/// For a chain that is too heavy, the lengths of the runs of operands to make parts of.
fn runs_to_gather(kind: &Kind, sizes: &[Size]) -> Option<Vec<usize>> {
    let sizes = match kind {
        Kind::Sum(_) | Kind::Product(_) => sizes,
        // The last operand gives the value, and stays where it is.
        Kind::Sequence(_, links) => &sizes[..links.len()],
        _ => return None,
    };
    let (mut runs, mut weight) = (vec![0], 0);
    for size in sizes {
        if weight + size.weight > MAX_WEIGHT {
            runs.push(0);
            weight = 0;
        }
        weight += size.weight;
        *runs.last_mut()? += 1;
    }
    (runs.len() > 1).then_some(runs)
}

fn gather(kind: &mut Kind, runs: &[usize]) {
    match kind {
        Kind::Sum(terms) => gather_operands(terms, runs, Type::Integer, Kind::Sum),
        Kind::Product(factors) => gather_operands(factors, runs, Type::Integer, Kind::Product),
        Kind::Sequence(operands, links) => {
            // A run of steps becomes a condition: go, unless one of its `,then`s meets nogo.
            let mut old_links = mem::replace(links, vec![Link::CommaThen; runs.len()]).into_iter();
            gather_operands(operands, runs, Type::CONDITION, |mut steps| {
                let (links, span) = (old_links.by_ref().take(steps.len()).collect(), steps[0].span);
                let zero = Expression::new(Kind::Number(Natural::new("0")), Type::Integer, span);
                steps.push(Expression::new(Kind::Do(Box::new(zero)), Type::CONDITION, span));
                Kind::Sequence(steps, links)
            });
        }
        _ => {}
    }
}

fn gather_operands(
    operands: &mut Vec<Expression>,
    runs: &[usize],
    ty: Type,
    mut chain: impl FnMut(Vec<Expression>) -> Kind,
) {
    let mut old = mem::take(operands).into_iter();
    for &length in runs {
        let run: Vec<_> = old.by_ref().take(length).collect();
        let span = run[0].span.to(run[length - 1].span);
        operands.push(Expression::new(
            Kind::Part(Box::new(Expression::new(chain(run), ty, span))),
            ty,
            span,
        ));
    }
    operands.extend(old);
}
