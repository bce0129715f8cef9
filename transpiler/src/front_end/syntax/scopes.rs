//! The variables of each scope, and the one that each use of a name stands for.

use std::collections::{HashMap, HashSet};
use std::mem;
use std::rc::Rc;

use super::declarations::DeclarationBlock;
use super::spellings::Spellings;
use crate::front_end::diagnostic::{Code, Edit, Message, Report};
use crate::front_end::names::{Class, Classes, Memory, field_name, is_rust_variable};
use crate::front_end::source::{Dialect, Source, Span, abridged};
use crate::front_end::tree::{CONFESSION, Scope, Type, Variable, VariableId, Variables};

/// The variables of one struct: the globals, or one dynast's own.
#[derive(Default)]
pub(super) struct Declarations {
    pub(super) in_order: Vec<VariableId>,
    by_class: HashMap<Class, VariableId>,
    by_field: HashMap<String, VariableId>,
    /// Classes whose type could not be read.
    untyped: HashSet<Class>,
    /// Some name could not be read, so a class's absence proves nothing.
    is_incomplete: bool,
}

pub(super) struct Scopes<'s> {
    pub(super) source: &'s Source,
    pub(super) spellings: Spellings<'s>,
    pub(super) classes: Classes<'s>,
    pub(super) variables: Variables,
    pub(super) globals: Declarations,
    /// The names in the present dynast that stand for nothing.
    pub(super) undeclared: Vec<(Class, Span)>,
    /// The spellings of the Rust variables that have no declaration.
    only_read: HashSet<&'s str>,
}

impl<'s> Scopes<'s> {
    /// `names` are all those in the text, in order.
    pub(super) fn new(
        source: &'s Source,
        names: Vec<Span>,
        memory: Option<&'s mut Memory>,
    ) -> Self {
        let (variables, globals, undeclared, only_read) = Default::default();
        let (spellings, classes) = (Spellings::new(source, names), Classes::new(source, memory));
        Self { source, spellings, classes, variables, globals, undeclared, only_read }
    }

    fn classify(&mut self, name: Span, report: &mut Report) -> Option<Class> {
        self.classes.classify(name, |message| {
            report.add_with(message.code, || self.spellings.with_fixes_everywhere(message, name));
        })
    }

    pub(super) fn declare(
        &mut self,
        block: &DeclarationBlock,
        scope: Scope,
        report: &mut Report,
    ) -> Declarations {
        let mut declared =
            Declarations { is_incomplete: block.is_incomplete, ..Default::default() };
        for &(ty, name) in &block.names {
            let Some(class) = self.classify(name, report) else {
                declared.is_incomplete = true;
                continue;
            };
            let Some(ty) = ty else {
                declared.untyped.insert(class);
                continue;
            };
            if let Some(&first) = declared.by_class.get(&class) {
                report.add(
                    Message::new(
                        Code::DuplicateDeclaration,
                        name,
                        "this variable is declared twice",
                    )
                    .label("matches exactly the same strings")
                    .related(self.variables[first].declared_at, "first declared here")
                    .fix("name a different variable", [self.renaming(name)]),
                );
                continue;
            }
            self.add(&mut declared, (class, ty, name), scope, report);
        }
        declared
    }

    fn add(
        &mut self,
        declared: &mut Declarations,
        (class, ty, name): (Class, Type, Span),
        scope: Scope,
        report: &mut Report,
    ) -> VariableId {
        let dfa = Rc::clone(self.classes.dfa(class));
        let mut field = field_name(&dfa);
        if let Some(&other) = declared.by_field.get(&field) {
            report.add(
                Message::new(
                    Code::FieldCollision,
                    name,
                    format!("two variables would be the Rust field `{field}`"),
                )
                .related(
                    self.variables[other].declared_at,
                    "a different variable, with the same hash",
                )
                .fix("rename one of them", [self.renaming(name)]),
            );
            // A macro still emits the struct, and rustc should not repeat the complaint.
            field += &format!("_{}", name.start);
        }
        let is_from_rust = is_rust_variable(self.source.slice(name));
        let id = self.variables.add(Variable {
            ty,
            scope,
            dfa,
            field: field.clone(),
            is_from_rust,
            declared_at: name,
            used_at: Vec::new(),
        });
        declared.by_field.insert(field, id);
        if is_from_rust && scope == Scope::Private {
            let title = format!(
                "the Rust variable `{}` cannot be private",
                abridged(self.source.slice(name))
            );
            report.add(
                Message::new(Code::RustVariable, name, title)
                    .note("each copy of this dynast would have a value of its own")
                    .note(self.how_to_declare(name, ty)),
            );
        } else if let Some(&global) = self.globals.by_class.get(&class) {
            report.add(
                Message::new(Code::HiddenGlobal, name, "this private variable hides a global")
                    .related(self.variables[global].declared_at, "out of this dynast's reach")
                    .note("remove this declaration to share the global, or rename one of the two"),
            );
        }
        declared.by_class.insert(class, id);
        declared.in_order.push(id);
        self.spellings.may_repeat |= self.variables[id].is_confession();
        id
    }

