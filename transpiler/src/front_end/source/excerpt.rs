//! One stream's text, gathered from among the others.

use std::mem;

use super::{Source, Span, printable};

/// Longer lines are wrapped between lexemes.
const WIDTH: usize = 120;

impl Source {
    /// The lexemes and comments at `pieces`, of which there is at least one, laid out as they were
    /// written. Each line is printable, and starts with a lexeme or a comment.
    pub(crate) fn lines_of(&self, pieces: &[Span]) -> Vec<String> {
        let before =
            |span: Span| self.slice(Span { start: self.lines_around(span).start, end: span.start });
        let indentation =
            |span| before(span).chars().take_while(|character| character.is_whitespace()).count();
        let margin = indentation(pieces[0]);

        let (mut lines, mut line, mut indent) = (Vec::new(), printable(self.slice(pieces[0])), 0);
        for (&previous, &span) in pieces.iter().zip(&pieces[1..]) {
            let piece = printable(self.slice(span));
            if self.line_index(previous.start) < self.line_index(span.start) {
                // A line that starts in another stream says nothing about this one's indentation.
                indent = match before(span).trim_start() {
                    "" => indentation(span).saturating_sub(margin).min(WIDTH / 2),
                    _ => indent.max(2),
                };
                lines.push(mem::replace(&mut line, " ".repeat(indent)));
            } else if previous.end < span.start || line.len() > 2 * WIDTH {
                if line.len() + piece.len() < WIDTH || piece.starts_with("//") {
                    line.push(' ');
                } else {
                    lines.push(mem::replace(&mut line, " ".repeat(indent + 4)));
                }
            }
            line.push_str(&piece);
        }
        lines.push(line);
        lines
    }
}
