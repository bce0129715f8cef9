//! Chooses how integers are represented. This is the only pass that knows of machine words; `pieces`,
//! `resume`, `signed`, `entries` and `counters` are its helpers.
//!
//! Each hot loop gets a second version, in which every number is a checked word and every array a
//! borrowed slice. Nothing has to be proved small. If a number outgrows a word, or a statement is one
//! that words cannot do, that version *hands over*: it puts its variables back, and the exact version
//! goes on from that statement. The next round starts in words again, if all the numbers fit.
//!
//! Two versions are twice the code, so only a nest of loops that may make many rounds gets them, and
//! only if it is not too large or too deep. Its inner loops each get one of their own too. Those run while the
//! exact version finishes a round of the outer loop, or while one of that loop's numbers is too large.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use super::counters::counters;
use super::entries::array_uses;
use super::pieces::take_apart;
use super::resume::{Resumable, end_of, number, point_literal};
use super::signed::join_divisions;
use crate::front_end::analysis::Copied;
use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::functions::weight;
use crate::middle::idioms::comparisons::find_given_empty;
use crate::middle::ir::{
    Action, Block, Body, Expression, LocalId, Locals, Location, Node, Operation, Point, Rounding,
    Sort, Statement, WordForm, WordLoop,
};

/// A nest of loops that makes fewer rounds than this takes longer to compile twice than to run.
const HOT_ROUNDS: f64 = 100_000.0;

/// How many simple statements may be in words: in one nest, and in the whole program.
pub(super) const MOST_IN_A_NEST: usize = 1_000;
const MOST_IN_ALL: usize = 2_000;

/// How many loops deep a nest in words may be. A statement is in the version of every loop around it,
/// and LLVM's time grows steeply with depth. The loops around such a nest make few of its rounds.
const DEEPEST_NEST: usize = 6;

pub(crate) fn add_versions(bodies: &mut [Body], context: &PassContext) {
    let mut room = MOST_IN_ALL;
    for Body { index, block, locals, word_loops, .. } in bodies {
        let runs = if context.facts.copied[*index] == Copied::Never { 1.0 } else { f64::INFINITY };
        Chooser { context, locals, word_loops, room: &mut room }.block(block, runs);
    }
}

struct Chooser<'a> {
    context: &'a PassContext<'a>,
    locals: &'a mut Locals,
    word_loops: &'a mut Vec<WordLoop>,
    room: &'a mut usize,
}

