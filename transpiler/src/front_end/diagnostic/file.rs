//! What is said about a source file's bytes, and how edits reach them.

use super::{Code, Edit, Message};
use crate::front_end::source::{Source, Span, limits};

impl Source {
    /// The complaint, if the file is over the size limit. Its text is then empty.
    pub(crate) fn too_long(&self) -> Option<Message> {
        let what = "the source is too long";
        self.is_too_long()
            .then(|| Message::limit(Span::default(), what, limits::SOURCE_BYTES, "bytes"))
    }

    /// The complaint, if the file has a byte at the start of `span` that is not UTF-8.
    pub(crate) fn undecodable_at(&self, span: Span) -> Option<Message> {
        let title = format!("the byte {:#04X} is not UTF-8", self.undecodable_byte(span)?);
        Some(
            Message::new(Code::Encoding, span, title)
                .note("only comments may be in a legacy encoding: save the file as UTF-8"),
        )
    }

    /// The program after `edits`, to be read by the same rules.
    pub(crate) fn after(&self, edits: &[Edit]) -> Self {
        self.with_contents(&self.edited(edits))
    }

    /// The bytes of the file after `edits`.
    pub(crate) fn edited(&self, edits: &[Edit]) -> Vec<u8> {
        self.encoded(|bytes| Edit::apply(bytes, Span::new(0..bytes.len()), edits))
    }
}
