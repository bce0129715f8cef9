//! The search for a successor, recognised by what it does.
//!
//! A *search* is a loop, perhaps with a few statements after it, of which the [`machine`] shows this:
//! on every path, it only assigns variables that nothing sees afterwards, and copies a dynast to
//! labels that it knows to be missing. So it reads nothing, writes nothing and cannot halt.
//!
//! If every copy goes to the one label `#myself# + stride`, then once that exists no round can do
//! anything that is seen, and this pass ends the search's loops there. The tuned form goes further
//! with [`Proof::is_sure_to_find`].

mod linear;
mod machine;

use std::collections::BTreeSet;
use std::slice;

use crate::front_end::analysis::Facts;
use crate::front_end::source::Span;
use crate::front_end::tree::{Logic, Type, VariableId};
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Body, Expression, Liveness, Location, Operation, Operator, Order, Statement,
    VariableSet,
};
use linear::{Atom, Linear};
use machine::{Machine, Question, World};

/// From here on the label that is wanted is at least 6, so neither of its primes is 2.
pub(crate) const LOWEST_LABEL: i64 = 5;

/// How many statements a search may have: in a row, and with all those within them.
const MOST_IN_A_ROW: usize = 4;
const MOST_STATEMENTS: usize = 40;

/// How many statements before a search are looked at, for what they leave in its variables.
const LOOK_BACK: usize = 200;

/// The label that is copied and where the source says so, or `None` for `#myself#`.
pub(crate) type CopiedFrom = Option<(Expression, Span)>;

/// That some statements are a search.
pub(crate) struct Proof {
    /// How many of the statements before the last belong to it.
    pub(crate) earlier: usize,
    /// If every copy goes this far ahead.
    pub(crate) stride: Option<i64>,
    pub(crate) source: CopiedFrom,
    /// It holds only while these global arrays are empty.
    pub(crate) empty_arrays: BTreeSet<VariableId>,
    start: World,
}

/// Until the label exists, the added condition holds, and changes nothing. From then on a loop stops
/// with its prime assigned and its body skipped, which no run of the original does, and what follows
/// that loop may notice. So the rewritten statements have to pass the same proof: then neither they
/// nor the original can do anything more that is seen.
pub(crate) fn end_at_first_pair(bodies: &mut [Body], context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        liveness.rewrite(&mut body.block, Order::OutermostFirst, &mut |before, last, live| {
            let prove =
                |before: &Block, last: &_| Proof::of(before, last, live, &liveness, context.facts);
            let Some(proof) = prove(before, last) else { return };
            let Some(goes_on) = proof.may_still_copy() else { return };

            let first = before.len() - proof.earlier;
            let (original_earlier, original_last) = (before[first..].to_vec(), last.clone());
            for statement in before[first..].iter_mut().chain([&mut *last]) {
                statement.rewrite(&mut |statement| add_condition(statement, &goes_on));
            }
            let is_still_proved = prove(before, last).is_some_and(|again| {
                again.stride == proof.stride && again.empty_arrays == proof.empty_arrays
            });
            if !is_still_proved {
                before.splice(first.., original_earlier);
                *last = original_last;
            }
        });
    }
}

/// A loop that asks about labels in its condition has most likely seen to this itself.
fn add_condition(statement: &mut Statement, goes_on: &Expression) {
    let Action::Loop(prime_loop) = &mut statement.action else { return };
    prime_loop.condition = match prime_loop.condition.take() {
        Some(own) if own.reads(|location| location == Location::Dynasts) => Some(own),
        own => own.into_iter().chain([goes_on.clone()]).reduce(Expression::and),
    };
}

impl Proof {
    /// For a search that ends with `last`, after which `live` is live.
    pub(crate) fn of(
        before: &Block,
        last: &Statement,
        live: &VariableSet,
        liveness: &Liveness,
        facts: &Facts,
    ) -> Option<Self> {
        if !last.calls(Operation::makes_dynasts) {
            return None;
        }
        let has_loop =
            |statement: &Statement| statement.any(&|inner| matches!(inner.action, Action::Loop(_)));
        let earlier =
            [last].into_iter().chain(before.iter().rev()).take(MOST_IN_A_ROW).position(has_loop)?;
        let (before, search) = before.split_at(before.len() - earlier);
        let statements = || search.iter().chain([last]);

        let mut size = 0;
        statements().for_each(|statement| statement.walk(&mut |_| size += 1));
        let is_seen = |location| match location {
            Location::Variable(variable) => {
                live.contains(variable) || liveness.at_copy.contains(variable)
            }
            Location::Local(local) => {
                !statements().any(|outer| outer.any(&|inner| inner.bound() == Some(local)))
            }
            Location::Dynasts => false,
        };
        let is_whole =
            !statements().any(|statement| statement.is_guard() || statement.bound().is_some());
        if size > MOST_STATEMENTS
            || !is_whole
            || Statement::writes(statements()).into_iter().any(is_seen)
        {
            return None;
        }

        let mut machine = Machine::new(facts);
        let start = machine.world_after(&before[before.len().saturating_sub(LOOK_BACK)..]);
        let worlds = machine.block(search, vec![start.clone()], 0)?;
        machine.block(slice::from_ref(last), worlds, 0)?;

        let source = machine.sources.first()?.clone();
        let stride = machine.labels.first().map(|label| label.factor(Atom::One));
        let stride = stride.filter(|&stride| {
            (1..=2).contains(&stride) && machine.labels == [Linear::label_plus(stride)].into()
        });
        let has_one_source = machine.sources.iter().all(|other| match (other, &source) {
            (Some((other, _)), Some((source, _))) => other.is_like(source),
            (other, source) => other.is_none() && source.is_none(),
        });
        // The source has to be the same wherever in the search it is worked out.
        let written = Statement::writes(statements());
        let is_steady = source.as_ref().is_none_or(|(source, _)| {
            !source.has_effect() && !source.reads(|location| written.contains(&location))
        });
        (has_one_source && is_steady).then_some(Self {
            earlier,
            stride,
            source,
            empty_arrays: machine.empty_arrays,
            start,
        })
    }

