//! Making a user's text safe to repeat, on a terminal or in a Rust comment.

/// Whether `character` could steer a terminal, break a line, or reorder the text around it.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
}

/// `text` as one harmless line.
pub(crate) fn printable(text: &str) -> String {
    let replace = |character| match character {
        '\t' => ' ',
        _ if is_unprintable(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(replace).collect()
}

/// `text` as one harmless line that is short enough to quote in a sentence.
pub(crate) fn abridged(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// `name` in the characters that are safe in a shell and in a manifest.
pub(crate) fn plain_name(name: &str) -> String {
    let words =
        name.split(|character: char| !character.is_ascii_alphanumeric() && character != '_');
    let plain = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    if plain.is_empty() { "program".into() } else { plain }
}
