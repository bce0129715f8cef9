//! What the server does for someone who is writing, in a file that has errors elsewhere.

use oozly2rs::{Form, Source, translate};
use serde_json::{Value, json};

use super::client::{URI, notification};
use super::editor::Editor;
use crate::support::{Batch, codes};

const PROGRAM: &str = "\
VARIABLES ARE i /total*/, a /list*/. // é😀
{@+}{@>}
VARIABLES ARE i /k*/, p /p*/.
dynast(1) <-> do 1 + * 2 ,then
  do for each prime /p**/ below 9 do /tota(l)*/ := /total**/ + /p***/ * 2 ,then
  write (./(k)*/ + (.48 + 0.).)
{@+}{@>}
VARIABLES ARE i /k**/
dynast(2) <-> write /nothing*/ + write (/total*/)
";

fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|item| &item[key]).collect()
}

fn hover(editor: &mut Editor, place: &str) -> String {
    editor.ask("hover", editor.find(place))["contents"]["value"].as_str().unwrap().into()
}

#[test]
fn messages_have_their_places_and_their_fixes_are_actions() {
    let mut editor = Editor::new(PROGRAM);
    let places: Vec<_> =
        editor.messages.iter().map(|message| editor.slice(&message["range"])).collect();
    assert_eq!(places, ["*", "dynast", "/nothing*/", "(", "/total*/"]);
    assert_eq!(
        editor.slice(&editor.messages[4]["relatedInformation"][0]["location"]["range"]),
        "/total*/"
    );

    let actions = editor.ask("codeAction", editor.find("^dynast(2)"));
    assert_eq!(each(&actions, "title"), ["Add `.`", "Fix all parens and repeated spellings"]);
    assert_eq!(each(&actions, "kind"), ["quickfix", "source.fixAll"]);
    assert_eq!(editor.after(&actions[0]["edit"]), PROGRAM.replace("/k**/", "/k**/."));
    assert_eq!(editor.after(&actions[1]["edit"]), PROGRAM.replace("(/total*/)", "(./total*l*/.)"));

    let mut on_save = editor.parameters(editor.find("(^/total*/)"));
    on_save["context"]["only"] = json!(["source"]);
    assert_eq!(
        each(&editor.client.ask("textDocument/codeAction", on_save), "kind"),
        ["source.fixAll"]
    );
}

#[test]
fn a_setting_makes_every_document_a_draft() {
    let draft = "VARIABLES ARE i /n*/. dynast(1) <-> write (/n*/ + )";
    let mut editor = Editor::with(
        draft,
        json!({ "capabilities": {}, "initializationOptions": { "draft": true } }),
    );
    assert_eq!(editor.messages.len(), 1);
    assert!(
        editor
            .completions(editor.find("+ ^)"))
            .contains(&("n".into(), draft.replace("+ )", "+ /n*/)")))
    );
    let settings = json!({ "settings": { "oozly": { "draft": false } } });
    editor.client.send(&notification("workspace/didChangeConfiguration", settings));
    assert_eq!(editor.client.messages(URI).len(), 3);
}

#[test]
fn completion_gives_an_unused_spelling_of_each_variable_in_scope() {
    for typed in ["/", "/to", "/tot*", "to"] {
        let mut editor = Editor::new(&PROGRAM.replace("48 + 0", &format!("48 + {typed}")));
        let completions = editor.completions(editor.find("48 + ^") + typed.len());
        let spellings =
            [("k", "/k***/"), ("p", "/p*p*/"), ("total", "/total***/"), ("list", "/list**/")];
        let expected = spellings.map(|(label, name)| {
            (label.to_string(), PROGRAM.replace("48 + 0", &format!("48 + {name}")))
        });
        assert_eq!(completions[..4], expected, "{typed}");
        assert_eq!(completions.iter().any(|(label, _)| label == "write"), typed == "to");
    }
    let mut editor = Editor::new(PROGRAM);
    assert_eq!(editor.completions(editor.find("// é^")), []);
    let labels = |items: Vec<(String, String)>| {
        Vec::from_iter(items.into_iter().map(|(label, _)| label)).concat()
    };
    assert_eq!(labels(editor.completions(editor.find("/, ^a"))), "ipabctz");
}

