//! Keeps the docs in step with the tool.
//!
//! Each `oozly` block must be accepted without a warning. Up to the next one, an `input` block is
//! its input, an `output` block its output, and a `rust,ignore,generated` block its translation.
//! `generated-functions` shows only the dynasts of that, without their
//! comments. An `oozly,draft` block is the same, but a draft: an `oozly,fixed` block is what `fix` makes
//! of it, and a `text,watch=NAME` block what `--watch NAME` reports. An `oozly,wrong` block is rejected,
//! with the next `text,messages` block. A `text,prog.EXT` block is a guest's program, of which
//! `generated-functions` shows all but the frame that every translation has.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use oozly2rs::{Form, Source, check, fix, translate};

use crate::support::{Batch, Run, Scratch, files_in, repository, stem};

fn pages() -> Vec<PathBuf> {
    [
        files_in("docs", "md"),
        files_in("docs/guests", "md"),
        ["README.md", "CONTRIBUTING.md"].map(repository).into(),
    ]
    .concat()
}

/// A fenced block, or with no `language`, the text between two.
struct Block {
    language: Option<String>,
    text: String,
}

fn blocks(page: &str) -> Vec<Block> {
    let mut blocks = vec![Block { language: None, text: String::new() }];
    for line in page.split_inclusive('\n') {
        let current = blocks.last_mut().unwrap();
        match line.strip_prefix("```") {
            Some(language) => {
                let language = current.language.is_none().then(|| language.trim().into());
                blocks.push(Block { language, text: String::new() });
            }
            None => current.text += line,
        }
    }
    blocks
}

fn page(blocks: &[Block]) -> String {
    let show = |Block { language, text }: &Block| match language {
        Some(language) => format!("```{language}\n{text}```\n"),
        None => text.clone(),
    };
    blocks.iter().map(show).collect()
}

fn dynast_functions(rust: &str) -> String {
    let function = |(start, _)| rust[start + 1..].split_inclusive("\n}\n").next().unwrap();
    rust.match_indices("\nfn dynast_").map(function).collect::<Vec<_>>().join("\n")
}

fn without_remarks(functions: &str) -> String {
    let is_code = |line: &&str| *line != "\n" && !line.trim_start().starts_with("//");
    functions.split_inclusive('\n').filter(is_code).collect::<String>().replace("\nfn ", "\n\nfn ")
}

fn guest_items(name: &str, program: &str) -> String {
    let rust = crate::guests::translation(name, program, Form::Module).unwrap().rust;
    let is_frame = |item: &&str| {
        ["// ", "use ", "/// The program.\n", "/// The places"]
            .iter()
            .any(|start| item.starts_with(start))
    };
    rust.split("\n\n").filter(|item| !is_frame(item)).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn watched(program: &str, name: &str, input: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("prog.oozm", program);
    scratch.oozly2rs(&["build", "--draft", "prog.oozm", "--watch", name]).run().succeeded();
    Command::new(scratch.path("prog")).run_on(input).errors
}

#[test]
fn examples_in_the_docs_show_what_the_tool_does() {
    let mut batch = Batch::new("");
    for path in pages() {
        let written = fs::read_to_string(&path).unwrap();
        let mut blocks = blocks(&written);
        let (mut rust, mut input, mut program) = (String::new(), String::new(), String::new());
        let mut functions = String::new();
        for (index, Block { language, text }) in blocks.iter_mut().enumerate() {
            match language.as_deref() {
                Some("oozly,wrong") => program = text.clone(),
                Some("text,messages") => {
                    *text = check(&Source::new("prog.oozm", &program))
                        .to_string()
                        .trim_end()
                        .to_string()
                        + "\n";
                }
                Some("oozly,fixed") => {
                    *text = String::from_utf8(fix(&Source::new("", &program)).unwrap().contents)
                        .unwrap();
                }
                Some(language) if let Some(name) = language.strip_prefix("text,watch=") => {
                    *text = watched(&program, name, &input);
                }
                Some(language @ ("oozly" | "oozly,draft")) => {
                    program = text.clone();
                    let source = Source::new("prog.oozm", &program);
                    let source = if language == "oozly" { source } else { source.draft() };
                    let translation = translate(&source, Form::Program).unwrap();
                    assert!(translation.warnings.is_empty(), "{path:?}: {}", translation.warnings);
                    functions = without_remarks(&dynast_functions(&translation.rust));
                    (rust, input) = (translation.rust, String::new());
                }
                Some(language) if language.starts_with("text,prog.") => {
                    functions = guest_items(&language["text,".len()..], text);
                }
                Some("input") => input = text.clone(),
                Some("output") => {
                    // An endless program is shown up to the dynast limit.
                    let call = format!(
                        "let _ = main;
                        let output = program().max_dynasts(1000).run_str({input:?});
                        let output = output.unwrap_or_else(|error| String::from_utf8_lossy(error.output()).into());
                        let shown = {text:?};
                        match shown.strip_suffix(\"...\\n\") {{
                            Some(start) => assert!(output.starts_with(start), \"{{output}}\"),
                            None => assert_eq!(output.trim_end(), shown.trim_end()),
                        }}"
                    );
                    batch.add(&format!("{}_{index}", stem(&path).to_lowercase()), &rust, &call);
                }
                Some("rust,ignore,generated") => *text = rust.clone(),
                Some("rust,ignore,generated-functions") => *text = functions.clone(),
                _ => {}
            }
        }
        if std::env::var_os("OOZLY_UPDATE_DOCS").is_some() {
            fs::write(&path, page(&blocks)).unwrap();
        } else {
            assert_eq!(
                written,
                page(&blocks),
                "{path:?} is out of date; OOZLY_UPDATE_DOCS=1 rewrites it"
            );
        }
    }
    batch.run();
}

#[test]
fn links_between_pages_lead_somewhere() {
    for path in pages() {
        let blocks = blocks(&fs::read_to_string(&path).unwrap());
        let prose = blocks.iter().filter(|block| block.language.is_none());
        let links = prose.flat_map(|block| block.text.split("](").skip(1));
        for link in links.filter(|link| !link.starts_with("https://")) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(path.parent().unwrap().join(target).exists(), "{path:?} links to {target}");
        }
    }
}
