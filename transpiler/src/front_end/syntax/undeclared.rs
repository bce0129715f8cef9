//! Names that stand for no variable, and the one that their writer may have meant.

use std::collections::HashMap;
use std::mem;
use std::rc::Rc;

use super::scopes::{Declarations, Scopes};
use crate::front_end::diagnostic::{Code, Edit, Message, Report};
use crate::front_end::names::{Class, Dfa};
use crate::front_end::source::{Span, abridged};

impl Scopes<'_> {
    /// Ends a dynast. A declaration that it lacks is one mistake, however many names need it.
    pub(super) fn report_undeclared(&mut self, privates: &Declarations, report: &mut Report) {
        let mut by_class: HashMap<_, Vec<_>> = HashMap::new();
        for (class, name) in mem::take(&mut self.undeclared) {
            by_class.entry(class).or_default().push(name);
        }
        let mut classes = Vec::from_iter(by_class);
        classes.sort_unstable_by_key(|(_, uses)| uses[0]);
        for (class, uses) in classes {
            report.add_with(Code::UndeclaredName, || self.undeclared(class, &uses, privates));
        }
    }

    fn undeclared(&mut self, class: Class, uses: &[Span], privates: &Declarations) -> Message {
        let name = uses[0];
        let spelling = abridged(self.source.slice(name));
        let message = Message::new(
            Code::UndeclaredName,
            name,
            format!("no variable `{spelling}` is declared here"),
        );
        let message = match uses.len() {
            1 => message,
            count => message.label(format!("the first of {count} uses in this dynast")),
        };
        let dfa = Rc::clone(self.classes.dfa(class));
        if let Some((_, owned)) =
            self.variables.iter().find(|(_, variable)| Rc::ptr_eq(&variable.dfa, &dfa))
        {
            return message
                .related(owned.declared_at, "this one is private to the dynast in its stream")
                .note("to share a variable, declare it in a stream that has no dynast");
        }

        // Classes are compared by what they match: their spellings say little.
        let samples = |dfa: &Dfa| abridged(&dfa.shortest_names(3).join(","));
        let wanted = samples(&dfa);
        let visible =
            privates.in_order.iter().chain(&self.globals.in_order).map(|&id| &self.variables[id]);
        let visible = visible.filter(|variable| !variable.is_from_rust);
        let Some(nearest) =
            visible.min_by_key(|variable| strsim::levenshtein(&samples(&variable.dfa), &wanted))
        else {
            return message.note(format!(
                "declare it at the start of the stream: `VARIABLES ARE i {spelling}.`"
            ));
        };
        let declared = self.source.slice(nearest.declared_at);
        let mut message = message.related(nearest.declared_at, "the nearest declared name");
        if let Some(witness) = dfa.shortest_difference(&nearest.dfa) {
            let declared = abridged(declared);
            let [does, does_not] =
                if dfa.matches(&witness) { [&spelling, &declared] } else { [&declared, &spelling] };
            message = message.note(format!(
                "`{does}` matches \"{}\", and `{does_not}` does not",
                abridged(&witness)
            ));
        }
        let edits: Vec<_> =
            uses.iter().map(|&name| Edit::new(name, self.spellings.another(declared))).collect();
        message.fix("to mean that variable, match the same strings", edits)
    }
}