#[test]
fn a_snippet_has_the_parens_for_its_depth_and_stops_to_type_at() {
    let snippets = json!({ "textDocument": { "completion": { "completionItem": { "snippetSupport": true } } } });
    let mut editor =
        Editor::with(&PROGRAM.replace("48 + 0", "48 + eq"), json!({ "capabilities": snippets }));
    let list = editor.ask("completion", editor.find("eq^"));
    let equal =
        list["items"].as_array().unwrap().iter().find(|item| item["label"] == "equal").unwrap();
    assert_eq!(equal["textEdit"]["newText"], "/empty**/ ? ((.${1:0} + minus ${2:0}.))");
    assert_eq!(
        (&equal["insertTextFormat"], &equal["additionalTextEdits"][0]["newText"]),
        (&2.into(), &", a /empty*/".into())
    );
}

#[test]
fn a_program_that_is_made_of_snippets_does_what_they_say() {
    let mut editor =
        Editor::new("dynast(1) <-> create/countably/many/dynasts 2, 2 {@+}{@>}\ndynast(2) <-> 0");
    let mut take = |label: &str, default: &str, typed: &str| {
        let (_, text) = editor
            .completions(editor.text.len() - 1)
            .into_iter()
            .find(|item| item.0 == label)
            .unwrap();
        let (before, after) = text.rsplit_once(default).unwrap();
        editor.replace(&[before, typed, after].concat());
        editor.text.clone()
    };
    take("count", "29 do 0", "5 do write 46");
    take("equal", "0 + minus 0.) ,then 0", "4 + minus #myself#.) ,then write 61");
    take(
        "compare",
        "0 + minus 0.) + minus 1 ,then 0",
        "6 + minus #myself#.) + minus 1 ,then write 62",
    );
    let endless = take("next dynast", "0", "0");
    let halting = take("halt", "0", "0");
    let mut batch = Batch::new("");
    for (name, text, expected) in
        [("endless", endless, "Err(.........=......>...>)"), ("halting", halting, "Ok(...)")]
    {
        let rust = translate(&Source::new("", text), Form::Module).unwrap().rust;
        let call = format!(
            r#"let shown = match program().max_dynasts(7).run_str("") {{
                Ok(output) => format!("Ok({{output}})"),
                Err(error) => format!("Err({{}})", String::from_utf8_lossy(error.output())),
            }};
            assert_eq!(shown, {expected:?});"#
        );
        batch.add(name, &rust, &call);
    }
    batch.run();
}

#[test]
fn hover_describes_variables_keywords_and_expressions() {
    let mut editor = Editor::new(PROGRAM);
    let variable = "`/total*/` is an integer (`i`), global.\n\n- Names: `\"tota\", \"total\", \"totall\", ...`\n- Rust field: `tota_3a7acda5`";
    assert_eq!(hover(&mut editor, "/tota(^l)*/"), variable);
    assert!(hover(&mut editor, "^/(k)*/").contains("private to dynast 1"));
    assert!(
        hover(&mut editor, "be^low").starts_with("`for each prime p below i do body` evaluates")
    );
    assert!(hover(&mut editor, "^for each").contains("a loop over its primes"));
    let sum = hover(&mut editor, "/total**/ ^+");
    assert!(
        sum.contains(
            "This is an integer (`i`), and groups like this:\n```oozly\n/total*/ + (/p*/ * 2)\n```"
        ),
        "{sum}"
    );
    assert!(sum.ends_with("```rust\n*total += &p * 2;\n```"), "{sum}");
    assert!(hover(&mut editor, "1 ^+ *").contains("1 + (<error> * 2)"));
    assert_eq!(editor.ask("hover", editor.find("// ^é")), Value::Null);
}

