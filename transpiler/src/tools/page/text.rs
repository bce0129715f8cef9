//! Any bytes at all, as text in which each of them can be seen.

use std::fmt::Write;

use crate::front_end::source::{Source, Span, is_unprintable};

/// Line feeds and tabs stay. Other control characters get their pictures, or their numbers.
pub(super) fn harmless(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match u32::from(character) {
            0x09 | 0x0A => shown.push(character),
            code @ ..0x20 => shown.extend(char::from_u32(0x2400 + code)),
            code if is_unprintable(character) => drop(write!(shown, "⟨U+{code:04X}⟩")),
            _ => shown.push(character),
        }
    }
    shown
}

fn stray(byte: u8) -> String {
    format!("⟨{byte:02X}⟩")
}

pub(super) fn of_bytes(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| {
            [harmless(chunk.valid()), chunk.invalid().iter().copied().map(stray).collect()]
        })
        .collect()
}

pub(super) fn of_source(source: &Source, span: Span) -> String {
    let characters = source.slice(span).char_indices().map(|(offset, character)| {
        let here = Span { start: span.start + offset as u32, ..span };
        source
            .undecodable_byte(here)
            .map_or_else(|| harmless(character.encode_utf8(&mut [0; 4])), stray)
    });
    characters.collect()
}
