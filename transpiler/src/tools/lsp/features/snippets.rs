//! The idioms, written out for one place in one program.
//!
//! In a template, `⟦` and `⟧` are parens, `«` and `»` go around a default that is there to be typed
//! over, and `‹p k›` mentions a helper: a variable of the type `p`, named after `k`.

use std::cell::LazyCell;
use std::collections::HashMap;

use crate::front_end::diagnostic::{Edit, Report};
use crate::front_end::source::{Source, limits};
use crate::front_end::syntax;
use crate::front_end::tree::{Dynast, Type, VariableId};
use crate::tools::lsp::document::{Analysis, Speller};

pub(crate) struct Idiom {
    pub(crate) label: &'static str,
    pub(crate) meaning: &'static str,
    pub(crate) ty: Type,
    pub(crate) template: &'static str,
}

pub(crate) const IDIOMS: [Idiom; 5] = [
    Idiom {
        label: "compare",
        meaning: "Go if the second number is at least the first. All the odd labels have to exist.",
        ty: Type::CONDITION,
        template: "if? not? exists/dynast 2 * ⟦«0» + minus «0»⟧ + minus 1",
    },
    Idiom {
        label: "equal",
        meaning: "Go if the two numbers are equal.",
        ty: Type::CONDITION,
        template: "‹a empty› ? ⟦«0» + minus «0»⟧",
    },
    Idiom {
        label: "count",
        meaning: "Repeats its body once for each prime up to the limit: 29 for ten rounds, 541 for a hundred.",
        ty: Type::Integer,
        template: "for each prime ‹p round› below «29» do «0»",
    },
    Idiom {
        label: "halt",
        meaning: "Halts the program, by making one label twice.",
        ty: Type::Integer,
        template: "⟦copy/dynast #myself#, P? 2, P? 2⟧ + ⟦copy/dynast #myself#, P? 2, P? 2⟧",
    },
    Idiom {
        label: "next dynast",
        meaning: "Copies this dynast to the next label, unless that exists, by finding two primes with that sum.",
        ty: Type::Integer,
        template: "for each prime ‹p p› below #myself# do\n  \
            if? not? exists/dynast #myself# + 1 ,then\n  \
            do ‹p q› := P? #myself# + 1 + minus ‹p p› ,then\n  \
            ‹a empty› ? ⟦‹p p› + ‹p q› + minus #myself# + minus 1⟧ ,then copy/dynast #myself#, ‹p p›, ‹p q›",
    },
];

/// A template that has been filled in.
pub(crate) struct Filled {
    pub(crate) plain: String,
    /// In the protocol's syntax for snippets.
    pub(crate) snippet: String,
    /// Declares any helpers that are new.
    pub(crate) declaration: Option<Edit>,
}

pub(crate) struct Filler<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) speller: Speller,
    pub(crate) dynast: Option<&'a Dynast>,
    /// The variables that it can mention.
    pub(crate) visible: Vec<VariableId>,
    /// Of the parens around the place.
    pub(crate) depth: usize,
}

impl Filler<'_> {
    /// `None` if its parens would be too deep for anyone to want them.
    pub(crate) fn fill(&self, template: &str) -> Option<Filled> {
        // Only one item will be chosen, so each may have the shortest spellings.
        let mut speller = LazyCell::new(|| self.speller.clone());
        let (mut plain, mut snippet) = (String::new(), String::new());
        let (mut helpers, mut declarations) = (HashMap::new(), Vec::new());
        let (mut depth, mut stops, mut rest) = (self.depth, 0, template.chars());
        while let Some(character) = rest.next() {
            let text = match character {
                '«' => {
                    stops += 1;
                    snippet += &format!("${{{stops}:");
                    continue;
                }
                '»' => {
                    snippet.push('}');
                    continue;
                }
                '⟦' => {
                    depth += 1;
                    self.parens("(", depth - 1)?
                }
                '⟧' => {
                    depth -= 1;
                    self.parens(")", depth)?
                }
                '‹' => {
                    let helper: String = rest.by_ref().take_while(|&next| next != '›').collect();
                    let spelling = helpers.entry(helper).or_insert_with_key(|helper| {
                        self.helper(helper, &mut speller, &mut declarations)
                    });
                    speller.another(spelling)
                }
                _ => character.into(),
            };
            snippet += &text.replace('}', r"\}");
            plain += &text;
        }
        Some(Filled { plain, snippet, declaration: self.declaration(&declarations) })
    }

    fn parens(&self, paren: &str, depth: usize) -> Option<String> {
        if self.analysis.source.is_draft() {
            return Some(paren.into());
        }
        let parens = paren
            .repeat((depth < limits::PAREN_NESTING / 2).then(|| syntax::parens_at_depth(depth))?);
        Some(if paren == "(" { parens + "." } else { format!(".{parens}") })
    }

    /// A spelling of the variable to use. An array that stays empty can be shared; a prime cannot, since
    /// the loop would change it.
    fn helper(
        &self,
        helper: &str,
        speller: &mut Speller,
        declarations: &mut Vec<String>,
    ) -> String {
        let (program, source) = (&self.analysis.program, &self.analysis.source);
        let (letter, word) = helper.split_at(2);
        if letter == "a "
            && let Some(empty) = self.empty_array()
        {
            return source.slice(program.variables[empty].declared_at).into();
        }
        let is_new = |spelling: &String| {
            let class = syntax::parse_name(&Source::new("", spelling), &mut Report::default());
            !self.visible.iter().any(|&id| Some(&program.variables[id].dfa) == class.as_ref())
        };
        let numbered = (2..).map(|number| format!("/{word} {number}*/"));
        let spelling = [format!("/{word}*/")]
            .into_iter()
            .chain(numbered)
            .find(is_new)
            .expect("the numbers never end");
        declarations.push(format!("{letter}{}", speller.another(&spelling)));
        spelling
    }

    fn empty_array(&self) -> Option<VariableId> {
        let (program, mut changed) = (&self.analysis.program, Vec::new());
        for dynast in &program.dynasts {
            dynast.body.walk(&mut |expression| changed.extend(expression.assigned_variable()));
        }
        // Any other may be one that is about to be filled, or that a host fills.
        let is_meant = |id: VariableId| {
            program.variables[id].ty == Type::Array && program.variables[id].dfa.matches("empty")
        };
        self.visible.iter().copied().find(|&id| is_meant(id) && !changed.contains(&id))
    }

    fn declaration(&self, declarations: &[String]) -> Option<Edit> {
        let (dynast, list) =
            (self.dynast.filter(|_| !declarations.is_empty())?, declarations.join(", "));
        Some(match dynast.privates.last() {
            Some(&last) => Edit::new(
                self.analysis.program.variables[last].declared_at.after(),
                format!(", {list}"),
            ),
            None => Edit::new(dynast.heading.before(), format!("VARIABLES ARE {list}.\n")),
        })
    }
}