#[test]
fn a_variable_is_found_under_every_spelling_and_only_in_its_scope() {
    let mut editor = Editor::new(PROGRAM);
    let at = editor.find("/total**/^");
    let [definition, references, highlights] =
        ["definition", "references", "documentHighlight"].map(|method| editor.ask(method, at));
    assert_eq!(
        (&definition["uri"], &definition["range"]["start"]),
        (&URI.into(), &editor.position(editor.find("i ^/total")))
    );
    let names = each(&references, "range").into_iter().map(|range| editor.slice(range));
    assert_eq!(Vec::from_iter(names), ["/total*/", "/tota(l)*/", "/total**/", "/total*/"]);
    assert_eq!(each(&highlights, "kind"), [2, 3, 2, 2]);
    assert_eq!(editor.ask("references", editor.find("^/k*/")).as_array().unwrap().len(), 2);
}

#[test]
fn a_rename_respells_each_use_and_refuses_what_would_change_the_meaning() {
    let mut editor = Editor::new(PROGRAM);
    let at = editor.find("^/tota(l)*/");
    assert_eq!(editor.ask("prepareRename", at)["placeholder"], "/total*/");
    let renamed = editor.rename(at, "sum").unwrap();
    assert!(
        renamed.contains("i /sum*/,")
            && renamed.contains("/sum**/ := /sum***/ +")
            && renamed.contains("(/sum*m*/)")
    );
    assert_eq!(editor.rename(at, "/sum*/"), Ok(renamed));
    for (name, reason) in [
        ("list", "would be the variable `/list*/`"),
        ("/(k*)*/", "`/k*/`"),
        ("a+", "cannot contain `+`"),
        ("", "between slashes"),
        ("a*/b", "slash"),
    ] {
        assert!(editor.rename(at, name).unwrap_err().contains(reason), "{name}");
    }
    // Another dynast's own variable is no obstacle to a private one.
    assert!(editor.rename(editor.find("^/k**/"), "p").is_ok());
    assert!(editor.rename(editor.find("^write"), "x").is_err());

    editor
        .replace("VARIABLES ARE i /am a wimp*/, i /n*/. {@+}{@>} dynast(1) <-> do /n*/ then /n*/");
    assert!(editor.rename(editor.find("^/am"), "brave").unwrap_err().contains("wimpmode"));
    assert_eq!(codes(editor.rename(editor.find("^/n"), "m").unwrap()), [""; 0]);
}

#[test]
fn the_outline_has_hints_symbols_and_the_stream_of_each_token() {
    let nested = json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
    let mut editor = Editor::with(PROGRAM, json!({ "capabilities": nested }));
    let symbols = editor.ask("documentSymbol", 0);
    assert_eq!(each(&symbols, "name"), ["/total*/", "/list*/", "dynast 1", "dynast 2"]);
    assert_eq!(each(&symbols[2]["children"], "name"), ["/k*/", "/p*/"]);
    assert_eq!(Editor::new(PROGRAM).ask("documentSymbol", 0)[3]["containerName"], "dynast 1");

    let mut whole = editor.parameters(0);
    whole["range"]["end"] = editor.position(PROGRAM.len());
    let hints = editor.client.ask("textDocument/inlayHint", whole);
    assert_eq!(each(&hints, "label"), ["total", "k"]);
    assert_eq!(hints[1]["position"], editor.position(editor.find("/(k)*/^")));

    editor.replace("dynast // 😀\n{@+}{@>} VARIABLES ARE i /x*/ {@<} /* a\nb */ 1");
    let tokens = [
        [0, 0, 6, 0, 1],
        [0, 7, 5, 5, 1],
        [1, 0, 4, 6, 0],
        [0, 4, 4, 6, 0],
        [0, 5, 9, 0, 2],
        [0, 10, 3, 0, 2],
        [0, 4, 1, 1, 2],
        [0, 2, 4, 2, 66],
        [0, 5, 4, 6, 0],
        [0, 5, 4, 5, 0],
        [1, 5, 1, 3, 1],
    ];
    assert_eq!(editor.ask("semanticTokens/full", 0)["data"], json!(tokens.concat()));
}
