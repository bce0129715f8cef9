//! Dotted parens and their Fibonacci counts.
//!
//! Afterwards each side of a dotted paren is one token, and a wrong count or a missing dot has
//! been reported and forgiven. Parens are paired before they are counted, so that ordinary ones
//! are understood however they are mixed in.

use std::ops::Range;

use super::cursor::Cursor;
use super::token::{Lexeme, Token};
use crate::front_end::diagnostic::{Code, Edit, Message, Report};
use crate::front_end::source::{Source, Span, limits};

/// The parens and the dot on one side of a group, as indexes of tokens.
#[derive(Clone)]
struct Side {
    parens: Range<usize>,
    dot: Option<usize>,
}

struct Group {
    open: Side,
    close: Option<Side>,
}

enum Unclosed {
    Group(usize),
    /// A closed group opened with more parens than it closed with. Either it is miscounted, or a
    /// later `)` shows that the first few were plain parens around it.
    Spare {
        group: usize,
        count: usize,
    },
}

/// The rest of the cursor's tokens. If they nest too deeply, there are none, and the cursor is lost.
pub(super) fn group(cursor: &mut Cursor) -> Vec<Token> {
    let (tokens, report) = (cursor.rest, &mut *cursor.report);
    let Pairing { mut groups, closes_nothing, .. } = pair(tokens);
    groups.sort_by_key(|group| group.open.parens.start);
    // Otherwise the depths are in doubt, and the parser will say why.
    let is_balanced = !closes_nothing && groups.iter().all(|group| group.close.is_some());

    let mut grouped: Vec<_> = tokens.iter().copied().map(Some).collect();
    let mut enclosing_ends: Vec<usize> = Vec::new();
    for Group { open, close } in &groups {
        while enclosing_ends.pop_if(|end| *end < open.parens.start).is_some() {}
        let depth = enclosing_ends.len();
        if depth == limits::PAREN_NESTING {
            report.add(Message::limit(
                open.span(tokens),
                "these parens nest too deeply",
                depth,
                "levels",
            ));
            cursor.is_lost = true;
            return Vec::new();
        }
        enclosing_ends.push(close.as_ref().map_or(usize::MAX, |close| close.parens.start));
        open.merge(Lexeme::OpenGroup, tokens, &mut grouped);
        if let Some(close) = close {
            close.merge(Lexeme::CloseGroup, tokens, &mut grouped);
            if is_balanced {
                check([open, close], depth, tokens, report);
            }
        }
    }
    grouped.into_iter().flatten().collect()
}

/// How many groups are still open after `tokens`.
#[cfg(feature = "command")]
pub(super) fn depth_after(tokens: &[Token]) -> usize {
    pair(tokens).groups.iter().filter(|group| group.close.is_none()).count()
}

fn pair(tokens: &[Token]) -> Pairing {
    let mut pairing = Pairing::default();
    let dot_at =
        |index: usize| tokens.get(index).filter(|token| token.lexeme == Lexeme::Dot).map(|_| index);
    let (mut start, mut opening_dot) = (0, None);
    for run in tokens.chunk_by(|left, right| left.lexeme == right.lexeme) {
        let parens = start..start + run.len();
        start = parens.end;
        if run[0].lexeme == Lexeme::OpenParen {
            opening_dot = dot_at(parens.end);
            match opening_dot {
                Some(_) => pairing.open(Side { parens, dot: opening_dot }),
                None => parens.for_each(|at| pairing.open(Side { parens: at..at + 1, dot: None })),
            }
        } else if run[0].lexeme == Lexeme::CloseParen {
            let dot = parens
                .start
                .checked_sub(1)
                .and_then(dot_at)
                .filter(|&dot| Some(dot) != opening_dot);
            pairing.close(Side { parens, dot });
        }
    }
    pairing
}

#[derive(Default)]
struct Pairing {
    groups: Vec<Group>,
    unclosed: Vec<Unclosed>,
    /// Some closing paren has no group.
    closes_nothing: bool,
}

impl Pairing {
    fn open(&mut self, open: Side) {
        self.unclosed.push(Unclosed::Group(self.groups.len()));
        self.groups.push(Group { open, close: None });
    }

    /// Shares a run of closing parens out among the groups that it ends.
    fn close(&mut self, Side { mut parens, mut dot }: Side) {
        while dot.is_some()
            && self.unclosed.pop_if(|top| matches!(top, Unclosed::Spare { .. })).is_some()
        {}
        let mut last_closed: Option<usize> = None;
        while !parens.is_empty() {
            let (group, opened) = match self.unclosed.last() {
                None => break,
                // A dotted group needs a dot of its own, so more parens are just too many.
                Some(&Unclosed::Group(group))
                    if last_closed.is_some() && self.groups[group].open.dot.is_some() =>
                {
                    break;
                }
                Some(&Unclosed::Group(group)) => (group, self.groups[group].open.parens.len()),
                Some(&Unclosed::Spare { group, count }) => {
                    (self.split_off_plain(group, count), count)
                }
            };
            self.unclosed.pop();
            let taken =
                if self.groups[group].open.dot.is_some() { opened.min(parens.len()) } else { 1 };
            self.groups[group].close =
                Some(Side { parens: parens.start..parens.start + taken, dot: dot.take() });
            if opened > taken {
                self.unclosed.push(Unclosed::Spare { group, count: opened - taken });
            }
            parens.start += taken;
            last_closed = Some(group);
        }
        match last_closed.and_then(|group| self.groups[group].close.as_mut()) {
            Some(close) => close.parens.end = parens.end,
            None => self.closes_nothing = true,
        }
    }

