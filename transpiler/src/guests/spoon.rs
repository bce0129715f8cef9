//! Spoon: Brainfuck in a code of two symbols, with an exit and a dump of the tape.

use oozly_rt::guests::tape::code::decode;

use super::brainfuck::{CELL_BITS, END_OF_INPUT, dialect};
use super::tape::{self, Command};
use super::{Language, Parsed, Settings};
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::source::{Source, Span};

pub(super) const LANGUAGE: Language = Language {
    name: "spoon",
    title: "Spoon",
    extensions: &["sp"],
    settings: &[&CELL_BITS, &END_OF_INPUT],
    imports: &[tape::emit::IMPORTS],
    resemblance: None,
    parse,
};

fn parse(source: &Source, settings: &Settings, report: &mut Report) -> Box<dyn Parsed> {
    let (offsets, bits): (Vec<_>, String) = source.text().match_indices(['0', '1']).unzip();
    let span = |first: usize, end: usize| Span::new(offsets[first]..offsets[end - 1] + 1);
    let (mut commands, left_over) = decode(&bits);
    let mut end = bits.len() - left_over;
    if let Some(exit) = final_exit(&commands) {
        // Programs that are hidden in pictures fill the rest with whatever looks right.
        end = commands[exit].1;
        commands.truncate(exit);
    } else if left_over > 0 {
        let title = "the program ends in the middle of an instruction";
        report.add(
            Message::new(Code::UnexpectedLexeme, span(end, bits.len()), title)
                .label("these bits are left over"),
        );
    }
    let ends = commands.iter().skip(1).map(|&(_, first)| first).chain([end]);
    let placed =
        commands.iter().zip(ends).map(|(&(command, first), end)| (command, span(first, end)));
    let too_deep = tape::check_loops(placed, ["00100", "0011"], report);
    if report.has_errors() {
        return Box::new(());
    }
    let commands = commands.iter().map(|&(command, first)| (command, offsets[first]));
    let program = tape::Program::optimised(commands, dialect(settings));
    Box::new(tape::Text { program, code: "01", too_deep })
}

/// The index of the first exit that is in no loop. Nothing after it can run.
fn final_exit(commands: &[(Command, usize)]) -> Option<usize> {
    let mut depth = 0_usize;
    commands.iter().position(|&(command, _)| {
        match command {
            Command::Open => depth += 1,
            Command::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        command == Command::Exit && depth == 0
    })
}
