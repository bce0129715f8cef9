//! The temporaries of one dynast.

use std::borrow::Cow;
use std::ops::Index;

use super::{Action, Block, Expression, Node, Sort, Statement, Target};
use crate::front_end::source::Span;

#[derive(Clone, Default)]
pub(crate) struct Locals(Vec<Local>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LocalId(u32);

#[derive(Clone)]
pub(crate) struct Local {
    /// What to call it, unless that name is taken.
    pub(crate) stem: Cow<'static, str>,
    pub(crate) sort: Sort,
}

impl Locals {
    pub(crate) fn add(&mut self, stem: impl Into<Cow<'static, str>>, sort: Sort) -> LocalId {
        self.0.push(Local { stem: stem.into(), sort });
        LocalId(self.0.len() as u32 - 1)
    }

    /// The expression that is just `local`.
    pub(crate) fn mention(&self, local: LocalId) -> Expression {
        Expression::local(local, self[local].sort)
    }

    /// A new local that starts with `value`: its `let`, and a mention of it.
    pub(crate) fn bind(
        &mut self,
        stem: impl Into<Cow<'static, str>>,
        value: Expression,
        span: Span,
    ) -> (Statement, Expression) {
        let local = self.add(stem, value.sort);
        (Statement::new(Action::Let(local, value), span), self.mention(local))
    }

    /// Takes in the locals of another dynast, and renumbers them in that dynast's `block`.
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
                statement.expressions_mut().for_each(|whole| whole.rewrite(&mut renumber));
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

    /// A name that no other local of the dynast has.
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
