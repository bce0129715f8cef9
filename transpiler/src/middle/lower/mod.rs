//! Lowers the tree of a dynast to statements of the IR.
//!
//! An expression is lowered either for its side effects alone, or for its value too. Side effects
//! become statements, which are added to the current block in order. A value is an expression of
//! the IR that has not been evaluated yet: it is returned to the caller, to become part of a later
//! statement. It is saved in a local if a statement in between would change it. So
//! `/x*/ := /y*/ + /y*/ := 7` becomes:
//!
//! ```text
//! let earlier = y
//! y = 7
//! x = earlier + 7
//! ```
//!
//! Afterwards a dynast is one block with the same meaning as its source, on exact integers. No
//! idiom has been looked for, and nothing has been done for looks or for speed.
//!
//! In this folder, `Expression` is the tree's expression, and the IR's is called [`Value`].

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

/// The IR expression that gives the value of a tree's expression, once its statements have run.
type Value = ir::Expression;

/// If the operands of one expression have more nodes than this in all, the large ones are moved
/// into locals. A pass may then rearrange an expression in any way, and rustc still compiles it
/// quickly.
const INLINE_NODES: usize = 100;

/// An operand with at most this many nodes is not worth moving into a local.
const SMALL_OPERAND: usize = 8;

/// What an expression is lowered for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    /// Only its side effects.
    Effects,
    /// Its side effects and its value.
    Value,
}

/// Lowers the dynast with this `index` in `program`.
pub(crate) fn dynast(index: usize, program: &Program, facts: &Facts) -> Body {
    let dynast = &program.dynasts[index];
    let mut lowering = Lowering::new(&dynast.body, program, facts);
    lowering.step(StepKind::Link, &dynast.body, &mut None, Lowering::effects);
    Body::new(index, lowering.block, lowering.locals)
}

/// Lowers one `condition` to a guard, so that the web page can show what it tests. Any statements
/// that would come before the guard are dropped.
#[cfg(feature = "interactive")]
pub(crate) fn guard_for_page(
    condition: &Expression,
    program: &Program,
    facts: &Facts,
) -> Statement {
    let test = Lowering::new(condition, program, facts).is_go(condition);
    Statement::new(Action::Guard(test), condition.span)
}

/// The state of lowering one dynast.
struct Lowering<'a> {
    program: &'a Program,
    facts: &'a Facts,
    /// The current block, to which new statements are added.
    block: Block,
    locals: Locals,
    /// The source that new statements are said to come from.
    span: Span,
    /// How deeply the value that is being lowered is nested in others.
    depth: usize,
    /// The locals that hold the random numbers which a loop has drawn in advance for the sequences
    /// and loops within it. The key is the `Expression::number` of each.
    drawn_before_loop: BTreeMap<u32, Value>,
}

/// An operand that has been lowered, but whose statements are not in the current block yet.
struct Operand {
    statements: Block,
    value: Value,
    /// Whether the value has to be saved in a local before the next operand's statements run.
    needs_saving: bool,
}

