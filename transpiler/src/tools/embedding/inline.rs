//! The programs in the text of a Rust file, as the macro would read them.

use std::ops::{Range, RangeInclusive};

use syn::LitStr;

use super::rust_file::{Call, RustFile};
use crate::front_end::source::{Anchor, Dialect, Source};

/// The input of one `oozly!`.
pub struct InlineProgram {
    /// From the macro's name to its closing bracket.
    pub lines: RangeInclusive<u32>,
    /// The name after `mod`, if it has one.
    pub module: Option<String>,
    /// `None` if `macro_rules!` has yet to fill it in.
    pub source: Option<Source>,
}

/// In the order of the text.
pub fn programs_in(file: &Source) -> Vec<InlineProgram> {
    let rust = RustFile::new(file.text());
    let names = (0..rust.tokens.len()).filter(|&index| rust.text(index) == "oozly");
    let mut end = 0;
    let calls = names.filter_map(|name| {
        let call = rust.call(name).filter(|_| name >= end)?;
        end = call.input.end;
        Some(call)
    });
    calls
        .map(|call| Reader { file, rust: &rust, rest: call.input.clone() }.program(&call))
        .collect()
}

struct Reader<'a> {
    file: &'a Source,
    rust: &'a RustFile<'a>,
    /// The tokens of the macro's input that have not been read.
    rest: Range<usize>,
}

impl Reader<'_> {
    fn program(mut self, call: &Call) -> InlineProgram {
        let line = |index| self.file.position(self.offset(index) as u32).line;
        let lines = line(call.start)..=line(call.input.end);
        let is_template = call.input.clone().any(|index| self.rust.text(index) == "$");
        let (module, mut is_draft) = (self.module_name(), false);
        while let Some(marker) = self.marker() {
            is_draft |= marker == "draft";
        }
        let source = (!is_template).then(|| {
            let source = if is_draft { self.source().draft() } else { self.source() };
            if module.is_some() { source } else { source.in_expression() }
        });
        InlineProgram { lines, module, source }
    }

    fn offset(&self, index: usize) -> usize {
        self.rust.tokens.get(index).map_or(self.file.text().len(), |token| token.offset)
    }

    /// Reads `mod NAME;`, with any attributes and visibility.
    fn module_name(&mut self) -> Option<String> {
        let mut index = self.rest.start;
        while index < self.rest.end {
            index = match self.rust.text(index) {
                "#" | "pub" => index + 1,
                "(" | "[" => self.rust.closing(index) + 1,
                _ => break,
            };
        }
        self.pass("mod", index)?;
        Some(self.rust.text(index + 1).into())
    }

    /// Reads `draft;` or `watch NAMES;`.
    fn marker(&mut self) -> Option<&'static str> {
        ["draft", "watch"].into_iter().find(|word| self.pass(word, self.rest.start).is_some())
    }

    /// If `word` is at `index`, goes on after the next `;`, and any comma that rustfmt has added.
    fn pass(&mut self, word: &str, index: usize) -> Option<()> {
        let from = Some(index).filter(|&index| self.rust.text(index) == word)?;
        let after = (from..self.rest.end).find(|&index| self.rust.text(index) == ";")? + 1;
        self.rest.start = after + usize::from(self.rust.text(after) == ",");
        Some(())
    }

    fn source(&self) -> Source {
        let Range { start, end } = self.rest;
        let end = end - usize::from(start < end && self.rust.text(end - 1) == ",");
        if start + 1 == end
            && let Some(source) = self.string(start)
        {
            return source;
        }
        let from = self.offset(start - 1) + 1;
        let text = &self.file.text()[from..self.offset(end)];
        Source::new(self.file.name(), text).embedded(Dialect::Tokens, [self.anchor(0, from)])
    }

    /// The contents of the token at `index`, if it is a string. Each escape has an anchor after it.
    fn string(&self, index: usize) -> Option<Source> {
        let literal = self.rust.text(index);
        syn::parse_str::<LitStr>(literal).ok()?;
        let (prefix, mut rest) = literal[..literal.rfind('"')?].split_once('"')?;
        let end = self.offset(index) + prefix.len() + 1 + rest.len();
        let (mut text, mut anchors) = (String::new(), vec![self.anchor(0, end - rest.len())]);
        while let Some(at) = rest.find('\\').filter(|_| prefix.is_empty()) {
            let (escape, after) = rest[at..].split_at(escape_length(&rest[at..])?);
            text += &rest[..at];
            text += &syn::parse_str::<LitStr>(&format!("\"{escape}\"")).ok()?.value();
            rest = after;
            anchors.push(self.anchor(text.len(), end - rest.len()));
        }
        Some(Source::new(self.file.name(), text + rest).embedded(Dialect::Verbatim, anchors))
    }

    fn anchor(&self, offset: usize, offset_in_file: usize) -> Anchor {
        let (offset, offset_in_file) = (offset as u32, offset_in_file as u32);
        Anchor { offset, offset_in_file, position: self.file.position(offset_in_file) }
    }
}

/// `text` starts with the backslash of a valid escape.
fn escape_length(text: &str) -> Option<usize> {
    Some(match text.as_bytes().get(1)? {
        b'x' => 4,
        b'u' => text.find('}')? + 1,
        b'\n' | b'\r' => text.len() - text[1..].trim_start_matches([' ', '\t', '\n', '\r']).len(),
        _ => 2,
    })
}
