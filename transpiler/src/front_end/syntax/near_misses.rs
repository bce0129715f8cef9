//! Text that is not in the language, and what its writer probably meant.
//!
//! Afterwards a stream has no [`Lexeme::Stray`]. Where the meaning was clear the right lexeme
//! stands in, so that one slip gives one message and the rest of the stream is still checked.

use super::habits::{self, OPERANDS};
use super::lexer::{DASHES, QUOTES};
use super::quotes;
use super::token::{Lexeme, SIGNS, Token, WORDS};
use crate::front_end::diagnostic::{Code, Edit, Message, Report};
use crate::front_end::source::{Source, Span, abridged};

pub(super) fn repair(source: &Source, tokens: &[Token], report: &mut Report) -> Vec<Token> {
    let mut repairer = Repairer {
        source,
        report,
        done: Vec::with_capacity(tokens.len()),
        in_declarations: false,
        quiet_until: 0,
    };
    let mut rest = tokens;
    while let [token, after_one @ ..] = rest {
        rest = match after_one {
            [next, after_two @ ..]
                if repairer.join(*token, *next) || repairer.operator(*token, *next) =>
            {
                after_two
            }
            _ => {
                repairer.single(*token, after_one);
                after_one
            }
        };
    }
    repairer.done
}

struct Repairer<'a> {
    source: &'a Source,
    report: &'a mut Report,
    done: Vec<Token>,
    in_declarations: bool,
    /// The end of the line that last had foreign text on it. More on that line is the same mistake.
    quiet_until: u32,
}

