//! The handlers. Each takes what it needs from the workspace before its first `await`, and leaves
//! the work to a feature on another thread, where a panic fails only that request.

use actlang_lang::Language;
use actlang_planner::debug::Debugging;
use itertools::Itertools;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::RegisterCapability;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::capabilities;
use super::failure::{failed, in_background};
use super::outbox::Outbox;
use super::settings::{Delivery, Settings};
use super::views::{self, Need};
use super::walk;
use super::workspace::State;
use super::{commands, debugging, diagnostics, diagram, expectations, export, plan_files, plans, problems};
use crate::features::{self, View};
use crate::project::paths;
use crate::project::text::Text;
use crate::protocol::client::ClientFlags;
use crate::protocol::convert;
use crate::protocol::drawing::{ExportParams, ExportResult, GoalsResult, GraphParams, GraphResult};
use crate::protocol::projects::{ProblemArguments, ProblemsResult, TestArguments, TestsResult};
use crate::protocol::{CommandArguments, EncodingParams, EncodingResult, WalkParams, WalkResult, WhyParams};
use crate::report::json::Answer;

pub struct Backend {
    state: State,
}

impl Backend {
    pub fn new(client: Client) -> Self {
        Self { state: State::new(Outbox::new(client)) }
    }

    pub fn state(&self) -> State {
        self.state.clone()
    }

    pub async fn encoding(&self, params: EncodingParams) -> Result<EncodingResult> {
        commands::encoding(&self.state, params).await
    }

    pub async fn export(&self, params: ExportParams) -> Result<ExportResult> {
        export::text(&self.state, params).await
    }

    pub async fn goals(&self, arguments: CommandArguments) -> Result<GoalsResult> {
        debugging::remaining_goals(&self.state, arguments).await
    }

    pub async fn graph(&self, params: GraphParams) -> Result<GraphResult> {
        diagram::graph(&self.state, params).await
    }

    pub async fn step(&self, arguments: CommandArguments) -> Result<Answer> {
        debugging::answer(&self.state, arguments, Debugging::Step).await
    }

    pub async fn walk(&self, params: WalkParams) -> Result<WalkResult> {
        walk::settle(&self.state, params).await
    }

    pub async fn why(&self, WhyParams { arguments, fluent, step }: WhyParams) -> Result<Answer> {
        debugging::answer(&self.state, arguments, |script| Debugging::Why { script, fluent, state: step }).await
    }

    pub async fn problems(&self, arguments: ProblemArguments) -> Result<ProblemsResult> {
        problems::list(&self.state, &arguments.uri).await
    }

    pub async fn tests(&self, arguments: TestArguments) -> Result<TestsResult> {
        expectations::list(&self.state, arguments.uri).await
    }

    pub async fn test(&self, arguments: TestArguments) -> Result<Answer> {
        expectations::answer(&self.state, arguments).await
    }

    pub async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        expectations::cancel(&mut self.state.lock(), |_, token| *token == params.token);
        plans::cancel(&self.state.lock(), |_, token| *token == params.token);
    }

    async fn answer<T: Send + 'static>(
        &self,
        uri: &Url,
        need: Need,
        feature: impl FnOnce(&View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        views::answer(&self.state, uri, need, feature).await
    }

    async fn answer_at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        need: Need,
        feature: impl FnOnce(&View, usize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.answer(&at.text_document.uri, need, move |view| feature(view, convert::offset(view.source(), at.position)))
            .await
    }

    /// For a feature that gives places or edits in other files.
    async fn answer_across_files_at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        feature: impl FnOnce(&View, usize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let feature = move |view: &View| feature(view, convert::offset(view.source(), at.position));
        views::answer_across_files(&self.state, &at.text_document.uri, Need::None, feature).await
    }

    fn fetch_settings(&self) {
        let state = self.state();
        let workspace = self.state.lock();
        if workspace.client.configuration {
            let client = workspace.outbox.client.clone();
            tokio::spawn(async move {
                let items = vec![ConfigurationItem { scope_uri: None, section: Some("actlang".into()) }];
                for settings in client.configuration(items).await.iter().flatten() {
                    configure(&state, settings, Delivery::Fetched);
                }
            });
        }
    }

    fn changed_on_disk(&self, uri: &Url) {
        let identity = paths::identity(&paths::path_of(uri));
        let mut workspace = self.state.lock();
        if !workspace.files.open.contains_key(&identity) {
            workspace.changed(&identity, true);
        }
    }
}

