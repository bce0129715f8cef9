//! A program's variables. Each is one class of names in one scope.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::Type;
use crate::front_end::names::Dfa;
use crate::front_end::source::{Span, abridged};

/// A global integer with this among its names turns wimpmode on.
pub(crate) const CONFESSION: &str = "am a wimp";

#[derive(Default)]
pub(crate) struct Variables(Vec<Variable>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VariableId(u32);

pub(crate) struct Variable {
    pub(crate) ty: Type,
    pub(crate) scope: Scope,
    pub(crate) dfa: Rc<Dfa>,
    pub(crate) field: String,
    /// It is a `'name`, which stands for a variable of the Rust around the program.
    pub(crate) is_from_rust: bool,
    /// The name in its declaration; or in its first use, for a `'name` that has none.
    pub(crate) declared_at: Span,
    /// Its other mentions, in the order of the text.
    pub(crate) used_at: Vec<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    Global,
    Private,
}

impl VariableId {
    /// Its place in the tables that are kept beside the tree.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Variable {
    /// Whether declaring it turns wimpmode on.
    pub(crate) fn is_confession(&self) -> bool {
        (self.scope, self.ty) == (Scope::Global, Type::Integer) && self.dfa.matches(CONFESSION)
    }

    /// Its declaration and its uses, in the order of the text.
    #[cfg(feature = "interactive")]
    pub(crate) fn mentions(&self) -> Vec<Span> {
        let mut mentions = self.used_at.clone();
        mentions
            .insert(mentions.partition_point(|&name| name < self.declared_at), self.declared_at);
        mentions
    }

    /// The end of its field's name, which stands for its DFA.
    pub(crate) fn hash(&self) -> &str {
        self.field.rsplit('_').next().unwrap_or_default()
    }

    /// The first strings that its name matches. For `/p*/` that is `"", "p", "pp", ...`.
    pub(crate) fn sample_names(&self) -> String {
        let empty = self.dfa.matches("").then(String::new);
        let first = empty.into_iter().chain(self.dfa.shortest_names(3)).take(3);
        let quoted: String = first.map(|name| format!("\"{}\", ", abridged(&name))).collect();
        quoted + "..."
    }
}

impl Variables {
    pub(crate) fn add(&mut self, variable: Variable) -> VariableId {
        self.0.push(variable);
        VariableId(self.0.len() as u32 - 1)
    }

    pub(crate) fn sort_uses(&mut self) {
        self.0.iter_mut().for_each(|variable| variable.used_at.sort_unstable());
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (VariableId, &Variable)> {
        (0..).map(VariableId).zip(&self.0)
    }
}

impl Index<VariableId> for Variables {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.0[id.0 as usize]
    }
}

impl IndexMut<VariableId> for Variables {
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.0[id.0 as usize]
    }
}
