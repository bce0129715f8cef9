//! `--lang`, the guests' own options, and `oozly2rs languages`. All come from the table of guests.

use std::fmt::Write;
use std::path::Path;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::failure::{Failure, Outcome, shown};
use super::origin::Origin;
use crate::front_end::source::Source;
use crate::guests::{Guest, LANGUAGE_OPTION, LANGUAGES, OOZLY, Setting, Values, brainfuck};

/// Each option that was given, and its value.
pub(super) struct GuestOptions(Vec<(&'static str, String)>);

impl GuestOptions {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn given(&self) -> &[(&'static str, String)] {
        &self.0
    }

    pub(super) fn choose(&self, source: &Source) -> Outcome<Option<Guest>> {
        let options: Vec<_> = self.0.iter().map(|(name, value)| (*name, value.as_str())).collect();
        Guest::choose(source, &options).map_err(|refusal| Failure::Environment(refusal.to_string()))
    }

    /// For `--emit oozly`. Any text at all is Brainfuck, so only its name can show that a file is not.
    pub(super) fn read_brainfuck(&self, origin: &Origin) -> Outcome<Source> {
        let path = origin.named_file().unwrap_or(Path::new(""));
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let is_another = !brainfuck::LANGUAGE.has_extension(&extension)
            && LANGUAGES.iter().any(|language| language.has_extension(&extension));
        let complaint = match &self.0[..] {
            [(LANGUAGE_OPTION, name)] if name == brainfuck::LANGUAGE.name => None,
            [_, ..] => Some("--emit oozly takes only Brainfuck, in its default dialect".into()),
            [] if extension.eq_ignore_ascii_case("oozm") => {
                Some(format!("{} is Oozlybub and Murphy already", shown(path)))
            }
            [] => is_another
                .then(|| format!("--emit oozly takes only Brainfuck, and {} is not", shown(path))),
        };
        complaint.map_or_else(|| origin.source(), |text| Err(Failure::Environment(text)))
    }
}

/// Each setting once, though several languages may have one of its name.
fn settings() -> impl Iterator<Item = &'static dyn Setting> {
    let mut seen = Vec::new();
    let all = LANGUAGES.iter().flat_map(|language| language.settings).copied();
    all.filter(move |setting| {
        seen.push(setting.name());
        !seen[..seen.len() - 1].contains(&setting.name())
    })
}

impl Args for GuestOptions {
    fn augment_args(command: Command) -> Command {
        // Few people need these, so `--help` shows them and `-h` does not.
        let option = |name| {
            let argument = Arg::new(name).long(name).global(true);
            argument.help_heading("Guest languages").hide_short_help(true)
        };
        let names = [OOZLY].into_iter().chain(LANGUAGES.iter().map(|language| language.name));
        let language = option(LANGUAGE_OPTION)
            .value_name("LANGUAGE")
            .value_parser(PossibleValuesParser::new(names))
            .hide_possible_values(true)
            .help(
                "The program's language, if its extension does not tell; see `oozly2rs languages`",
            );
        let settings = settings().map(|setting| {
            let argument = option(setting.name()).help(setting.help());
            match setting.values() {
                Values::Switch => {
                    argument.action(ArgAction::Set).num_args(0).default_missing_value("true")
                }
                Values::Number => argument.value_name("N"),
                Values::OneOf(_) => argument.value_name("VALUE"),
            }
        });
        command.arg(language).args(settings)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for GuestOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let names = [LANGUAGE_OPTION].into_iter().chain(settings().map(Setting::name));
        Ok(Self(
            names
                .filter_map(|name| Some((name, matches.get_one::<String>(name)?.clone())))
                .collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|options| *self = options)
    }
}

/// What `oozly2rs languages` prints. An option's default is its first value.
pub(super) fn table() -> String {
    let mut table = String::new();
    let mut row = |name: &str, extensions: &str, text: &str| {
        writeln!(table, "{name:<15}{extensions:<19}{text}").expect("a string takes any text");
    };
    row("--lang", "extensions", "language, and its options with the default first");
    row(OOZLY, ".oozm", "Oozlybub and Murphy");
    for language in LANGUAGES {
        let extensions: Vec<_> =
            language.extensions.iter().map(|name| format!(".{name}")).collect();
        row(language.name, &extensions.join(" "), language.title);
        for setting in language.settings {
            let values = match setting.values() {
                Values::Switch => String::new(),
                Values::Number => " N".into(),
                Values::OneOf(values) => format!(" {}", values.join("|")),
            };
            row("", "", &format!("  --{}{values}", setting.name()));
        }
    }
    table
}
