//! The 80 by 25 torus, and what each of its cells does.

use oozly_rt::guests::befunge::{HEIGHT, WIDTH};

use super::{Operation, Operator};
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::source::Source;
use crate::guests::grid::{Cursor, Direction, Step};

/// Rows without their trailing spaces.
pub(super) struct Playfield(pub(super) Vec<Vec<u8>>);

/// For each row, a `#` at each cell of some set.
pub(super) type Map = Vec<Vec<u8>>;

impl Playfield {
    /// What does not fit is left out with a warning, as programs rely on.
    pub(super) fn new(source: &Source, report: &mut Report) -> Self {
        let (mut rows, mut outside) = (Vec::new(), None);
        for (y, line) in source.lines().enumerate() {
            let bytes = &source.bytes()[line.range()];
            let (kept, cut) = bytes.split_at(if y < HEIGHT { bytes.len().min(WIDTH) } else { 0 });
            let visible = cut.iter().position(|byte| !byte.is_ascii_whitespace());
            outside = outside.or(visible.map(|x| line.start as usize + kept.len() + x));
            rows.push(kept.to_vec());
        }
        if let Some(offset) = outside {
            let title = format!("the program is larger than the playfield of {WIDTH} by {HEIGHT}");
            let label = "this is left out, with all else that does not fit";
            report.add(
                Message::new(Code::IgnoredText, source.character_at(offset), title).label(label),
            );
        }
        Self(trimmed(rows))
    }

    fn cell(&self, Cursor { x, y, .. }: Cursor) -> u8 {
        self.0.get(y as usize).and_then(|row| row.get(x as usize)).copied().unwrap_or(b' ')
    }

    /// The cells within the string that opens at `quote`. At worst, that same quote closes it.
    fn string(&self, quote: Cursor) -> impl Iterator<Item = Cursor> {
        let cells = std::iter::successors(Some(ahead(quote)), |&cursor| Some(ahead(cursor)));
        cells.take_while(|&cursor| self.cell(cursor) != b'"')
    }

    pub(super) fn step(&self, cursor: Cursor) -> Step<Operation> {
        use Direction::{Down, Left, Right, Up};
        let turn = |operation, directions: &[Direction]| Step {
            operation,
            next: directions.iter().map(|&direction| ahead(cursor.facing(direction))).collect(),
        };
        let operation = match self.cell(cursor) {
            b'@' => return turn(None, &[]),
            b'>' => return turn(None, &[Right]),
            b'<' => return turn(None, &[Left]),
            b'^' => return turn(None, &[Up]),
            b'v' => return turn(None, &[Down]),
            b'_' => return turn(Some(Operation::Test), &[Right, Left]),
            b'|' => return turn(Some(Operation::Test), &[Down, Up]),
            b'?' => return turn(Some(Operation::Random), &[Right, Left, Up, Down]),
            b'#' => return Step { operation: None, next: vec![ahead(ahead(cursor))] },
            b'"' => {
                let values =
                    self.string(cursor).map(|cursor| self.cell(cursor).cast_signed().into());
                let closing = ahead(self.string(cursor).last().unwrap_or(cursor));
                return Step {
                    operation: Some(Operation::Push(values.collect())),
                    next: vec![ahead(closing)],
                };
            }
            digit @ b'0'..=b'9' => Operation::Push(vec![(digit - b'0').into()]),
            b'+' => Operation::Arithmetic(Operator::Add),
            b'-' => Operation::Arithmetic(Operator::Subtract),
            b'*' => Operation::Arithmetic(Operator::Multiply),
            b'/' => Operation::Arithmetic(Operator::Divide),
            b'%' => Operation::Arithmetic(Operator::Remainder),
            b'`' => Operation::Arithmetic(Operator::Greater),
            b'!' => Operation::Not,
            b':' => Operation::Duplicate,
            b'\\' => Operation::Swap,
            b'$' => Operation::Discard,
            b'.' => Operation::WriteNumber,
            b',' => Operation::WriteCharacter,
            b'&' => Operation::ReadNumber,
            b'~' => Operation::ReadCharacter,
            b'g' => Operation::Get,
            b'p' => Operation::Put { next: ahead(cursor) },
            _ => return turn(None, &[cursor.direction]),
        };
        turn(Some(operation), &[cursor.direction])
    }

    fn reachable(&self, start: Cursor) -> Vec<Cursor> {
        let mut is_seen = [[[false; 4]; WIDTH]; HEIGHT];
        let (mut found, mut pending) = (Vec::new(), vec![start]);
        while let Some(cursor @ Cursor { x, y, direction }) = pending.pop() {
            if !std::mem::replace(&mut is_seen[y as usize][x as usize][direction as usize], true) {
                found.push(cursor);
                pending.extend(self.step(cursor).next);
            }
        }
        found
    }

    /// Each instruction on a path from `start`, outside strings.
    pub(super) fn instructions_from(&self, start: Cursor) -> Vec<u8> {
        self.reachable(start).into_iter().map(|cursor| self.cell(cursor)).collect()
    }

    /// The cells that the translation depends on, from `start` onwards. Those that only lead up to
    /// `start` are not among them, and many programs keep their data there.
    pub(super) fn code_from(&self, start: Cursor) -> Map {
        let mut map = vec![vec![b' '; WIDTH]; HEIGHT];
        let mut mark = |Cursor { x, y, .. }| map[y as usize][x as usize] = b'#';
        for cursor in self.reachable(start) {
            mark(cursor);
            if self.cell(cursor) == b'"' {
                mark(ahead(cursor));
                self.string(cursor).map(ahead).for_each(&mut mark);
            }
        }
        trimmed(map)
    }
}

fn ahead(cursor: Cursor) -> Cursor {
    let Cursor { x, y, direction } = cursor.advanced();
    Cursor { x: x.rem_euclid(WIDTH as i32), y: y.rem_euclid(HEIGHT as i32), direction }
}

fn trimmed(mut rows: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    rows.iter_mut().for_each(|row| while row.pop_if(|byte| *byte == b' ').is_some() {});
    while rows.pop_if(|row| row.is_empty()).is_some() {}
    rows
}
