//! The verdicts as comments, and then the program that they leave.
//!
//! A bit that comes from the input changes how all the later ones are read. With few such bits,
//! every reading is translated; with more, the runtime evaluates the one that turns up.

use oozly_rt::guests::reading::prover::Verdict;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{DIALECT, Program, Text, optimised};
use crate::front_end::diagnostic::Message;
#[cfg(feature = "command")]
use crate::guests::Evaluation;
use crate::guests::rust::{at, index};
use crate::guests::{Parsed, Rust, tape};
use crate::output::names::integer_literal;

/// Undecided bits in the main program, up to which every reading is translated.
const TRANSLATED_GAPS: usize = 4;

/// The bits of all those readings together, if there are several.
const TRANSLATED_BITS: usize = 1 << 19;

/// One way to fill the gaps of the main program.
struct Reading {
    halts: Vec<bool>,
    /// `None` if that leaves it ill-formed.
    program: Option<tape::Program>,
}

impl Parsed for Program {
    fn size(&self) -> usize {
        2 * self.subprograms.len() + self.reduced.as_ref().map_or(0, tape::Program::size)
    }

    fn too_deep(&self) -> Option<Message> {
        self.too_deep.map(tape::too_deep)
    }

    #[cfg(feature = "command")]
    fn evaluation(&self) -> Option<Evaluation<'_>> {
        let readings = self.readings().unwrap_or_default();
        let programs = readings.iter().flat_map(|reading| &reading.program).chain(&self.reduced);
        let statements = self.deferred.len() + programs.map(tape::Program::size).sum::<usize>();
        Some(Evaluation { statements, run: Box::new(|io| self.evaluate(io)) })
    }

    fn emit(&self, rust: &mut Rust) {
        let verdicts = self.verdicts(rust);
        rust.carry_comments("01[]");
        if self.main.gaps.is_empty() {
            tape::share_tape(DIALECT.cells, &self.reduced, rust);
            let statements = statements(self.reduced.as_ref(), rust);
            let remarks = rust.last_remarks();
            return rust.run(quote!(#verdicts #statements #remarks Ok(())));
        }

        let remarks = rust.last_remarks();
        let budget = integer_literal(self.budget.try_into().unwrap_or(i64::MAX));
        let decision = quote!(#remarks #verdicts let halts = decide(io, &SUBPROGRAMS, #budget)?;);
        if let Some(readings) = self.readings() {
            self.translate_each(&readings, &decision, rust);
        } else {
            let pieces = pieces(&self.main);
            rust.run(quote!(#decision evaluate(io, #pieces, &halts)));
        }

        let count = index(self.deferred.len());
        let positions = self.deferred.iter().map(|&(position, _)| at(position));
        let texts = self.deferred.iter().map(|(_, text)| pieces(text));
        let table = quote! {
            /// The subprograms that depend on the input, from the inside out.
            static SUBPROGRAMS: [(Position, &[Piece]); #count] = [#((#positions, #texts)),*];
        };
        rust.add(table);
    }
}

impl Program {
    fn verdicts(&self, rust: &mut Rust) -> TokenStream {
        let mut comments = TokenStream::new();
        for &(span, verdict) in &self.subprograms {
            let position = rust.source.position(span.start);
            let heading = format!("{}:{} {}", position.line, position.column, rust.quoted(span));
            let verdict = match verdict {
                Some(Verdict::Halts(proof)) => format!("  is 1, because it halts: {proof}."),
                Some(Verdict::Loops(proof)) => format!("  is 0, because it loops: {proof}."),
                Some(Verdict::Undecided) | None => {
                    "  depends on the input, and is decided in the run.".into()
                }
            };
            comments.extend([rust.comment(&heading), rust.comment(&verdict)]);
        }
        comments
    }

    /// Every way to fill the gaps, if there are some, and all the ways are worth translating.
    fn readings(&self) -> Option<Vec<Reading>> {
        let gaps = self.main.gaps.len();
        let is_small = (1..=TRANSLATED_GAPS).contains(&gaps)
            && self.main.filled(|_| true).len() << gaps <= TRANSLATED_BITS;
        let reading = |number: usize| {
            let halts: Vec<_> = (0..gaps).rev().map(|gap| number >> gap & 1 == 1).collect();
            match optimised(&self.main.filled(|gap| halts[gap]), |_| 0) {
                Ok((_, Some(_too_deep))) => None,
                result => Some(Reading { halts, program: result.ok().map(|(program, _)| program) }),
            }
        };
        is_small.then(|| (0..1 << gaps).map(reading).collect())?
    }

    fn translate_each(&self, readings: &[Reading], decision: &TokenStream, rust: &mut Rust) {
        let name = |Reading { halts, .. }: &Reading| {
            let bits: String = halts.iter().map(|&halts| if halts { '1' } else { '0' }).collect();
            format_ident!("reduced_with_{bits}")
        };
        let names: Vec<_> = readings.iter().map(name).collect();
        let subprograms: Vec<_> = self.main.gaps.iter().map(|&(_, gap)| index(gap)).collect();
        let choice = if let ([only], [loops, halts]) = (&subprograms[..], &names[..]) {
            quote!(if halts[#only] { #halts(io) } else { #loops(io) })
        } else {
            let patterns = readings.iter().map(|Reading { halts, .. }| quote!((#(#halts),*)));
            quote!(match (#(halts[#subprograms]),*) { #(#patterns => #names(io),)* })
        };
        rust.run(quote!(#decision #choice));
        let programs = readings.iter().flat_map(|reading| &reading.program);
        tape::share_tape(DIALECT.cells, programs, rust);
        for (reading, name) in readings.iter().zip(&names) {
            let statements = statements(reading.program.as_ref(), rust);
            rust.add_with_own_state(name, quote!(#statements Ok(())));
        }
    }
}

fn statements(program: Option<&tape::Program>, rust: &mut Rust) -> TokenStream {
    match program {
        Some(program) => tape::emit::statements(program, rust),
        None => rust.comment("These bits are ill-formed, so the program halts at once."),
    }
}

fn pieces(text: &Text) -> TokenStream {
    let bits = |bits: &str| (!bits.is_empty()).then(|| quote!(Bits(#bits),));
    let before = text.gaps.iter().map(|(before, _)| bits(before));
    let gaps = text.gaps.iter().map(|&(_, subprogram)| index(subprogram));
    let last = bits(&text.last);
    quote!(&[#(#before Reduced(#gaps),)* #last])
}
