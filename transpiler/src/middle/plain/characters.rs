//! A literal that is plainly a character is shown as one: `op == Int::from('>')`, and not `op == 62`.
//!
//! A place *holds text* if what it holds comes from `#read#` or goes to `write`, by way of any number
//! of copies, and nothing on the way calculates it. A literal is a character if it is compared with
//! text or assigned to it, or if a draft has it in quotes. The number is the same either way, so a
//! wrong guess could only make the Rust harder to read.

use std::collections::{BTreeMap, BTreeSet};

use crate::front_end::source::Span;
use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Body, Expression, LocalId, Node, Operation, Operator, Precedence, Sort, Statement,
};

/// What programs add to a number to make a digit or a letter of it, and subtract to go back.
const FIRST_OF_A_KIND: [char; 3] = ['0', 'A', 'a'];

/// All the entries of an array are one place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Variable(VariableId),
    /// With the index of its dynast.
    Local(usize, LocalId),
}

pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    let mut flow = Flow::default();
    for body in bodies.iter() {
        for outer in &body.block {
            outer.walk(&mut |statement| flow.note(statement, body.index));
        }
    }
    let places = flow.into_places();
    for body in bodies {
        let marker = Marker { places: &places, dynast: body.index };
        for outer in &mut body.block {
            outer.rewrite(&mut |statement| {
                marker.statement(statement);
                mark_quoted(statement, &context.program.quoted_characters);
            });
        }
    }
}

/// The place that `value` is a copy of.
fn place_of(value: &Expression, dynast: usize) -> Option<Place> {
    match &value.node {
        Node::Variable(variable) => Some(Place::Variable(*variable)),
        Node::Local(local) => Some(Place::Local(dynast, *local)),
        Node::Call(Operation::Get, operands) => place_of(&operands[0], dynast),
        _ => None,
    }
}

/// The place that `statement` gives its last operand or its value to, as that is.
fn destination(statement: &Statement, dynast: usize) -> Option<Place> {
    match &statement.action {
        Action::Let(local, _) => Some(Place::Local(dynast, *local)),
        Action::Assign(place, None, _) => place_of(place, dynast),
        Action::Evaluate(call) if call.operation() == Some(Operation::Set) => {
            place_of(&call.operands()[0], dynast)
        }
        _ => None,
    }
}

/// Where the values of a program's places come from, and go.
#[derive(Default)]
struct Flow {
    /// For each place, those that it is copied to.
    copies: BTreeMap<Place, Vec<Place>>,
    /// For each place, those that are copied to it.
    originals: BTreeMap<Place, Vec<Place>>,
    read: Vec<Place>,
    written: Vec<Place>,
    calculated: Vec<Place>,
    indexes: Vec<Place>,
}

struct Places {
    /// What they hold may go to a `write` as it is.
    written: BTreeSet<Place>,
    text: BTreeSet<Place>,
}

impl Flow {
    fn note(&mut self, statement: &Statement, dynast: usize) {
        statement.walk_expressions(&mut |expression| {
            if let Node::Call(Operation::Get | Operation::Set | Operation::AddAt, operands) =
                &expression.node
            {
                self.indexes.extend(place_of(&operands[1], dynast));
            }
        });
        let value = match &statement.action {
            Action::Let(_, value) | Action::Assign(_, None, value) => value,
            Action::Assign(place, Some(_), _) => {
                return self.calculated.extend(place_of(place, dynast));
            }
            Action::Loop(prime_loop) => {
                return self.calculated.push(Place::Variable(prime_loop.variable));
            }
            Action::Evaluate(call) => match (call.operation(), call.operands()) {
                (Some(Operation::Set), [_, _, value]) => value,
                (Some(Operation::AddAt), [array, ..]) => {
                    return self.calculated.extend(place_of(array, dynast));
                }
                (Some(Operation::Write), [value, _]) => {
                    return self.written.extend(place_of(value, dynast));
                }
                _ => return,
            },
            _ => return,
        };
        let Some(destination) = destination(statement, dynast) else { return };
        if let Some(original) = place_of(value, dynast) {
            self.copies.entry(original).or_default().push(destination);
            self.originals.entry(destination).or_default().push(original);
        } else if value.operation() == Some(Operation::Read) {
            self.read.push(destination);
        } else if value.as_number().is_none() {
            self.calculated.push(destination);
        }
    }

    fn into_places(self) -> Places {
        // A number that serves as an index is seldom a character, even if it is written in the end.
        let written =
            &reachable(self.written, &self.originals) - &reachable(self.indexes, &self.originals);
        let sources = self.read.into_iter().chain(written.iter().copied()).collect();
        let text = &reachable(sources, &self.copies) - &reachable(self.calculated, &self.copies);
        Places { written, text }
    }
}

fn reachable(mut pending: Vec<Place>, edges: &BTreeMap<Place, Vec<Place>>) -> BTreeSet<Place> {
    let mut reached = BTreeSet::new();
    while let Some(place) = pending.pop() {
        if reached.insert(place) {
            pending.extend(edges.get(&place).into_iter().flatten());
        }
    }
    reached
}

