//! Characters that are known in advance are printed a line, or a phrase, at a time.

/// Bytes of text that keep their statement on one line, however far it is indented.
const ROOM: usize = 44;

/// A text that is this long ends with its next space, so that no word is cut in two.
const PHRASE: usize = 32;

/// Whether the statement that prints `text` should print `more` too.
pub(crate) fn joins(text: &[u8], more: &[u8]) -> bool {
    let width = |text: &[u8]| text.escape_ascii().count();
    match (text.last(), more.first()) {
        (Some(b'\n'), Some(next)) if *next != b'\n' => false,
        (Some(b' '), _) if text.len() >= PHRASE => false,
        _ => width(text) + width(more) <= ROOM,
    }
}

#[cfg(test)]
#[test]
fn text_is_cut_after_line_ends_and_between_words() {
    let mut pieces = vec![String::new()];
    for character in "Hi\n\nThe quick brown fox jumps over the lazy dog".split_inclusive(|_| true) {
        match pieces.last_mut().filter(|last| joins(last.as_bytes(), character.as_bytes())) {
            Some(last) => last.push_str(character),
            None => pieces.push(character.into()),
        }
    }
    assert_eq!(pieces, ["Hi\n\n", "The quick brown fox jumps over the ", "lazy dog"]);
}
