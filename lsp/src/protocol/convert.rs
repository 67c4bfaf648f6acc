//! LSP counts UTF-16 units, ropey characters, and the language crate bytes. They meet only here.
//! A position past the end of a line or of the text means that end.

use actlang_lang::source::{self, SourceFile, TextRange};
use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};

pub fn offset(file: &SourceFile, position: Position) -> usize {
    let line = file.line(position.line as usize);
    let mut units = 0;
    let is_past = |&(_, character): &(usize, char)| {
        units += character.len_utf16();
        units > position.character as usize
    };
    line.of(&file.text).char_indices().find(is_past).map_or(line.end, |(index, _)| line.start + index)
}

pub fn text_range(file: &SourceFile, range: Range) -> TextRange {
    let start = offset(file, range.start);
    let end = offset(file, range.end);
    TextRange::new(start.min(end), end.max(start))
}

pub fn length(text: &str) -> u32 {
    (if text.is_ascii() { text.len() } else { text.encode_utf16().count() }) as u32
}

pub fn position(file: &SourceFile, offset: usize) -> Position {
    let number = file.line_of(offset);
    let line = file.line(number);
    Position::new(number as u32, length(&file.text[line.start..offset.min(line.end)]))
}

pub fn range(file: &SourceFile, range: TextRange) -> Range {
    Range::new(position(file, range.start), position(file, range.end))
}

pub fn edit(file: &SourceFile, edit: &source::TextEdit) -> TextEdit {
    TextEdit::new(range(file, edit.range), edit.text.clone())
}

pub fn apply(rope: &mut Rope, change: &TextDocumentContentChangeEvent) {
    let Some(range) = change.range else { return *rope = Rope::from_str(&change.text) };
    let start = character(rope, range.start);
    let end = character(rope, range.end);
    rope.remove(start.min(end)..end.max(start));
    rope.insert(start.min(end), &change.text);
}

fn character(rope: &Rope, position: Position) -> usize {
    let Some(line) = rope.get_line(position.line as usize) else { return rope.len_chars() };
    let line_end =
        line.chars_at(line.len_chars()).reversed().take_while(|character| matches!(character, '\r' | '\n')).count();
    let content = line.slice(..line.len_chars() - line_end);
    rope.line_to_char(position.line as usize)
        + content.utf16_cu_to_char(content.len_utf16_cu().min(position.character as usize))
}
