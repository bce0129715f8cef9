//! The options that choose a guest's dialect. A language declares them, and reads them as typed values.

use super::Refusal;
use crate::front_end::source::abridged;

/// An option, as the command and the macro see it.
pub(crate) trait Setting: Sync {
    fn name(&self) -> &'static str;
    fn values(&self) -> Values;
    #[cfg(feature = "command")]
    fn help(&self) -> &'static str;
}

pub(crate) enum Values {
    Switch,
    Number,
    /// The first is the default.
    OneOf(Vec<&'static str>),
}

/// An option whose value is a `bool`, a `u64`, or one of a list.
pub(super) struct Declared<Kind> {
    pub(super) name: &'static str,
    pub(super) help: &'static str,
    pub(super) kind: Kind,
}

pub(super) struct Switch;
pub(super) struct Number {
    pub(super) default: u64,
}
pub(super) struct OneOf<T: 'static>(pub(super) &'static [(&'static str, T)]);

pub(super) trait Kind: Sync {
    type Value;
    fn values(&self) -> Values;
    /// Anything but a valid `text` gives the default.
    fn read(&self, text: &str) -> Self::Value;
}

impl Kind for Switch {
    type Value = bool;

    fn values(&self) -> Values {
        Values::Switch
    }

    fn read(&self, text: &str) -> bool {
        text == "true"
    }
}

impl Kind for Number {
    type Value = u64;

    fn values(&self) -> Values {
        Values::Number
    }

    fn read(&self, text: &str) -> u64 {
        text.parse().unwrap_or(self.default)
    }
}

impl<T: Copy + Sync> Kind for OneOf<T> {
    type Value = T;

    fn values(&self) -> Values {
        Values::OneOf(self.0.iter().map(|&(name, _)| name).collect())
    }

    fn read(&self, text: &str) -> T {
        self.0.iter().find(|(name, _)| *name == text).unwrap_or(&self.0[0]).1
    }
}

impl<K: Kind> Setting for Declared<K> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn values(&self) -> Values {
        self.kind.values()
    }

    #[cfg(feature = "command")]
    fn help(&self) -> &'static str {
        self.help
    }
}

/// The options that were given. Each is one of the language's, with a valid value.
#[derive(Clone)]
pub(super) struct Settings(Vec<(&'static dyn Setting, String)>);

impl Settings {
    pub(super) fn new(
        language: &str,
        known: &[&'static dyn Setting],
        options: &[(&str, &str)],
    ) -> Result<Self, Refusal> {
        let validate = |&(name, value): &(&str, &str)| {
            let unknown = || Refusal(format!("{language} has no option `--{}`", abridged(name)));
            let &setting =
                known.iter().find(|setting| setting.name() == name).ok_or_else(unknown)?;
            let wanted = match setting.values() {
                Values::Switch if value.parse::<bool>().is_err() => "true or false".into(),
                Values::Number if value.parse::<u64>().is_err() => "a whole number".into(),
                Values::OneOf(values) if !values.contains(&value) => {
                    format!("one of {}", values.join(", "))
                }
                _ => return Ok((setting, value.into())),
            };
            Err(Refusal(format!(
                "in {language}, `--{name}` is {wanted}, not `{}`",
                abridged(value)
            )))
        };
        options.iter().map(validate).collect::<Result<_, _>>().map(Self)
    }

    pub(super) fn get<K: Kind>(&self, declared: &Declared<K>) -> K::Value {
        let given = self.0.iter().rfind(|(setting, _)| setting.name() == declared.name);
        declared.kind.read(given.map_or("", |(_, value)| value))
    }

    /// As the command takes them, each after a space.
    pub(super) fn arguments(&self) -> String {
        let argument = |(setting, value): &(&dyn Setting, String)| match setting.values() {
            Values::Switch if Switch.read(value) => format!(" --{}", setting.name()),
            Values::Switch => String::new(),
            _ => format!(" --{} {value}", setting.name()),
        };
        self.0.iter().map(argument).collect()
    }
}
