//! Collects messages while the passes run.

use std::collections::BTreeMap;
use std::mem;

use super::trials::Trials;
use super::{Code, Diagnostics, Edit, Message};
use crate::front_end::source::{Source, limits};

/// The messages of one run, as the passes find them.
#[derive(Debug, Default)]
pub(crate) struct Report {
    messages: Vec<Message>,
    counts: BTreeMap<Code, usize>,
    mechanical: Mechanical,
    /// What the run has done besides reading its text, in steps of about a byte's worth.
    work: usize,
}

/// What becomes of the errors that `fix` can mend.
#[derive(Debug, Default)]
enum Mechanical {
    #[default]
    Reported,
    Forgiven,
    Repaired(Repairs),
}

#[derive(Debug, Default)]
struct Repairs {
    edits: Vec<Edit>,
    added_bytes: usize,
}

impl Report {
    pub(crate) fn about(source: &Source) -> Self {
        let mechanical =
            if source.is_draft() { Mechanical::Forgiven } else { Mechanical::Reported };
        Self { mechanical, ..Self::default() }
    }

    /// A report that keeps the cure for each mechanical error, in place of the message.
    pub(crate) fn repairing() -> Self {
        Self { mechanical: Mechanical::Repaired(Repairs::default()), ..Self::default() }
    }

    /// `None` if they came to more than any source may hold.
    pub(crate) fn take_repairs(&mut self) -> Option<Vec<Edit>> {
        match mem::take(&mut self.mechanical) {
            Mechanical::Repaired(repairs) if repairs.added_bytes <= limits::SOURCE_BYTES => {
                Some(repairs.edits)
            }
            _ => None,
        }
    }

    pub(crate) fn count_work(&mut self, steps: usize) {
        self.work += steps;
    }

    pub(crate) fn add(&mut self, message: Message) {
        self.add_with(message.code, || message);
    }

    /// For a message that takes work to word, which is spared once there are too many to show.
    pub(crate) fn add_with(&mut self, code: Code, message: impl FnOnce() -> Message) {
        match &mut self.mechanical {
            Mechanical::Forgiven if code.is_mechanical() => {}
            Mechanical::Repaired(repairs) if code.is_mechanical() => {
                if repairs.added_bytes <= limits::SOURCE_BYTES {
                    let edits = message().fixes.swap_remove(0).edits;
                    repairs.added_bytes +=
                        edits.iter().map(|edit| edit.replacement.len()).sum::<usize>();
                    repairs.edits.extend(edits);
                }
            }
            _ => {
                let count = self.counts.entry(code).or_default();
                *count += 1;
                if *count <= code.most_messages() {
                    self.messages.push(message());
                }
            }
        }
    }

    pub(crate) fn has(&self, code: Code) -> bool {
        self.counts.contains_key(&code)
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.counts.keys().any(|code| code.is_error())
    }

    /// Makes messages about the tail of a file, which starts at this `offset`, point into the whole file.
    #[cfg(feature = "guests")]
    pub(crate) fn move_spans_by(&mut self, offset: u32) {
        for Message { primary, related, fixes, .. } in &mut self.messages {
            let labels = related.iter_mut().chain([primary]).map(|label| &mut label.span);
            let edits = fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
            for span in labels.chain(edits) {
                span.start += offset;
                span.end += offset;
            }
        }
    }

    pub(crate) fn finish(mut self, source: &Source) -> Diagnostics {
        for (&code, count) in &self.counts {
            let last = self.messages.iter_mut().rfind(|message| message.code == code);
            if let (Some(last), unshown @ 1..) = (last, count.saturating_sub(code.most_messages()))
            {
                last.notes.push(format!("{unshown} more of this kind are not shown"));
            }
        }
        self.messages.sort_by_key(|message| message.primary.span.start);
        let trials =
            Trials { counts: self.counts, work: self.work + source.text().len(), check: None };
        Diagnostics { source: Box::new(source.clone()), messages: self.messages, trials }
    }
}
