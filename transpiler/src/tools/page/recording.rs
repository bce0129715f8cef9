//! The records of a run -> the page's list of steps.

use std::collections::BTreeMap;
use std::time::Duration;

use oozly_rt::Int;
use oozly_rt::evaluation::abridged;
use serde_json::{Map, Value, json};

use super::links::Links;
use super::pieces::Pieces;
use super::{conditions, text};
use crate::front_end::analysis::Facts;
use crate::front_end::source::{Position, Source, Span};
use crate::front_end::tree::{Expression, Kind, Program, Type, VariableId};
use crate::tools::evaluator::Step;
use crate::tools::evaluator::recording::Record;

/// So many bytes of the input are shown beyond those that are read.
const UNREAD_BYTES: usize = 200;

/// A page has only the size of a larger number, so that it grows by only so much in a step.
const SHOWN_BITS: u64 = 1_024;

pub(crate) struct Recording {
    pub(crate) records: Vec<Record>,
    pub(crate) input: Vec<u8>,
    pub(crate) seed: u64,
    pub(crate) max_steps: u64,
    /// If the run was given up on for taking this long.
    pub(crate) overran: Option<Duration>,
}

/// Goes through the records in their order.
struct Reader<'a> {
    source: &'a Source,
    pieces: &'a Pieces,
    /// The places of the steps, as they are first met.
    sites: Vec<Span>,
    site_indexes: BTreeMap<Span, usize>,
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
        // What a step has written is known only once the next one starts.
        let records = match &self.records[..] {
            [known @ .., Record::Step(_, Step::Effect)] if self.overran.is_some() => known,
            all => all,
        };
        for record in records {
            reader.read(record, self.max_steps);
        }

        let mut expressions = BTreeMap::new();
        for dynast in &program.dynasts {
            dynast.body.walk(&mut |expression| {
                expressions.insert(expression.heading(), expression);
            });
        }
        let sites = reader.sites.iter().map(|span| expressions[span]);
        let giving_random = conditions::giving_random(program);
        let described = |expression: &Expression| {
            let mut site = site(expression, pieces, links);
            if expression.ty == Type::CONDITION {
                let is_constant = facts[expression].constant.is_some();
                let meaning = conditions::meaning(expression, program, facts);
                site["meaning"] = meaning.filter(|_| !is_constant).into();
                site["isConstant"] = is_constant.into();
                site["givesRandom"] = giving_random.contains(&expression.number).into();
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
    fn read(&mut self, record: &Record, max_steps: u64) {
        match record {
            Record::Start { label } => {
                self.steps.push(Map::new());
                self.note("start", label.as_str());
            }
            Record::Step(span, step) => {
                let site = *self.site_indexes.entry(*span).or_insert_with(|| {
                    self.sites.push(*span);
                    self.sites.len() - 1
                });
                self.steps.push(Map::new());
                self.note("site", site);
                self.describe(step);
            }
            Record::Wrote(bytes) => self.note("wrote", text::of_bytes(bytes)),
            Record::Rest => self.note("atRest", true),
            Record::Copy { source, primes } => {
                self.note("copy", json!({ "source": source, "primes": primes }));
            }
            Record::OddCopies { source, first } => {
                self.note("odd", json!({ "source": source, "first": first }));
            }
            Record::Halt { reason } => self.ending = json!({ "kind": "halt", "text": reason }),
            Record::Fault { position, text } => {
                let piece = position.and_then(|position| self.piece_at(position));
                self.ending = json!({ "kind": "fault", "text": text, "piece": piece });
            }
            Record::Cut => {
                let text =
                    format!("it reached the limit of {max_steps} steps, which --max-steps sets");
                self.ending = json!({ "kind": "cut", "text": text });
            }
        }
    }

    fn describe(&mut self, step: &Step) {
        match step {
            Step::Condition { is_go } => self.note("go", *is_go),
            Step::Read { code_point } => {
                let text = self.take_input(code_point);
                self.note("code", code_point.to_string());
                self.note("read", text);
            }
            Step::Number(value) => self.note("value", abridged(value, SHOWN_BITS)),
            Step::Logic(name) => self.note("value", *name),
            Step::Entry { index, value } => {
                self.note("index", abridged(index, SHOWN_BITS));
                self.note("value", abridged(value, SHOWN_BITS));
            }
            // An array is always a copy of another, which the page has already.
            Step::Array | Step::FlagKept | Step::Effect | Step::Round => {}
        }
    }

    /// Adds to the latest step.
    fn note(&mut self, key: &str, value: impl Into<Value>) {
        self.steps.last_mut().expect("a run starts with a step").insert(key.into(), value.into());
    }

    /// The text of what was read as `code_point`. There is none at the end of the input.
    fn take_input(&mut self, code_point: &Int) -> String {
        // Any number that is no character stands for one byte.
        let length = u32::try_from(code_point)
            .map_or(0, |number| char::from_u32(number).map_or(1, char::len_utf8));
        text::of_bytes(self.unread.split_off(..length).unwrap_or_default())
    }

    fn piece_at(&self, Position { line, column }: Position) -> Option<usize> {
        let found = self.pieces.0.binary_search_by_key(&(line, column), |piece| {
            let position = self.source.position(piece.span.start);
            (position.line, position.column)
        });
        found.ok()
    }
}

fn site(expression: &Expression, pieces: &Pieces, links: &Links) -> Value {
    let span = expression.heading();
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
