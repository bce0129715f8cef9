//! The choice between the plain form and the tuned form, which decides the passes that a program
//! goes through.

/// Which of the two forms of one meaning the Rust has. Both have the same public items, and give
/// the same output, faults, trace and seeded numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// For reading, and for editing.
    Plain(Comments),
    /// For running. Build scripts and the macros use this one.
    Tuned,
}

/// Which comments the plain form has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "command", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Comments {
    /// The source, and lessons on the language
    #[default]
    All,
    /// The source above the Rust that it became
    Source,
    /// Only code
    None,
}

impl Default for Style {
    fn default() -> Self {
        Self::Plain(Comments::All)
    }
}
