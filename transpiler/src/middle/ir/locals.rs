//! Locals: the temporaries that lowering and the passes add to a dynast. The source has none.

use std::borrow::Cow;
use std::ops::Index;

use super::{Action, Block, Expression, Node, Sort, Statement, Target};
use crate::front_end::source::Span;

/// The table of one dynast's locals.
#[derive(Clone, Default)]
pub(crate) struct Locals(Vec<Local>);

/// An index into [`Locals`]. It means nothing outside its own dynast.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LocalId(u32);

#[derive(Clone)]
pub(crate) struct Local {
    /// The name that the local gets in the Rust. A number is added if that name is taken.
    pub(crate) stem: Cow<'static, str>,
    pub(crate) sort: Sort,
}

impl Locals {
    pub(crate) fn add(&mut self, stem: impl Into<Cow<'static, str>>, sort: Sort) -> LocalId {
        self.0.push(Local { stem: stem.into(), sort });
        LocalId(self.0.len() as u32 - 1)
    }

    /// The expression that names `local`.
    pub(crate) fn mention(&self, local: LocalId) -> Expression {
        Expression::local(local, self[local].sort)
    }

    /// Adds a local that starts with `value`. Returns its `let`, and an expression that names it.
    pub(crate) fn bind(
        &mut self,
        stem: impl Into<Cow<'static, str>>,
        value: Expression,
        span: Span,
    ) -> (Statement, Expression) {
        let local = self.add(stem, value.sort);
        (Statement::new(Action::Let(local, value), span), self.mention(local))
    }

    /// Moves the locals of another dynast into this table, and renumbers them in that dynast's
    /// `block`, so that the block can be inlined here.
    pub(crate) fn adopt(&mut self, mut others: Self, block: &mut Block) {
        let first = self.0.len() as u32;
        self.0.append(&mut others.0);
        let mut renumber = |expression: &mut Expression| {
            if let Node::Local(local) = &mut expression.node {
                local.0 += first;
            }
        };
        for outer in block {
            outer.rewrite(&mut |statement| {
                for whole in statement.expressions_mut() {
                    whole.rewrite(&mut renumber);
                }
                match &mut statement.action {
                    Action::Let(local, _) => local.0 += first,
                    Action::Assign(place, ..) => renumber(place),
                    Action::Choose(choice) => match &mut choice.target {
                        Target::New(local) => local.0 += first,
                        Target::Place(place) => renumber(place),
                    },
                    _ => {}
                }
            });
        }
    }

    /// A name for `local` that no other local of the dynast has, such as `sum_3`.
    pub(crate) fn numbered(&self, local: LocalId) -> String {
        format!("{}_{}", self[local].stem, local.0)
    }
}

impl Index<LocalId> for Locals {
    type Output = Local;

    fn index(&self, local: LocalId) -> &Local {
        &self.0[local.0 as usize]
    }
}