impl<'a> Lowering<'a> {
    fn new(whole: &Expression, program: &'a Program, facts: &'a Facts) -> Self {
        Self {
            program,
            facts,
            block: Block::new(),
            locals: Locals::default(),
            span: whole.span,
            depth: 0,
            drawn_before_loop: BTreeMap::new(),
        }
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

    /// Runs `lower` with an empty current block. Returns that block, and the result of `lower`.
    fn in_new_block<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (Block, T) {
        let outer = mem::take(&mut self.block);
        let result = lower(self);
        (mem::replace(&mut self.block, outer), result)
    }

    /// Lowers `operand` with `lower`, and marks its first statement as the start of a [`Step`].
    ///
    /// A step may need no statement at all, but its source must still be quoted. `source_to_quote` carries
    /// the span of any such steps from one call to the next, and they become part of the next step.
    fn step<T>(
        &mut self,
        kind: StepKind,
        operand: &Expression,
        source_to_quote: &mut Option<Span>,
        lower: impl FnOnce(&mut Self, &Expression) -> T,
    ) -> T {
        let first = self.block.len();
        let span = source_to_quote.take().unwrap_or(operand.span).to(operand.span);
        let result = self.at(operand, |this| lower(this, operand));
        match self.block.get_mut(first) {
            Some(statement) => statement.quoted_step = Some(Step { span, kind }),
            None => *source_to_quote = Some(span),
        }
        result
    }

    /// The position of the expression that is being lowered, as an operand for a call that can
    /// fault.
    fn position(&self) -> Value {
        Value::other(Node::Position(self.span))
    }

    fn place(&self, variable: VariableId) -> Value {
        Value::variable(variable, self.program.variables[variable].ty)
    }

    /// Evaluates `value` now, into a new local that is called `stem`, and returns that local.
    fn in_temporary(&mut self, value: Value, stem: &'static str) -> Value {
        let local = self.locals.add(stem, value.sort);
        self.push(Action::Let(local, value));
        self.locals.mention(local)
    }

    /// Moves `value` into a local if it has a side effect. It can then be passed to a method of
    /// `rt`, where `rt.f(rt.g())` would borrow `rt` twice.
    fn without_effect(&mut self, value: Value, stem: &'static str) -> Value {
        if value.has_effect() { self.in_temporary(value, stem) } else { value }
    }

    /// Returns `value` twice, for two uses. It is moved into a local first, unless it is a place or
    /// a literal.
    fn for_two_uses(&mut self, value: Value, stem: &'static str) -> (Value, Value) {
        let is_cheap =
            value.as_place().is_some() || matches!(value.node, Node::Number(_) | Node::Logic(..));
        let result = if is_cheap { value } else { self.in_temporary(value, stem) };
        (result.clone(), result)
    }

    /// Lowers `operands` from left to right with `lower`, and returns values that can be used
    /// together in one expression.
    fn in_order(
        &mut self,
        operands: &[Expression],
        mut lower: impl FnMut(&mut Self, &Expression) -> Value,
    ) -> Vec<Value> {
        let mut lowered = Vec::with_capacity(operands.len());
        for operand in operands {
            let (statements, value) = self.in_new_block(|this| lower(this, operand));
            lowered.push(Operand { statements, value, needs_saving: false });
        }
        self.move_large_operands_to_locals(&mut lowered);
        mark_values_to_save(&mut lowered);

        let mut values = Vec::with_capacity(lowered.len());
        for Operand { mut statements, value, needs_saving } in lowered {
            self.block.append(&mut statements);
            values.push(if needs_saving { self.in_temporary(value, "earlier") } else { value });
        }
        values
    }

    /// Keeps the expression that is built from `operands` small: see [`INLINE_NODES`].
    fn move_large_operands_to_locals(&mut self, operands: &mut [Operand]) {
        let nodes: usize = operands.iter().map(|operand| operand.value.size()).sum();
        if nodes <= INLINE_NODES {
            return;
        }
        for operand in operands {
            if operand.value.size() > SMALL_OPERAND {
                let (declaration, local) =
                    self.locals.bind("inner", operand.value.take(), self.span);
                operand.statements.push(declaration);
                operand.value = local;
            }
        }
    }

    /// Lowers exactly `N` operands for their values, from left to right.
    fn values<const N: usize>(&mut self, operands: &[Expression]) -> [Value; N] {
        let mut values = self.in_order(operands, Self::value).into_iter();
        std::array::from_fn(|_| values.next().expect("each node has its number of operands"))
    }
}

/// Marks each operand whose value cannot wait until the statements of the later operands have run.
/// That is so if they write something that it reads, or if it has a side effect that must come
/// first.
fn mark_values_to_save(operands: &mut [Operand]) {
    let mut later_writes = BTreeSet::new();
    let mut has_later_statements = false;
    for index in (1..operands.len()).rev() {
        let statements = &operands[index].statements;
        later_writes.extend(Statement::writes(statements));
        has_later_statements |= !statements.is_empty();

        let earlier = &mut operands[index - 1];
        earlier.needs_saving = has_later_statements
            && (earlier.value.has_effect()
                || earlier.value.reads(|location| later_writes.contains(&location)));
    }
}
