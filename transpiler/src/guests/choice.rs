//! Which language a file is in, and whether its options suit that language.

use std::fmt;

use super::script::Script;
use super::{Guest, LANGUAGES, Language, Settings};
use crate::front_end::source::{Source, abridged, printable};

pub(crate) const LANGUAGE_OPTION: &str = "lang";

/// What that option calls Oozlybub and Murphy.
pub(crate) const OOZLY: &str = "oozly";

/// How much a text looks like a program in some language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Resemblance {
    Unlikely,
    Possible,
    Likely,
    Certain,
}

/// The language is in doubt, or an option does not suit it. `Display` explains.
#[derive(Clone, Debug)]
pub struct Refusal(pub(super) String);

impl Guest {
    /// The guest language of `source`, or `None` for Oozlybub and Murphy.
    ///
    /// `options` are the command's, without their dashes, such as `("lang", "befunge")` and
    /// `("newlines", "true")`. Without `lang`, the extension decides, and for `.bf`, the text.
    ///
    /// # Errors
    ///
    /// If the text does not decide, or the language has no such option or value.
    pub fn choose(source: &Source, options: &[(&str, &str)]) -> Result<Option<Self>, Refusal> {
        let (named, others): (Vec<_>, Vec<_>) =
            options.iter().partition(|(name, _)| *name == LANGUAGE_OPTION);
        let language = match named.last() {
            Some((_, OOZLY)) => None,
            Some((_, name)) => Some(by_name(name)?),
            None => by_extension(source)?,
        };
        let (title, known) = language
            .map_or(("Oozlybub and Murphy", &[][..]), |found| (found.title, found.settings));
        let settings = Settings::new(title, known, &others)?;
        Ok(language.map(|language| Self { language, settings }))
    }

    /// The extension for a copy of the program.
    #[cfg(feature = "command")]
    pub(crate) fn extension(&self) -> &'static str {
        self.language.extensions.first().unwrap_or(&self.language.name)
    }

    /// The options that choose the same again, each after a space.
    #[cfg(feature = "command")]
    pub(crate) fn arguments(&self) -> String {
        format!(" --{LANGUAGE_OPTION} {}{}", self.language.name, self.settings.arguments())
    }
}

impl Language {
    /// Its name is an extension too, and letter case does not count.
    pub(crate) fn has_extension(&self, extension: &str) -> bool {
        self.extensions
            .iter()
            .chain([&self.name])
            .any(|known| known.eq_ignore_ascii_case(extension))
    }
}

fn by_name(name: &str) -> Result<&'static Language, Refusal> {
    LANGUAGES.iter().copied().find(|language| language.name == name).ok_or_else(|| {
        let names: Vec<_> = LANGUAGES.iter().map(|language| language.name).collect();
        Refusal(format!(
            "no language is called `{}`; there are {OOZLY}, {}",
            abridged(name),
            names.join(", ")
        ))
    })
}

fn by_extension(source: &Source) -> Result<Option<&'static Language>, Refusal> {
    let extension = source.extension().unwrap_or_default();
    let candidates = LANGUAGES.iter().copied().filter(|language| language.has_extension(extension));
    let mut ranked: Vec<_> = candidates.map(|language| (language, None)).collect();
    if ranked.len() > 1 && source.too_long().is_none() {
        let text = Script::new(source).program;
        for (language, rank) in &mut ranked {
            *rank = language.resemblance.map(|judge| judge(&text));
        }
        ranked.sort_by_key(|&(_, rank)| std::cmp::Reverse(rank));
    }
    match ranked[..] {
        [(first, Some(best)), (second, Some(next)), ..] if best == next => Err(Refusal(format!(
            "cannot tell whether {} is {} or {}; say `--{LANGUAGE_OPTION} {}` or `--{LANGUAGE_OPTION} {}`",
            printable(source.name()),
            first.title,
            second.title,
            first.name,
            second.name,
        ))),
        _ => Ok(ranked.first().map(|&(language, _)| language)),
    }
}

impl fmt::Debug for Guest {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.language.name, self.settings.arguments())
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}
