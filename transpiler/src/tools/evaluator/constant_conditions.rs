//! Gives a recording a step for each constant condition, of which lowering would leave no trace.

use crate::front_end::analysis::Facts;
use crate::front_end::tree::{Expression, Kind, Link};

/// Marks those within `expression` as reported, and all that lead to them as not inert. A `do` is
/// go by definition, and needs no step.
pub(super) fn report(expression: &Expression, facts: &mut Facts) {
    let operands = facts.reachable_operands(expression);
    let links = match &expression.kind {
        Kind::Sequence(_, links) => &links[..],
        _ => &[],
    };
    for (index, operand) in operands.iter().enumerate() {
        report(operand, facts);
        let link = links.get(index).copied();
        if link == Some(Link::CommaThen)
            && facts[operand].constant.is_some()
            && !matches!(operand.kind, Kind::Do(_))
        {
            facts[operand].is_reported = true;
            facts[operand].is_inert = false;
        }
        facts[expression].is_inert &= facts[operand].is_inert;

        // A guard over nothing that matters is not tested. A step after it would change that, and so
        // might draw a random number that a real run does not.
        if link.is_some_and(|link| facts.is_guard(operand, link))
            && may_draw(operand)
            && operands[index + 1..].iter().all(|later| facts[later].is_inert)
        {
            break;
        }
    }
}

fn may_draw(expression: &Expression) -> bool {
    matches!(expression.kind, Kind::Sequence(..)) || expression.operands().iter().any(may_draw)
}
