//! The subcommands that need more than a few lines.

pub(super) mod explain;
pub(super) mod fix;
pub(super) mod launch;
pub(super) mod project;
pub(super) mod show;
