//! The linker that the user has chosen for cargo, so that rustc can be given it too.

use std::ffi::{OsStr, OsString};

use cargo_config2::{Config, PathAndArgs, ResolveOptions, de};

use super::surroundings::{Surroundings, anchored_program};

/// The options of `-C`, besides `linker`, that choose a linker or tell it what to do.
const LINK_OPTIONS: [&str; 5] =
    ["link-arg", "link-args", "link-self-contained", "linker-features", "linker-flavor"];

/// All the settings from which the linker is chosen, to key a program on. Making the choice may take
/// a call to rustc, which would double the time that a cached program takes to start.
pub(crate) fn settings() -> String {
    let Surroundings { folder, mut variables } = Surroundings::neutral();
    let home = variables.remove(OsStr::new("CARGO_HOME")).filter(|home| !home.is_empty());
    let home = home.map(Into::into).or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    let files = de::Config::load_with_options(folder, home).ok();
    let files = files.map(|config| (config.target, config.build.rustflags));
    variables.retain(|name, _| {
        name.to_str().is_some_and(|name| name.ends_with("RUSTFLAGS") || name.ends_with("_LINKER"))
    });
    format!("{:?}", (files.unwrap_or_default(), variables))
}

#[derive(Default)]
pub(crate) struct Linker {
    /// `None` leaves the choice to rustc.
    pub(crate) program: Option<OsString>,
    options: Vec<String>,
    /// Cargo is set to build for some target, unless it is told another.
    pub(crate) has_default_target: bool,
}

impl Linker {
    /// As the cargo home and the environment have it. A project's settings do not count.
    pub(crate) fn of_user(rustc: &OsStr, host: &str) -> Result<Self, cargo_config2::Error> {
        let Surroundings { folder, variables } = Surroundings::neutral();
        let options = ResolveOptions::default()
            .env(variables)
            .rustc(PathAndArgs::new(rustc))
            .host_triple(host);
        let config = Config::load_with_options(folder, options)?;
        let target = config.target(host)?;
        let linker =
            Self::new(target.linker.map(Into::into), &target.rustflags.unwrap_or_default().flags);
        Ok(Self { has_default_target: config.build.target.is_some(), ..linker })
    }

    /// Takes from `rustflags` only what concerns linking: the rest could change what a program does.
    fn new(program: Option<OsString>, rustflags: &[String]) -> Self {
        let mut linker = Self { program, ..Self::default() };
        let mut flags = rustflags.iter().map(String::as_str);
        while let Some(flag) = flags.next() {
            let option = match flag {
                "-C" | "--codegen" => flags.next(),
                _ => flag.strip_prefix("-C").or_else(|| flag.strip_prefix("--codegen=")),
            };
            let Some(option) = option else { continue };
            let (name, value) = option.split_once('=').unwrap_or((option, ""));
            if name == "linker" {
                linker.program = Some(anchored_program(value.as_ref()));
            } else if LINK_OPTIONS.contains(&&*name.replace('_', "-")) {
                linker.options.push(option.into());
            }
        }
        linker
    }

    pub(crate) fn flags(&self) -> impl Iterator<Item = OsString> {
        let program = self
            .program
            .iter()
            .map(|program| OsString::from_iter(["-Clinker=".as_ref(), &**program]));
        program.chain(self.options().map(Into::into))
    }

    /// Its flags, less the one that names it.
    pub(crate) fn options(&self) -> impl Iterator<Item = String> {
        self.options.iter().map(|option| format!("-C{option}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_flags_about_linking_are_taken_in_any_spelling() {
        let rustflags = "-C linker=clang -Copt-level=0 -Clink-arg=-fuse-ld=mold --cfg linker=no \
            --codegen link_args=-s --codegen=linker-flavor=gcc -Clinker-plugin-lto -C";
        let linker =
            Linker::new(Some("cc".into()), &Vec::from_iter(rustflags.split(' ').map(Into::into)));
        assert_eq!(
            Vec::from_iter(linker.flags()),
            ["-Clinker=clang", "-Clink-arg=-fuse-ld=mold", "-Clink_args=-s", "-Clinker-flavor=gcc"]
        );
    }
}
