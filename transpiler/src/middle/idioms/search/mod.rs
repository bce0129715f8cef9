//! Recognises the search for a successor, and ends it once it has made that successor.
//!
//! No dynast runs twice, so a program that goes on has to make the next one. `copy/dynast` wants the
//! new label as a sum of two primes, so the program loops over the primes to find a pair. There are
//! many ways to write that loop, so it is recognised by what it does and not by its shape.
//!
//! A *search* is a loop, perhaps with a few statements after it, that does only two things on every
//! path. It assigns variables that are dead afterwards, and it copies a dynast to labels that it knows
//! to be missing. So it takes no input, writes no output and cannot halt.
//!
//! If every copy goes to the one label `#myself# + stride`, then the search can do nothing observable
//! once that label exists. This pass makes its loops end there:
//!
//! ```text
//! for p below label()    =>    for p below label() while exists_dynast(label() + 1) == zero
//!   ...                          ...
//! ```
//!
//! The tuned form goes further, and skips the search altogether. See `tune::endless`.
//!
//! | module | what it does |
//! |---|---|
//! | [`proof`] | proves that some statements are a search |
//! | [`executor`] | runs statements symbolically, for that proof |
//! | [`evaluation`] | evaluates expressions symbolically |
//! | [`state`] | holds what is known on one path |
//! | [`linear`] | represents a symbolic number |

mod evaluation;
mod executor;
mod linear;
mod proof;
mod state;

use std::collections::BTreeSet;

use crate::front_end::source::Span;
use crate::front_end::tree::{Logic, Type, VariableId};
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Body, Expression, Location, Operation, Operator, Order, Statement,
};
pub(crate) use proof::SearchProof;

/// The lowest running label for which a search is proved to succeed. From here on the label that it
/// wants is at least 6, so if that label is even then neither of its primes is 2.
pub(crate) const LOWEST_PROVED_LABEL: i64 = 5;

/// The dynast that a search copies. `None` stands for `#myself#`. Otherwise this has the label, and the
/// span to blame if no dynast has that label.
pub(crate) type CopiedFrom = Option<(Expression, Span)>;

/// Runs the pass `search`.
///
/// Until the label exists, the added condition holds, and so changes nothing. From then on a loop stops
/// with its prime assigned and its body skipped. No run of the original does that, and the statements
/// after the loop might notice. So the rewritten statements have to pass the same proof again. If they
/// do, then once the label exists neither they nor the original can do anything observable.
pub(crate) fn end_at_first_pair(bodies: &mut [Body], context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        liveness.rewrite(
            &mut body.block,
            Order::OutermostFirst,
            &mut |before, last, live_after| {
                let prove = |before: &Block, last: &Statement| {
                    SearchProof::of(before, last, live_after, &liveness, context.facts)
                };
                let Some(proof) = prove(before, last) else { return };
                let Some(stride) = proof.stride else { return };
                let condition = may_still_copy(stride, &proof.empty_arrays);

                let first = before.len() - proof.earlier_statements;
                let original_earlier = before[first..].to_vec();
                let original_last = last.clone();
                for statement in before[first..].iter_mut().chain([&mut *last]) {
                    statement.rewrite(&mut |inner| add_condition(inner, &condition));
                }
                let is_still_proved = prove(before, last).is_some_and(|again| {
                    again.stride == proof.stride && again.empty_arrays == proof.empty_arrays
                });
                if !is_still_proved {
                    before.splice(first.., original_earlier);
                    *last = original_last;
                }
            },
        );
    }
}

/// Returns the test that a search may still have something to do: the label `stride` ahead is missing,
/// or one of the arrays that the proof took to be empty is not.
fn may_still_copy(stride: i64, empty_arrays: &BTreeSet<VariableId>) -> Expression {
    let myself = Expression::call(Operation::Myself, []);
    let label = Expression::binary(myself, Operator::Add, Expression::number(stride));
    let exists = Expression::call(Operation::Exists, [label]);
    let mut test =
        Expression::binary(exists, Operator::Equal, Expression::logic(Logic::Bit, false));
    for &array in empty_arrays {
        test = test.or(is_untouched(array).negated_test());
    }
    test
}

/// If `statement` is a loop, makes it end when `added` fails.
fn add_condition(statement: &mut Statement, added: &Expression) {
    let Action::Loop(prime_loop) = &mut statement.action else { return };
    let condition = match prime_loop.condition.take() {
        None => added.clone(),
        // A loop whose condition asks about labels most likely stops at the right moment already.
        Some(own) if own.reads(|location| location == Location::Dynasts) => own,
        Some(own) => own.and(added.clone()),
    };
    prime_loop.condition = Some(condition);
}

/// Returns the test that nothing was ever stored in `array`, so that it is empty.
pub(crate) fn is_untouched(array: VariableId) -> Expression {
    Expression::call(Operation::IsUntouched, [Expression::variable(array, Type::Array)])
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
