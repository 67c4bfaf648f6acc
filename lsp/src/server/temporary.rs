//! Shows generated text to a client with no plugin, through a temporary file.

use std::io;

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::ShowDocument;
use tower_lsp::lsp_types::{MessageType, ShowDocumentParams, Url};

use super::workspace::State;
use crate::project::paths;

pub struct Content {
    pub extension: &'static str,
    pub text: String,
    /// If so, it is opened in another program.
    pub is_picture: bool,
}

/// The file is named after `document`, and messages call it `noun`.
pub fn show(state: &State, document: &Url, noun: &str, content: Result<Content>) {
    let name = paths::path_of(document).file_stem().unwrap_or_default().to_owned();
    let mut workspace = state.lock();
    let external = content.as_ref().is_ok_and(|content| content.is_picture).then_some(true);
    let written = content.map_err(|error| io::Error::other(error.message)).and_then(|content| {
        let folder = workspace.previews.take().map_or_else(|| tempfile::TempDir::with_prefix("actlang-"), Ok)?;
        let path = workspace.previews.insert(folder).path().join(name).with_extension(content.extension);
        std::fs::write(&path, content.text)?;
        Url::from_file_path(path).map_err(|()| io::Error::other("the folder for temporary files is not absolute"))
    });
    match written {
        Ok(uri) if !workspace.client.shows_documents => {
            workspace.outbox.show(MessageType::INFO, format!("The {noun} is in {uri}"))
        }
        Ok(uri) => workspace.outbox.ask::<ShowDocument>(ShowDocumentParams {
            uri,
            external,
            take_focus: Some(true),
            selection: None,
        }),
        Err(error) => workspace.outbox.show(MessageType::ERROR, format!("Cannot show the {noun}: {error}")),
    }
}
