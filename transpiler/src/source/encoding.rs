//! Files as editors save them.

/// Stands in the text for a byte that is not UTF-8. It is one byte long too, so that offsets in
/// the text are offsets in the file.
pub(crate) const UNDECODABLE: char = '\u{1a}';

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Debug)]
pub(crate) enum Encoding {
    Utf8 {
        has_mark: bool,
        /// The bytes after the mark, if some are not UTF-8: a comment in a legacy encoding.
        undecoded: Option<Vec<u8>>,
    },
    Utf16LittleEndian,
    Utf16BigEndian,
}

pub(super) fn decode(bytes: &[u8]) -> (String, Encoding) {
    match bytes {
        [0xFF, 0xFE, rest @ ..] => (utf16(rest, u16::from_le_bytes), Encoding::Utf16LittleEndian),
        [0xFE, 0xFF, rest @ ..] => (utf16(rest, u16::from_be_bytes), Encoding::Utf16BigEndian),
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
    /// The byte that the file has at `offset`, where the text has [`UNDECODABLE`] in its place.
    pub(crate) fn undecoded_byte(&self, offset: usize) -> Option<u8> {
        match self {
            Self::Utf8 { undecoded: Some(bytes), .. } => {
                Some(bytes[offset]).filter(|b| !b.is_ascii())
            }
            _ => None,
        }
    }
}
