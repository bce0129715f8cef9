//! The syntax between a name's slashes.

use super::mend;
use crate::front_end::diagnostic::{Code, Edit, Message};
use crate::front_end::source::{Source, Span, limits};

pub(super) enum Pattern {
    Symbol(u8),
    Sequence(Vec<Pattern>),
    /// Never empty.
    Choice(Vec<Pattern>),
    Star(Box<Pattern>),
}

pub(crate) fn is_pattern_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || " |*()".contains(character)
}

/// Parses the name at `span`, slashes included.
pub(super) fn parse(source: &Source, span: Span) -> Result<Pattern, Box<Message>> {
    let mut parser = Parser { source, name: span, next: span.start as usize + 1 };
    let pattern = parser.choice(0)?;
    match parser.peek() {
        b'/' => Ok(pattern),
        _ => Err(parser.removable("this `)` closes nothing").into()),
    }
}

struct Parser<'s> {
    source: &'s Source,
    name: Span,
    next: usize,
}

impl Parser<'_> {
    /// The closing slash ends every loop, so this never runs off the name.
    fn peek(&self) -> u8 {
        self.source.text().as_bytes()[self.next]
    }

    fn eat(&mut self, byte: u8) -> bool {
        // Keep the branch. When optimising, rustc 1.95 miscompiles a comparison that is both
        // added as a number and then branched on: rust-lang/rust issue 158206, fixed in 1.96.1.
        if self.peek() != byte {
            return false;
        }
        self.next += 1;
        true
    }

    fn choice(&mut self, depth: usize) -> Result<Pattern, Box<Message>> {
        let mut branches = vec![self.sequence(depth)?];
        while self.eat(b'|') {
            branches.push(self.sequence(depth)?);
        }
        Ok(Pattern::Choice(branches))
    }

    fn sequence(&mut self, depth: usize) -> Result<Pattern, Box<Message>> {
        let mut items = Vec::new();
        while !b"|)/".contains(&self.peek()) {
            let atom = self.atom(depth)?;
            let is_starred = self.eat(b'*');
            while self.eat(b'*') {}
            items.push(if is_starred { Pattern::Star(Box::new(atom)) } else { atom });
        }
        Ok(Pattern::Sequence(items))
    }

    fn atom(&mut self, depth: usize) -> Result<Pattern, Box<Message>> {
        match self.peek() {
            b'(' => self.group(depth),
            b'*' if self.next == self.name.start as usize + 1 => {
                let message = self.removable("this `*` has nothing to repeat");
                Err(message.note("if this is meant as a comment, those start with `//`").into())
            }
            b'*' => Err(self.removable("this `*` has nothing to repeat").into()),
            symbol if is_pattern_character(symbol.into()) => {
                self.next += 1;
                Ok(Pattern::Symbol(symbol))
            }
            _ => Err(self.foreign_character().into()),
        }
    }

    fn group(&mut self, depth: usize) -> Result<Pattern, Box<Message>> {
        let open = self.here();
        if depth == limits::NESTING {
            return Err(Message::limit(open, "this name nests too deeply", depth, "levels").into());
        }
        self.next += 1;
        let inner = self.choice(depth + 1)?;
        if self.eat(b')') {
            return Ok(inner);
        }
        let message =
            Message::new(Code::BadPattern, open, "this `(` is not closed within its name");
        Err(message.fix("close it", [Edit::new(self.here().before(), ")")]).into())
    }

    fn character(&self) -> char {
        self.source.text()[self.next..].chars().next().unwrap_or('/')
    }

    fn here(&self) -> Span {
        Span::new(self.next..self.next + self.character().len_utf8())
    }

    fn removable(&self, title: &str) -> Message {
        Message::new(Code::BadPattern, self.here(), title)
            .fix("remove it", [Edit::new(self.here(), "")])
    }

    fn foreign_character(&self) -> Message {
        if let Some(message) = self.source.undecodable_at(self.here()) {
            return message;
        }
        let title = format!("a name cannot contain `{}`", self.character().escape_debug());
        let message = Message::new(Code::BadPattern, self.here(), title);
        if self.source.text()[self.next..].starts_with("{@") {
            return message.note("a name is one lexeme, and pragmas go between lexemes");
        }
        let mut message =
            message.note("a name holds only ASCII letters, digits, spaces, `|`, `*`, `(` and `)`");
        message.notes.extend(mend::idiom(self.character()).map(String::from));
        let inside = Span { start: self.name.start + 1, end: self.name.end - 1 };
        match mend::mended(self.source.slice(inside)) {
            Some(pattern) => message.fix("write it with those", [Edit::new(inside, pattern)]),
            None => message,
        }
    }
}
