//! Breaks the plain form's lines where rustfmt would.
//!
//! prettyplease has a narrower page than rustfmt, and other habits. So each statement that it has
//! broken is put back on one line, and broken again by the few of rustfmt's rules that the plain
//! form can meet. Only white space and trailing commas change.

use std::mem;
use std::ops::Range;

/// rustfmt's default widths: of a line, and of the arguments of a call that stay on one.
const LINE: usize = 100;
const ARGUMENTS: usize = 60;
const INDENT: usize = 4;

/// The infix operators, loosest first.
const OPERATORS: [&[&str]; 5] = [
    &[" || "],
    &[" && "],
    &[" == ", " != ", " <= ", " >= ", " < ", " > "],
    &[" + ", " - "],
    &[" * "],
];

/// `printed`, laid out again.
pub(super) fn as_rustfmt_would(printed: &str) -> String {
    let (mut lines, mut pieces) = (String::new(), printed.lines().peekable());
    while let Some(first) = pieces.next() {
        let (indent, mut line) =
            (first.len() - first.trim_start().len(), first.trim_start().to_string());
        let mut open = parens_opened_by(first);
        while let Some(piece) = pieces.next_if(|next| !is_whole(&line, open, next.trim_start())) {
            append(&mut line, piece.trim_start());
            open += parens_opened_by(piece);
        }
        lines += &(statement(&line, indent) + "\n");
    }
    lines
}

/// Less those that it closes.
fn parens_opened_by(piece: &str) -> isize {
    let change = |(_, character, _)| match character {
        '(' | '[' => 1,
        ')' | ']' => -1,
        _ => 0,
    };
    structure(piece).map(change).sum()
}

/// Whether `line`, in which this many parens are `open`, ends before `next`.
fn is_whole(line: &str, open: isize, next: &str) -> bool {
    if line.starts_with("use ") {
        return line.ends_with(';');
    }
    line.starts_with("///")
        || (open <= 0 && (line.ends_with([';', '{', '}', ',', ']']) || next.starts_with('}')))
}

fn append(line: &mut String, piece: &str) {
    if piece.starts_with([')', ']', '}']) {
        line.truncate(line.trim_end_matches(',').len());
    } else if !line.ends_with(['(', '[', '{']) && !piece.starts_with('.') {
        line.push(' ');
    }
    line.push_str(piece);
}

/// Each character outside a string, with its offset and the number of parens that are open after it.
fn structure(code: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let (mut depth, mut is_in_string, mut is_escaped) = (0_usize, false, false);
    code.char_indices().filter_map(move |(at, character)| {
        match character {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        (!is_in_string).then_some((at, character, depth))
    })
}

/// Where each of `signs` stands in `code`, outside any parens.
fn outermost<'a>(code: &'a str, signs: &'a [&'a str]) -> impl Iterator<Item = (usize, &'a str)> {
    let outside = structure(code).filter(|&(_, _, depth)| depth == 0);
    outside.filter_map(|(at, ..)| {
        Some((at, *signs.iter().find(|sign| code[at..].starts_with(**sign))?))
    })
}

/// What is within each outermost pair of parens, as a range.
fn groups(code: &str) -> Vec<Range<usize>> {
    let ends = structure(code)
        .filter(|&(_, character, depth)| matches!((character, depth), ('(', 1) | (')', 0)));
    let ends: Vec<_> = ends.map(|(at, ..)| at).collect();
    ends.chunks_exact(2).map(|pair| pair[0] + 1..pair[1]).collect()
}

fn arguments(list: &str) -> Vec<&str> {
    let mut start = 0;
    let ends = outermost(list, &[", "]).map(|(at, _)| at).chain([list.len()]);
    ends.map(|end| &list[mem::replace(&mut start, end + ", ".len())..end]).collect()
}

/// Whether `code` can stay on one line that has this much `room`.
fn fits(code: &str, room: usize) -> bool {
    code.chars().count() <= room
        && groups(code)
            .into_iter()
            .map(|range| &code[range])
            .all(|list| fits(list, room) && (list.len() <= ARGUMENTS || arguments(list).len() == 1))
}

fn margin(indent: usize) -> String {
    " ".repeat(indent)
}

