//! The endless loop, as a Rust loop.
//!
//! `idioms::search` proves that a search only makes missing dynasts, and that it makes the one that
//! is `stride` ahead if that label is a sum of two primes. Every even label from 4 to 4 × 10¹⁸ is.
//! So within those labels the search is dropped, in one of two ways. Outside them, and whenever a
//! trace or the host would see the difference, it runs as it was written.
//!
//! **In place.** A search that makes no other label is the same as making that one, there and then.
//!
//! **As rounds.** If the odd dynasts are copies of this one too, or do nothing, then the next dynast
//! is this function again. The copy is put off to the end of the round, which is right if nothing
//! after the search looks at that label or changes what the copy would see. There the function goes
//! round again in place of copying itself. An odd round first takes the odd dynasts' values.
//!
//! A search that makes other labels too can only become rounds, and needs more:
//! - It runs in every round, so that each label still gets made in time.
//! - Nothing else in the program can tell whether an even label ahead exists.
//! - Every copy starts with the same values, so it makes no difference which dynast made it.
//! - All the labels from 4 up to the running one exist, so it would make none behind.

use std::collections::BTreeSet;
use std::mem;

use super::labels::horizon;
use crate::front_end::source::Span;
use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::idioms::search::{CopiedFrom, LOWEST_LABEL, Proof, are_untouched};
use crate::middle::idioms::with_loops;
use crate::middle::ir::{
    Action, Block, Body, Expression, Liveness, Locals, Location, Node, Operation, Order, Search,
    Sort, Statement, VariableSet,
};

pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    let are_odd_idle = are_odd_dynasts_idle(bodies, context);
    let mut read_globals = VariableSet::default();
    bodies.iter().for_each(|body| read_globals.add_all(&Liveness::default().exposed(&body.block)));
    read_globals.keep_only(&context.globals);
    for body in with_loops(bodies) {
        mark_searches(body, &context.liveness_of(body, &read_globals), are_odd_idle, context);
    }

    let mut others = Vec::new();
    bodies.iter().for_each(|body| list_outside_searches(&body.block, &mut others));
    let searches =
        others.iter().filter(|statement| matches!(statement.action, Action::Search(_))).count();
    let whole = Whole { horizon: horizon(others).filter(|_| searches == 1), are_odd_idle, context };
    for body in with_loops(bodies) {
        if let Some(rounds) = whole.rounds_for(body) {
            rounds.rewrite(body, context);
        }
        for outer in &mut body.block {
            outer.rewrite(&mut |statement| {
                if let Action::Search(search) = &mut statement.action {
                    statement.action =
                        Action::Steps(in_place(search, statement.span, &mut body.locals));
                }
            });
        }
    }
}

/// Whether every `create/countably/many/dynasts` copies a written dynast that does nothing.
fn are_odd_dynasts_idle(bodies: &[Body], context: &PassContext) -> bool {
    let idle = bodies.iter().filter(|body| body.block.is_empty());
    let idle: BTreeSet<_> =
        idle.filter_map(|body| context.program.dynasts[body.index].label.word()).collect();
    let copies_another = |call: &Expression| {
        call.operation() == Some(Operation::CreateMany)
            && !call.operands()[0].as_number().is_some_and(|source| idle.contains(&source))
    };
    !bodies
        .iter()
        .flat_map(|body| &body.block)
        .any(|outer| outer.any(&|inner| inner.expressions().any(copies_another)))
}

fn mark_searches(body: &mut Body, liveness: &Liveness, are_odd_idle: bool, context: &PassContext) {
    liveness.rewrite(&mut body.block, Order::OutermostFirst, &mut |before, last, live| {
        let Some(mut proof) = Proof::of(before, last, live, liveness, context.facts) else {
            return;
        };
        let first = before.len() - proof.earlier;
        let body: Block = before[first..].iter().chain([&*last]).cloned().collect();
        let stride = proof.stride.unwrap_or(if are_odd_idle { 2 } else { 1 });
        if proof.is_sure_to_find(&body, stride, context.facts) {
            let mut written =
                Statement::writes(&body).into_iter().filter_map(Location::as_variable);
            let search = Search {
                changes_globals: written.any(|variable| context.globals.contains(variable)),
                makes_others: proof.stride.is_none(),
                constants: proof.constants(),
                source: proof.source,
                empty_arrays: proof.empty_arrays,
                body,
                stride,
            };
            before.truncate(first);
            *last = Statement::new(Action::Search(Box::new(search)), last.span);
        }
    });
}

