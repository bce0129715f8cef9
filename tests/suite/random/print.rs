//! A tree as text, with about as few parens as the table of precedence allows.

use fastrand::Rng;

use super::tree::Expression::{self, *};
use super::tree::{Program, Variable as Name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Legal,
    /// With names repeated, and most parens plain or miscounted.
    Natural,
}

/// The lexemes of each parse stream.
pub fn streams(program: &Program, spelling: Spelling, random: &mut Rng) -> Vec<Vec<String>> {
    let repeats_names = program.is_wimp || spelling == Spelling::Natural;
    let mut printer = Printer {
        lexemes: Vec::new(),
        random,
        spelling,
        repeats_names,
        mentions: 0,
        paren_depth: 0,
    };
    printer.declarations(true);
    let mut streams = vec![std::mem::take(&mut printer.lexemes)];
    for (label, body) in &program.dynasts {
        printer.declarations(false);
        printer.words(&format!("dynast ( {label} ) <->"));
        printer.expression(body, 7, END);
        streams.push(std::mem::take(&mut printer.lexemes));
    }
    if program.is_wimp {
        streams.push(["VARIABLES", "ARE", "i", "/am a wimp*/", "."].map(String::from).into());
    }
    streams
}

/// The streams as one text, switching between them at random and deleting some that are done.
pub fn interleave(streams: &[Vec<String>], random: &mut Rng) -> String {
    let mut text = "{@+}".repeat(streams.len() - 1);
    let mut ring: Vec<_> = streams.iter().map(|lexemes| lexemes.iter()).collect();
    let mut current = 0;
    while ring.iter().any(|rest| rest.len() > 0) {
        for lexeme in ring[current].by_ref().take(random.usize(..30)) {
            text += lexeme;
            text += random
                .choice([" ", " ", " ", " ", " ", " ", " ", " ", "\n", " // {@-}\n"])
                .unwrap();
        }
        let (pragma, step) = match random.bool() {
            true => ("{@>}", 1),
            false if ring[current].len() > 0 => ("{@<}", ring.len() - 1),
            false => {
                drop(ring.remove(current));
                ("{@-}", ring.len().saturating_sub(1))
            }
        };
        text += pragma;
        current = (current + step) % ring.len().max(1);
    }
    text
}

/// The level of what follows an operand when no operator does.
const END: u8 = 8;

fn infix_level(operator: &str) -> u8 {
    match operator {
        "?" => 2,
        "*" => 3,
        "+" => 4,
        "and" => 5,
        "or" => 6,
        _ => 7,
    }
}

/// The level that a prefix form's last operand runs through.
fn reach(expression: &Expression) -> u8 {
    match expression {
        Assign(..) | Store(..) | Loop(..) | Prefix("do", _) => 6,
        PrimeTest(..) | CreateMany(..) | Prefix("exists/dynast", _) => 4,
        Prefix(..) | Copy(..) => 2,
        _ => 0,
    }
}

struct Printer<'a> {
    lexemes: Vec<String>,
    random: &'a mut Rng,
    spelling: Spelling,
    repeats_names: bool,
    mentions: u32,
    paren_depth: usize,
}

