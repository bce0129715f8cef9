//! Shows a literal that is plainly a character as one: `op == Int::from('>')`, and not `op == 62`.
//!
//! A variable, local or array *holds text* if it is given a `#read#`, or if its value reaches a
//! `write` and is never an index. So does any other that such a one is assigned to. But one that may
//! ever be given the result of arithmetic does not. A literal is taken for a character in three cases:
//!
//! - It is a readable character, and is compared with text or assigned to something that holds text.
//! - It is the code of `0`, `A` or `a`. And either it is a term of a sum that reaches a `write`, or
//!   it is subtracted from text, or text from it.
//! - A draft has it in quotes.
//!
//! The number is the same either way, so a wrong guess can only make the Rust harder to read.

use std::collections::{BTreeMap, BTreeSet};

use crate::front_end::source::Span;
use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Body, Expression, LocalId, Node, Operation, Operator, Precedence, Sort, Statement,
};

/// The characters that programs add to a number to make a digit or a letter of it, and subtract to
/// go back.
const BASE_CHARACTERS: [char; 3] = ['0', 'A', 'a'];

/// A variable or a local, anywhere in the program. All the entries of an array count as one place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Variable(VariableId),
    /// A local, with the index of the dynast that it belongs to.
    Local {
        dynast: usize,
        local: LocalId,
    },
}

/// The pass `characters`.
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

/// If `value` does nothing but read a variable, a local or an entry of an array, returns that
/// place.
fn place_of(value: &Expression, dynast: usize) -> Option<Place> {
    match &value.node {
        Node::Variable(variable) => Some(Place::Variable(*variable)),
        Node::Local(local) => Some(Place::Local { dynast, local: *local }),
        Node::Call(Operation::Get, operands) => place_of(&operands[0], dynast),
        _ => None,
    }
}

/// If `statement` is a `let`, a plain assignment or a store, returns the place that it writes.
fn destination(statement: &Statement, dynast: usize) -> Option<Place> {
    match &statement.action {
        Action::Let(local, _) => Some(Place::Local { dynast, local: *local }),
        Action::Assign(place, None, _) => place_of(place, dynast),
        Action::Evaluate(call) if call.operation() == Some(Operation::Set) => {
            place_of(&call.operands()[0], dynast)
        }
        _ => None,
    }
}

/// The flow of values between the places of a program, without regard to the order of statements.
#[derive(Default)]
struct Flow {
    /// For each place, the places that it is assigned to.
    flows_to: BTreeMap<Place, Vec<Place>>,
    /// For each place, the places that are assigned to it.
    flows_from: BTreeMap<Place, Vec<Place>>,
    /// The places that are given the result of a `#read#`.
    from_input: Vec<Place>,
    /// The places that are the operand of a `write`.
    to_output: Vec<Place>,
    /// The places that are given the result of a calculation.
    calculated: Vec<Place>,
    /// The places that are used as an index into an array.
    indexes: Vec<Place>,
}

/// What the [`Flow`] shows about the places.
struct Places {
    /// The places whose value may reach a `write` unchanged.
    reach_output: BTreeSet<Place>,
    /// The places that hold text.
    text: BTreeSet<Place>,
}

impl Flow {
    /// Records what `statement` itself does with places.
    fn note(&mut self, statement: &Statement, dynast: usize) {
        statement.walk_expressions(&mut |expression| {
            if let Node::Call(Operation::Get | Operation::Set | Operation::AddAt, operands) =
                &expression.node
                && let Some(index) = place_of(&operands[1], dynast)
            {
                self.indexes.push(index);
            }
        });
        match &statement.action {
            Action::Let(_, value) | Action::Assign(_, None, value) => {
                self.note_assignment(statement, value, dynast)
            }
            Action::Assign(place, Some(_), _) if let Some(place) = place_of(place, dynast) => {
                self.calculated.push(place)
            }
            Action::Loop(prime_loop) => self.calculated.push(Place::Variable(prime_loop.variable)),
            Action::Evaluate(call) => match (call.operation(), call.operands()) {
                (Some(Operation::Set), [_, _, value]) => {
                    self.note_assignment(statement, value, dynast)
                }
                (Some(Operation::AddAt), [array, ..])
                    if let Some(array) = place_of(array, dynast) =>
                {
                    self.calculated.push(array)
                }
                (Some(Operation::Write), [value, _])
                    if let Some(place) = place_of(value, dynast) =>
                {
                    self.to_output.push(place)
                }
                _ => {}
            },
            _ => {}
        }
    }

