//! The files from which `oozly2rs` lays out Cargo projects and web pages. It serves that command only.
//!
//! This is a crate, and its manifests have another ending, because `cargo package` takes neither
//! files from outside a package nor folders that hold a `Cargo.toml`.

mod page;

pub use page::page;

/// A file to create.
#[derive(Debug)]
pub struct File {
    /// Relative, with forward slashes.
    pub path: String,
    /// What goes in it.
    pub contents: Vec<u8>,
}

/// What a new project is made from.
#[derive(Debug)]
pub struct Project<'a> {
    /// A valid name for a Cargo package.
    pub package: &'a str,
    /// The file name to keep the program's source under. It needs no quoting in a shell.
    pub program_name: &'a str,
    /// The program's source.
    pub program: &'a [u8],
    /// Its translation.
    pub rust: &'a str,
    /// Whether it has to be translated as a draft.
    pub is_draft: bool,
    /// Whether `rust` is the tuned form.
    pub is_tuned: bool,
    /// Its language, unless that is Oozlybub and Murphy.
    pub guest: Option<Guest<'a>>,
}

/// A guest language, as a project needs to know it.
#[derive(Clone, Copy, Debug)]
pub struct Guest<'a> {
    /// Its name in full.
    pub language: &'a str,
    /// The options with which the program was translated, each after a space.
    pub arguments: &'a str,
}

impl File {
    fn new(path: impl Into<String>, contents: impl Into<Vec<u8>>) -> Self {
        Self { path: path.into(), contents: contents.into() }
    }
}

/// A project that needs only cargo, and the runtime's dependencies, to build.
pub fn project(project: &Project) -> Vec<File> {
    let arguments = if project.is_draft { " --draft" } else { "" };
    let Guest { language, arguments } =
        project.guest.unwrap_or(Guest { language: "Oozlybub and Murphy", arguments });
    let readme = include_str!("../files/project/README.md.template")
        .replace("{{language}}", language)
        .replace("{{arguments}}", arguments)
        .replace("{{form}}", if project.is_tuned { " -O" } else { "" })
        .replace("{{package}}", project.package)
        .replace("{{program}}", project.program_name);
    let mut files = rust_project(project.package, project.rust.as_bytes(), project.guest.is_some());
    files
        .extend([File::new("README.md", readme), File::new(project.program_name, project.program)]);
    files
}

/// The same for generated `rust` alone, which may be a guest's.
pub fn rust_project(package: &str, rust: &[u8], is_guest: bool) -> Vec<File> {
    let manifest = include_str!("../files/project/Cargo.toml.template")
        .replace("{{features}}", if is_guest { r#", features = ["guests"]"# } else { "" })
        .replace("{{package}}", package);
    let own = [
        File::new("Cargo.toml", manifest),
        File::new(".gitignore", include_str!("../files/project/gitignore")),
        File::new("src/main.rs", rust),
    ];
    own.into_iter().chain(runtime()).collect()
}

/// A workspace that holds only the runtime.
pub fn runtime_workspace() -> Vec<File> {
    runtime()
        .chain([File::new("Cargo.toml", include_str!("../files/runtime/workspace.toml"))])
        .collect()
}

fn runtime() -> impl Iterator<Item = File> {
    let manifest = include_str!("../files/runtime/Cargo.toml.template")
        .replace("{{version}}", env!("CARGO_PKG_VERSION"))
        .replace("{{rust_version}}", env!("CARGO_PKG_RUST_VERSION"));
    let sources = oozly_rt::source::FILES.iter();
    let sources = sources.map(|&(path, text)| File::new(format!("oozly-rt/src/{path}"), text));
    sources.chain([File::new("oozly-rt/Cargo.toml", manifest)])
}
