//! The two destinations of finished items: a stream of tokens for a macro, and text for a file.
//!
//! For text, syn checks each item and prettyplease prints it as soon as it is made. But plain
//! comments, blank lines and the positions for the source map are not tokens, so they cannot pass
//! through those two. Each is therefore kept in a table as a [`Mark`], and only its number goes
//! among the tokens, as the statement `mark!(7);` or the attribute `#[mark(7)]`. prettyplease
//! prints that on a line of its own, and the line is then replaced by whatever the mark stands for.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::source_map::{Mapped, Provenance, SourceMap};
use crate::middle::ir::Remark;
use crate::middle::style::{Comments, Style};

/// The longest line of a lesson, not counting its indentation and its `//`.
const LESSON_WIDTH: usize = 100;

/// Something for the text of a file that is not a token.
#[derive(Clone)]
pub(crate) enum Mark {
    /// One line of comment.
    #[cfg(feature = "guests")]
    Comment(String),
    /// Quotes and lessons, with a blank line before them if `is_set_off` is true.
    Remarks { remarks: Vec<Remark>, is_set_off: bool },
    /// For the source map: the next line starts a statement, or is a field or a function's heading.
    Start(Provenance),
    /// For the source map: the innermost statement that is still open ended on the previous line.
    End,
    /// Prints nothing, but keeps the enclosing block from being printed on one line.
    Break,
}

/// A destination for the items of a file.
pub(crate) trait Output {
    /// Appends one or more whole items.
    fn add(&mut self, item: TokenStream);

    /// Stores `mark` and returns its number, or returns `None` if this output has no use for it.
    fn number(&mut self, mark: Mark) -> Option<Literal>;

    /// Returns `attribute`, which is an `allow` or an `expect` for rustc's own lints, or `None` if
    /// this output must not have one.
    fn lint_level(&self, attribute: TokenStream) -> Option<TokenStream> {
        Some(attribute)
    }