/// In the order of the text. A search is listed, but not what is within it.
fn list_outside_searches<'a>(block: &'a Block, list: &mut Vec<&'a Statement>) {
    for statement in block {
        list.push(statement);
        if !matches!(statement.action, Action::Search(_)) {
            statement.blocks().for_each(|inner| list_outside_searches(inner, list));
        }
    }
}

/// The first search that is within no loop and no choice, and so runs at most once in a dynast.
fn single_search(block: &mut Block) -> Option<&mut Statement> {
    block.iter_mut().find_map(|statement| match statement.action {
        Action::Search(_) => Some(statement),
        Action::Steps(ref mut steps) => single_search(steps),
        _ => None,
    })
}

/// What is known of the whole program.
struct Whole<'a> {
    /// The label from which on only its one search can tell which even labels ahead exist.
    horizon: Option<i64>,
    are_odd_idle: bool,
    context: &'a PassContext<'a>,
}

/// That the copies of a dynast can be the rounds of one loop.
struct Rounds {
    lowest_label: i64,
    /// Whether every round gets to the search, unless it halts.
    always_searches: bool,
    /// The variables that a round may read before it sets them, and may leave changed.
    carried: BTreeSet<VariableId>,
}

impl Whole<'_> {
    fn rounds_for(&self, body: &mut Body) -> Option<Rounds> {
        let span = single_search(&mut body.block)?.span;
        let is_it = |statement: &Statement| {
            matches!(statement.action, Action::Search(_)) && statement.span == span
        };
        let mut statements = Vec::new();
        list_outside_searches(&body.block, &mut statements);
        let (marker, later) = statements
            [statements.iter().position(|statement| is_it(statement))?..]
            .split_first()?;
        let Action::Search(search) = &marker.action else { return None };

        let (at_copy, mut lasting) = (self.context.liveness(body).at_copy, Vec::new());
        list_lasting(&body.block, &mut lasting);
        let carried_by = |statements: &[&Statement]| {
            let written = Statement::writes(statements.iter().copied())
                .into_iter()
                .filter_map(Location::as_variable);
            written.filter(|&variable| at_copy.contains(variable)).collect::<BTreeSet<_>>()
        };
        let (carried, always_searches) = (carried_by(&lasting), body.block.iter().any(is_it));
        let after_search = &lasting[lasting.iter().position(|statement| is_it(statement))?..];

        let dynasts = &self.context.program.dynasts;
        let copies_this = search.source.as_ref().is_none_or(|(source, _)| {
            let label = dynasts[body.index].label.word();
            label.is_some() && label == source.as_number() && carried.is_empty()
        });
        let can_wait = carried_by(after_search).is_empty()
            && !later.iter().any(|statement| matches!(statement.action, Action::Search(_)));
        if !copies_this || !can_wait || (search.stride == 2 && !self.are_odd_idle) {
            return None;
        }
        let mut lowest_label = horizon(later.iter().copied())?.max(LOWEST_LABEL);
        if search.makes_others {
            if !always_searches
                || !carried.is_subset(&search.constants)
                || dynasts[0].label.word()? > 4
            {
                return None;
            }
            // A written dynast may not search, and with idle odd ones nothing else would see to its successor.
            let last_written =
                if search.stride == 2 { dynasts.last()?.label.word()?.checked_add(1)? } else { 0 };
            lowest_label = lowest_label.max(self.horizon?).max(last_written);
        }
        Some(Rounds { lowest_label, always_searches, carried })
    }
}

/// The statements of `block` after which the dynast may get to its end. Steps are taken apart.
fn list_lasting<'a>(block: &'a Block, list: &mut Vec<&'a Statement>) {
    for run in block.chunk_by(|one, next| !one.is_guard() && !next.is_guard()) {
        if run.iter().any(|statement| statement.halts) {
            return;
        }
        for statement in run {
            match &statement.action {
                Action::Steps(steps) => list_lasting(steps, list),
                _ => list.push(statement),
            }
        }
    }
}