    /// The test that fails only when the rest of the search can do nothing.
    fn may_still_copy(&self) -> Option<Expression> {
        let label = Expression::binary(
            Expression::call(Operation::Myself, []),
            Operator::Add,
            Expression::number(self.stride?),
        );
        let exists = Expression::call(Operation::Exists, [label]);
        let is_missing =
            Expression::binary(exists, Operator::Equal, Expression::logic(Logic::Bit, false));
        Some(
            are_untouched(&self.empty_arrays)
                .map(Expression::negated_test)
                .fold(is_missing, Expression::or),
        )
    }

    /// Whether the label `stride` ahead exists after the `search`, on every path. This takes it that
    /// the label is the sum of two primes, and that the running one is at least [`LOWEST_LABEL`].
    pub(crate) fn is_sure_to_find(
        &mut self,
        search: &[Statement],
        stride: i64,
        facts: &Facts,
    ) -> bool {
        let (wanted, small) = (Linear::label_plus(stride), Linear::atom(Atom::SmallPrime));
        let Some(large) = wanted.clone().plus(-1, &small) else { return false };
        let mut start = self.start.clone();
        start
            .answers
            .extend([&small, &large].map(|prime| ((Question::IsPrime, prime.clone()), true)));
        [[large.clone(), small.clone()], [small, large]].into_iter().any(|primes| {
            let mut machine = Machine::new(facts);
            machine.pair = Some((stride, primes));
            let worlds = machine.block(search, vec![start.clone()], 0);
            self.empty_arrays.append(&mut machine.empty_arrays);
            let has_it = |world: &World| {
                world.answers.get(&(Question::Exists, wanted.clone())) == Some(&true)
            };
            worlds.is_some_and(|worlds| worlds.iter().all(has_it))
        })
    }

    /// The variables that have the same value whenever the search starts.
    pub(crate) fn constants(&self) -> BTreeSet<VariableId> {
        let constants = self.start.values.iter().filter(|(_, value)| value.as_constant().is_some());
        constants.filter_map(|(location, _)| location.as_variable()).collect()
    }
}

/// For each of `arrays`, the test that it is empty.
pub(crate) fn are_untouched(arrays: &BTreeSet<VariableId>) -> impl Iterator<Item = Expression> {
    arrays.iter().map(|&array| {
        Expression::call(Operation::IsUntouched, [Expression::variable(array, Type::Array)])
    })
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::{after, check};

    const PAIR: &str =
        "for each prime $p below #myself# do do $q := P? #myself# + 1 + minus $p ,then";
    const COPY: &str = "if? not? exists/dynast $p + $q ,then copy/dynast #myself#, $p, $q";

    #[test]
    fn a_search_ends_once_its_label_exists() {
        check(
            "search",
            &format!("{PAIR} $empty ? ($p + $q + minus #myself# + minus 1) ,then {COPY}"),
            "|for p below label() while exists_dynast(label() + 1) == zero
             |  q = prime_or_two(label() + 1 - p)
             |  steps
             |    guard p + q == label() + 1
             |    guard exists_dynast(p + q) == zero
             |    copy_myself(p, q)",
        );
    }

    #[test]
    fn a_global_array_has_to_be_empty() {
        let printed = after(
            "search",
            &format!("{PAIR} $shared ? ($p + $q + minus #myself# + minus 1) ,then {COPY}"),
        );
        assert!(
            printed.contains("while exists_dynast(label() + 1) == zero || !is_untouched(shared)"),
            "{printed}"
        );
    }

    #[test]
    fn near_misses_go_on() {
        let sum = "$empty ? ($p + $q + minus #myself# + minus 1) ,then";
        for search in [
            // It also makes `p + 2` where the rest is not prime.
            format!("{PAIR} {COPY}"),
            // It halts at the second pair.
            format!("{PAIR} {sum} copy/dynast #myself#, $p, $q"),
            format!("{PAIR} do write 46 ,then {sum} {COPY}"),
            format!("do ({PAIR} {sum} {COPY}) ,then write $q"),
            // If the loop stopped with its prime assigned, `x` and `p` would differ.
            format!(
                "do $p := P? 2 ,then do $x := 2 ,then do (for each prime $p below 9 do $x := $p) ,then
                 do (if? not? to? cvt? $empty ? ($x + minus $p) ,then write 33) ,then {sum} {COPY}"
            ),
        ] {
            assert!(!after("search", &search).contains("while"), "{search}");
        }
    }
}
