//! What the specifications of the protocol and of JSON-RPC ask of any server.

use serde_json::{Value, json};

use super::client::{Client, URI, framed, notification, request};
use super::editor::Editor;
use crate::support::oozly2rs;

fn started(capabilities: Value) -> (Client, Value) {
    Client::start(oozly2rs(), json!({ "capabilities": capabilities }))
}

fn range([line, character]: [u32; 2], [end_line, end_character]: [u32; 2]) -> Value {
    json!({ "start": { "line": line, "character": character }, "end": { "line": end_line, "character": end_character } })
}

fn codes(messages: &[Value]) -> Vec<&str> {
    messages.iter().map(|message| message["code"].as_str().unwrap()).collect()
}

#[test]
fn a_connection_has_its_stages_and_its_exit_status() {
    let mut client = Client::unstarted(oozly2rs());
    let code = |client: &mut Client, method| {
        client.exchange(method, json!({ "capabilities": {} }))["error"]["code"].take()
    };
    client.send(&notification(
        "textDocument/didOpen",
        json!({ "textDocument": { "uri": URI, "text": "x" } }),
    ));
    assert_eq!(code(&mut client, "shutdown"), -32002);
    assert_eq!(code(&mut client, "initialize"), Value::Null);
    assert_eq!(code(&mut client, "initialize"), -32600);
    assert_eq!(client.exchange("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(code(&mut client, "textDocument/hover"), -32600);
    client.send(&notification("exit", Value::Null));
    assert_eq!(client.server.wait().unwrap().code(), Some(0));

    let (mut client, _) = started(json!({}));
    client.send(&notification("exit", Value::Null));
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
    assert_eq!(started(json!({})).0.hang_up(), Some(1));
}

#[test]
fn columns_count_what_was_agreed() {
    // Between lexemes, U+3000 is white space.
    let text = "\u{FEFF}dynast(1) <->\u{3000}0 + /* é😀 */ /x*/";
    for (offered, chosen, column) in [
        (json!(null), "utf-16", 29),
        (json!(["utf-16", "utf-8"]), "utf-16", 29),
        (json!(["utf-7", "utf-8"]), "utf-8", 36),
        (json!(["utf-32"]), "utf-32", 28),
    ] {
        let (mut client, capabilities) =
            started(json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(capabilities["positionEncoding"], chosen);
        let name = range([0, column], [0, column + 4]);
        assert_eq!(client.open_as(URI, "oozly", text)[1]["range"], name, "{chosen}");
        assert_eq!(
            codes(&client.change(2, json!([{ "range": name, "text": "1" }]))),
            ["unknown-character"]
        );
    }
}

#[test]
fn every_line_end_counts_once_and_a_column_stops_at_it() {
    let (mut client, _) = started(json!({}));
    assert_eq!(
        client.open_as(URI, "oozly", "// a\r\n// b\rdynast(1)\n<->\r\n/x*/")[0]["range"],
        range([4, 0], [4, 4])
    );
    // Each change applies to the text that the one before it leaves.
    let changes = json!([
        { "range": range([1, 99], [2, 0]), "text": "\r\r\n\n" },
        { "range": range([5, 99], [5, 99]), "text": " 1 +" },
        { "range": range([99, 0], [99, 0]), "text": " + 2" },
    ]);
    let [message] = &client.change(2, changes)[..] else { panic!() };
    assert_eq!(message["range"], range([6, 0], [6, 4]));
}

#[test]
fn a_document_is_what_the_editor_sends_whatever_its_name() {
    let (mut client, _) = started(json!({}));
    for (uri, language, text, expected) in [
        ("untitled:Untitled-1", "oozly", "dynast(0) <-> 0", &["zero-label"][..]),
        ("file:///no%20such/fi%C3%A9le%20.oozm", "", "dynast(1) <-> 0", &[]),
        ("file:///raw space/a.oozm", "oozly", "dynast", &["unfinished-stream"]),
        ("file:///c%3A/a%20b.B", "plaintext", "+[", &["unmatched-bracket"]),
        ("untitled:Untitled-2", "brainfuck", "]", &["unmatched-bracket"]),
    ] {
        assert_eq!(codes(&client.open_as(uri, language, text)), expected, "{uri}");
        let params =
            json!({ "textDocument": { "uri": uri }, "position": { "line": 0, "character": 0 } });
        assert_eq!(client.ask("textDocument/definition", params.clone()), Value::Null);
        client.send(&notification("textDocument/didClose", params.clone()));
        assert_eq!(client.messages(uri), [(); 0].map(Value::from));
        assert_eq!(client.ask("textDocument/hover", params), Value::Null);
    }
}

#[test]
fn a_wrong_message_gets_an_error_and_the_connection_goes_on() {
    let Editor { mut client, .. } = Editor::new("dynast(1) <-> 0");
    let hover =
        json!({ "textDocument": { "uri": URI }, "position": { "line": -1, "character": 0 } });
    for (bytes, id, code) in [
        (framed("{ not JSON"), json!(null), -32700),
        (framed(b"\"\xFF\""), json!(null), -32700),
        (framed("[".repeat(100_000)), json!(null), -32700),
        (b"Content-Length: many\r\n\r\n{}".to_vec(), json!(null), -32700),
        (framed("[]"), json!(null), -32600),
        (framed(r#"{"jsonrpc":"2.0","id":7,"method":5}"#), json!(7), -32600),
        (framed(r#"{"jsonrpc":"2.0","id":{},"method":"shutdown"}"#), json!(null), -32600),
        (request("word", "textDocument/frob", json!({})), json!("word"), -32601),
        (request(8, "$/frob", json!({})), json!(8), -32601),
        (request(9, "textDocument/hover", json!([])), json!(9), -32602),
        (request(10, "textDocument/hover", hover), json!(10), -32602),
    ] {
        client.send(&bytes);
        let response = client.receive();
        assert_eq!(
            (response.get("id"), &response["error"]["code"]),
            (Some(&id), &code.into()),
            "{response}"
        );
    }
    // None of these gets a reply.
    client.send(&notification("$/frob", json!({})));
    client.send(&notification("textDocument/didChange", json!(3)));
    client.send(&framed(r#"{"jsonrpc":"2.0","id":1,"result":null}"#));
    client.send(b"content-type: application/vscode-jsonrpc; charset=utf-8\r\n");
    assert_eq!(client.ask("shutdown", Value::Null), Value::Null);
    client.send(format!("Content-Length: {}\r\n\r\n", u64::MAX).as_bytes());
    assert_eq!(client.hang_up(), Some(0));
}

#[test]
fn a_request_that_is_cancelled_while_it_waits_is_answered_as_such() {
    let mut editor = Editor::new("");
    let slow = format!("dynast(1) <-> 0{}", " + 0".repeat(50_000));
    let change = json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": [{ "text": slow }] });
    let hover = |id| request(id, "textDocument/hover", editor.parameters(0));
    let cancel = |id| notification("$/cancelRequest", json!({ "id": id }));
    // The change keeps the server busy while the rest arrives.
    let burst = [
        notification("textDocument/didChange", change),
        hover("first"),
        hover("second"),
        cancel("first"),
        cancel("unknown"),
    ];
    editor.client.send(&burst.concat());
    assert_eq!(editor.client.receive()["params"]["version"], 2);
    let [first, second] = [(); 2].map(|()| editor.client.receive());
    assert_eq!((&first["id"], &first["error"]["code"]), (&"first".into(), &(-32800).into()));
    assert!(second["id"] == "second" && second["result"].is_object());
    editor.client.send(&cancel("second"));
    editor.ask("hover", 0);
}

#[test]
fn edits_have_the_line_ends_of_their_document() {
    for end in ["\n", "\r\n", "\r"] {
        let (mut client, _) = started(json!({}));
        client.open_as(URI, "oozly", &format!("dynast(1) <->{end}write 65 "));
        let place =
            json!({ "textDocument": { "uri": URI }, "position": { "line": 1, "character": 9 } });
        let list = client.ask("textDocument/completion", place);
        let new =
            list["items"].as_array().unwrap().iter().find(|item| item["label"] == "new dynast");
        assert_eq!(
            new.unwrap()["textEdit"]["newText"],
            format!("{end}{{@+}}{{@>}}{end}dynast(2) <-> 0")
        );
    }
}

#[test]
fn a_client_gets_nothing_that_it_has_not_declared() {
    let text = "VARIABLES ARE i /xx*/.\ndynast(1) <-> write (/x*/)";
    let mut editor = Editor::with(text, json!({ "capabilities": {} }));
    let undeclared = &editor.messages[1];
    assert_eq!(undeclared.get("relatedInformation"), None);
    assert!(undeclared["message"].as_str().unwrap().ends_with("line 1: the nearest declared name"));
    assert_eq!(editor.ask("codeAction", editor.find("(/^x*/)")), json!([]));
    let hover = editor.ask("hover", editor.find("wr^ite"))["contents"].take();
    assert_eq!(hover["kind"], "plaintext");
    assert!(!hover["value"].as_str().unwrap().contains(['`']), "{hover}");
}

#[test]
fn settings_are_asked_for_and_none_cancels_the_flag() {
    let serve = |client: &mut Client, settings: Value| {
        let request = client.receive();
        assert_eq!(request["method"], "workspace/configuration");
        assert_eq!(request["params"]["items"], json!([{ "section": "oozly" }]));
        let response = json!({ "jsonrpc": "2.0", "id": request["id"], "result": [settings] });
        client.send(&framed(response.to_string()));
    };
    let (draft, capabilities) =
        ("dynast(1) <-> (0)", json!({ "workspace": { "configuration": true } }));
    let (mut client, _) = started(capabilities.clone());
    serve(&mut client, json!({ "draft": true }));
    assert_eq!(codes(&client.open_as(URI, "oozly", draft)), [""; 0]);
    client.send(&notification("workspace/didChangeConfiguration", json!({ "settings": null })));
    serve(&mut client, json!({ "draft": false }));
    assert_eq!(codes(&client.messages(URI)), ["plain-parens"]);

    let mut tool = oozly2rs();
    tool.arg("--draft");
    let start =
        json!({ "capabilities": capabilities, "initializationOptions": { "draft": false } });
    let (mut client, _) = Client::start(tool, start);
    serve(&mut client, json!({ "draft": false }));
    assert_eq!(codes(&client.open_as(URI, "oozly", draft)), [""; 0]);
}

#[test]
fn a_change_with_half_a_surrogate_pair_is_applied() {
    let (mut client, _) = started(json!({}));
    client.open_as(URI, "oozly", "dynast(1) <-> 0 + /* 😀 */ /x*/");
    // A new low half; a high half by itself, as an escape and as bytes; and text that only looks like one.
    for (from, to, text, column) in [
        (22, 23, &br"\ude01"[..], 27),
        (21, 21, br"\ud83d", 28),
        (21, 21, b"\xED\xA0\xBD", 29),
        (21, 21, br"\\ud83d\ud83d\ude00", 37),
    ] {
        let change = json!({ "range": range([0, from], [0, to]), "text": "TEXT" });
        let params =
            json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": [change] });
        let body =
            json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params })
                .to_string();
        let (before, after) = body.split_once("TEXT").unwrap();
        client.send(&framed([before.as_bytes(), text, after.as_bytes()].concat()));
        assert_eq!(client.messages(URI)[1]["range"], range([0, column], [0, column + 4]));
    }
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_editor_only_if_it_could_see_that() {
    let mut editor = std::process::Command::new("sleep").arg("600").spawn().unwrap();
    let start = |arguments: &[&str], process: Value| {
        let mut tool = oozly2rs();
        tool.arg("lsp").args(arguments);
        Client::start(tool, json!({ "processId": process, "capabilities": {} })).0
    };
    let mut contained = start(&[], i32::MAX.into());
    let flag = format!("--clientProcessId={}", editor.id());
    let clients = [start(&[], editor.id().into()), start(&[&flag], Value::Null)];
    editor.kill().unwrap();
    for mut client in clients {
        assert_eq!(client.server.wait().unwrap().code(), Some(1));
    }
    // It has by now been idle for longer than those two.
    assert_eq!(contained.open_as(URI, "oozly", "").len(), 0);
    editor.wait().unwrap();
}

#[test]
fn an_item_starts_with_the_word_that_an_editor_sees_and_keeps_the_sign_before_it() {
    for (typed, word, completed) in
        [("/ap", "/apple*/", "/apple**/"), ("1 ,th", "then", "1 ,then"), ("#re", "read#", "#read#")]
    {
        let start = "VARIABLES ARE i /apple*/. dynast(1) <-> write ";
        let (mut editor, end) =
            (Editor::new(&format!("{start}{typed}")), start.len() + typed.len());
        let first = &editor.ask("completion", end)["items"][0];
        assert_eq!([&first["filterText"], &first["insertText"]], [word, word]);
        let completions = editor.completions(end);
        assert_eq!(completions[0].1, format!("{start}{completed}"));
        assert!(completions.iter().all(|(label, _)| label != "then"));
    }
}

#[test]
fn nothing_is_offered_after_a_finished_word_or_name() {
    let text = "VARIABLES ARE i /apple*/, i /total*/, i /done*/.\ndynast(1) <-> do write /total**/ ,then #read#";
    let mut editor = Editor::new(text);
    for place in ["/total**/^", "do^ ", ",then^", "#read#^", "write^"] {
        assert_eq!(editor.ask("completion", editor.find(place)), Value::Null, "{place}");
    }
    let within = editor.ask("completion", editor.find("/tot^al**/"));
    let filters =
        Vec::from_iter(within["items"].as_array().unwrap().iter().map(|item| &item["filterText"]));
    assert_eq!(filters, ["/apple*/", "/total*/", "/done*/"]);
}