impl Printer<'_> {
    fn words(&mut self, words: &str) {
        self.lexemes.extend(words.split_whitespace().map(String::from));
    }

    fn name(&mut self, name: Name) {
        self.mentions += u32::from(!self.repeats_names);
        let variety = format!("{:b}", self.mentions).replace('0', "(|x)").replace('1', "x*");
        self.lexemes.push(format!(
            "/{} {}x*{variety}/",
            if name.is_global { "g" } else { "own" },
            name.index
        ));
    }

    fn declarations(&mut self, is_global: bool) {
        let mut separator = "VARIABLES ARE";
        for name in Name::all().filter(|name| name.is_global == is_global) {
            self.words(&format!("{} {}", std::mem::replace(&mut separator, ","), name.ty()));
            self.name(name);
        }
        self.words(".");
    }

    /// Prints where operators up to `level` may stand bare, before an operator of the level `next`.
    fn expression(&mut self, expression: &Expression, level: u8, next: u8) {
        let own_level =
            if let Infix(_, operator, _) = expression { infix_level(operator) } else { 0 };
        // Some parens are for show, but not in chains, where they would soon be astronomical.
        let is_for_show = own_level == 0 && self.random.u8(..30) == 0;
        if own_level <= level && reach(expression) < next && !is_for_show {
            return self.bare(expression, next);
        }
        let count = (0..self.paren_depth).fold((1, 1), |(count, next), _| (next, count + next)).0;
        // The same draw in either spelling, so that both get their parens in the same places.
        let (count, dot) = match (self.spelling, self.random.usize(..4)) {
            (Spelling::Legal, _) => (count, "."),
            (Spelling::Natural, 0 | 1) => (1, ""),
            (Spelling::Natural, wrong) => (wrong - 1, "."),
        };
        self.words(&format!("{} {dot}", "( ".repeat(count)));
        self.paren_depth += 1;
        self.bare(expression, END);
        self.paren_depth -= 1;
        self.words(&format!("{dot} {}", ") ".repeat(count)));
    }

    /// An operand that stretches over an operator whose left side has a type other than its own.
    fn stretching(&mut self, operand: &Expression, level: u8, next: u8) {
        match operand {
            Infix(left, operator @ ("?" | "and" | "or" | ",then"), _)
                if next >= infix_level(operator)
                    && matches!(**left, Variable(_) | Prefix("do" | "if?" | "not?", _)) =>
            {
                self.expression(operand, 7, next);
            }
            _ => self.expression(operand, level, next),
        }
    }

    fn bare(&mut self, expression: &Expression, next: u8) {
        let reach = reach(expression);
        match expression {
            Number(number) => self.words(&number.to_string()),
            Myself => self.words("#myself#"),
            Read => self.words("#read#"),
            Variable(name) => self.name(*name),
            Assign(name, value) => {
                self.name(*name);
                self.words(":=");
                self.stretching(value, reach, next);
            }
            Load(array, index) => self.entry(array, index),
            Store(array, index, value) => {
                self.entry(array, index);
                self.words(":=");
                self.stretching(value, reach, next);
            }
            Prefix("do", operand) => {
                self.words("do");
                self.expression(operand, reach, next);
            }
            Prefix(keyword, operand) => {
                self.words(keyword);
                self.stretching(operand, reach, next);
            }
            Infix(left, operator, right) => {
                let level = infix_level(operator);
                self.expression(left, if level == 7 { 6 } else { level }, level);
                self.words(operator);
                let is_chain = *operator == ",then" && matches!(**right, Infix(_, ",then", _));
                self.expression(right, if is_chain { 7 } else { level - 1 }, next);
            }
            PrimeTest(number, flag) => {
                self.words("P?");
                self.stretching(number, reach, if flag.is_some() { 1 } else { next });
                if let Some(flag) = flag {
                    self.words("[");
                    self.name(*flag);
                    self.words("]");
                }
            }
            Copy(source, p, q) => {
                self.words("copy/dynast");
                self.stretching(source, 4, END);
                self.words(",");
                self.expression(p, reach, END);
                self.words(",");
                self.expression(q, reach, next);
            }
            CreateMany(source, above) => {
                self.words("create/countably/many/dynasts");
                self.stretching(source, reach, END);
                self.words(",");
                self.stretching(above, reach, next);
            }
            Loop(name, limit, body) => {
                self.words("for each prime");
                self.name(*name);
                self.words("below");
                self.stretching(limit, reach, END);
                self.words("do");
                self.stretching(body, reach, next);
            }
        }
    }

    fn entry(&mut self, array: &Expression, index: &Expression) {
        self.expression(array, 1, 1);
        self.words("[");
        self.expression(index, 7, END);
        self.words("]");
    }
}