    /// The tokens that stand for `mark` in the place of a statement.
    fn statement(&mut self, mark: Mark) -> Option<TokenStream> {
        self.number(mark).map(|number| quote!(mark!(#number);))
    }

    /// The tokens that stand for `mark` in the place of an attribute.
    fn attribute(&mut self, mark: Mark) -> Option<TokenStream> {
        self.number(mark).map(|number| quote!(#[mark(#number)]))
    }
}

impl Output for TokenStream {
    fn add(&mut self, item: TokenStream) {
        self.extend([item]);
    }

    fn number(&mut self, _: Mark) -> Option<Literal> {
        None
    }

    /// A macro's expansion sets no level, because that is an error in a crate that forbids the
    /// lint. It has no need to, since most lints ignore the code of another crate's macro. The
    /// generated code has to avoid those that do not, such as `unreachable_code`.
    fn lint_level(&self, _: TokenStream) -> Option<TokenStream> {
        None
    }
}

/// The text of a file, or of its header, as it grows.
#[derive(Default)]
pub(super) struct TextOutput {
    /// The form of the Rust, or `None` for a guest language.
    style: Option<Style>,
    pub(super) text: String,
    /// The source map, if someone has asked for one. Its lines count from the start of `text`.
    pub(super) map: Option<SourceMap>,
    /// The number of lines in `text`.
    line_count: usize,
    /// The marks so far, by number.
    marks: Vec<Mark>,
    /// The indexes in `map` of the statements that have started and not yet ended, outermost first.
    open: Vec<usize>,
}

impl Output for TextOutput {
    fn add(&mut self, item: TokenStream) {
        let file: syn::File = syn::parse2(item).expect("the emitter builds only valid items");
        self.line(&[]);
        let printed = prettyplease::unparse(&file);
        let drops_documentation = self.style == Some(Style::Plain(Comments::None));
        for line in printed.lines() {
            let code = line.trim_start();
            if let Some(number) = mark_number(code) {
                let indent = &line[..line.len() - code.len()];
                self.replace_mark(number, indent);
            } else if !(drops_documentation && code.starts_with("///")) {
                self.line(&[line]);
            }
        }
    }

    fn number(&mut self, mark: Mark) -> Option<Literal> {
        match &mark {
            Mark::Remarks { remarks, .. } if remarks.is_empty() => return None,
            Mark::Start(_) | Mark::End if self.map.is_none() => return None,
            _ => self.marks.push(mark),
        }
        Some(Literal::usize_unsuffixed(self.marks.len() - 1))
    }
}

impl TextOutput {
    pub(super) fn new(style: Option<Style>) -> Self {
        Self { style, ..Self::default() }
    }

    /// Appends one line, which is made of these `pieces`.
    pub(super) fn line(&mut self, pieces: &[&str]) {
        self.text.extend(pieces.iter().copied().chain(["\n"]));
        self.line_count += 1;
    }

    /// Appends `remarks` as comments. If there is more than one lesson, each is an item of a list.
    pub(super) fn remarks(&mut self, remarks: &[Remark], indent: &str) {
        let lessons = remarks.iter().filter(|remark| matches!(remark, Remark::Lesson(_)));
        let [first, further] = if lessons.count() > 1 { ["// - ", "//   "] } else { ["// "; 2] };
        for remark in remarks {
            match remark {
                Remark::Quote(line) => self.line(&[indent, "// > ", line.trim_end()]),
                Remark::Lesson(lesson) => {
                    for (index, line) in wrapped(lesson, LESSON_WIDTH).into_iter().enumerate() {
                        let start = if index == 0 { first } else { further };
                        self.line(&[indent, start, line]);
                    }
                }
            }
        }
    }

    /// Does what the mark with this `number` stands for, in place of the line that it was printed
    /// on.
    fn replace_mark(&mut self, number: usize, indent: &str) {
        let next_line = self.line_count + 1;
        match (self.marks[number].clone(), &mut self.map) {
            #[cfg(feature = "guests")]
            (Mark::Comment(comment), _) => self.line(&[indent, "// ", &comment]),
            (Mark::Remarks { remarks, is_set_off }, _) => {
                if is_set_off {
                    self.line(&[]);
                }
                self.remarks(&remarks, indent);
            }
            (Mark::Start(Provenance { what, spans }), Some(map)) => {
                if what == Mapped::Statement {
                    self.open.push(map.entries.len());
                }
                map.add(what, next_line, spans);
            }
            (Mark::End, Some(map)) => {
                if let Some(entry) = self.open.pop() {
                    map.entries[entry].lines.end = next_line;
                }
            }
            (Mark::Start(_) | Mark::End, None) | (Mark::Break, _) => {}
        }
    }
}

/// The number of the mark that `line` consists of, if it is one. Nothing that a user wrote can look
/// like a mark, because a user's text is only ever printed after `///` or a quotation mark.
fn mark_number(line: &str) -> Option<usize> {
    let between = |start, end| line.strip_prefix(start)?.strip_suffix(end);
    let digits = between("mark!(", ");").or_else(|| between("#[mark(", ")]"))?;
    digits.parse().ok()
}

/// Breaks `text` at spaces into lines of at most `width` bytes, as far as its spaces allow.
fn wrapped(mut text: &str, width: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    while text.len() > width
        && let Some(at) = best_break(text, width)
    {
        lines.push(&text[..at]);
        text = &text[at + 1..];
    }
    if !text.is_empty() {
        lines.push(text);
    }
    lines
}

/// The offset of the last space within `width` that is not between backticks, or failing that, of
/// the last one at all.
fn best_break(text: &str, width: usize) -> Option<usize> {
    let spaces = text.match_indices(' ').map(|(at, _)| at).take_while(|&at| at <= width);
    let is_outside_code = |&at: &usize| text[..at].matches('`').count().is_multiple_of(2);
    spaces.clone().filter(is_outside_code).last().or_else(|| spaces.last())
}
