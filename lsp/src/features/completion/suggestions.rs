//! Completion of what a language's own assistant suggests.

use actlang_lang::ide::{Suggestion, Suggestions};
use tower_lsp::lsp_types::{CompletionItem, CompletionList, Documentation, InsertTextFormat, TextEdit};

use super::names::{MOST_ITEMS, item_kind};
use crate::features::View;

pub fn list(view: &View, Suggestions { word, mut items }: Suggestions, offset: usize) -> CompletionList {
    let text = &view.source().text;
    let is_incomplete = items.len() > MOST_ITEMS;
    if is_incomplete {
        let typed = text[word.start..offset].to_lowercase();
        items.retain(|item| item.name.to_lowercase().contains(&typed));
        items.sort_by_cached_key(|item| !item.name.to_lowercase().starts_with(&typed));
        items.truncate(MOST_ITEMS);
    }
    let has_arguments = text[word.end..].trim_start_matches([' ', '\t']).starts_with(|next| !")\r\n;".contains(next));
    let item = |(rank, suggestion): (usize, Suggestion)| {
        let Suggestion { kind, name, detail, documentation, text, snippet } = suggestion;
        // One that brings its own brackets takes nothing that follows for its arguments.
        let snippet = snippet.filter(|snippet| view.client.snippets && (!has_arguments || snippet.starts_with('(')));
        CompletionItem {
            kind: Some(item_kind(kind, view.client.completion_kinds)),
            detail: Some(detail),
            documentation: (!documentation.is_empty()).then(|| Documentation::String(documentation.into())),
            sort_text: Some(format!("{rank:03}")),
            filter_text: Some(name.clone()),
            insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(view.range(word), snippet.unwrap_or(text)).into()),
            label: name,
            ..Default::default()
        }
    };
    CompletionList { is_incomplete, items: items.into_iter().enumerate().map(item).collect() }
}
