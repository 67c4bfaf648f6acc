//! The commands of lenses and code actions. Each returns at once.

use actlang_lang::encoding::Scope;
use actlang_lang::ide::Inquiry;
use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::ApplyWorkspaceEdit;
use tower_lsp::lsp_types::{ApplyWorkspaceEditParams, MessageActionItem, MessageType};

use super::expectations;
use super::failure::{failed, in_background, not_open};
use super::plans::{self, Purpose};
use super::problems;
use super::temporary::{self, Content};
use super::views::{self, Need};
use super::workspace::State;
use super::{diagram, freshness};
use crate::features;
use crate::protocol::drawing::GraphParams;
use crate::protocol::projects;
use crate::protocol::{self, CommandArguments, EncodingParams, EncodingResult, FixArguments};

/// LSP has no way to ask for a number. The editor plugins ask for one themselves.
const OFFERED_LENGTHS: [u32; 14] = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30];

pub fn execute(state: &State, name: &str, argument: Option<Value>) -> Result<()> {
    if name == protocol::APPLY_FIX {
        tokio::spawn(apply_fix(state.clone(), read_argument(name, argument)?));
        return Ok(());
    }
    if name == projects::CHOOSE_PROBLEM {
        tokio::spawn(problems::choose(state.clone(), read_argument(name, argument)?));
        return Ok(());
    }
    if name == projects::RUN_TESTS {
        expectations::start(state, read_argument(name, argument)?);
        return Ok(());
    }
    if !protocol::COMMANDS.contains(&name) {
        return Err(Error::invalid_params(format!("there is no command {name}")));
    }
    let arguments: CommandArguments = read_argument(name, argument)?;
    if !state.lock().documents.contains_key(&arguments.uri) {
        return Err(not_open(&arguments.uri));
    }
    match name {
        protocol::CANCEL => {
            plans::cancel(&state.lock(), |uri, _| *uri == arguments.uri);
            expectations::cancel(&mut state.lock(), |uri, _| *uri == arguments.uri);
        }
        protocol::CLEAR_PLAN => {
            expectations::clear(&mut state.lock(), &arguments.uri);
            plans::clear(&mut state.lock(), &arguments.uri);
        }
        protocol::SHOW_ENCODING => drop(tokio::spawn(show_encoding(state.clone(), arguments))),
        protocol::SHOW_DIAGRAM => drop(tokio::spawn(show_diagram(state.clone(), arguments))),
        protocol::FIND_PLAN_OF_LENGTH if arguments.length.is_none() => {
            drop(tokio::spawn(ask_for_length(state.clone(), arguments)))
        }
        protocol::SHOW_MODELS => plans::start(state, Purpose::Solve(Some(Inquiry::Models)), arguments),
        protocol::RUN_QUERY => plans::start(state, Purpose::Solve(Some(Inquiry::Query)), arguments),
        protocol::VALIDATE_PLAN if arguments.plan.is_none() => {
            return Err(Error::invalid_params(format!("{name} needs a `plan`")));
        }
        protocol::VALIDATE_PLAN => plans::start(state, Purpose::Validate, arguments),
        protocol::DEEP_CHECK => plans::start(state, Purpose::Survey, arguments),
        _ => plans::start(state, Purpose::Solve(None), arguments),
    }
    Ok(())
}

fn read_argument<T: DeserializeOwned>(command: &str, argument: Option<Value>) -> Result<T> {
    serde_json::from_value(argument.unwrap_or_default()).map_err(|error| {
        Error::invalid_params(format!("{command} takes one argument, such as {{\"uri\": ...}}: {error}"))
    })
}

async fn apply_fix(state: State, FixArguments { uri, range, title }: FixArguments) {
    let label = Some(title.clone());
    let edit = views::answer_across_files(&state, &uri, Need::Wanted, move |view| {
        features::actions::edits(view, range).into_iter().find(|fix| fix.title == title)?.edit
    });
    let edit = edit.await;
    let outbox = &state.lock().outbox;
    match edit {
        Ok(Some(edit)) => outbox.ask::<ApplyWorkspaceEdit>(ApplyWorkspaceEditParams { label, edit }),
        _ => outbox.show(MessageType::WARNING, "The text has changed, and this fix no longer applies."),
    }
}

async fn ask_for_length(state: State, arguments: CommandArguments) {
    let client = state.lock().outbox.client.clone();
    let choices =
        OFFERED_LENGTHS.map(|length| MessageActionItem { title: length.to_string(), properties: Default::default() });
    if let Ok(Some(choice)) = client
        .show_message_request(MessageType::INFO, "How many steps should the plan have?", Some(choices.into()))
        .await
    {
        plans::start(&state, Purpose::Solve(None), CommandArguments { length: choice.title.parse().ok(), ..arguments });
    }
}

/// Of the newest text: an edit while it waits makes it wait for that one.
pub async fn encoding(state: &State, params: EncodingParams) -> Result<EncodingResult> {
    let current = || {
        state.lock().documents.get(&params.uri).map(|document| document.current()).ok_or_else(|| not_open(&params.uri))
    };
    let mut revision = freshness::with_current_files(state, current()?).await?;
    let analysed = loop {
        match (revision.analysis().await, current()?) {
            (Some(analysed), _) => break analysed,
            (None, newer) if std::sync::Arc::ptr_eq(&newer, &revision) => return Err(Error::internal_error()),
            (None, newer) => revision = newer,
        }
    };
    let max_length = state.lock().configuration.settings.max_length;
    let query = protocol::text(params.query.as_ref());
    let scope = Scope { length: params.length, max_length, query, incremental: false };
    in_background(move || features::encoding::of(&analysed, params.target, &scope)).await?.map_err(failed)
}

async fn show_encoding(state: State, CommandArguments { uri, target, length, query, .. }: CommandArguments) {
    let encoding = encoding(&state, EncodingParams { uri: uri.clone(), target, length, query }).await;
    let content = encoding.map(|encoding| Content {
        extension: encoding.language.extension(),
        text: encoding.text,
        is_picture: false,
    });
    temporary::show(&state, &uri, "encoding", content);
}

async fn show_diagram(state: State, CommandArguments { uri, query, .. }: CommandArguments) {
    let params = GraphParams { uri: uri.clone(), query, max_states: None, plan: None, unfolded: None, svg: Some(true) };
    let svg = diagram::graph(&state, params)
        .await
        .and_then(|graph| graph.diagram.and_then(|diagram| diagram.svg).ok_or(failed(graph.summary)));
    temporary::show(&state, &uri, "diagram", svg.map(|text| Content { extension: "svg", text, is_picture: true }));
}