/// `line` with its margin, as one line or several.
fn statement(line: &str, indent: usize) -> String {
    let (start, room) = (margin(indent), LINE.saturating_sub(indent));
    let is_item = ["fn ", "pub ", "#[", "///", "use "].iter().any(|word| line.starts_with(word));
    if (is_item && line.len() <= room) || fits(line, room) || line.starts_with(['/', '#']) {
        return start + line;
    }
    if let Some((path, names)) = line.strip_suffix("};").and_then(|line| line.split_once('{')) {
        return format!("{start}{path}{{\n{}{names},\n{start}}};", margin(indent + INDENT));
    }
    if let (true, [parameters, ..]) = (is_item, &groups(line)[..]) {
        return start + &one_to_a_line(line, parameters.clone(), indent);
    }
    if let Some(heading) = line.strip_suffix(" {") {
        let keyword = outermost(heading, &["if ", "while ", " in "]).next();
        let Some((keyword, test)) = keyword.map(|(at, word)| heading.split_at(at + word.len()))
        else {
            return start + line;
        };
        let test = expression(test, indent + keyword.len(), indent, 0);
        // After a last line that only closes parens, the brace has room.
        let is_closing = test
            .lines()
            .last()
            .is_some_and(|last| last.trim_start_matches([' ', ')', '?']).is_empty());
        let gap = if is_closing { " ".into() } else { format!("\n{start}") };
        return format!("{start}{keyword}{test}{gap}{{");
    }
    let (code, end) = line.split_at(line.trim_end_matches(';').len());
    let Some((at, sign)) = outermost(code, &[" = ", " += ", " -= ", " *= "]).next() else {
        return start + &expression(code, indent, indent, end.len()) + end;
    };
    let (place, value) = code.split_at(at + sign.len());
    if fits(value, room.saturating_sub(INDENT + end.len())) {
        return format!("{start}{}\n{}{value}{end}", place.trim_end(), margin(indent + INDENT));
    }
    start + place + &expression(value, indent + place.len(), indent, end.len()) + end
}

/// `code` from this `column` on, with `tail` characters to follow it.
fn expression(code: &str, column: usize, indent: usize, tail: usize) -> String {
    if fits(code, LINE.saturating_sub(column + tail)) {
        return code.into();
    }
    let signs = OPERATORS
        .iter()
        .map(|level| outermost(code, level).collect::<Vec<_>>())
        .find(|signs| !signs.is_empty());
    let Some(signs) = signs else {
        return match groups(code).pop() {
            // Parens that follow no name are not a call's, and a trailing comma would make a tuple of them.
            Some(inner) if !code[..inner.start - 1].ends_with(char::is_alphanumeric) => {
                let (open, close) = (&code[..inner.start], &code[inner.end..]);
                format!(
                    "{open}{}{close}",
                    expression(&code[inner], column + open.len(), indent, tail + close.len())
                )
            }
            Some(list) if !list.is_empty() => one_to_a_line(code, list, indent),
            _ => code.into(),
        };
    };
    // Each operand of the last run of one operator gets a line. What comes before is one operand.
    let run = signs.chunk_by(|one, next| one.1 == next.1).next_back().unwrap_or_default();
    let mut text = expression(&code[..run[0].0], column, indent, 0);
    for (&(at, sign), end) in run.iter().zip(run[1..].iter().map(|next| next.0).chain([code.len()]))
    {
        let (deeper, sign) = (indent + INDENT, sign.trim_start());
        let operand =
            expression(&code[at + 1 + sign.len()..end], deeper + sign.len(), deeper, tail);
        let is_short =
            !text.contains('\n') && column + text.len() <= deeper && !operand.contains('\n');
        text += &if is_short { " ".into() } else { format!("\n{}", margin(deeper)) };
        text += &(sign.to_string() + &operand);
    }
    text
}

/// `code`, with each of the arguments in its `list` on a line of its own.
fn one_to_a_line(code: &str, list: Range<usize>, indent: usize) -> String {
    let deeper = indent + INDENT;
    let line =
        |argument| format!("{}{},\n", margin(deeper), expression(argument, deeper, deeper, 1));
    let lines: String = arguments(&code[list.clone()]).into_iter().map(line).collect();
    format!("{}\n{lines}{}{}", &code[..list.start], margin(indent), &code[list.end..])
}
