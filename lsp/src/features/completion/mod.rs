//! Completion of what fits at the cursor.

mod file_names;
mod names;
mod suggestions;

use actlang_lang::ide::Cursor;
use actlang_lang::ide::annotations::Wanted;
use tower_lsp::lsp_types::{CompletionItem, CompletionResponse, CompletionTextEdit, InsertTextFormat};

use super::View;

/// These start a completion only in the name of a file.
pub const PATH_TRIGGERS: [&str; 2] = ["'", "/"];
/// These start one only in a language of S-expressions, where they start a variable and a keyword.
pub const SIGIL_TRIGGERS: [&str; 2] = ["?", ":"];

/// `trigger` is the character whose typing made the client ask.
pub fn at(view: &View, offset: usize, trigger: Option<&str>) -> Option<CompletionResponse> {
    let project = view.project();
    let is_among = |triggers: [&str; 2]| trigger.is_some_and(|trigger| triggers.contains(&trigger));
    let in_annotation = project.program.wanted_in_annotation(project.file, offset, || view.symbols());
    let (mut list, word) = match (in_annotation, project.program.assistant()) {
        (Some(Wanted::Path(path)), _) => (file_names::list(view, &path, file_names::as_word), path.name),
        (Some(_), _) | (_, Some(_)) if is_among(PATH_TRIGGERS) => return None,
        (_, None) if is_among(SIGIL_TRIGGERS) => return None,
        (Some(Wanted::Names(suggestions)), _) => {
            let word = suggestions.word;
            (suggestions::list(view, suggestions, offset), word)
        }
        (None, Some(assistant)) => {
            let suggestions = assistant.suggestions(&project.program, project.file, offset)?;
            let word = suggestions.word;
            (suggestions::list(view, suggestions, offset), word)
        }
        (None, None) => {
            let cursor =
                Cursor::new(project.parsed(), offset).filter(|_| project.parsed().annotation_at(offset).is_none())?;
            match project.program.included_path_at(project.file, &cursor, offset) {
                Some(path) => (file_names::list(view, &path, file_names::as_term), path.name),
                None if is_among(PATH_TRIGGERS) => return None,
                None => (names::list(view, &cursor, offset), cursor.word),
            }
        }
    };
    // Neovim filters only by a word that has an ASCII letter or digit.
    let typed = &view.source().text[word.start..offset];
    if !typed.is_empty() && !typed.contains(|character: char| character.is_ascii_alphanumeric()) {
        list.items.retain(|item| item.label.trim_start_matches('\'').starts_with(typed));
        list.is_incomplete = true;
    }
    if view.client.snippets {
        list.items.iter_mut().for_each(keep_whole);
    }
    Some(list.into())
}

/// Neovim inserts plain text only up to its first space, but a snippet whole.
pub(super) fn keep_whole(item: &mut CompletionItem) {
    if let (None, Some(CompletionTextEdit::Edit(edit))) = (item.insert_text_format, &mut item.text_edit)
        && edit.new_text.contains(' ')
    {
        edit.new_text = as_snippet(&edit.new_text);
        item.insert_text_format = Some(InsertTextFormat::SNIPPET);
    }
}

fn as_snippet(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$")
}
