//! Blocks -> Oozlybub and Murphy. `docs/brainfuck.md` explains the construction, and the two
//! templates beside this file, which can have no comments of their own.
//!
//! The text has plain parens and repeated names, for `fix` to make strict. Steps are grouped in the
//! brackets of `empty[...]`, a load that nobody uses: unlike parens, those do not multiply with depth.

mod blocks;

use std::ops::Range;

use crate::driver::fix::fix;
use crate::front_end::diagnostic::{Diagnostics, Report};
use crate::front_end::source::Source;
use crate::guests::script::Script;
use crate::guests::tape::fold::Folder;
use crate::guests::tape::{Cells, Instruction, Offset, too_deep};
use blocks::{Block, Exit};

/// Children of each node in the tree that finds the current block.
const FAN_OUT: usize = 4;
const CELL_VALUES: i64 = 256;

/// The text of a strict program that does what the Brainfuck in `source` does.
pub(crate) fn to_oozly(source: &Source) -> Result<Vec<u8>, Diagnostics> {
    let script = Script::new(source);
    let mut report = Report::default();
    if let Some(message) = source.too_long() {
        report.add(message);
    }
    if let Some(span) = super::check_loops(&script.program, &mut report) {
        report.add(too_deep(span));
    }
    if report.has_errors() {
        return Err(script.diagnostics(report));
    }
    let commands = super::commands(script.program.bytes());
    let natural = compile(&Folder::new(Cells::Wrapping { bits: 8 }).fold(commands));
    fix(&Source::new(format!("{} (compiled)", source.name()), natural)).map(|fixed| fixed.contents)
}

fn compile(instructions: &[Instruction]) -> String {
    let blocks = blocks::split(instructions);
    let levels = (blocks.len() - 1).checked_ilog(FAN_OUT).unwrap_or(0) + 1;
    let mut compiler =
        Compiler { blocks: &blocks, levels, text: String::new(), indent: 4, sums: 0..CELL_VALUES };
    compiler.children(0..blocks.len(), levels - 1);

    let lowest_turn = compiler.sums.start.div_euclid(CELL_VALUES);
    let turns = (compiler.sums.end - 1).div_euclid(CELL_VALUES) - lowest_turn + 1;
    let reads = instructions.iter().any(|instruction| matches!(instruction, Instruction::Read(_)));
    include_str!("frame.oozm")
        .replace(
            "LEVELS",
            &(0..levels).map(|level| format!(", i {}", level_name(level))).collect::<String>(),
        )
        .replace("LOWEST", &integer(lowest_turn * CELL_VALUES))
        .replace("TURNS", &nth_prime(turns).to_string())
        .replace("REFILL\n", if reads { include_str!("refill.oozm") } else { "" })
        .replace("ROUND\n", &compiler.text)
}

struct Compiler<'b> {
    blocks: &'b [Block],
    levels: u32,
    text: String,
    indent: usize,
    /// Every sum that the table `wrap` has to bring back into a cell's range.
    sums: Range<i64>,
}

