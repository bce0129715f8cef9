//! Gives each hot loop a second version, which computes in machine words.
//!
//! Everywhere else in the IR an integer is exact, and may have any size. This is the only pass that chooses
//! another representation. It leaves a hot loop in two versions:
//!
//! - In the *word version*, every number is an `i64` that is checked for overflow, and every array is a
//!   borrowed slice. Nothing has to be proved small.
//! - The *exact version* is the original loop, changed so that it can start at any of its statements.
//!
//! If a number outgrows a word, or a statement is one that words cannot do, the word version *hands over*. It
//! stores its variables back, and returns the number of that statement, which is called a *point*. The exact
//! version runs the rest of the round from there. The next round starts in words again, if all the numbers fit.
//!
//! ```text
//! for p below n    =>    let point = @0                         words 1:
//!   x *= p               @1 repeat                                @2 guard assign_next(primes, p)
//!                          point = words(), unless resuming       @3 x *= p
//!                          leave, if the loop has ended
//!                          @2 and @3, from `point` on
//!                          point = @0
//! ```
//!
//! A *nest* is a loop together with all the loops within it. Two versions are twice the code, so only a nest that
//! may make many rounds gets them, and only if it is not too large or too deep. Each inner loop then gets a word
//! version of its own too. That one runs while the exact version finishes a round of the outer loop, or while one
//! of the outer loop's numbers is too large.
//!
//! | module | what it does |
//! |---|---|
//! | [`hotness`] | estimates how many rounds a nest makes |
//! | [`restartable`] | splits the nest into statements that can safely be started again |
//! | [`version`] | derives a word version from those statements, with the help of the next three |
//! | [`signed_division`] | joins the two loops of a signed division |
//! | [`counters`] | finds the numbers that need no check for overflow |
//! | [`entries`] | chooses how each entry of an array is looked up |
//! | [`resume`] | numbers the statements, and lets the exact version start at any of them |

mod counters;
mod entries;
mod hotness;
mod restartable;
mod resume;
mod signed_division;
#[cfg(test)]
mod tests;
mod version;

use std::collections::BTreeMap;
use std::mem;

use crate::front_end::analysis::Copied;
use crate::middle::context::PassContext;
use crate::middle::functions::weight;
use crate::middle::ir::{Action, Block, Body, Locals, Statement, WordLoop};
use hotness::{estimated_rounds, is_hot_loop, loop_depth};
use restartable::push_restartable;
use resume::{make_resumable, number_statements};
use version::word_version;

/// A nest gets no word version if its [`weight`], which counts simple statements, is more than this.
pub(super) const MOST_WEIGHT_IN_A_WORD_LOOP: usize = 1_000;

/// All the word versions of a program together have about this much [`weight`] at most.
const MOST_WEIGHT_IN_ALL: usize = 2_000;

/// A nest that is more loops deep than this gets no word version, though the nests within it may. A statement
/// is in the version of every loop around it, and LLVM's time grows steeply with depth. Little speed is lost,
/// because the outer loops make few of the rounds.
const DEEPEST_NEST: usize = 6;

/// Runs the pass `words`.
pub(crate) fn add_versions(bodies: &mut [Body], context: &PassContext) {
    let mut budget = MOST_WEIGHT_IN_ALL;
    for Body { index, block, locals, word_loops, .. } in bodies {
        // A dynast that is copied may run any number of times.
        let runs = if context.facts.copied[*index] == Copied::Never { 1.0 } else { f64::INFINITY };
        let mut rewriter = HotLoopRewriter { context, locals, word_loops, budget: &mut budget };
        rewriter.rewrite_block(block, runs);
    }
}

/// Finds the hot loops of one dynast, and gives them their two versions.
struct HotLoopRewriter<'a> {
    context: &'a PassContext<'a>,
    locals: &'a mut Locals,
    /// The word versions that the dynast has so far.
    word_loops: &'a mut Vec<WordLoop>,
    /// How much more [`weight`] the program's word versions may have.
    budget: &'a mut usize,
}

impl HotLoopRewriter<'_> {
    /// Rewrites the outermost hot loops in `block`, which is estimated to run `runs` times.
    fn rewrite_block(&mut self, block: &mut Block, runs: f64) {
        for mut statement in mem::replace(block, Block::with_capacity(block.len())) {
            if is_hot_loop(&statement, runs)
                && let Some(exact_version) = self.split_into_versions(&statement)
            {
                block.extend(exact_version);
                continue;
            }
            if !matches!(statement.action, Action::Seldom(_)) {
                let inner_runs = runs * estimated_rounds(&statement).unwrap_or(1.0);
                for inner in statement.blocks_mut() {
                    self.rewrite_block(inner, inner_runs);
                }
            }
            block.push(statement);
        }
    }

    /// Adds the word versions of `hot_loop` and of the loops within it, and returns the exact version, which is to
    /// replace the loop. Returns `None` if the nest is too large or too deep, or would gain nothing.
    fn split_into_versions(&mut self, hot_loop: &Statement) -> Option<Block> {
        let most_weight = MOST_WEIGHT_IN_A_WORD_LOOP.min(*self.budget);
        if weight(hot_loop) > most_weight || loop_depth(hot_loop) > DEEPEST_NEST {
            return None;
        }
        // This gives the statements that prepare the loop, and then the loop as a `Repeat`.
        let mut exact_version = Block::new();
        push_restartable(hot_loop.clone(), &mut exact_version, self.locals);
        let mut nest = exact_version.pop()?;
        number_statements(&mut nest);

        let mut version_numbers = BTreeMap::new();
        version_numbers.insert(nest.point, self.add_version(&nest)?);
        for outer in nest.blocks().flatten() {
            outer.walk(&mut |inner| {
                if matches!(inner.action, Action::Repeat(_))
                    && weight(inner) <= *self.budget
                    && let Some(number) = self.add_version(inner)
                {
                    version_numbers.insert(inner.point, number);
                }
            });
        }
        exact_version.extend(make_resumable(nest, &version_numbers, self.locals, hot_loop.span));
        Some(exact_version)
    }

    /// Adds the word version of the loop `repeat`, and returns its number. Returns `None` if that version would
    /// hand over in every round.
    fn add_version(&mut self, repeat: &Statement) -> Option<usize> {
        let number = self.word_loops.len() + 1;
        let version = word_version(repeat, number, self.context.facts)?;
        *self.budget = self.budget.saturating_sub(version.body.iter().map(weight).sum());
        self.word_loops.push(version);
        Some(number)
    }
}