impl Chooser<'_> {
    /// `block` may run about `runs` times.
    fn block(&mut self, block: &mut Block, runs: f64) {
        for mut statement in mem::replace(block, Block::with_capacity(block.len())) {
            let is_hot = own_rounds(&statement).is_some()
                && runs * estimated_rounds(&statement) >= HOT_ROUNDS;
            if let Some(pieces) = is_hot.then(|| self.in_two_versions(&statement)).flatten() {
                block.extend(pieces);
                continue;
            }
            if !matches!(statement.action, Action::Seldom(_)) {
                let runs = runs * own_rounds(&statement).unwrap_or(1.0);
                statement.blocks_mut().for_each(|inner| self.block(inner, runs));
            }
            block.push(statement);
        }
    }

    /// What stands in place of the loop `statement`, if it is worth a second version.
    fn in_two_versions(&mut self, statement: &Statement) -> Option<Block> {
        let size = weight(statement);
        if size > MOST_IN_A_NEST.min(*self.room) || loop_depth(statement) > DEEPEST_NEST {
            return None;
        }
        let mut pieces = Block::new();
        take_apart(statement.clone(), &mut pieces, self.locals);
        let index = pieces.iter().position(|piece| matches!(piece.action, Action::Repeat(_)))?;
        let nest = &mut pieces[index];
        number(nest, &mut 1);

        let mut versions = BTreeMap::new();
        self.add_version(nest, &mut versions)?;
        for outer in nest.blocks().flatten() {
            outer.walk(&mut |inner| {
                if is_repetition(inner) && weight(inner) <= *self.room {
                    self.add_version(inner, &mut versions);
                }
            });
        }

        // The locals of the nest are bound before it, since the exact version may pass over a `let`.
        let mut bound = Vec::new();
        list_locals(nest, &mut bound);
        let point = self.locals.add("point", Sort::Point);
        let locals = &*self.locals;
        Resumable { locals, point: locals.mention(point), versions: &versions }.rewrite(nest);
        let unset = |local| {
            Action::Let(local, Expression { node: Node::Unset, sort: self.locals[local].sort })
        };
        let start = bound.into_iter().map(unset).chain([Action::Let(point, point_literal(0))]);
        pieces.splice(index..index, start.map(|action| Statement::new(action, statement.span)));
        Some(pieces)
    }

    /// Gives `None` if the version would hand over in every round.
    fn add_version(
        &mut self,
        repetition: &Statement,
        versions: &mut BTreeMap<Point, usize>,
    ) -> Option<()> {
        let (mut version, mut empty_arrays) = (repetition.clone(), BTreeSet::new());
        // An array that the program never changes is nearly always the empty one of the `==` idiom. So
        // this version assumes that it is empty, and is entered only if it is.
        version.walk(&mut |statement| {
            statement.walk_expressions(&mut |call| {
                let array = call.operands().first().and_then(Expression::as_variable);
                let is_test = matches!(
                    call.operation(),
                    Some(Operation::HoldsIndex | Operation::IsUntouched)
                );
                empty_arrays.extend(
                    array.filter(|&array| is_test && !self.context.facts[array].is_changed),
                );
            });
        });
        find_given_empty(&mut version, &|array| empty_arrays.contains(&array));
        version.rewrite(&mut |statement| {
            statement.blocks_mut().for_each(join_divisions);
        });
        let written = Statement::writes([repetition]);
        version.blocks_mut().for_each(|round| keep_to_words(round, &written, &empty_arrays));

        let Action::Repeat(body) = version.action else { return None };
        if always_hands_over(&body) {
            return None;
        }
        *self.room = self.room.saturating_sub(body.iter().map(weight).sum());
        let number = self.word_loops.len() + 1;
        self.word_loops.push(WordLoop {
            number,
            end: end_of(repetition),
            empty_arrays,
            counters: counters(&body),
            arrays: array_uses(&body),
            body,
        });
        versions.insert(repetition.point, number);
        Some(())
    }
}

fn is_repetition(statement: &Statement) -> bool {
    matches!(statement.action, Action::Repeat(_))
}

fn always_hands_over(round: &Block) -> bool {
    round.last().is_some_and(|last| matches!(last.action, Action::HandOver))
}

fn list_locals(statement: &Statement, locals: &mut Vec<LocalId>) {
    locals.extend(statement.bound());
    if let Action::Steps(block) | Action::Repeat(block) = &statement.action {
        block.iter().for_each(|inner| list_locals(inner, locals));
    }
}

/// About how many rounds `statement` may make, if it is a loop.
fn own_rounds(statement: &Statement) -> Option<f64> {
    match &statement.action {
        Action::Loop(prime_loop) if let Some(limit) = prime_loop.limit.as_number() => {
            let limit = limit.max(2) as f64;
            Some(limit / limit.ln())
        }
        Action::Loop(_) | Action::Repeat(_) => Some(f64::INFINITY),
        _ => None,
    }
}

/// The same for the busiest loop of the nest that it starts.
fn estimated_rounds(statement: &Statement) -> f64 {
    own_rounds(statement).unwrap_or(1.0)
        * statement.blocks().flatten().map(estimated_rounds).fold(1.0, f64::max)
}

fn loop_depth(statement: &Statement) -> usize {
    let within = statement.blocks().flatten().map(loop_depth).max().unwrap_or(0);
    within + usize::from(own_rounds(statement).is_some())
}

/// Ends each block at its first statement that words cannot do, with a handing over.
fn keep_to_words(
    block: &mut Block,
    written: &BTreeSet<Location>,
    empty_arrays: &BTreeSet<VariableId>,
) {
    for (index, statement) in block.iter_mut().enumerate() {
        for whole in statement.expressions_mut() {
            whole.rewrite(&mut |call| {
                cap_limit(call, written);
                replace_call(call, empty_arrays);
            });
        }
        if !is_in_words(statement) {
            statement.action = Action::HandOver;
            return block.truncate(index + 1);
        }
        statement.blocks_mut().for_each(|inner| keep_to_words(inner, written, empty_arrays));
        // A loop that hands over in its first round never repeats. As a Rust `loop` it might have no
        // `break`, and rustc would find what follows it unreachable.
        if let Action::Repeat(round) = &mut statement.action
            && always_hands_over(round)
        {
            statement.action = Action::Steps(mem::take(round));
        }
    }
}