impl Compiler<'_> {
    fn line(&mut self, line: &str) {
        self.text.extend([&" ".repeat(self.indent), line, "\n"]);
    }

    fn step(&mut self, step: &str) {
        self.line(&format!("do {step} ,then"));
    }

    fn guarded(&mut self, condition: &str, steps: impl FnOnce(&mut Self)) {
        self.line(&format!("do /emptyy*/[{condition} ,then"));
        self.indent += 1;
        steps(self);
        self.indent -= 1;
        self.line("0] ,then");
    }

    /// The nodes at `level` that cover `blocks`. Level 0 is the blocks themselves.
    fn children(&mut self, blocks: Range<usize>, level: u32) {
        let width = FAN_OUT.pow(level);
        for first in blocks.clone().step_by(width) {
            let is_current = is_zero(&plus(&level_name(level), -((first / width) as i64)));
            self.guarded(&is_current, |this| match level.checked_sub(1) {
                Some(below) => this.children(first..blocks.end.min(first + width), below),
                None => this.block(first),
            });
        }
    }

    fn block(&mut self, number: usize) {
        let Block { body, exit } = &self.blocks[number];
        if let [Instruction::Read(_), ..] = body[..] {
            // With no byte at hand the block waits for the next round, which starts by getting one.
            self.step(&format!("({} ,then /hungryy*/ := 1)", is_zero("/unreadd*/")));
            self.line(&format!("if? not? to? cvt? {} ,then", is_zero("/unreadd*/")));
        }
        body.iter().for_each(|&instruction| self.instruction(instruction));
        match *exit {
            Exit::Next => self.jump(number, number + 1),
            Exit::Branch { if_zero, otherwise } => {
                self.jump(number, otherwise);
                self.guarded(&is_zero(&cell(0)), |this| this.jump(otherwise, if_zero));
            }
            // Label 4 is taken, at the latest by the first of these two.
            Exit::Halt => (0..2).for_each(|_| self.step("copy/dynast #myself#, P? 2, P? 2")),
        }
    }

    /// Each level's variable holds the number of the current node at that level.
    fn jump(&mut self, from: usize, to: usize) {
        for level in 0..self.levels {
            let [from, to] = [from, to].map(|block| block / FAN_OUT.pow(level));
            if from != to {
                self.step(&format!("{} := {to}", level_name(level)));
            }
        }
    }

    fn instruction(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::Add { cell: at, amount } => {
                self.store_wrapped(at, &plus(&cell(at), amount), amount);
            }
            Instruction::AddMultiple { cell: at, of, factor } => {
                let times =
                    if factor == 1 { String::new() } else { format!("{} * ", integer(factor)) };
                self.store_wrapped(
                    at,
                    &format!("{} + {times}{}", cell(at), cell(of)),
                    factor * (CELL_VALUES - 1),
                );
            }
            Instruction::Set { cell: at, value } => self.step(&format!("{} := {value}", cell(at))),
            Instruction::Move(distance) => {
                self.step(&format!("/headd*/ := {}", plus("/headd*/", distance)))
            }
            Instruction::Read(at) => {
                self.step(&format!("{} := /inputt*/[/unreadd*/]", cell(at)));
                self.step("/unreadd*/ := /unreadd*/ + minus 1");
            }
            Instruction::Write(at) => {
                // A byte from 128 on is written as the surrogate that stands for it.
                self.step(&format!("/x*/ := {}", cell(at)));
                self.step(
                    "(if? not? exists/dynast 255 + minus 2 * /x*/ ,then /x*/ := /x*/ + 56320)",
                );
                self.step("write /x*/");
            }
            _ => unreachable!("a block has no loops, and folded Brainfuck nothing else"),
        }
    }

    /// `sum` is a cell plus something between 0 and `extreme`.
    fn store_wrapped(&mut self, at: Offset, sum: &str, extreme: i64) {
        self.sums = self.sums.start.min(extreme)..self.sums.end.max(CELL_VALUES + extreme);
        self.step(&format!("{} := /wrapp*/[{sum}]", cell(at)));
    }
}

fn level_name(level: u32) -> String {
    format!("/level {level}x*/")
}

fn integer(value: i64) -> String {
    if value < 0 { format!("minus {}", -value) } else { value.to_string() }
}

fn plus(expression: &str, amount: i64) -> String {
    if amount == 0 { expression.into() } else { format!("{expression} + {}", integer(amount)) }
}

fn cell(offset: Offset) -> String {
    format!("/tapee*/[{}]", plus("/headd*/", offset))
}

fn is_zero(expression: &str) -> String {
    if expression.contains('+') {
        format!("/emptyy*/ ? ({expression})")
    } else {
        format!("/emptyy*/ ? {expression}")
    }
}

/// The limit of a loop that has `count` rounds.
fn nth_prime(count: i64) -> i64 {
    let mut primes = (2..).filter(|number| (2..*number).all(|divisor| number % divisor != 0));
    primes.nth(count as usize - 1).expect("there is no last prime")
}
