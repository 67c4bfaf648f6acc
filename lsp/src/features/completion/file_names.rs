//! Completion of the name of a file, in an include or an annotation.

use actlang_lang::ide::IncludedPath;
use actlang_lang::prolog::quoted;
use actlang_lang::source::TextRange;
use tower_lsp::lsp_types::{CompletionItem, CompletionItemKind, CompletionList, TextEdit};

use crate::features::View;
use crate::files;

/// `spelt` gives a path as it is written where no quote is open.
pub fn list(view: &View, path: &IncludedPath, spelt: fn(&str) -> String) -> CompletionList {
    CompletionList { is_incomplete: false, items: items(view, path, spelt) }
}

fn items(view: &View, path: &IncludedPath, spelt: fn(&str) -> String) -> Vec<CompletionItem> {
    let text = &*view.source().text;
    let name = &view.revision.text.name;
    let Some(here) = name.parent().filter(|folder| folder.is_absolute()) else { return Vec::new() };
    let written_folder = path.folder.of(text);
    let folder = here.join(written_folder);
    let item = |entry: String| {
        let (range, inserted) = match path.is_quoted {
            true => (path.name, entry.clone()),
            false => (TextRange::new(path.folder.start, path.name.end), spelt(&format!("{written_folder}{entry}"))),
        };
        let is_folder = entry.ends_with('/');
        CompletionItem {
            kind: Some(if is_folder { CompletionItemKind::FOLDER } else { CompletionItemKind::FILE })
                .filter(|&kind| view.client.completion_kinds.has(kind)),
            sort_text: Some(format!("{}{entry}", u8::from(is_folder))),
            filter_text: Some(format!("{}{entry}", &text[range.start..path.name.start])),
            text_edit: Some(TextEdit::new(view.range(range), inserted).into()),
            label: entry,
            ..Default::default()
        }
    };
    // The languages differ in how quotes and backslashes are escaped.
    let is_offered = |entry: &String| folder.join(entry) != *name && !entry.contains(['\'', '"', '\\']);
    files::entries(&folder).into_iter().filter(is_offered).map(item).collect()
}

/// In an annotation, a path needs quotes only if it would not be read as one word.
pub fn as_word(path: &str) -> String {
    let is_word = !path.contains(char::is_whitespace) && !path.starts_with(['%', ';']) && !path.ends_with(['.', ',']);
    if is_word { path.to_owned() } else { format!("'{path}'") }
}

/// Folders with plain names stay without quotes, so that the path can be typed on.
pub fn as_term(path: &str) -> String {
    let is_plain = |folder: &str| folder.starts_with(char::is_alphabetic) && quoted(folder) == folder;
    match path.strip_suffix('/') {
        Some(folders) if folders.split('/').all(is_plain) => path.to_owned(),
        _ => format!("'{path}'"),
    }
}
