//! An editor's side of the protocol. The benchmark uses it too.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub const URI: &str = "file:///folder/a%20prog.oozm";

pub struct Client {
    pub server: Child,
    input: Option<ChildStdin>,
    output: BufReader<ChildStdout>,
    last_id: u64,
}

pub fn framed(body: impl AsRef<[u8]>) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.as_ref().len()).as_bytes(), body.as_ref()].concat()
}

pub fn notification(method: &str, params: Value) -> Vec<u8> {
    framed(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string())
}

pub fn request(id: impl Into<Value>, method: &str, params: Value) -> Vec<u8> {
    framed(
        json!({ "jsonrpc": "2.0", "id": id.into(), "method": method, "params": params })
            .to_string(),
    )
}

impl Client {
    pub fn unstarted(mut tool: Command) -> Self {
        if tool.get_args().all(|argument| argument != "lsp") {
            tool.arg("lsp");
        }
        let mut server = tool.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Self { input: server.stdin.take(), output, server, last_id: 0 }
    }

    /// Gives the server's capabilities too.
    pub fn start(tool: Command, params: Value) -> (Self, Value) {
        let mut client = Self::unstarted(tool);
        let capabilities = client.ask("initialize", params)["capabilities"].take();
        client.send(&notification("initialized", json!({})));
        (client, capabilities)
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        for _ in 0..2 {
            self.output.read_line(&mut header).unwrap();
        }
        let length =
            header.strip_prefix("Content-Length: ").and_then(|rest| rest.strip_suffix("\r\n\r\n"));
        let mut body = vec![0; length.expect("a header").parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        assert_eq!(message["jsonrpc"], "2.0");
        message
    }

    /// The whole response, which has to be the next message.
    pub fn exchange(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        self.send(&request(self.last_id, method, params));
        let response = self.receive();
        assert_eq!(response["id"], self.last_id, "{response}");
        assert_ne!(response.get("result").is_some(), response.get("error").is_some(), "{response}");
        response
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.exchange(method, params.clone());
        assert!(response.get("error").is_none(), "{method} {params}: {response}");
        response["result"].take()
    }

    /// Gives the document's messages.
    pub fn open_as(&mut self, uri: &str, language: &str, text: &str) -> Vec<Value> {
        let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        self.send(&notification("textDocument/didOpen", json!({ "textDocument": document })));
        self.messages(uri)
    }

    pub fn change(&mut self, version: u32, changes: Value) -> Vec<Value> {
        let params = json!({ "textDocument": { "uri": URI, "version": version }, "contentChanges": changes });
        self.send(&notification("textDocument/didChange", params));
        self.messages(URI)
    }

    pub fn messages(&mut self, uri: &str) -> Vec<Value> {
        let mut news = self.receive();
        assert_eq!(
            (&news["method"], &news["params"]["uri"]),
            (&"textDocument/publishDiagnostics".into(), &uri.into())
        );
        serde_json::from_value(news["params"]["diagnostics"].take()).unwrap()
    }

    /// Closes the server's input, and gives its exit status.
    pub fn hang_up(&mut self) -> Option<i32> {
        self.input = None;
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.hang_up();
    }
}