    /// Records that `statement` puts `value` into its destination.
    fn note_assignment(&mut self, statement: &Statement, value: &Expression, dynast: usize) {
        let Some(destination) = destination(statement, dynast) else { return };
        if let Some(origin) = place_of(value, dynast) {
            self.flows_to.entry(origin).or_default().push(destination);
            self.flows_from.entry(destination).or_default().push(origin);
        } else if value.operation() == Some(Operation::Read) {
            self.from_input.push(destination);
        } else if value.as_number().is_none() {
            self.calculated.push(destination);
        }
    }

    fn into_places(self) -> Places {
        // A number that serves as an index is seldom a character, even if it is written in the end.
        let reach_index = reachable(self.indexes, &self.flows_from);
        let reach_output = &reachable(self.to_output, &self.flows_from) - &reach_index;

        let sources = self.from_input.into_iter().chain(reach_output.iter().copied()).collect();
        let may_be_calculated = reachable(self.calculated, &self.flows_to);
        let text = &reachable(sources, &self.flows_to) - &may_be_calculated;
        Places { reach_output, text }
    }
}

/// The places that are `pending`, and all that can be reached from them along `edges`.
fn reachable(mut pending: Vec<Place>, edges: &BTreeMap<Place, Vec<Place>>) -> BTreeSet<Place> {
    let mut reached = BTreeSet::new();
    while let Some(place) = pending.pop() {
        if reached.insert(place)
            && let Some(neighbours) = edges.get(&place)
        {
            pending.extend(neighbours);
        }
    }
    reached
}

/// Marks the literals of one dynast that are characters.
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
                show_as_character(value, is_readable);
            }
            if self.places.reach_output.contains(&place) {
                mark_base_characters(value);
            }
        }
        for whole in statement.expressions_mut() {
            whole.rewrite(&mut |expression| self.operands(expression));
        }
    }

    /// Marks the direct operands of `expression`, if it is a `write` or has text as an operand.
    fn operands(&self, expression: &mut Expression) {
        let is_comparison = expression.precedence() == Precedence::Comparison;
        match &mut expression.node {
            Node::Call(Operation::Write, operands) => mark_base_characters(&mut operands[0]),
            Node::Binary(operator, sides) if sides.iter().any(|side| self.is_text(side)) => {
                for side in sides.iter_mut() {
                    if is_comparison {
                        show_as_character(side, is_readable);
                    } else if *operator == Operator::Subtract {
                        mark_base_characters(side);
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

/// Marks `value`, or any term of it, that is one of the [`BASE_CHARACTERS`].
fn mark_base_characters(value: &mut Expression) {
    match &mut value.node {
        Node::Binary(Operator::Add | Operator::Subtract, terms) => {
            for term in terms.iter_mut() {
                mark_base_characters(term);
            }
        }
        _ => show_as_character(value, |character| BASE_CHARACTERS.contains(&character)),
    }
}

/// Marks each literal in `statement` that equals a character which the statement's source has in
/// quotes. `quoted` lists all such characters of the draft, in the order of the text.
fn mark_quoted(statement: &mut Statement, quoted: &[(Span, char)]) {
    fn mark_within(expression: &mut Expression, characters: &BTreeSet<char>) {
        if expression.operation() != Some(Operation::Character) {
            for operand in expression.operands_mut() {
                mark_within(operand, characters);
            }
            show_as_character(expression, |character| characters.contains(&character));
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

/// Wraps `value` in `Operation::Character`, if it is a literal and `is_wanted` is true of that character.
fn show_as_character(value: &mut Expression, is_wanted: impl Fn(char) -> bool) {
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
