//! The two warnings about indentation. Each has an edit that makes the program do what it shows,
//! and then one that makes it show what it does.

use super::{Indented, Opener};
use crate::front_end::diagnostic::{Code, Edit, Fix, Message};
use crate::front_end::source::Span;
use crate::front_end::syntax::{self, Lexeme};
use crate::front_end::traps::text::BodyText;
use crate::front_end::tree::{Expression, Kind, Type};

const LOOP_RULE: &str =
    "a loop's body ends with its first step that is an integer, and so has no `do`";
const ENDING: &str = " ,then 0";

/// For a `step` that is in `blocks`, but does not look it. `unfinished` has the last step of each
/// sequence that would have to end before it.
pub(super) fn inside(
    text: BodyText,
    blocks: &[Indented],
    step: &Expression,
    unfinished: &[&Expression],
) -> Message {
    let block = blocks[0];
    let (what, rule) = match block.opener {
        Opener::Loop { .. } => ("loop", LOOP_RULE),
        Opener::Guard => ("guard", "a guard covers every later step, unless parens end it"),
    };
    let (title, step) = (
        format!("this step is inside the {what}, but is indented as if it came after it"),
        text.whole(step),
    );
    let mut message = Message::new(Code::MisleadingIndentation, first_line(text, step), title)
        .related(first_line(text, block.span), format!("the {what}"))
        .note(rule);
    let advice = format!("to end the {what} before this step");
    message
        .fixes
        .extend(end_before(text, block, step, unfinished).map(|edits| Fix { advice, edits }));

    let wanted = |line: Span| {
        let inner = blocks.iter().rfind(|inner| inner.span.contains(line)).unwrap_or(&block);
        inner.body_margin.unwrap_or(inner.margin + 2)
    };
    let lines = shifted(text, step.to(block.span.after()), wanted);
    message.fix(format!("to keep it in the {what}, indent it"), lines)
}

fn end_before(
    text: BodyText,
    block: Indented,
    step: Span,
    unfinished: &[&Expression],
) -> Option<Vec<Edit>> {
    let operator = text.before(step)?;
    let kept = Span { end: text.before(operator.span)?.span.end, ..block.span };
    let (mut edits, moved_out) = match block.opener {
        Opener::Loop { step: holder } if operator.lexeme.is_link() => {
            let has_do = text.within(holder)[0].lexeme == Lexeme::Do;
            let start = (!has_do).then(|| Edit::new(holder.before(), "do "));
            let end = Edit::new(kept.after(), ENDING.repeat(unfinished.len()));
            (start.into_iter().chain([end]).collect(), unfinished)
        }
        Opener::Loop { .. } => {
            (text.wrapped("", kept, &ENDING.repeat(unfinished.len()))?, unfinished)
        }
        Opener::Guard => {
            let mut edits = text.wrapped("", kept, &ENDING.repeat(unfinished.len()))?;
            if !unfinished.is_empty() {
                edits[0].replacement.insert_str(0, "do ");
            }
            // The guard's own sequence goes on, and ends as it did.
            (edits, unfinished.get(1..).unwrap_or_default())
        }
    };
    // A step that ended a body no longer does, so it needs `do` to be followed by another.
    let followed = (moved_out.iter().map(|last| text.whole(last)))
        .filter(|&last| text.after(last).is_some_and(|next| next.lexeme.is_link()));
    edits.extend(followed.map(|last| Edit::new(last.before(), "do ")));
    Some(edits)
}

/// For `strays` that look as if they were in what has `ended`, which is at the end of the step
/// `holder`. `is_rest` says that they are all the steps after that.
pub(super) fn outside(
    text: BodyText,
    holder: &Expression,
    ended: &Expression,
    strays: &[Expression],
    is_rest: bool,
) -> Message {
    let what = if matches!(ended.kind, Kind::Loop(..)) { "loop" } else { "guard" };
    let first = text.whole(&strays[0]);
    let title =
        format!("this step comes after the {what}, but is indented as if it were inside it");
    let message = Message::new(Code::MisleadingIndentation, first_line(text, first), title);
    let mut message = match text.after(ended.span).filter(|_| text.is_enclosed(ended)) {
        Some(paren) => message.related(paren.span, format!("the {what} ends here")),
        None => {
            let last = first_line(text, text.whole(last_step(ended)));
            message.related(last, "the loop ends with this step").note(LOOP_RULE)
        }
    };
    let advice = format!("to take it into the {what}");
    let edits = take_in(text, holder, ended, strays, is_rest);
    message.fixes.extend(edits.map(|edits| Fix { advice, edits }));

    let all = strays.iter().fold(first, |all, stray| all.to(text.whole(stray)));
    let lines = shifted(text, all, |_| text.margin(text.whole(holder)).unwrap_or(1));
    message.fix(format!("to keep it after the {what}, indent it less"), lines)
}

fn take_in(
    text: BodyText,
    holder: &Expression,
    ended: &Expression,
    strays: &[Expression],
    is_rest: bool,
) -> Option<Vec<Edit>> {
    let without_do = |step: &Expression| {
        let Kind::Do(operand) = &step.kind else { return None };
        let keyword = Span { end: text.whole(operand).start, ..step.span };
        operand.ty.fits(Type::Integer).then(|| Edit::new(keyword, ""))
    };
    let (last, mut edits) = (strays.last()?, Vec::new());
    let all = text.whole(&strays[0]).to(text.whole(last));
    edits.push(Edit::new(text.whole(last_step(ended)).before(), "do "));
    let paren = text.after(ended.span).filter(|_| text.is_enclosed(ended));
    if let Some(paren) = paren {
        edits.push(Edit::new(paren.span, ""));
        edits.extend(syntax::deepen(text.source, text.within(all), text.depth(all), 1)?);
    }
    edits.extend(match without_do(if is_rest { holder } else { last }) {
        None if !is_rest => Some(Edit::new(all.after(), ENDING)),
        edit => edit,
    });
    edits.extend(paren.map(|paren| Edit::new(all.after(), text.source.slice(paren.span))));
    Some(edits)
}

/// Of a loop's body, or of a sequence.
fn last_step(ended: &Expression) -> &Expression {
    match (&ended.kind, ended.operands()) {
        (Kind::Loop(..), [_, body]) if matches!(body.kind, Kind::Sequence(..)) => last_step(body),
        (_, operands) => operands.last().unwrap_or(ended),
    }
}

/// The lexemes of `span` that are on its first line.
fn first_line(text: BodyText, span: Span) -> Span {
    let line = text.source.lines_around(span.before());
    let tokens = text.within(Span { end: line.end.min(span.end), ..span });
    tokens.iter().fold(span.before(), |all, token| all.to(token.span))
}

/// Moves each line of `span` sideways, by as much as would give the first one the margin
/// that is `wanted` at that line.
fn shifted(text: BodyText, span: Span, wanted: impl Fn(Span) -> u32) -> Vec<Edit> {
    let first = text.blanks(span);
    let now = first.end - first.start + 1;
    let has_tabs =
        |token: &syntax::Token| text.source.slice(text.blanks(token.span)).contains('\t');
    let blank = if text.tokens.iter().any(has_tabs) { "\t" } else { " " };
    let starts = text.within(first.to(span)).iter().filter(|token| text.starts_line(token.span));
    let shift = |token: &syntax::Token| {
        let (Span { start, end }, wanted) = (text.blanks(token.span), wanted(token.span));
        let removed = Span { start, end: end.min(start + now.saturating_sub(wanted)) };
        Edit::new(removed, blank.repeat(wanted.saturating_sub(now) as usize))
    };
    starts.map(shift).collect()
}