/// Some operations are others in words, or are settled before the loop starts.
fn replace_call(call: &mut Expression, empty_arrays: &BTreeSet<VariableId>) {
    match (call.operation(), call.operands()) {
        (Some(Operation::Reduce), [numbers @ .., _]) => {
            *call = Expression::call(Operation::ReduceWords(Rounding::Unsigned), numbers);
        }
        (Some(Operation::IsUntouched), [array])
            if array.as_variable().is_some_and(|array| empty_arrays.contains(&array)) =>
        {
            *call = Expression::bool(true);
        }
        _ => {}
    }
}

/// A limit beyond the words does the same as the largest word, so it need not keep a loop out of them.
fn cap_limit(call: &mut Expression, written: &BTreeSet<Location>) {
    let Node::Call(operation, operands) = &mut call.node else { return };
    for (_, limit) in
        operands.iter_mut().enumerate().filter(|&(index, _)| operation.takes_limit(index))
    {
        match limit.node {
            Node::Digits(_) => limit.node = Node::Number(i64::MAX),
            Node::Variable(variable)
                if limit.sort == Sort::INTEGER
                    && !written.contains(&Location::Variable(variable)) =>
            {
                limit.node = Node::Limit(variable);
            }
            _ => {}
        }
    }
}

fn is_in_words(statement: &Statement) -> bool {
    let needs_exact_version = |expression: &Expression| match expression.node {
        Node::Digits(_) => true,
        Node::Local(_) => expression.sort == Sort::ARRAY,
        Node::Call(operation, _) => operation.word_form() == WordForm::Impossible,
        _ => false,
    };
    match &statement.action {
        Action::Seldom(_) => false,
        Action::Let(_, value) if value.sort == Sort::ARRAY => false,
        _ => !statement.expressions().any(|whole| whole.any(&needs_exact_version)),
    }
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::{after, check};

    #[test]
    fn a_hot_loop_gets_two_versions_that_share_their_points() {
        check(
            "words",
            "for each prime $p below 1999 do do $x := $x * #read# ,then $shared ? $x ,then $y := 99999999999999999999",
            "|let rounds = all_rounds(1999)
             |let drawn = unset
             |let point = @0
             |@1 repeat
             |  steps
             |    guard point < @2
             |    point = words()
             |  guard point < @8
             |  @2 guard point >= @3 || remain(rounds)
             |  steps
             |    guard point < @4
             |    @3 drawn = read_character()
             |  steps
             |    guard point < @5
             |    @4 x *= drawn
             |  @5 steps
             |    guard point < @8
             |    @6 guard point >= @7 || holds_index(shared, x) == go
             |    steps
             |      guard point < @8
             |      @7 y = 99999999999999999999
             |  point = @0
             |words 1:
             |@2 guard remain(rounds)
             |@3 let drawn = read_character()
             |@4 x *= drawn
             |@5 steps
             |  @6 guard x == 0
             |  @7 hand over",
        );
    }

    #[test]
    fn loops_are_chosen_with_care() {
        let versions = |body: &str| after("words", body).matches("\nwords ").count();
        let inner = "for each prime $q below $n do $x := $x + $q";
        assert_eq!(versions(&format!("for each prime $p below $n do {inner}")), 2);
        let nest = "for each prime $p below $n do ".repeat(40);
        assert_eq!(versions(&format!("{nest}{inner}")), super::DEEPEST_NEST);
        // The outer loop would hand over in every round.
        assert_eq!(
            versions(&format!("for each prime $p below $n do copy/dynast 1, $p, $p + {inner}")),
            1
        );
        assert_eq!(
            versions(&format!(
                "for each prime $p below $n do {}0",
                "do write $x ,then ".repeat(1_001)
            )),
            0
        );
    }
}
