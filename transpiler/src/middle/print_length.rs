//! Decides how much known text one `print` statement takes. Text is printed a line at a time, and a
//! long line is cut into phrases, so that the Rust reads well. The guest languages use this too.

/// The longest text, in bytes after escaping, that keeps its statement on one line of Rust.
const ROOM: usize = 44;

/// Once a text is this long, it ends at its next space, so that it is seldom cut between two
/// letters.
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
    let text = "Hi\n\nThe quick brown fox jumps over the lazy dog";
    for character in text.chars().map(String::from) {
        match pieces.last_mut() {
            Some(last) if joins(last.as_bytes(), character.as_bytes()) => last.push_str(&character),
            _ => pieces.push(character),
        }
    }
    assert_eq!(pieces, ["Hi\n\n", "The quick brown fox jumps over the ", "lazy dog"]);
}