impl Repairer<'_> {
    fn push(&mut self, lexeme: Lexeme, span: Span) {
        if matches!(lexeme, Lexeme::Variables | Lexeme::Dynast) {
            self.in_declarations = lexeme == Lexeme::Variables;
        }
        self.done.push(Token::new(lexeme, span));
    }

    fn previous(&self, back: usize) -> Option<Lexeme> {
        self.done.iter().nth_back(back).map(|token| token.lexeme)
    }

    /// Mends one lexeme that has come apart, like `, then`, `not ?` or `#read #`.
    fn join(&mut self, first: Token, second: Token) -> bool {
        let code = match (first.lexeme, second.lexeme) {
            (Lexeme::Comma, Lexeme::Then) => Code::SplitThen,
            (Lexeme::Stray, Lexeme::Stray) | (Lexeme::Stray | Lexeme::Type(_), Lexeme::Query) => {
                Code::UnknownWord
            }
            _ => return false,
        };
        let joined = [first, second].map(|token| self.source.slice(token.span)).concat();
        let found =
            WORDS.iter().chain(SIGNS).find(|(spelling, _)| spelling.eq_ignore_ascii_case(&joined));
        let Some(&(spelling, lexeme)) = found else { return false };
        let span = first.span.to(second.span);
        let between = self.source.slice(Span { start: first.span.end, end: second.span.start });
        let (title, edits) = if between.trim().is_empty() && !between.contains(['\n', '\r']) {
            (
                format!("this is written `{spelling}`, as one lexeme"),
                vec![Edit::new(span, spelling)],
            )
        } else {
            let edits = vec![Edit::new(first.span, ""), Edit::new(second.span, spelling)];
            (format!("`{spelling}` is one lexeme, which nothing may interrupt"), edits)
        };
        self.report.add(Message::new(code, span, title).fix(format!("write `{spelling}`"), edits));
        self.push(lexeme, span);
        true
    }

    /// Reports another language's operator that starts with one of ours, like `+=` or `**`.
    fn operator(&mut self, first: Token, second: Token) -> bool {
        let span = first.span.to(second.span);
        let is_candidate = matches!(first.lexeme, Lexeme::Plus | Lexeme::Times)
            && first.span.end == second.span.start
            && span.start >= self.quiet_until;
        let message =
            is_candidate.then(|| habits::message(self.source.slice(span), span, OPERANDS));
        let Some(message) = message.flatten() else { return false };
        self.report.add(message);
        self.push(Lexeme::Invalid, span);
        true
    }

    /// What an operator that is followed by `after` has on each side, if that is just one lexeme.
    fn operands(&self, after: &[Token]) -> [&str; 2] {
        let alone = |[token, beside]: [Option<&Token>; 2]| {
            use Lexeme::*;
            let goes_on = |beside: &Token| {
                matches!(beside.lexeme, Plus | Times | Minus | OpenBracket | Stray | Invalid)
            };
            let token = token
                .filter(|token| matches!(token.lexeme, Name | Number | Character(_) | Myself))?;
            Some(self.source.slice(token.span)).filter(|text| {
                text.len() < 30
                    && text.is_ascii()
                    && !text.contains(char::is_control)
                    && !beside.is_some_and(goes_on)
            })
        };
        let left = alone([self.done.last(), self.done.iter().nth_back(1)]);
        left.zip(alone([after.first(), after.get(1)])).map_or(OPERANDS, Into::into)
    }

    fn single(&mut self, Token { lexeme, span, .. }: Token, after: &[Token]) {
        let is_heading = matches!(lexeme, Lexeme::Variables | Lexeme::Dynast | Lexeme::Arrow);
        if is_heading && self.previous(0) == Some(lexeme) {
            let title = format!("`{}` is written twice", self.source.slice(span));
            let message = Message::new(Code::UnexpectedLexeme, span, title);
            return self.report.add(message.fix("remove it", [Edit::new(span, "")]));
        }
        if lexeme != Lexeme::Stray {
            return self.push(lexeme, span);
        }
        if span.start < self.quiet_until {
            return self.push(Lexeme::Invalid, span);
        }
        let text = self.source.slice(span);
        let is_assignable = matches!(self.previous(0), Some(Lexeme::Name | Lexeme::CloseBracket));
        let is_conversion =
            text == "if" && matches!(after, [Token { lexeme: Lexeme::Convert(_), .. }, ..]);
        let is_lone_slash = text == "/" && !self.previous(0).is_some_and(Lexeme::ends_operand);
        let (message, meant) = if self.previous(3) == Some(Lexeme::Dynast)
            && !text.contains(char::is_alphabetic)
        {
            misspelt(Code::UnknownCharacter, text, span, Lexeme::Arrow)
        } else if text == "=" && is_assignable && self.previous(1) != Some(Lexeme::Do) {
            // It may as well be meant as a test.
            let (mut message, _) = misspelt(Code::UnknownCharacter, text, span, Lexeme::Assign);
            message.title = "there is no `=`: assignment is `:=`, and equality is an idiom".into();
            message.notes = habits::equality(self.operands(after));
            (message, Lexeme::Invalid)
        } else if ["=", ":", "<-", "←", "≔"].contains(&text) && is_assignable {
            misspelt(Code::UnknownCharacter, text, span, Lexeme::Assign)
        } else if text.strip_prefix(DASHES) == Some("") {
            (self.minus_sign(span), Lexeme::Minus)
        } else if !is_conversion
            && !is_lone_slash
            && let Some(message) = habits::message(text, span, self.operands(after))
        {
            if text.starts_with(char::is_alphabetic) {
                self.quiet_until = self.source.lines_around(span).end;
            }
            (message, Lexeme::Invalid)
        } else if let Some(keyword) = self.nearest_keyword(text) {
            misspelt(Code::UnknownWord, text, span, keyword)
        } else {
            self.quiet_until = self.source.lines_around(span).end;
            (self.foreign_text(text, span), Lexeme::Invalid)
        };
        self.report.add(message);
        self.push(meant, span);
        let stand_ins = self.done.iter_mut().rev().take_while(|token| token.span == span);
        stand_ins.for_each(|token| token.is_guess = true);
    }

    fn minus_sign(&mut self, span: Span) -> Message {
        let space = if self.source.text()[span.end as usize..].starts_with(' ') { "" } else { " " };
        if self.previous(0).is_some_and(Lexeme::ends_operand) {
            self.push(Lexeme::Plus, span);
            Message::new(Code::MinusSign, span, "there is no subtraction")
                .fix("add the negative", [Edit::new(span, format!("+ minus{space}"))])
        } else {
            Message::new(Code::MinusSign, span, "there is no minus sign")
                .fix("spell it out", [Edit::new(span, format!("minus{space}"))])
        }
    }

    fn nearest_keyword(&self, text: &str) -> Option<Lexeme> {
        let letters = |text: &str| text.replace(['#', '/', '?'], "").to_lowercase();
        if text.len() > 40 || text.starts_with('/') || text.starts_with(QUOTES) {
            return None;
        }
        let word = letters(text);
        let slack = match word.chars().count() {
            0 => return None,
            1..4 => 0,
            4..8 => 1,
            _ => 2,
        };
        (WORDS.iter().chain(SIGNS))
            .filter(|(_, lexeme)| self.in_declarations || !matches!(lexeme, Lexeme::Type(_)))
            .map(|(spelling, lexeme)| (strsim::osa_distance(&letters(spelling), &word), *lexeme))
            .min_by_key(|&(distance, _)| distance)
            .and_then(|(distance, lexeme)| (distance <= slack).then_some(lexeme))
    }

    fn foreign_text(&self, text: &str, span: Span) -> Message {
        if text == "/" {
            let title = "this `/` does not start a name that ends on its line";
            Message::new(Code::UnclosedName, span, title)
        } else if text.starts_with('/') {
            Message::new(Code::UnclosedName, span, "this name has no closing `/` on its line")
                .fix("close it", [Edit::new(span.after(), "/")])
        } else if text.starts_with(QUOTES) {
            quotes::misplaced(text, span, self.previous(0) == Some(Lexeme::Write))
        } else if text.starts_with(char::is_alphabetic) {
            let word = abridged(text);
            let title = format!("`{word}` is not a word of the language");
            let message = Message::new(Code::UnknownWord, span, title)
                .note("a variable is named by a pattern between slashes, such as `/count*/`");
            match self.source.sees_rust_variables() {
                true => message.note(format!("a Rust variable is written `'{word}`")),
                false => message,
            }
        } else if let Some(message) = self.source.undecodable_at(span) {
            message
        } else {
            let title = format!(
                "`{}` is not part of the language",
                abridged(&text.escape_debug().to_string())
            );
            let message = Message::new(Code::UnknownCharacter, span, title);
            match text {
                ";" => message.note("steps are joined with `+`, or as `do STEP ,then STEP`"),
                "{" | "}" => message.note("steps are grouped with parens, as in `(.STEP + STEP.)`"),
                _ if text.starts_with('#') => {
                    let hash = Span { end: span.start + 1, ..span };
                    message.fix("a comment starts with `//`", [Edit::new(hash, "//")])
                }
                "×" | "∗" => message.fix("multiply with `*`", [Edit::new(span, "*")]),
                _ => message.fix("remove it", [Edit::new(span, "")]),
            }
        }
    }
}

fn misspelt(code: Code, text: &str, span: Span, meant: Lexeme) -> (Message, Lexeme) {
    let spelling = meant.spelling().unwrap_or_default();
    let mut message =
        Message::new(code, span, format!("`{}` should be `{spelling}`", abridged(text)));
    if text.eq_ignore_ascii_case(spelling) {
        message = message.note("keywords are case-sensitive");
    }
    (message.fix(format!("write `{spelling}`"), [Edit::new(span, spelling)]), meant)
}