fn configure(state: &State, settings: &Value, delivery: Delivery) {
    let mut workspace = state.lock();
    let limit = workspace.configuration.settings.evaluation_limit;
    for warning in workspace.configuration.update(settings, delivery) {
        workspace.outbox.show(MessageType::WARNING, warning);
    }
    let has_changed = limit != workspace.configuration.settings.evaluation_limit;
    workspace.renew(false, |_| has_changed);
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let folders = params.workspace_folders.iter().flatten().map(|folder| &folder.uri).chain(&params.root_uri);
        let mut workspace = self.state.lock();
        workspace.client = ClientFlags::new(&params);
        workspace.change_folders(folders, std::iter::empty());
        let capabilities = capabilities::server(&workspace.client);
        drop(workspace);
        configure(&self.state, &params.initialization_options.unwrap_or_default(), Delivery::Sent);
        let server_info = Some(ServerInfo { name: "actlang".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.fetch_settings();
        let workspace = self.state.lock();
        if workspace.client.watches_files {
            let extensions = Language::source_extensions().chain(Language::shared_extensions()).join(",");
            let watcher = FileSystemWatcher { glob_pattern: format!("**/*.{{{extensions}}}").into(), kind: None };
            let register_options = Some(json!(DidChangeWatchedFilesRegistrationOptions { watchers: vec![watcher] }));
            let watch = Registration {
                id: "sources".into(),
                method: "workspace/didChangeWatchedFiles".into(),
                register_options,
            };
            workspace.outbox.ask::<RegisterCapability>(RegistrationParams { registrations: vec![watch] });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        plans::stop_all(&self.state).await;
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if Settings::are_in(&params.settings) {
            configure(&self.state, &params.settings, Delivery::Sent)
        } else {
            self.fetch_settings()
        }
    }

    async fn did_change_workspace_folders(
        &self,
        DidChangeWorkspaceFoldersParams { event }: DidChangeWorkspaceFoldersParams,
    ) {
        let [added, removed] = [&event.added, &event.removed].map(|folders| folders.iter().map(|folder| &folder.uri));
        self.state.lock().change_folders(added, removed);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        params.changes.iter().for_each(|change| self.changed_on_disk(&change.uri));
    }

    async fn did_open(&self, DidOpenTextDocumentParams { text_document: document }: DidOpenTextDocumentParams) {
        let revisions = self.state.lock().open(Text::new(document.uri, document.version, &document.text));
        tokio::spawn(diagnostics::follow(self.state(), revisions));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let mut workspace = self.state.lock();
        if let Some(revision) = workspace.documents.get(&params.text_document.uri).map(|document| document.current()) {
            let mut rope = revision.text.rope.clone();
            params.content_changes.iter().for_each(|change| convert::apply(&mut rope, change));
            workspace.edit(revision.text.edited(params.text_document.version, rope));
        }
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.changed_on_disk(&params.text_document.uri);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.state.lock().close(&params.text_document.uri);
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.state, &params.command, params.arguments.into_iter().next()).map(|()| None)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.answer_at(params.text_document_position_params, Need::Preferred, features::hover::at).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        if let Some(steps) = plan_files::complete(&self.state, &params.text_document_position).await? {
            return Ok(Some(steps));
        }
        let trigger = params.context.and_then(|context| context.trigger_character);
        let feature = move |view: &View, offset| features::completion::at(view, offset, trigger.as_deref());
        self.answer_at(params.text_document_position, Need::None, feature).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let trigger =
            params.context.filter(|context| !context.is_retrigger).and_then(|context| context.trigger_character);
        let feature = move |view: &View, offset| features::signature_help::at(view, offset, trigger.as_deref());
        self.answer_at(params.text_document_position_params, Need::None, feature).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.answer_across_files_at(params.text_document_position_params, features::navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let feature = move |view: &View, offset| {
            features::navigation::references(view, offset, params.context.include_declaration)
        };
        self.answer_across_files_at(params.text_document_position, feature).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.answer_at(params.text_document_position_params, Need::None, features::navigation::highlights).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.answer_at(params, Need::None, features::rename::prepare).await?.transpose().map_err(failed)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let feature = move |view: &View, offset| features::rename::to(view, offset, &params.new_name);
        self.answer_across_files_at(params.text_document_position, feature).await?.transpose().map_err(failed)
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.answer(&params.text_document.uri, Need::None, features::outline::of_document).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let (files, kinds) = {
            let workspace = self.state.lock();
            (workspace.files.clone(), workspace.client.workspace_symbol_kinds)
        };
        in_background(move || Some(features::outline::of_workspace(&files, &params.query, kinds))).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.answer(&params.text_document.uri, Need::Preferred, |view| {
            Some(features::semantic_tokens::within(view, None).into())
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.answer(&params.text_document.uri, Need::None, move |view| {
            Some(features::semantic_tokens::within(view, Some(params.range)).into())
        })
        .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(&params.text_document.uri, Need::None, |view| Some(features::structure::folds(view))).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.answer(&params.text_document.uri, Need::None, move |view| {
            Some(features::structure::selections(view, &params.positions))
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(&params.text_document.uri, Need::None, |view| Some(features::formatting::edits(view, None))).await
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(&params.text_document.uri, Need::None, move |view| {
            Some(features::formatting::edits(view, Some(params.range)))
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let need = if params.context.diagnostics.is_empty() { Need::Preferred } else { Need::Wanted };
        views::answer_across_files(&self.state, &params.text_document.uri, need, move |view| {
            Some(features::actions::at(view, params.range, params.context.only))
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.answer(&params.text_document.uri, Need::None, |view| Some(features::lenses::all(view))).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.answer(&params.text_document.uri, Need::None, move |view| {
            Some(features::results::hints(view, params.range))
        })
        .await
    }
}

/// No known input makes a feature panic, so this cannot be tested from outside.
#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_fails_only_its_own_request() {
        let (service, _client) = tower_lsp::LspService::new(Backend::new);
        let backend = service.inner();
        let uri = Url::parse("untitled:a").unwrap();
        let text_document = TextDocumentItem::new(uri.clone(), "actlang".into(), 1, "fluent(lit).".into());
        backend.did_open(DidOpenTextDocumentParams { text_document }).await;
        let state = backend.state();
        let faulty = move |_: &View| -> Option<()> {
            let _held = state.lock();
            panic!("a bug")
        };
        assert!(backend.answer(&uri, Need::None, faulty).await.unwrap_err().message.contains("a bug"));
        assert!(backend.answer(&uri, Need::None, features::outline::of_document).await.unwrap().is_some());
    }
}
