//! A client that knows only the protocol.

use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::{ACTLANG, Folder, PATIENCE};

pub struct Editor {
    pub folder: Folder,
    /// The answer to `workspace/configuration`.
    pub configuration: Value,
    server: Child,
    incoming: Receiver<Value>,
    /// What the server sent and no test has looked at yet.
    unread: VecDeque<Value>,
    requests: u64,
    versions: HashMap<String, u64>,
    /// The last diagnostics for each path, whatever the spelling of its URI.
    shown: HashMap<PathBuf, Value>,
}

/// Those of a full-featured editor.
pub fn capabilities() -> Value {
    let kinds = json!({"valueSet": (1..=26).collect::<Vec<_>>()});
    json!({
        "window": {"workDoneProgress": true, "showDocument": {"support": true}},
        "workspace": {"inlayHint": {"refreshSupport": true}, "symbol": {"symbolKind": kinds}},
        "textDocument": {
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}, "isPreferredSupport": true},
            "completion": {"completionItem": {"snippetSupport": true}, "completionItemKind": kinds},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds},
            "hover": {"contentFormat": ["markdown", "plaintext"]},
            "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1, 2]}},
            "rename": {"prepareSupport": true},
            "signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}},
        },
    })
}

impl Editor {
    /// With a workspace that has these files on disk.
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::started_by(Command::new(ACTLANG), files)
    }

    pub fn started_by(mut actlang: Command, files: &[(&str, &str)]) -> Self {
        actlang.args(["lsp", "--stdio"]);
        let mut editor = Self::uninitialized(actlang, files);
        editor.initialize(json!({"capabilities": capabilities(), "rootUri": editor.uri("")}));
        editor
    }

    /// `actlang` has its arguments already.
    pub fn uninitialized(mut actlang: Command, files: &[(&str, &str)]) -> Self {
        let mut server = actlang.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (sender, incoming) = channel();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).is_ok_and(|read| read > 0)
                && output.read_line(&mut String::new()).is_ok()
            {
                let mut body =
                    vec![
                        0;
                        std::mem::take(&mut header).trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()
                    ];
                if output.read_exact(&mut body).is_err() || sender.send(serde_json::from_slice(&body).unwrap()).is_err()
                {
                    break;
                }
            }
        });
        Self {
            folder: Folder::new(files),
            configuration: Value::Null,
            server,
            incoming,
            unread: VecDeque::new(),
            requests: 0,
            versions: HashMap::new(),
            shown: HashMap::new(),
        }
    }

    /// Gives the server's capabilities.
    pub fn initialize(&mut self, params: Value) -> Value {
        let capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
        capabilities
    }

    pub fn process_id(&self) -> u32 {
        self.server.id()
    }

    pub fn exit_status(&mut self) -> i32 {
        crate::eventually(|| self.server.try_wait().unwrap()).code().unwrap()
    }

    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') { name.to_owned() } else { Url::from_file_path(self.folder.path(name)).unwrap().into() }
    }

    pub fn send_raw(&mut self, body: &str) {
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_raw(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// The first message that `is_wanted`, among those that have come or are still to come.
    pub fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index).unwrap();
            }
            let message = self
                .incoming
                .recv_timeout(PATIENCE)
                .unwrap_or_else(|error| panic!("{error}, after {:#?}", self.unread));
            if message.get("method").is_some() && message.get("id").is_some() {
                let result = match message["method"].as_str() {
                    Some("workspace/configuration") => Some(json!([self.configuration])),
                    Some("workspace/applyEdit") => Some(json!({"applied": true})),
                    _ => message["params"]["actions"].get(6).cloned(),
                };
                self.send_raw(&json!({"jsonrpc": "2.0", "id": message["id"], "result": result}).to_string());
            }
            if message["method"] == "textDocument/publishDiagnostics" {
                self.shown.insert(path_of(&message["params"]["uri"]), message["params"]["diagnostics"].clone());
            }
            self.unread.push_back(message);
        }
    }

    pub fn notification(&mut self, method: &str) -> Value {
        self.receive(|message| message["method"] == method)["params"].take()
    }

    pub fn try_request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.requests += 1;
        let id = self.requests;
        self.send_raw(&json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string());
        let mut response = self.receive(|message| message["id"] == id && message.get("method").is_none());
        response["error"]["message"].as_str().map(str::to_owned).map_or_else(|| Ok(response["result"].take()), Err)
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).unwrap()
    }

    /// A `textDocument/` request.
    pub fn try_ask(&mut self, method: &str, name: &str, mut params: Value) -> Result<Value, String> {
        params["textDocument"] = json!({"uri": self.uri(name)});
        self.try_request(&format!("textDocument/{method}"), params)
    }

    pub fn ask(&mut self, method: &str, name: &str, params: Value) -> Value {
        self.try_ask(method, name, params).unwrap()
    }

    /// Gives the position of the `‸` in the text, which is taken out, once the text has been checked.
    pub fn open(&mut self, name: &str, marked: &str) -> Value {
        self.open_only(name, &marked.replace('‸', ""));
        self.wait_for_grounding(name);
        json!({"position": position(marked, marked.find('‸').unwrap_or(0))})
    }

    pub fn open_only(&mut self, name: &str, text: &str) {
        self.versions.insert(name.into(), 1);
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": self.uri(name), "languageId": "actlang", "version": 1, "text": text}}),
        );
    }

    pub fn edit(&mut self, name: &str, start: [u32; 2], end: [u32; 2], text: &str) {
        let version = *self.versions.entry(name.into()).and_modify(|version| *version += 1).or_default();
        let range =
            json!({"start": {"line": start[0], "character": start[1]}, "end": {"line": end[0], "character": end[1]}});
        let changes = json!([{"range": range, "text": text}]);
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": self.uri(name), "version": version}, "contentChanges": changes}),
        );
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The request for the encoding is answered only after that.
    pub fn wait_for_grounding(&mut self, name: &str) {
        let _ = self.try_request("actlang/encoding", json!({"uri": self.uri(name)}));
    }

    /// Waits until the file has diagnostics with exactly these codes, and gives them.
    pub fn diagnostics(&mut self, name: &str, codes: &[&str]) -> Value {
        let uri = self.uri(name);
        let version = self.versions.get(name).copied();
        let is_for_file =
            |message: &Value| message["method"] == "textDocument/publishDiagnostics" && message["params"]["uri"] == uri;
        loop {
            let mut params = self.receive(is_for_file)["params"].take();
            let found: Vec<_> = params["diagnostics"]
                .as_array()
                .unwrap()
                .iter()
                .map(|diagnostic| diagnostic["code"].as_str().unwrap())
                .collect();
            if found == codes && params["version"].as_u64().is_none_or(|checked| Some(checked) == version) {
                return params["diagnostics"].take();
            }
        }
    }

    /// Waits until the last list for the file, under any spelling of its URI, has exactly these codes, and gives it.
    pub fn shows(&mut self, name: &str, codes: &[&str]) -> Value {
        let path = path_of(&self.uri(name).into());
        loop {
            let list = self.shown.get(&path).cloned().unwrap_or(json!([]));
            if list
                .as_array()
                .unwrap()
                .iter()
                .map(|diagnostic| diagnostic["code"].as_str().unwrap())
                .eq(codes.iter().copied())
            {
                return list;
            }
            self.receive(|message| message["method"] == "textDocument/publishDiagnostics");
        }
    }

    /// The edits, by URI, that rename the name at `at`.
    pub fn rename(&mut self, name: &str, at: &Value, new_name: &str) -> Result<Value, String> {
        let params = json!({"position": at["position"], "newName": new_name});
        Ok(self.try_ask("rename", name, params)?["changes"].take())
    }

    pub fn command(&mut self, command: &str, name: &str, mut arguments: Value) {
        arguments["uri"] = self.uri(name).into();
        self.request("workspace/executeCommand", json!({"command": command, "arguments": [arguments]}));
    }

    pub fn result(&mut self) -> Value {
        self.notification("actlang/result")
    }

    pub fn plan(&mut self, name: &str) -> Value {
        self.command("actlang.findPlan", name, json!({}));
        self.result()
    }

    pub fn hints(&mut self, name: &str) -> Value {
        self.ask(
            "inlayHint",
            name,
            json!({"range": {"start": {"line": 0, "character": 0}, "end": {"line": 9999, "character": 0}}}),
        )
    }

    /// The value as text, without the temporary folder's name.
    pub fn shown(&self, text: &str) -> String {
        text.replace(&self.uri(""), "")
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn path_of(uri: &Value) -> PathBuf {
    let uri = Url::parse(uri.as_str().unwrap()).unwrap();
    uri.to_file_path().unwrap_or_else(|()| uri.as_str().into())
}

pub fn position(text: &str, offset: usize) -> Value {
    let line_start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    json!({"line": text[..offset].matches('\n').count(), "character": text[line_start..offset].encode_utf16().count()})
}

pub fn offset(text: &str, wanted: &Value) -> usize {
    (0..=text.len())
        .filter(|&offset| text.is_char_boundary(offset))
        .find(|&offset| position(text, offset) == *wanted)
        .unwrap()
}

pub fn covered<'a>(text: &'a str, range: &Value) -> &'a str {
    &text[offset(text, &range["start"])..offset(text, &range["end"])]
}

pub fn apply(text: &str, edits: &Value) -> String {
    let place = |edit: &Value| offset(text, &edit["range"]["start"])..offset(text, &edit["range"]["end"]);
    let mut edits: Vec<_> = edits.as_array().unwrap().iter().collect();
    edits.sort_by_key(|edit| place(edit).start);
    edits.iter().rev().fold(text.to_owned(), |mut text, edit| {
        text.replace_range(place(edit), edit["newText"].as_str().unwrap());
        text
    })
}
