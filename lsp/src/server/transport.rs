//! Stands between standard input and tower-lsp, which stops serving at the first message that it
//! cannot read, leaves unknown `$/` requests unanswered, and does not stop at `exit`.

use std::io::{self, BufRead, Read, Write};
use std::time::Duration;

use serde_json::{Value, json};
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt};
use tokio::sync::mpsc;
use tower_lsp::jsonrpc::{Request, Response};

use super::client_process;

const LARGEST_MESSAGE: u64 = 256 << 20;
/// For answers that are on their way when the client leaves.
const LAST_WORDS: Duration = Duration::from_millis(20);

/// The server's input and output, and the exit status once the client has left or the process `editor` has died.
pub fn stdio(editor: Option<u32>) -> (impl AsyncRead + Unpin, impl AsyncWrite, impl Future<Output = u8>) {
    let (sender, mut messages) = mpsc::channel(64);
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(body)) = read_message(&mut input) {
            if well_formed(&body).is_some_and(|message| sender.blocking_send(message).is_err()) {
                break;
            }
        }
    });
    let (mut checked, input) = tokio::io::duplex(1 << 16);
    let ended = async move {
        let mut was_shut_down = false;
        let mut deaths = tokio::task::JoinSet::new();
        deaths.spawn(client_process::death_of(editor));
        while let Some(message) = tokio::select! {
            message = messages.recv() => message,
            _ = deaths.join_next() => None,
        } {
            match message["method"].as_str() {
                Some("exit") => break,
                Some("initialize") => {
                    let editor = message["params"]["processId"].as_u64().and_then(|id| id.try_into().ok());
                    deaths.spawn(client_process::death_of(editor));
                }
                Some("shutdown") => was_shut_down = true,
                _ => {}
            }
            let body = message.to_string();
            if checked.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes()).await.is_err() {
                break;
            }
        }
        tokio::time::sleep(LAST_WORDS).await;
        u8::from(!was_shut_down)
    };
    (input, tokio::io::stdout(), ended)
}

/// Skips whatever comes before the next `Content-Length`.
fn read_message(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(LARGEST_MESSAGE).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, value)), _) => length = value.trim().parse().ok().filter(|&length| length <= LARGEST_MESSAGE),
            (None, Some(length)) if line.trim().is_empty() => {
                let mut body = Vec::new();
                input.take(length).read_to_end(&mut body)?;
                return Ok(Some(body));
            }
            _ => {}
        }
    }
}

/// The message, or for a bad one with an id, a request that will be answered with an error.
fn well_formed(body: &[u8]) -> Option<Value> {
    let mut message: Value = serde_json::from_slice(body)
        .or_else(|_| serde_json::from_str(&mended(body)))
        .inspect_err(|error| log(&format!("skipped a message that is not JSON: {error}")))
        .ok()?;
    let fields = message.as_object_mut()?;
    // Clients differ on whether it has `null` or `{}` as its parameters; tower-lsp takes neither.
    if fields.get("method").is_some_and(|method| method == "shutdown") {
        fields.remove("params");
    }
    let is_valid = match fields.contains_key("method") {
        true => <Request as serde::Deserialize>::deserialize(&message).is_ok(),
        false => <Response as serde::Deserialize>::deserialize(&message).is_ok(),
    };
    if is_valid {
        // No request that the server knows has such a name. Under another, it gets "method not found".
        if let Some(method) = message["method"].as_str().filter(|method| method.starts_with("$/"))
            && message.get("id").is_some()
        {
            message["method"] = format!("unknown {method}").into();
        }
        return Some(message);
    }
    log("skipped a message that is not JSON-RPC");
    let id = message.get("id").filter(|id| id.is_i64() || id.is_string())?;
    Some(json!({"jsonrpc": "2.0", "id": id, "method": "malformed"}))
}

/// With U+FFFD for each half of a surrogate pair and for what is not UTF-8. To drop an edit would lose step with the editor.
fn mended(body: &[u8]) -> String {
    let text = String::from_utf8_lossy(body);
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let mut mended = text.to_string();
    let mut at = 0;
    while let Some(found) = text.as_bytes().iter().skip(at).position(|&byte| byte == b'\\') {
        at += found;
        at += match (unit(at), unit(at + 6)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => 12,
            (Some(0xd800..=0xdfff), _) => {
                mended.replace_range(at..at + 6, "\\ufffd");
                6
            }
            _ => 2,
        };
    }
    mended
}

/// `eprintln!` would panic if the client has closed standard error.
fn log(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}