    /// Whether the text at `span` is a Rust variable that has no declaration.
    pub(super) fn is_only_read(&self, span: Span) -> bool {
        self.only_read.contains(self.source.slice(span))
    }

    /// Advice for the Rust variable at `name`.
    pub(super) fn how_to_declare(&self, name: Span, ty: Type) -> String {
        let (letter, name) = (ty.letter(), abridged(self.source.slice(name)));
        format!(
            "declare it among the globals, in a stream with no dynast: `VARIABLES ARE {letter} {name}. {{@+}}{{@>}}`"
        )
    }

    fn renaming(&self, name: Span) -> Edit {
        let pattern = self.source.slice(name).trim_matches('/');
        Edit::new(
            name,
            if pattern.contains('|') {
                format!("/other ({pattern})/")
            } else {
                format!("/other {pattern}/")
            },
        )
    }

    /// Whether the program is in wimpmode, or may have been meant to be.
    pub(super) fn allows_wimps(&self) -> bool {
        self.globals.is_incomplete
            || self.source.dialect() == Dialect::UnspacedTokens
            || self.globals.in_order.iter().any(|&id| self.variables[id].is_confession())
            || self.globals.untyped.iter().any(|&class| self.classes.dfa(class).matches(CONFESSION))
    }

    /// Reports each spelling's second and later occurrences.
    pub(super) fn ban_repeated_spellings(&mut self, report: &mut Report) {
        let mut first_uses = HashMap::new();
        for name in self.spellings.names.clone() {
            let spelling = self.source.slice(name);
            let first = *first_uses.entry(spelling).or_insert(name);
            if first != name
                && !is_rust_variable(spelling)
                && self.classify(first, report).is_some()
            {
                report.add_with(Code::RepeatedSpelling, || {
                    let title = format!("the spelling `{}` is used more than once", abridged(spelling));
                    Message::new(Code::RepeatedSpelling, name, title)
                        .related(first, "first used here")
                        .note("outside wimpmode, every mention of a variable needs a spelling of its own")
                        .fix("use an equivalent pattern", [Edit::new(name, self.spellings.fresh(spelling))])
                });
            }
        }
    }

    /// The variable that `name` stands for in a dynast with these `privates`.
    pub(super) fn resolve(
        &mut self,
        name: Span,
        privates: &Declarations,
        report: &mut Report,
    ) -> Option<VariableId> {
        let class = self.classify(name, report)?;
        let scopes = [privates, &self.globals];
        let found = scopes.iter().find_map(|scope| scope.by_class.get(&class)).copied();
        let may_declare =
            |scope: &&Declarations| scope.is_incomplete || scope.untyped.contains(&class);
        if found.is_none() && !scopes.iter().any(may_declare) {
            if is_rust_variable(self.source.slice(name)) {
                return Some(self.add_only_read(class, name, report));
            }
            self.undeclared.push((class, name));
        }
        found.inspect(|&id| self.variables[id].used_at.push(name))
    }

    /// With no declaration, a Rust variable is a global integer.
    fn add_only_read(&mut self, class: Class, name: Span, report: &mut Report) -> VariableId {
        let mut globals = mem::take(&mut self.globals);
        let id = self.add(&mut globals, (class, Type::Integer, name), Scope::Global, report);
        self.globals = globals;
        self.only_read.insert(self.source.slice(name));
        id
    }
}