impl Rounds {
    fn rewrite(self, Body { block, locals, .. }: &mut Body, context: &PassContext) {
        let Some(marker) = single_search(block) else { return };
        let (span, Action::Search(search)) = (marker.span, &mut marker.action) else { return };
        let statement = |action| Statement::new(action, span);
        let mut start = Block::new();
        let mut bind = |stem, value: Expression, locals: &mut Locals| {
            let local = locals.add(stem, value.sort);
            start.push(statement(Action::Let(local, value)));
            locals.mention(local)
        };
        let is_endless = bind(
            "is_endless",
            may_be_dropped(search, Operation::IsEndless, self.lowest_label),
            locals,
        );
        let (stride, successor) = (search.stride, make_successor(None, search.stride, span));
        let (is_odd, mut round) = (Expression::call(Operation::IsLabelOdd, []), Block::new());

        let seldom = statement(Action::Seldom(in_place(search, span, locals)));
        let mut stand_in =
            vec![Statement::guarded(is_endless.clone().negated_test(), [seldom], span)];
        let (mut has_searched, mut has_successor) = (is_endless.clone(), is_endless.clone());
        if !self.always_searches {
            has_searched = bind("has_searched", Expression::bool(false), locals);
            round.push(statement(Action::Assign(
                has_searched.clone(),
                None,
                Expression::bool(false),
            )));
            stand_in.push(statement(Action::Assign(
                has_searched.clone(),
                None,
                is_endless.clone(),
            )));
            has_successor = match stride {
                1 => has_searched.clone().or(is_endless.and(is_odd.clone().negated_test())),
                _ => has_searched.clone(),
            };
        }
        marker.action = Action::Steps(stand_in);

        round.append(block);
        let next_round = Expression::call(Operation::NextRound, [Expression::number(stride)]);
        round.push(statement(Action::Guard(has_successor.and(next_round))));
        let carried = self.carried.into_iter().filter(|_| stride == 1);
        let restore = odd_starts(carried, &mut start, locals, context, span);
        round.extend((!restore.is_empty()).then(|| Statement::guarded(is_odd, restore, span)));
        start.extend([
            statement(Action::Repeat(round)),
            Statement::guarded(has_searched, [successor], span),
        ]);
        *block = start;
    }
}

/// Statements that give the `carried` variables the values that each odd dynast starts with. What has to
/// come before their loop is added to `start`.
pub(super) fn odd_starts(
    carried: impl IntoIterator<Item = VariableId>,
    start: &mut Block,
    locals: &mut Locals,
    context: &PassContext,
    span: Span,
) -> Block {
    let restore = |id| {
        let variable = Expression::variable(id, context.program.variables[id].ty);
        let mut odd = Expression { node: Node::OddStart(id), sort: variable.sort };
        // A number is fetched once, so that it can stay in a word.
        if variable.sort.is_number() {
            let binding;
            (binding, odd) = locals.bind("odd", odd, span);
            start.push(binding);
        }
        Statement::assignment(variable, odd, span)
    };
    carried.into_iter().map(restore).collect()
}

/// Statements that do what `search` does.
fn in_place(search: &mut Search, span: Span, locals: &mut Locals) -> Block {
    let written = mem::take(&mut search.body);
    if search.makes_others {
        return written;
    }
    let is_sure = locals.add("is_sure", Sort::Test);
    let seldom = Statement::new(Action::Seldom(written), span);
    vec![
        Statement::new(
            Action::Let(is_sure, may_be_dropped(search, Operation::IsSearchSure, LOWEST_LABEL)),
            span,
        ),
        Statement::guarded(
            locals.mention(is_sure),
            [make_successor(search.source.clone(), search.stride, span)],
            span,
        ),
        Statement::guarded(locals.mention(is_sure).negated_test(), [seldom], span),
    ]
}

/// The runtime's `test`, and what the proof of `search` has taken for granted.
fn may_be_dropped(search: &Search, test: Operation, lowest_label: i64) -> Expression {
    let test = Expression::call(test, [search.stride, lowest_label].map(Expression::number));
    let no_host = search
        .changes_globals
        .then(|| Expression::call(Operation::HostSeesGlobals, []).negated_test());
    are_untouched(&search.empty_arrays).chain(no_host).fold(test, Expression::and)
}

