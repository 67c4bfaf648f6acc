//! What the server offers, and what it needs to know of the client.

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::protocol::COMMANDS;
use crate::features::semantic_tokens;

#[derive(Clone, Copy, Default)]
pub struct ClientFlags {
    pub progress: bool,
    pub configuration: bool,
    pub watches_files: bool,
    pub refreshes_hints: bool,
    pub refreshes_tokens: bool,
    pub snippets: bool,
    pub shows_documents: bool,
    /// It draws what `actlang/result` brings, so hints and messages would only repeat that.
    pub shows_results: bool,
}

impl ClientFlags {
    pub fn new(params: &InitializeParams) -> Self {
        let all = json!(params.capabilities);
        let has = |path| all.pointer(path) == Some(&Value::Bool(true));
        Self {
            progress: has("/window/workDoneProgress"),
            configuration: has("/workspace/configuration"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            shows_documents: has("/window/showDocument/support"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            shows_results: params
                .initialization_options
                .as_ref()
                .is_some_and(|options| options["showsResults"] == true),
        }
    }
}

pub fn server() -> ServerCapabilities {
    let characters = |all: &[&str]| Some(all.iter().map(|&one| one.to_owned()).collect());
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        })),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: characters(&["(", "["]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters(&["(", ","]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(
            SemanticTokensOptions {
                legend: semantic_tokens::legend(),
                full: Some(SemanticTokensFullOptions::Bool(true)),
                range: Some(true),
                ..Default::default()
            }
            .into(),
        ),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: characters(COMMANDS).unwrap_or_default(),
            ..Default::default()
        }),
        ..Default::default()
    }
}
