//! The tree and its facts -> statements.
//!
//! An expression is lowered either for its effects alone, or for its value too. Effects become
//! statements, in order. A value is an expression that waits for its user, and is saved in a
//! temporary only if a statement that comes in between would disturb it.
//!
//! Afterwards a dynast is one block that does what it does, in exact integers. No idiom has been
//! looked for, and nothing has been done for looks or for speed.

mod arithmetic;
mod control;
mod expressions;
mod loops;
mod statements;
mod watch;

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use crate::front_end::analysis::Facts;
use crate::front_end::source::Span;
use crate::front_end::tree::{Expression, Program, VariableId};
use crate::middle::ir::{self, Action, Block, Body, Locals, Node, Statement, Step, StepKind};

/// What an expression of the tree becomes, apart from its statements.
type Value = ir::Expression;

/// If the operands of one expression have more nodes than this, all but the smallest go to temporaries.
/// A pass may then rearrange an expression in any way, and still have one that rustc takes quickly.
const INLINE_NODES: usize = 100;
const SMALL_OPERAND: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Effects,
    Value,
}

pub(crate) fn dynast(index: usize, program: &Program, facts: &Facts) -> Body {
    let dynast = &program.dynasts[index];
    let mut lowering = Lowering::new(&dynast.body, program, facts);
    lowering.step(StepKind::Link, &dynast.body, &mut None, Lowering::effects);
    Body::new(index, lowering.block, lowering.locals)
}

/// The test of one `condition`, as it stands once the condition's statements have run.
#[cfg(feature = "interactive")]
pub(crate) fn guard_for_page(
    condition: &Expression,
    program: &Program,
    facts: &Facts,
) -> Statement {
    Statement::new(
        Action::Guard(Lowering::new(condition, program, facts).is_go(condition)),
        condition.span,
    )
}

struct Lowering<'a> {
    program: &'a Program,
    facts: &'a Facts,
    /// Where statements go at present.
    block: Block,
    locals: Locals,
    /// Of the expression that those statements come from.
    span: Span,
    /// How deeply the value that is being lowered is nested in others.
    depth: usize,
    /// The random numbers that a loop has drawn for the sequences within it, by the number of each.
    drawn_before_loop: BTreeMap<u32, Value>,
}

impl<'a> Lowering<'a> {
    fn new(whole: &Expression, program: &'a Program, facts: &'a Facts) -> Self {
        let (block, locals, drawn_before_loop) = Default::default();
        Self { program, facts, block, locals, span: whole.span, depth: 0, drawn_before_loop }
    }

    fn push(&mut self, action: Action) {
        self.block.push(Statement::new(action, self.span));
    }

    /// Runs `lower` with `expression` as the source of its statements.
    fn at<T>(&mut self, expression: &Expression, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.span, expression.span);
        let result = lower(self);
        self.span = outer;
        result
    }

    /// Runs `lower` with a fresh block for its statements.
    fn apart<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (Block, T) {
        let outer = mem::take(&mut self.block);
        let result = lower(self);
        (mem::replace(&mut self.block, outer), result)
    }

    /// Lowers `operand`, and marks its first statement as the start of a step. Steps that need no
    /// statement gather in `silent`, and become part of the next one.
    fn step<T>(
        &mut self,
        kind: StepKind,
        operand: &Expression,
        silent: &mut Option<Span>,
        lower: impl FnOnce(&mut Self, &Expression) -> T,
    ) -> T {
        let (first, span) =
            (self.block.len(), silent.take().unwrap_or(operand.span).to(operand.span));
        let result = self.at(operand, |this| lower(this, operand));
        match self.block.get_mut(first) {
            Some(statement) => statement.step = Some(Step { span, kind }),
            None => *silent = Some(span),
        }
        result
    }

    fn position(&self) -> Value {
        Value::other(Node::Position(self.span))
    }

    fn place(&self, variable: VariableId) -> Value {
        Value::variable(variable, self.program.variables[variable].ty)
    }

    /// `value` as it is now, whatever happens later.
    fn in_temporary(&mut self, value: Value, stem: &'static str) -> Value {
        let local = self.locals.add(stem, value.sort);
        self.push(Action::Let(local, value));
        self.locals.mention(local)
    }

    /// Moves a `value` that has an effect into a temporary, since `rt.f(rt.g())` would borrow `rt` twice.
    fn with_effect_done(&mut self, value: Value, stem: &'static str) -> Value {
        if value.has_effect() { self.in_temporary(value, stem) } else { value }
    }

    /// `value` twice: for a statement to use now, and as the result of that statement.
    fn for_two_uses(&mut self, value: Value, stem: &'static str) -> (Value, Value) {
        let is_cheap =
            value.as_place().is_some() || matches!(value.node, Node::Number(_) | Node::Logic(..));
        let result = if is_cheap { value } else { self.in_temporary(value, stem) };
        (result.clone(), result)
    }

    /// Lowers `operands` from left to right, so that their values can then be used together.
    fn in_order<T>(
        &mut self,
        operands: &[Expression],
        lower: fn(&mut Self, &Expression) -> (T, Value),
    ) -> Vec<(T, Value)> {
        let mut lowered: Vec<_> =
            operands.iter().map(|operand| self.apart(|this| lower(this, operand))).collect();

        let nodes: usize = lowered.iter().map(|(_, (_, value))| value.size()).sum();
        for (block, (_, value)) in &mut lowered {
            if nodes > INLINE_NODES && value.size() > SMALL_OPERAND {
                let (mut saving, saved) =
                    self.apart(|this| this.in_temporary(value.take(), "inner"));
                block.append(&mut saving);
                *value = saved;
            }
        }

        let (mut later_writes, mut later_code) = (BTreeSet::new(), false);
        let mut disturbed = vec![false; lowered.len()];
        for index in (1..lowered.len()).rev() {
            let (block, (_, (_, value))) = (&lowered[index].0, &lowered[index - 1]);
            later_writes.extend(Statement::writes(block));
            later_code |= !block.is_empty();
            disturbed[index - 1] = later_code
                && (value.has_effect() || value.reads(|state| later_writes.contains(&state)));
        }

        let place = |((mut block, (extra, value)), is_disturbed): ((Block, _), _)| {
            self.block.append(&mut block);
            (extra, if is_disturbed { self.in_temporary(value, "earlier") } else { value })
        };
        lowered.into_iter().zip(disturbed).map(place).collect()
    }

    fn values<const N: usize>(&mut self, operands: &[Expression]) -> [Value; N] {
        let mut values =
            self.in_order(operands, |this, operand| ((), this.value(operand))).into_iter();
        std::array::from_fn(|_| values.next().expect("each node has its number of operands").1)
    }
}
