//! What generated code calls each variable.
//!
//! A global's field is fixed by its class, since users' code names it. Nothing outside can reach a
//! private field, so that one starts with the name that the author wrote.

use std::collections::HashSet;

use crate::front_end::names::stem;
use crate::front_end::source::Source;
use crate::front_end::tree::{Program, Scope, Variable, VariableId};

/// Rust's keywords, clippy's placeholders, and the names that generated code has already.
const RESERVED: &str = "abstract as async await become box break const continue crate do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref \
    return self static struct super trait true try type typeof unsafe unsized use virtual where \
    while yield baz foo quux assigned at cloned frame globals huge own rt";

/// The letters that English words end in twice.
const DOUBLED_IN_ENGLISH: &str = "defglorsz";

/// rustc's time grows faster than a struct's size, so more private variables than this are grouped.
const GROUP_SIZE: usize = 200;

pub(crate) struct RustNames(Vec<RustName>);

pub(crate) struct RustName {
    pub(crate) field: String,
    /// The field of its dynast's struct that it is within, if there are too many for one.
    pub(crate) group: Option<String>,
    /// The name without its hash, fit to be a local's name. No two globals have the same.
    pub(crate) short: String,
    /// That name as its author wrote it, with any spaces and capitals.
    #[cfg(feature = "interactive")]
    pub(crate) plain: String,
}

impl RustNames {
    pub(crate) fn new(program: &Program, source: &Source) -> Self {
        let variables = || program.variables.iter().map(|(_, variable)| variable);
        let written: Vec<_> = variables().map(|variable| Written::new(variable, source)).collect();
        let has_doubling_habit =
            written.iter().map(Written::evidence_of_doubling).sum::<isize>() > 0;
        let name = |(variable, written): (&Variable, Written)| {
            let plain = written.plain_name(has_doubling_habit);
            let mut short = stem(&plain);
            let field = match variable.scope {
                Scope::Global => variable.field.clone(),
                Scope::Private => format!("{short}_{}", variable.hash()),
            };
            if RESERVED.split(' ').any(|reserved| reserved == short) {
                short.push('_');
            }
            RustName {
                field,
                group: None,
                short,
                #[cfg(feature = "interactive")]
                plain,
            }
        };
        let mut names = Self(variables().zip(written).map(name).collect());
        names.settle_clashes(program);
        for dynast in program.dynasts.iter().filter(|dynast| dynast.privates.len() > GROUP_SIZE) {
            for (index, id) in dynast.privates.iter().enumerate() {
                names.0[id.index()].group = Some(format!("group_{}", index / GROUP_SIZE + 1));
            }
        }
        names
    }

    /// The fields that classes fix are known to differ, so they are what a clash falls back on.
    fn settle_clashes(&mut self, program: &Program) {
        for dynast in &program.dynasts {
            let fields: HashSet<_> = dynast.privates.iter().map(|&id| &self[id].field).collect();
            if fields.len() < dynast.privates.len() {
                for &id in &dynast.privates {
                    self.0[id.index()].field.clone_from(&program.variables[id].field);
                }
            }
        }
        let globals =
            || program.variables.iter().filter(|(_, variable)| variable.scope == Scope::Global);
        let mut taken: HashSet<_> = globals().map(|(_, variable)| variable.field.clone()).collect();
        for (id, variable) in globals() {
            let short = &mut self.0[id.index()].short;
            if !taken.insert(short.clone()) {
                short.clone_from(&variable.field);
            }
        }
    }
}

impl std::ops::Index<VariableId> for RustNames {
    type Output = RustName;

    fn index(&self, variable: VariableId) -> &RustName {
        &self.0[variable.index()]
    }
}

/// The letters of a declaration.
struct Written {
    /// With the last letter as often as a name must have it, and at least once.
    plain: String,
    /// The last letter, if the pattern has it once more: `/cell*/` and `/digitt*/` both do.
    extra: Option<char>,
}

impl Written {
    fn new(variable: &Variable, source: &Source) -> Self {
        let is_letter = |character: &char| character.is_ascii_alphanumeric() || *character == ' ';
        let letters: String =
            source.slice(variable.declared_at).chars().filter(is_letter).collect();
        let last = letters.chars().next_back().filter(|_| variable.dfa.matches(&letters));
        let Some(last) = last else {
            return Self { plain: variable.dfa.shortest_names(1).concat(), extra: None };
        };
        let start = letters.trim_end_matches(last).len();
        let [none, once, twice] = [0, 1, 2]
            .map(|count| letters.get(..start + count).filter(|name| variable.dfa.matches(name)));
        let plain = once.or(twice).unwrap_or(&letters).into();
        Self {
            plain,
            extra: (none.is_none() && once.is_some() && twice.is_some() && start > 0)
                .then_some(last),
        }
    }

    /// `xx*` is the usual way to say "one or more", so an author may double every last letter.
    fn evidence_of_doubling(&self) -> isize {
        match self.extra {
            Some(letter) => (!DOUBLED_IN_ENGLISH.contains(letter)).into(),
            None if self.plain.len() < 2 || self.plain.contains(' ') => 0,
            None => match self.plain.as_bytes() {
                [.., before, last] if before == last => 1,
                _ => -1,
            },
        }
    }

    fn plain_name(mut self, has_doubling_habit: bool) -> String {
        self.plain.extend(
            self.extra.filter(|&letter| !has_doubling_habit && DOUBLED_IN_ENGLISH.contains(letter)),
        );
        self.plain
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn short_names(patterns: &str) -> Vec<String> {
        let source = Source::new("", format!("VARIABLES ARE i {}.", patterns.replace(",", ", i")));
        let program = crate::driver::checked(&source).program;
        let names = RustNames::new(&program, &source);
        program.variables.iter().map(|(id, _)| names[id].short.clone()).collect()
    }

    #[test]
    fn a_short_name_is_what_its_author_meant() {
        assert_eq!(short_names("/sum*/, /cell*/, /guess*/, /pp*/"), ["sum", "cell", "guess", "p"]);
        assert_eq!(short_names("/digitt*/, /placee*/, /threee*/"), ["digit", "place", "three"]);
        assert_eq!(short_names("/am *a *wimp/, /old*d*/, /x|yy*/"), ["am_a_wimp", "old", "x"]);
    }

    #[test]
    fn a_short_name_that_is_taken_gives_way() {
        assert_eq!(short_names("/type*/, /p*/, /pp*/"), ["type_", "p", "p_814dfd95"]);
    }
}
