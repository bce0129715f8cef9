//! Adds the plain form's remarks: the source above what it became, and a lesson wherever the
//! language first surprises. Afterwards every lexeme of the source, and every comment, is quoted once.
//!
//! Lessons are about the language, and each is given once. At most [`MOST_LESSONS`] stand in one
//! place. One that finds no room waits for the next place where it applies, and if there is none it
//! goes to the head of the file. Remarks change no code.

mod declarations;
mod idioms;
mod language;
mod quotes;
mod topic;

use std::collections::{HashMap, HashSet};

use crate::Comments;
use crate::analysis::Facts;
use crate::ir::Remark;
use crate::source::{Source, Span};
use crate::tree::Program;
use topic::Topic;

const MOST_LESSONS: usize = 2;

/// A lesson is worded for this many of the places where it applies. One of those nearly always has room.
const MOST_OFFERS: usize = 16;

struct Lesson {
    topic: Topic,
    text: String,
}

/// Goes through a file from top to bottom, and remembers what it has explained.
pub(crate) struct Teacher<'a> {
    program: &'a Program,
    facts: &'a Facts,
    source: &'a Source,
    comments: Comments,
    offers: HashMap<Topic, usize>,
    taught: HashSet<Topic>,
    /// Those that have found no room so far.
    waiting: Vec<Lesson>,
}

impl<'a> Teacher<'a> {
    pub(crate) fn new(
        program: &'a Program,
        facts: &'a Facts,
        source: &'a Source,
        comments: Comments,
    ) -> Self {
        let (offers, taught, waiting) = Default::default();
        Self { program, facts, source, comments, offers, taught, waiting }
    }

    /// For the top of the file, once all the rest has its remarks.
    pub(crate) fn introduction(mut self) -> Vec<Remark> {
        let mut lessons = vec![
            "`>` quotes the source. `rt` is the run, which may end at any `?`. `at(line, column)` places a fault."
                .to_string(),
        ];
        if let count @ 2.. = self.program.streams.len() {
            lessons.push(format!(
                "The source is a ring of {count} streams: `{{@+}}` adds one on the right, `{{@>}}` goes right, `{{@<}}` \
                 left, `{{@-}}` deletes and goes left. Variables are global in a stream with no dynast."
            ));
        }
        self.waiting.retain(|lesson| self.taught.insert(lesson.topic));
        lessons.extend(self.waiting.drain(..).map(|lesson| lesson.text));
        let lessons =
            lessons.into_iter().map(Remark::Lesson).filter(|_| self.comments == Comments::All);
        lessons.chain(self.quote(&self.program.loose_comments)).collect()
    }

    /// The lesson on `topic`, worded for one place where it applies, unless there is no need of that.
    fn offer(&mut self, topic: Topic, text: impl FnOnce(&Self) -> String) -> Option<Lesson> {
        let offers = self.offers.entry(topic).or_default();
        *offers += usize::from(topic != Topic::Omission);
        let is_wanted = self.comments == Comments::All
            && *offers <= MOST_OFFERS
            && !self.taught.contains(&topic);
        is_wanted.then(|| Lesson { topic, text: text(self) })
    }

    /// The remarks for one place that has been offered these `lessons`, the most urgent first.
    fn give(&mut self, lessons: impl IntoIterator<Item = Lesson>) -> Vec<Remark> {
        let (omissions, lessons): (Vec<_>, Vec<_>) =
            lessons.into_iter().partition(|lesson| lesson.topic == Topic::Omission);
        let omissions = omissions
            .into_iter()
            .map(|omission| omission.text)
            .reduce(|all, next| all + " " + &next);
        let mut remarks = Vec::from_iter(omissions.map(Remark::Lesson));
        for lesson in lessons {
            if remarks.len() == MOST_LESSONS {
                self.waiting.push(lesson);
            } else if self.taught.insert(lesson.topic) {
                remarks.push(Remark::Lesson(lesson.text));
            }
        }
        remarks
    }

    fn quote(&self, pieces: &[Span]) -> Vec<Remark> {
        match pieces {
            [] => Vec::new(),
            _ => self.source.lines_of(pieces).into_iter().map(Remark::Quote).collect(),
        }
    }
}

fn is_comment(piece: Span, source: &Source) -> bool {
    matches!(source.slice(piece).as_bytes(), [b'/', b'/', ..] | [b'#', b'!', ..])
}

fn are_on_one_line(first: Span, second: Span, source: &Source) -> bool {
    source.line_index(first.start) == source.line_index(second.start)
}
