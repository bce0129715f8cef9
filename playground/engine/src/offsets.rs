//! The front end counts bytes of UTF-8, and the editor counts units of UTF-16.

use std::iter;
use std::ops::Range;

use serde_json::{Value, json};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// For each of the front end's offsets in a text, the editor's.
pub(crate) struct Offsets(Vec<usize>);

impl Offsets {
    pub(crate) fn new(text: &str) -> Self {
        // The front end starts to count after a mark.
        let (mut units, counted) = match text.strip_prefix(BYTE_ORDER_MARK) {
            Some(rest) => (BYTE_ORDER_MARK.len_utf16(), rest),
            None => (0, text),
        };
        let mut offsets = Vec::with_capacity(counted.len() + 1);
        for character in counted.chars() {
            offsets.extend(iter::repeat_n(units, character.len_utf8()));
            units += character.len_utf16();
        }
        offsets.push(units);
        Self(offsets)
    }

    /// Adds `from` and `to` to the JSON `object`.
    pub(crate) fn placed(&self, range: &Range<usize>, mut object: Value) -> Value {
        object["from"] = json!(self.0[range.start]);
        object["to"] = json!(self.0[range.end]);
        object
    }
}