    /// Makes a new group of the first `count` opening parens of `group`.
    fn split_off_plain(&mut self, group: usize, count: usize) -> usize {
        let parens = &mut self.groups[group].open.parens;
        parens.start += count;
        let open = Side { parens: parens.start - count..parens.start, dot: None };
        self.groups.push(Group { open, close: None });
        self.groups.len() - 1
    }
}

impl Side {
    fn indexes(&self) -> impl Iterator<Item = usize> {
        self.parens.clone().chain(self.dot)
    }

    fn span(&self, tokens: &[Token]) -> Span {
        self.indexes()
            .fold(tokens[self.parens.start].span, |span, index| span.to(tokens[index].span))
    }

    fn merge(&self, lexeme: Lexeme, tokens: &[Token], grouped: &mut [Option<Token>]) {
        self.indexes().for_each(|index| grouped[index] = None);
        grouped[self.parens.start] = Some(Token::new(lexeme, self.span(tokens)));
    }

    /// The edits that give this side `wanted` parens and a dot. Each touches one token, since
    /// comments and other streams may lie between them.
    fn corrections(&self, wanted: usize, tokens: &[Token]) -> impl Iterator<Item = Edit> {
        let first = tokens[self.parens.start];
        let kept = self.parens.len().min(wanted);
        let (count, dot) = (wanted - kept + 1, if self.dot.is_some() { "" } else { "." });
        let (changed, text) = match first.lexeme {
            Lexeme::OpenParen => (self.parens.start + kept - 1, "(".repeat(count) + dot),
            _ => (self.parens.start, dot.to_string() + &")".repeat(count)),
        };
        let change = (text.len() > 1).then(|| Edit::new(tokens[changed].span, text));
        let surplus = tokens[self.parens.start + kept..self.parens.end].iter();
        change.into_iter().chain(surplus.map(|token| Edit::new(token.span, "")))
    }
}

/// How many parens a side has at `depth`: 1, 1, 2, 3, 5, 8, ...
pub(crate) fn parens_at_depth(depth: usize) -> usize {
    (0..depth).fold((1, 1), |(current, next), _| (next, current + next)).0
}

/// For advice, which at greater depths would be longer than any program that needs it.
fn advisable_parens(depth: usize) -> Option<usize> {
    (depth < limits::PAREN_NESTING / 2).then(|| parens_at_depth(depth))
}

/// The edits that put `tokens`, which are at `depth`, in so many `layers` of parens. The first edit
/// opens them and the last closes them. A draft gets plain ones.
pub(crate) fn parenthesize(
    source: &Source,
    tokens: &[Token],
    depth: usize,
    layers: usize,
) -> Option<Vec<Edit>> {
    let (mut open, mut close) = (String::new(), String::new());
    for depth in depth..depth + layers {
        let (count, dot) =
            if source.is_draft() { (1, "") } else { (advisable_parens(depth)?, ".") };
        open = open + &"(".repeat(count) + dot;
        close = format!("{dot}{}{close}", ")".repeat(count));
    }
    let mut edits = vec![Edit::new(tokens.first()?.span.before(), open)];
    edits.extend(deepen(source, tokens, depth, layers)?);
    edits.push(Edit::new(tokens.last()?.span.after(), close));
    Some(edits)
}

/// The edits that recount the parens among `tokens`, when those go so many `layers` below `depth`.
pub(crate) fn deepen(
    source: &Source,
    tokens: &[Token],
    mut depth: usize,
    layers: usize,
) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    for token in tokens.iter().filter(|_| !source.is_draft()) {
        let (own_depth, place, paren) = match token.lexeme {
            Lexeme::OpenGroup => (depth, token.span.before(), "("),
            Lexeme::CloseGroup => (depth.checked_sub(1)?, token.span.after(), ")"),
            _ => continue,
        };
        depth = own_depth + usize::from(token.lexeme == Lexeme::OpenGroup);
        let more = advisable_parens(own_depth + layers)? - parens_at_depth(own_depth);
        edits.extend((more > 0).then(|| Edit::new(place, paren.repeat(more))));
    }
    Some(edits)
}

fn check(sides @ [open, close]: [&Side; 2], depth: usize, tokens: &[Token], report: &mut Report) {
    let wanted = parens_at_depth(depth);
    let plural =
        |count: usize| if count == 1 { "1 paren".into() } else { format!("{count} parens") };
    let code = if sides.iter().any(|side| side.dot.is_none()) {
        Code::PlainParens
    } else if sides.iter().any(|side| side.parens.len() != wanted) {
        Code::ParenCount
    } else {
        return;
    };
    report.add_with(code, || {
        let rule = format!("at depth {depth}, dotted parens have {} a side", plural(wanted));
        let message = match code {
            Code::PlainParens => {
                Message::new(code, open.span(tokens), "parens need dots inside them")
                    .related(close.span(tokens), "")
                    .note(rule)
            }
            _ => Message::new(code, open.span(tokens), rule)
                .label(format!("opens with {}", plural(open.parens.len())))
                .related(close.span(tokens), format!("closes with {}", plural(close.parens.len())))
                .note("from depth 0 on, the counts are 1, 1, 2, 3, 5, 8, ..."),
        };
        let edits: Vec<_> =
            sides.iter().flat_map(|side| side.corrections(wanted, tokens)).collect();
        message.fix(format!("use {} and a dot on each side", plural(wanted)), edits)
    });
}
