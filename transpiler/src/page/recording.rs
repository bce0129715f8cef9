//! The records that a run has printed -> the page's list of steps.

use std::collections::HashMap;
use std::time::Duration;

use serde_json::{Map, Value, json};

use super::links::Links;
use super::pieces::Pieces;
use super::{conditions, text};
use crate::analysis::Facts;
use crate::source::Source;
use crate::tree::{Expression, Kind, Program, Type, VariableId};

/// So many bytes of the input are shown beyond those that are read.
const UNREAD_BYTES: usize = 200;

pub(crate) struct Recording {
    pub(crate) records: String,
    pub(crate) input: Vec<u8>,
    pub(crate) seed: u64,
    pub(crate) max_steps: u64,
    /// If the run was killed for taking this long.
    pub(crate) overran: Option<Duration>,
}

/// Goes through the records in their order.
struct Reader<'a> {
    source: &'a Source,
    pieces: &'a Pieces,
    /// The expressions that are steps, as they are first met.
    sites: Vec<u32>,
    site_indexes: HashMap<u32, usize>,
    steps: Vec<Map<String, Value>>,
    unread: &'a [u8],
    ending: Value,
}

impl Recording {
    pub(super) fn json(
        &self,
        program: &Program,
        facts: &Facts,
        source: &Source,
        pieces: &Pieces,
        links: &Links,
    ) -> Value {
        let ending = match self.overran {
            Some(time) => {
                json!({ "kind": "cut", "text": format!("it was still running after {} seconds", time.as_secs()) })
            }
            None => json!({ "kind": "halt", "text": "the program has no dynast" }),
        };
        let (sites, site_indexes, steps) = Default::default();
        let mut reader =
            Reader { source, pieces, sites, site_indexes, steps, unread: &self.input, ending };
        // A run that was killed may have left half a line.
        for record in self.records.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'))
        {
            reader.read(&Vec::from_iter(record.split('\t')), self.max_steps);
        }

        let mut expressions = vec![None; program.expression_count];
        for dynast in &program.dynasts {
            dynast
                .body
                .walk(&mut |expression| expressions[expression.number as usize] = Some(expression));
        }
        let sites = reader.sites.iter().filter_map(|&number| expressions[number as usize]);
        let described = |expression: &Expression| {
            let mut site = site(expression, pieces, links);
            if expression.ty == Type::CONDITION {
                site["meaning"] = conditions::meaning(expression, program, facts).into();
            }
            site
        };
        let mut shown = reader.unread.len().min(UNREAD_BYTES);
        while reader.unread.get(shown).is_some_and(|byte| (0x80..0xC0).contains(byte))
            && shown < UNREAD_BYTES + 3
        {
            shown += 1;
        }
        json!({
            "seed": self.seed.to_string(),
            "sites": Value::from_iter(sites.map(described)),
            "steps": reader.steps,
            "unread": text::of_bytes(&reader.unread[..shown]) + if shown < reader.unread.len() { "…" } else { "" },
            "ending": reader.ending,
        })
    }
}

impl Reader<'_> {
    fn read(&mut self, record: &[&str], max_steps: u64) {
        let (key, value) = match *record {
            ["start", label] => {
                return self.steps.push(Map::from_iter([("start".into(), label.into())]));
            }
            ["step", number] if let Ok(number) = number.parse() => {
                let index = *self.site_indexes.entry(number).or_insert_with(|| {
                    self.sites.push(number);
                    self.sites.len() - 1
                });
                return self.steps.push(Map::from_iter([("site".into(), index.into())]));
            }
            ["halt", reason] => return self.ending = json!({ "kind": "halt", "text": reason }),
            ["cut"] => {
                let text =
                    format!("it reached the limit of {max_steps} steps, which --max-steps sets");
                return self.ending = json!({ "kind": "cut", "text": text });
            }
            ["fault", line, column, text] => {
                return self.ending =
                    json!({ "kind": "fault", "text": text, "piece": self.piece_at(line, column) });
            }
            [key @ ("index" | "value"), text] => (key, text.into()),
            ["go", is_go] => ("go", (is_go == "true").into()),
            ["read", code_point] => {
                self.steps.last_mut().map(|step| step.insert("code".into(), code_point.into()));
                ("read", self.take_input(code_point).into())
            }
            ["wrote", ref bytes @ ..] => {
                let bytes: Vec<_> = bytes.iter().filter_map(|byte| byte.parse().ok()).collect();
                ("wrote", text::of_bytes(&bytes).into())
            }
            ["copy", source, p, q] => ("copy", json!({ "source": source, "primes": [p, q] })),
            ["odd", source, first] => ("odd", json!({ "source": source, "first": first })),
            _ => {
                unreachable!("the runtime is this command's own, and has no record like {record:?}")
            }
        };
        self.steps.last_mut().expect("a run starts with a step").insert(key.into(), value);
    }

    /// The text of what was read as `code_point`. There is none at the end of the input.
    fn take_input(&mut self, code_point: &str) -> String {
        // Any number that is no character stands for one byte.
        let length =
            code_point.parse().map_or(0, |number| char::from_u32(number).map_or(1, char::len_utf8));
        text::of_bytes(self.unread.split_off(..length).unwrap_or_default())
    }

    fn piece_at(&self, line: &str, column: &str) -> Option<usize> {
        let place = (line.parse().ok()?, column.parse().ok()?);
        let found = self.pieces.0.binary_search_by_key(&place, |piece| {
            let position = self.source.position(piece.span.start);
            (position.line, position.column)
        });
        found.ok()
    }
}

fn site(expression: &Expression, pieces: &Pieces, links: &Links) -> Value {
    let mut span = expression.span;
    if let Kind::Loop(_, operands) = &expression.kind {
        span.end = operands[0].span.end;
    }
    let mut site = links.site(span, pieces);
    site["kind"] = match expression.kind {
        Kind::Loop(..) => "round",
        Kind::PrimeTest(..) => "flag",
        Kind::Write(_) => "write",
        Kind::Copy(_) | Kind::CreateMany(_) => "create",
        _ => "other",
    }
    .into();
    if span != expression.span {
        site["end"] = (pieces.within(expression.span).end - 1).into();
    }
    site["variable"] = expression.assigned_variable().map(VariableId::index).into();
    if let Kind::Assign(_, value) = &expression.kind {
        site["copies"] = copied_array(value).map(VariableId::index).into();
    }
    site
}

/// Nothing makes a new array. So one that is assigned is, at that moment, what some variable holds.
fn copied_array(value: &Expression) -> Option<VariableId> {
    match &value.kind {
        _ if value.ty != Type::Array => None,
        Kind::Variable(variable) | Kind::Assign(variable, _) => Some(*variable),
        _ => copied_array(value.operands().last()?),
    }
}
