//! The likely language of a text whose name does not tell. This only ever words a message: the
//! choice is the user's.

use super::choice::Resemblance;
use super::script::Script;
use super::{
    LANGUAGE_OPTION, Language, Settings, befunge, brainfuck, linguine, muriel, obcode, reading,
    snusp, spoon, thue, unlambda, whenever,
};
use crate::front_end::diagnostic::{Code, Diagnostics, Message, Report};
use crate::front_end::source::{Source, abridged};

/// What a text must show to be taken for a language.
enum Sign {
    /// It has this, and its language's grammar accepts it.
    Parses(&'static str),
    /// Apart from words, most of it is the first characters, and it has one of the second.
    MadeOf(&'static str, &'static str),
    /// The language's own judgement.
    Resembles(Resemblance),
}

/// Fewer characters of code than this may be in any prose.
const LEAST_CODE: usize = 6;

/// From the most telling.
const SIGNS: [(&Language, Sign); 12] = [
    (&thue::LANGUAGE, Sign::Parses("::=")),
    (&whenever::LANGUAGE, Sign::Parses(";")),
    (&linguine::LANGUAGE, Sign::Parses("[")),
    (&unlambda::LANGUAGE, Sign::Parses("`")),
    (&muriel::LANGUAGE, Sign::Parses("\"")),
    (&obcode::LANGUAGE, Sign::MadeOf("()", "(")),
    (&reading::LANGUAGE, Sign::MadeOf("01[]", "[")),
    (&spoon::LANGUAGE, Sign::MadeOf("01", "01")),
    (&brainfuck::LANGUAGE, Sign::Resembles(Resemblance::Certain)),
    (&brainfuck::LANGUAGE, Sign::Resembles(Resemblance::Likely)),
    (&befunge::LANGUAGE, Sign::Resembles(Resemblance::Likely)),
    (&snusp::LANGUAGE, Sign::MadeOf("$=|/\\!?@#+-<>.,", "$\\")),
];

/// One message in place of all the errors, for a text that was taken for Oozlybub and Murphy for
/// want of a telling name, and has no trace of it. Without a guess, that is said only of a file.
pub(crate) fn unknown_language(source: &Source, is_file: bool) -> Option<Diagnostics> {
    let text = source.text();
    if ["dynast", "VARIABLES", "{@"].iter().any(|trace| text.contains(trace))
        || source.is_too_long()
    {
        return None;
    }
    let errors = crate::driver::check(source);
    let first = errors.iter().find(|diagnostic| diagnostic.is_error())?;
    let text = Script::new(source).program;
    let likely = SIGNS.iter().find(|(language, sign)| sign.is_in(&text, language));
    let advice = match likely {
        Some((Language { title, name, .. }, _)) => {
            format!("it looks like {title}; if so, say `--{LANGUAGE_OPTION} {name}`")
        }
        None if is_file => {
            format!("name its language with `--{LANGUAGE_OPTION}`; `oozly2rs languages` lists them")
        }
        None => return None,
    };
    let reason = match source.extension().filter(|_| is_file) {
        Some(extension) => format!("no language has the extension `.{}`", abridged(extension)),
        None => "no extension tells the language".into(),
    };
    let title = format!("{reason}, and this is not Oozlybub and Murphy");
    let message = Message::new(Code::UnknownLanguage, first.message.primary.span, title);
    let mut report = Report::default();
    report.add(message.label(first.title()).note(advice));
    Some(report.finish(source))
}

impl Sign {
    fn is_in(&self, source: &Source, language: &Language) -> bool {
        let text = source.text();
        match *self {
            Self::Parses(needed) => {
                let mut report = Report::default();
                text.contains(needed)
                    && Settings::new(language.title, language.settings, &[]).is_ok_and(|settings| {
                        (language.parse)(source, &settings, &mut report);
                        !report.has_errors()
                    })
            }
            Self::MadeOf(code, needed) => {
                let signs = text.split_whitespace().filter(|it| !it.contains(char::is_alphabetic));
                let signs: String = signs.collect();
                let own = signs.matches(|character| code.contains(character)).count();
                own >= LEAST_CODE
                    && 3 * own > 2 * signs.len()
                    && signs.contains(|character| needed.contains(character))
            }
            Self::Resembles(least) => {
                language.resemblance.is_some_and(|judge| judge(source) >= least)
            }
        }
    }
}