struct Marker<'a> {
    places: &'a Places,
    dynast: usize,
}

impl Marker<'_> {
    fn statement(&self, statement: &mut Statement) {
        let destination = destination(statement, self.dynast);
        let value = match &mut statement.action {
            Action::Let(_, value) | Action::Assign(_, None, value) => Some(value),
            Action::Evaluate(call) if destination.is_some() => call.operands_mut().last_mut(),
            _ => None,
        };
        if let (Some(place), Some(value)) = (destination, value) {
            if self.places.text.contains(&place) {
                mark(value, is_readable);
            }
            if self.places.written.contains(&place) {
                mark_first_of_a_kind(value);
            }
        }
        for whole in statement.expressions_mut() {
            whole.rewrite(&mut |expression| self.operands(expression));
        }
    }

    fn operands(&self, expression: &mut Expression) {
        let is_comparison = expression.precedence() == Precedence::Comparison;
        match &mut expression.node {
            Node::Call(Operation::Write, operands) => mark_first_of_a_kind(&mut operands[0]),
            Node::Binary(operator, sides) if sides.iter().any(|side| self.is_text(side)) => {
                for side in sides.iter_mut() {
                    if is_comparison {
                        mark(side, is_readable);
                    } else if *operator == Operator::Subtract {
                        mark_first_of_a_kind(side);
                    }
                }
            }
            _ => {}
        }
    }

    fn is_text(&self, value: &Expression) -> bool {
        let holds_text = |place| value.sort == Sort::INTEGER && self.places.text.contains(&place);
        value.operation() == Some(Operation::Read)
            || place_of(value, self.dynast).is_some_and(holds_text)
    }
}

fn is_readable(character: char) -> bool {
    character.is_ascii_graphic() || " \t\n\r".contains(character)
}

/// Marks `value`, or any term of it, that is one of [`FIRST_OF_A_KIND`].
fn mark_first_of_a_kind(value: &mut Expression) {
    match &mut value.node {
        Node::Binary(Operator::Add | Operator::Subtract, terms) => {
            terms.iter_mut().for_each(mark_first_of_a_kind);
        }
        _ => mark(value, |character| FIRST_OF_A_KIND.contains(&character)),
    }
}

/// Marks the literals that the source of `statement` has among its `quoted` characters.
fn mark_quoted(statement: &mut Statement, quoted: &[(Span, char)]) {
    fn mark_within(expression: &mut Expression, characters: &BTreeSet<char>) {
        if expression.operation() != Some(Operation::Character) {
            for operand in expression.operands_mut() {
                mark_within(operand, characters);
            }
            mark(expression, |character| characters.contains(&character));
        }
    }
    if statement.expressions().next().is_none() {
        return;
    }
    let Span { start, end } = statement.span;
    let from_start = &quoted[quoted.partition_point(|(span, _)| span.start < start)..];
    let within = from_start.iter().take_while(|(span, _)| span.end <= end);
    let characters = within.map(|&(_, character)| character).collect();
    for whole in statement.expressions_mut() {
        mark_within(whole, &characters);
    }
}

/// Marks `value`, if it is the literal number of a character that `is_wanted`.
fn mark(value: &mut Expression, is_wanted: impl Fn(char) -> bool) {
    let code = value.as_number().and_then(|number| u32::try_from(number).ok());
    if code.and_then(char::from_u32).is_some_and(is_wanted) {
        *value = Expression::call(Operation::Character, [value.take()]);
    }
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::after;

    /// Whether `steps`, and then a test of `x` for 62, show that number as a character.
    fn is_marked(steps: &str) -> bool {
        let body = format!("{steps} ,then $empty ? ($x + minus 62) ,then write 33");
        after("characters", &body).contains("x == from(62)")
    }

    #[test]
    fn text_is_followed_through_variables_and_arrays() {
        assert!(is_marked("do $x := #read#"));
        assert!(is_marked("do $y := #read# ,then do $a[$n] := $y ,then do $x := $a[0]"));
        assert!(is_marked("do $a[0] := 43 ,then do $x := $a[$n] ,then do write $x"));
    }

    #[test]
    fn a_number_that_is_calculated_stays_a_number() {
        assert!(!is_marked("do $x := $y"));
        assert!(!is_marked("do $x := $a[$x] ,then do write $x"));
        assert!(!is_marked("do $x := #read# + minus 48"));
        assert!(!is_marked("do $y := #read# ,then do $y := $y + 1 ,then do $x := $y"));
        assert!(!is_marked("do $x := $x * 2 ,then do write $x"));
    }

    #[test]
    fn the_start_of_the_digits_and_whatever_a_draft_quotes_are_characters() {
        let marked = |body| after("characters", body);
        assert_eq!(marked("$x := #read# + minus 48"), "x = read_character() - from(48)\n");
        assert_eq!(marked("write ($x + 48)"), "write(x + from(48))\n");
        assert_eq!(marked("$x := $y + 48"), "x = y + 48\n");
        assert_eq!(marked("$x := $y * 3 + '>'"), "x = y * 3 + from(62)\n");
    }
}
