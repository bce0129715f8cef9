//! A dynast's source, as the doc comment of its function.

use std::mem;

use crate::source::{Source, Span, printable};
use crate::tree::Dynast;

/// Longer lines are wrapped between lexemes.
const WIDTH: usize = 110;

/// The lines of the doc comment: the dynast as it was written, less pragmas and other streams.
///
/// No line can close the fence or the comment. Each starts with a lexeme or `//`, and is made
/// printable, so it holds no line break either.
pub(super) fn quote_dynast(dynast: &Dynast, source: &Source) -> Vec<String> {
    let before =
        |span: Span| source.slice(Span { start: source.lines_around(span).start, end: span.start });
    let indentation =
        |span| before(span).chars().take_while(|character| character.is_whitespace()).count();
    let margin = indentation(dynast.text[0]);
    let mut lines = vec![" ```text".to_string()];
    let (mut line, mut indent) = (format!(" {}", printable(source.slice(dynast.text[0]))), 0);
    for (&previous, &span) in dynast.text.iter().zip(&dynast.text[1..]) {
        let (piece, position) = (printable(source.slice(span)), source.position(span.start));
        if source.position(previous.start).line < position.line {
            // A line that starts in another stream says nothing about this one's indentation.
            indent = match before(span).trim_start() {
                "" => indentation(span).saturating_sub(margin).min(WIDTH / 2),
                _ => indent.max(2),
            };
            lines.push(mem::replace(&mut line, " ".repeat(1 + indent)));
        } else if previous.end < span.start || line.len() > 2 * WIDTH {
            if line.len() + piece.len() < WIDTH || piece.starts_with("//") {
                line.push(' ');
            } else {
                lines.push(mem::replace(&mut line, " ".repeat(5 + indent)));
            }
        }
        line.push_str(&piece);
    }
    lines.extend([line, " ```".into()]);
    lines
}
