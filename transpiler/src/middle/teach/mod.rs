//! Adds the plain form's comments, which the IR calls *remarks*. They change no code. There are
//! three kinds:
//!
//! - A *quote* shows a piece of the source above the Rust that it became. Every lexeme and every
//!   comment of the source is quoted exactly once.
//! - A *lesson* explains a rule of the language. It is given once, where that rule first matters.
//!   Each lesson has a [`Topic`], and [`lessons`] has their texts.
//! - A *note* is about one place in this program, and is given wherever it applies.
//!
//! In this folder, a stream's `text` is the list of the spans of its lexemes and comments, and each
//! of those is a *piece*.

mod declarations;
mod expressions;
mod idioms;
mod lessons;
mod prime_counts;
mod quotes;

use std::collections::HashSet;

use crate::front_end::analysis::Facts;
use crate::front_end::source::{Source, Span, abridged};
use crate::front_end::tree::{Program, Scope};
use crate::middle::ir::Remark;
use crate::middle::style::Comments;
use lessons::Topic;
use prime_counts::PrimeCounts;

/// A lesson or a note that some place in the program calls for.
enum Explanation {
    Lesson(Topic),
    /// A lesson, and a sentence that shows it in this program.
    LessonWithExample(Topic, String),
    Note(String),
}

/// Makes the remarks for one file. It remembers which lessons it has given, so its methods must be
/// called in the order in which their remarks appear in the file.
pub(crate) struct Teacher<'a> {
    program: &'a Program,
    facts: &'a Facts,
    source: &'a Source,
    comments: Comments,
    /// The topics whose lessons have been given.
    taught: HashSet<Topic>,
    /// The hashes of the globals' names. A private variable whose name has one of these hides a
    /// global.
    global_hashes: HashSet<&'a str>,
    prime_counts: PrimeCounts,
}

impl<'a> Teacher<'a> {
    pub(crate) fn new(
        program: &'a Program,
        facts: &'a Facts,
        source: &'a Source,
        comments: Comments,
    ) -> Self {
        let globals =
            program.variables.iter().filter(|(_, variable)| variable.scope == Scope::Global);
        let global_hashes = globals.map(|(_, variable)| variable.hash()).collect();
        Self {
            program,
            facts,
            source,
            comments,
            taught: HashSet::new(),
            global_hashes,
            prime_counts: PrimeCounts::default(),
        }
    }

    /// The remarks for the top of the file.
    pub(crate) fn introduction(&mut self) -> Vec<Remark> {
        let mut topics = vec![Topic::Legend, Topic::Dynasts, Topic::Endings];
        if self.source.is_draft() {
            topics.push(Topic::Draft);
        }
        if self.program.streams.len() > 1 {
            topics.push(Topic::Streams);
        }
        let mut remarks = self.give(topics.into_iter().map(Explanation::Lesson));
        remarks.extend(self.quote(&self.program.loose_comments));
        remarks
    }

    /// The remarks for the statement that lets the runtime forget finished dynasts.
    pub(crate) fn explain_forgetting(&mut self) -> Vec<Remark> {
        self.give([Explanation::Lesson(Topic::Forgetting)])
    }

    /// Turns `explanations` into remarks, leaving out the lessons that have been given already. It
    /// returns none unless all comments are wanted.
    fn give(&mut self, explanations: impl IntoIterator<Item = Explanation>) -> Vec<Remark> {
        let mut remarks = Vec::new();
        if self.comments != Comments::All {
            return remarks;
        }
        for explanation in explanations {
            match explanation {
                Explanation::Lesson(topic) => self.teach(topic, None, &mut remarks),
                Explanation::LessonWithExample(topic, example) => {
                    self.teach(topic, Some(&example), &mut remarks);
                }
                Explanation::Note(note) => remarks.push(Remark::Lesson(note)),
            }
        }
        remarks
    }

    /// Adds the lesson on `topic` to `remarks`, after any lessons that it builds on, unless it has
    /// been given.
    fn teach(&mut self, topic: Topic, example: Option<&str>, remarks: &mut Vec<Remark>) {
        if !self.taught.insert(topic) {
            return;
        }
        for &earlier in topic.prerequisites() {
            self.teach(earlier, None, remarks);
        }
        remarks.push(Remark::Lesson(match example {
            Some(example) => format!("{} {example}", topic.text()),
            None => topic.text().into(),
        }));
    }

    /// Quotes `pieces`, with one remark for each line of the source that they are on.
    fn quote(&self, pieces: &[Span]) -> Vec<Remark> {
        match pieces {
            [] => Vec::new(),
            _ => self.source.lines_of(pieces).into_iter().map(Remark::Quote).collect(),
        }
    }

    /// The source of `span`, shortened if necessary to fit in a sentence.
    fn text(&self, span: Span) -> String {
        abridged(self.source.slice(span))
    }
}

fn is_comment(piece: Span, source: &Source) -> bool {
    matches!(source.slice(piece).as_bytes(), [b'/', b'/', ..] | [b'#', b'!', ..])
}

fn are_on_one_line(first: Span, second: Span, source: &Source) -> bool {
    source.line_index(first.start) == source.line_index(second.start)
}

#[cfg(test)]
#[test]
#[expect(clippy::disallowed_methods, reason = "the examples are files")]
fn every_lesson_occurs_in_some_example() {
    use std::fs;

    let mut sources = Vec::new();
    for folder in ["/../examples", "/../examples/tour"] {
        for entry in fs::read_dir(env!("CARGO_MANIFEST_DIR").to_string() + folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.to_string_lossy();
            let text = fs::read(&path).unwrap_or_default();
            let file = Source::new("", text);
            if name.ends_with(".rs") {
                let programs = crate::tools::embedding::programs_in(&file);
                sources.extend(programs.into_iter().flat_map(|program| program.source));
            } else if name.ends_with(".oozm") {
                sources.push(if name.contains("draft") { file.draft() } else { file });
            }
        }
    }
    let rust = |source| crate::driver::translate(source, crate::output::Form::Module).unwrap().rust;
    let all_rust: String = sources.iter().map(rust).collect();
    let words: Vec<_> = all_rust.split_whitespace().filter(|&word| word != "//").collect();
    let prose = words.join(" ");
    let missing: Vec<_> = Topic::ALL.iter().filter(|topic| !prose.contains(topic.text())).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
