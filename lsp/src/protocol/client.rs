//! What the server needs to know of the client, reduced once to flags.

use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{DiagnosticTag, InitializeParams};

use super::markup::Markup;

#[derive(Clone, Copy, Default)]
pub struct ClientFlags {
    pub progress: bool,
    pub configuration: bool,
    pub watches_files: bool,
    pub applies_edits: bool,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    pub refreshes_tokens: bool,
    pub shows_documents: bool,
    /// It draws what `actlang/result` brings, so hints and messages would only repeat that.
    pub shows_results: bool,
    pub markup: Markup,
    pub snippets: bool,
    pub label_offsets: bool,
    pub prepares_rename: bool,
    /// Without them, a code action is a command.
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub related_information: bool,
    pub diagnostic_tags: bool,
    pub hierarchical_symbols: bool,
    pub completion_kinds: Kinds,
    pub document_symbol_kinds: Kinds,
    pub workspace_symbol_kinds: Kinds,
}

impl ClientFlags {
    pub fn new(params: &InitializeParams) -> Self {
        let all = json!(params.capabilities);
        let has = |path| all.pointer(path) == Some(&Value::Bool(true));
        let list = |path| all.pointer(path).and_then(Value::as_array);
        let has_markdown =
            list("/textDocument/hover/contentFormat").is_some_and(|all| all.contains(&json!("markdown")));
        Self {
            progress: has("/window/workDoneProgress"),
            configuration: has("/workspace/configuration"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            applies_edits: has("/workspace/applyEdit"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            shows_documents: has("/window/showDocument/support"),
            shows_results: params
                .initialization_options
                .as_ref()
                .is_some_and(|options| options["showsResults"] == true),
            markup: if has_markdown { Markup::Markdown } else { Markup::Plain },
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            action_literals: all.pointer("/textDocument/codeAction/codeActionLiteralSupport").is_some(),
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            diagnostic_tags: list("/textDocument/publishDiagnostics/tagSupport/valueSet")
                .is_some_and(|tags| tags.contains(&json!(DiagnosticTag::UNNECESSARY))),
            hierarchical_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            completion_kinds: Kinds::new(list("/textDocument/completion/completionItemKind/valueSet")),
            document_symbol_kinds: Kinds::new(list("/textDocument/documentSymbol/symbolKind/valueSet")),
            workspace_symbol_kinds: Kinds::new(list("/workspace/symbol/symbolKind/valueSet")),
        }
    }
}

/// The kinds of symbol, or of completion, that a client lists: a bit for each number.
#[derive(Clone, Copy, Default)]
pub struct Kinds(u64);

impl Kinds {
    /// Every client has the kinds up to this, which the first version of LSP had.
    const LAST_ORIGINAL: u64 = 18;

    fn new(listed: Option<&Vec<Value>>) -> Self {
        let numbers = listed.into_iter().flatten().filter_map(Value::as_u64).filter(|&number| number < 64);
        Self(numbers.fold(0, |bits, number| bits | 1 << number))
    }

    pub fn has(self, kind: impl Serialize) -> bool {
        json!(kind).as_u64().is_some_and(|number| number <= Self::LAST_ORIGINAL || self.0 >> number & 1 == 1)
    }
}
