//! Files as editors save them.

use super::{Source, Span};

/// Stands in the text for a byte that is not UTF-8. It is one byte long too, so that offsets in
/// the text are offsets in the file.
const UNDECODABLE: char = '\u{1a}';

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Debug)]
pub(super) enum Encoding {
    Utf8 {
        has_mark: bool,
        /// The bytes after the mark, if some are not UTF-8: a comment in a legacy encoding.
        undecoded: Option<Vec<u8>>,
    },
    Utf16 {
        /// The file with its mark, which says which end of a unit comes first.
        file: Vec<u8>,
    },
}

pub(super) fn decode(bytes: &[u8]) -> (String, Encoding) {
    let as_utf16 = |rest, unit| (utf16(rest, unit), Encoding::Utf16 { file: bytes.to_vec() });
    match bytes {
        [0xFF, 0xFE, rest @ ..] => as_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => as_utf16(rest, u16::from_be_bytes),
        _ => {
            let body = bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes);
            let mut text = String::with_capacity(body.len());
            for chunk in body.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().map(|_| UNDECODABLE));
            }
            let undecoded = (text.as_bytes() != body).then(|| body.to_vec());
            (text, Encoding::Utf8 { has_mark: body.len() < bytes.len(), undecoded })
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .chain(odd_byte.iter().map(|_| char::REPLACEMENT_CHARACTER))
        .collect()
}

impl Encoding {
    /// The file for the decoded `text`, after `edit` has been at its bytes.
    pub(super) fn encode(&self, text: &str, edit: impl FnOnce(&[u8]) -> Vec<u8>) -> Vec<u8> {
        let unit_bytes = match self {
            Self::Utf8 { has_mark, undecoded } => {
                let mark = if *has_mark { UTF8_MARK } else { &[] };
                return [mark, &edit(undecoded.as_deref().unwrap_or(text.as_bytes()))].concat();
            }
            Self::Utf16 { file } if file[0] == 0xFF => u16::to_le_bytes,
            Self::Utf16 { .. } => u16::to_be_bytes,
        };
        let edited = edit(text.as_bytes());
        [0xFEFF]
            .into_iter()
            .chain(String::from_utf8_lossy(&edited).encode_utf16())
            .flat_map(unit_bytes)
            .collect()
    }
}

impl Source {
    /// The file's byte at the start of `span`, if it is not UTF-8.
    pub(crate) fn undecodable_byte(&self, span: Span) -> Option<u8> {
        let Encoding::Utf8 { undecoded: Some(bytes), .. } = &self.encoding else { return None };
        let byte = bytes[span.start as usize];
        (!byte.is_ascii() && self.slice(span).starts_with(UNDECODABLE)).then_some(byte)
    }
}