fn make_successor(source: CopiedFrom, stride: i64, span: Span) -> Statement {
    let (stride, own) = (Expression::number(stride), Expression::other(Node::Privates));
    let call = match source {
        None => Expression::call(Operation::MakeSuccessor, [stride, own]),
        Some((label, blamed)) => {
            let operands = [label, stride, own, Expression::other(Node::Position(blamed))];
            Expression::call(Operation::MakeSuccessorFrom, operands)
        }
    };
    Statement::new(Action::Evaluate(call), span)
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::{after, check};

    const MISSING: &str = "if? not? exists/dynast #myself# + 1 ,then";
    const REST: &str = "do $q := P? #myself# + 1 + minus $p";
    const SUM: &str = "$empty ? ($p + $q + minus #myself# + minus 1) ,then";
    const COPY: &str = "copy/dynast #myself#, $p, $q";
    const ALL_SUMS: &str =
        "for each prime $p below #myself# + 2 do for each prime $q below $p + 1 do
        if? not? exists/dynast $p + $q ,then copy/dynast #myself#, $p, $q";

    fn search(limit: &str) -> String {
        format!("for each prime $p below {limit} do {MISSING} {REST} ,then {SUM} {COPY}")
    }

    /// How the search in `body` is run.
    fn fate(body: &str) -> &'static str {
        match after("endless", body) {
            printed if printed.contains("is_endless") => "rounds",
            printed if printed.contains("is_search_sure") => "in place",
            _ => "as written",
        }
    }

    #[test]
    fn the_copies_become_rounds() {
        check(
            "endless",
            &format!("do write $x ,then do $x := 0 ,then {ALL_SUMS}"),
            "|let is_endless = is_endless(1, 5)
             |let odd = odd x
             |repeat
             |  write(x)
             |  x = 0
             |  steps
             |    steps
             |      guard !is_endless
             |      seldom
             |        for p below label() + 2
             |          for q below p + 1
             |            steps
             |              guard exists_dynast(p + q) == zero
             |              copy_myself(p, q)
             |  guard is_endless && next_round(1)
             |  steps
             |    guard is_label_odd()
             |    x = odd
             |steps
             |  guard is_endless
             |  make_successor(1)",
        );
    }

    #[test]
    fn a_search_is_known_by_what_it_does() {
        let each = "for each prime $p below #myself# do";
        let pairs = format!("{each} for each prime $q below #myself# do");
        let is_yes = "if? not? to? cvt? if? not? to? $t ,then";
        for body in [
            search("#myself#"),
            search("2 * #myself#"),
            format!("{each} {REST} ,then {SUM} {MISSING} {COPY}"),
            format!(
                "{MISSING} {each} do $t := cvt? do 0 ,then {REST} [$t] ,then {is_yes} {MISSING} {COPY}"
            ),
            format!(
                "{MISSING} do $x := 0 ,then {each} $empty ? $x ,then {REST} ,then {SUM} do $x := 1 ,then {COPY}"
            ),
            format!("{each} {REST} ,then IF $q >= 3; {MISSING} {COPY}"),
            format!("{each} {REST} ,then if? not? exists/dynast $p + $q ,then {COPY}"),
            format!("{pairs} {SUM} {MISSING} {COPY}"),
            format!("{pairs} IF $p >= $q; if? not? exists/dynast $p + $q ,then {SUM} {COPY}"),
            format!("do $n := #myself# + 1 ,then {}", search("$n").replace("#myself# + 1", "$n")),
            format!("do {} ,then write 46", search("#myself#")),
            format!("IF $g >= 1; do write 46 ,then {}", search("#myself#")),
            search("#myself#").replace("$p", "$h").replace("dynast #myself#,", "dynast 2,"),
            format!("do $n := $n + 1 ,then {}", search("#myself#")),
        ] {
            assert_eq!(fate(&body), "rounds", "{body}");
        }
    }

    #[test]
    fn a_copy_that_cannot_wait_is_made_in_place() {
        for rest in ["$n := $n + 1", "if? not? exists/dynast #myself# + 1 ,then write 46"] {
            assert_eq!(
                fate(&format!("do {} ,then {rest}", search("#myself#"))),
                "in place",
                "{rest}"
            );
        }
        assert_eq!(fate(&search("#myself#").replace("dynast #myself#,", "dynast 1,")), "in place");
    }

    #[test]
    fn near_misses_search_as_written() {
        for body in [
            search("800"),
            search("$g"),
            search("#myself#").replace(SUM, &format!("{SUM} IF $p >= 20;")),
            search("#myself#").replace(COPY, &format!("do $g := $g + $p ,then {COPY}")),
            format!("do write $p ,then {}", search("#myself#")),
            format!("do $n := $n + 1 ,then {ALL_SUMS}"),
            format!("IF $g >= 1; {ALL_SUMS}"),
            format!("do (if? not? exists/dynast #myself# + 4 ,then write 46) ,then {ALL_SUMS}"),
            format!("do (IF $g >= 1; copy/dynast #myself#, $h, $h) ,then {ALL_SUMS}"),
            ALL_SUMS.replace("$p + 1", "50"),
        ] {
            assert_eq!(fate(&body), "as written", "{body}");
        }
    }
}
