//! What stands round a macro's call, read from the user's file.
//!
//! rustc tells a macro nothing of where it is. All that is found here is only evidence: where there
//! is none, as in a doctest or an editor, each macro has a sound course without it.

use std::fs;

use oozly2rs::Source;
use oozly2rs::embedding::{self, Call, RustFile};
use proc_macro2::Span;

use crate::host_file::HostFile;
use crate::leaves::place;

pub(crate) struct CallSite {
    file: HostFile,
    /// Where the macro's input starts.
    offset: usize,
}

impl CallSite {
    /// The call whose input starts with the token at `first`.
    pub(crate) fn around(first: Span) -> Option<Self> {
        let first = first.unwrap();
        let path =
            first.local_file().filter(|path| path.extension().is_some_and(|end| end == "rs"))?;
        let file = HostFile::new(fs::read_to_string(path).ok()?);
        let offset = file.offset(place(first))?;
        file.text[offset..].starts_with(&first.source_text()?).then_some(Self { file, offset })
    }

    /// `None` unless it is a call of a macro with one of these `names`.
    fn call(&self, names: &[&str]) -> Option<(RustFile<'_>, Call)> {
        let rust = RustFile::new(&self.file.text);
        let first = rust.tokens.binary_search_by_key(&self.offset, |token| token.offset).ok()?;
        let call = call_that_opens_at(&rust, first.checked_sub(1)?, names)?;
        Some((rust, call))
    }

    /// Whether the call is a statement, with more after it.
    pub(crate) fn is_followed_by_statements(&self, name: &str) -> bool {
        self.call(&[name]).is_some_and(|(rust, call)| {
            starts_statement(&rust, &call)
                && !["}", ".", "?"].contains(&rust.text(call.input.end + 1))
        })
    }

    /// Whether the call stands at the top of a module.
    pub(crate) fn is_item(&self) -> bool {
        self.call(&["oozly", "include_oozly"]).is_some_and(|(rust, call)| is_item(&rust, &call))
    }

    /// For `field!(VARIABLE, ...)`: the name and the source of the module whose `Globals` that
    /// variable is, if both are in this file and nothing leaves that in doubt.
    pub(crate) fn module_of_globals(&self) -> Option<(String, Source)> {
        let (rust, call) = self.call(&["field"])?;
        let variable = Some(call.input.start).filter(|&at| rust.text(at + 1) == ",")?;
        let mut earlier = (0..variable).rev().filter(|&at| rust.text(at) == rust.text(variable));
        let binding = earlier.find(|&at| !is_plainly_a_use(&rust, at))?;
        let name = module_of_binding(&rust, binding, variable)?;

        // Any other mention of the module's name may be a `use` of another.
        let mut mentions = (0..rust.tokens.len()).filter(|&at| rust.text(at) == name);
        let is_path = |at| rust.has(at + 1, &[":", ":"]) && rust.text_before(at, 1) != "use";
        mentions.by_ref().find(|&at| !is_path(at))?;
        let mut programs = embedding::programs_in(&Source::new("", &self.file.text)).into_iter();
        let program = programs.find(|program| program.module.as_deref() == Some(name))?;
        Some((name.into(), program.source.filter(|_| mentions.all(is_path))?))
    }
}

fn call_that_opens_at(rust: &RustFile, open: usize, names: &[&str]) -> Option<Call> {
    rust.call(open.checked_sub(2).filter(|&name| names.contains(&rust.text(name)))?)
}

fn starts_statement(rust: &RustFile, call: &Call) -> bool {
    ["", ";", "{", "}", "]"].contains(&rust.text_before(call.start, 1))
}

fn is_item(rust: &RustFile, call: &Call) -> bool {
    starts_statement(rust, call)
        && match rust.tokens[call.start].enclosing {
            // A file that is one expression is for `include!`.
            None => call.start > 0 || !["", "."].contains(&rust.text(call.input.end + 1)),
            Some(open) if rust.text_before(open, 2) == "mod" => true,
            Some(open) => call_that_opens_at(rust, open, &["embed"])
                .is_some_and(|outer| is_item(rust, &outer)),
        }
}

/// Whether the variable's name at `at` is sure not to bind it anew.
fn is_plainly_a_use(rust: &RustFile, at: usize) -> bool {
    let follows = |texts: &[&str]| at >= texts.len() && rust.has(at - texts.len(), texts);
    follows(&["field", "!", "("])
        || follows(&["with_globals", "("])
        || follows(&["with_globals", "(", "&", "mut"])
        || rust.text(at + 1) == "."
}

/// The `NAME` in `let globals = NAME::Globals::default();`, or in the type of a parameter, if the
/// variable that is bound at `binding` is still in scope at `user`.
fn module_of_binding<'t>(rust: &RustFile<'t>, binding: usize, user: usize) -> Option<&'t str> {
    let name = (binding + 2..).find(|&at| !["&", "mut"].contains(&rust.text(at)))?;
    let (open, keyword) =
        (rust.tokens[binding].enclosing?, 1 + usize::from(rust.text_before(binding, 1) == "mut"));
    let scope = match rust.text(binding + 1) {
        "=" if rust.text_before(binding, keyword) == "let" => {
            Some(open).filter(|_| rust.has(name + 4, &[":", ":", "default", "(", ")", ";"]))?
        }
        ":" if rust.text_before(binding, keyword) == "let" => open,
        ":" if rust.text_before(open, 2) == "fn" => {
            (rust.closing(open)..user).find(|&at| rust.text(at) == "{")?
        }
        _ => return None,
    };
    (rust.has(name + 1, &[":", ":", "Globals"]) && user < rust.closing(scope))
        .then(|| rust.text(name))
}
