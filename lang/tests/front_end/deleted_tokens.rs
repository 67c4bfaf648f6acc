//! Without any one token of an example, the error is near and the other statements are read as before.

use actlang_lang::source::{SourceFile, TextEdit, TextRange};
use actlang_lang::syntax::{ParsedFile, Token};

use crate::examples;

#[test]
fn a_deleted_token_harms_only_its_own_statement() {
    let mut deleted = 0;
    let mut faults = Vec::new();
    for (path, text) in examples() {
        let file = ParsedFile::new(SourceFile::new(&path, text.as_str()));
        for (index, statement) in file.statements.iter().enumerate() {
            // The next two statements stand for the rest of the file, as parsing it all each time would be slow.
            let end = file.statements[index..].iter().take(3).next_back().unwrap().range.end;
            let part = file.like(&text[statement.range.start..end]);
            for token in part.tokens(part.statements[0].range) {
                deleted += 1;
                let line = file.source.line_of(statement.range.start + token.range.start) + 1;
                let place = |fault| format!("{}:{line}: without `{}`, {fault}", path.display(), token.text);
                faults.extend(fault_without(&part, token).map(place));
            }
        }
    }
    assert!(faults.is_empty(), "{} of {deleted}:\n{}", faults.len(), faults.join("\n"));
}

/// `token` is in the first statement of `part`.
fn fault_without(part: &ParsedFile, token: Token) -> Option<String> {
    let edit = TextEdit::replace(token.range, "");
    let damaged = part.like(&TextEdit::apply_all(part.text(), std::slice::from_ref(&edit)));
    let errors: Vec<_> = damaged.statements.iter().filter_map(|statement| statement.error.as_deref()).collect();
    let (broken, following) = part.statements.split_first()?;
    let is_kept = |range: TextRange| {
        damaged.statements.iter().any(|found| Some(found.range) == edit.carry(range) && found.error.is_none())
    };
    let line_of = |offset| damaged.source.line_of(offset);
    match errors[..] {
        // What is left may be right, as when a full stop before `:-` is gone, or open a comment, as in `a/b*c`.
        [] => None,
        [.., last] if last.message == "this comment is never closed" => None,
        [_, second, ..] => Some(format!("there is a second error: {}", second.message)),
        [error] if line_of(error.range.start) > part.source.line_of(broken.range.end) => {
            Some(format!("the error is after the statement: {}", error.message))
        }
        // A bracket that is never closed is marked where it opens.
        [error]
            if line_of(error.range.start).abs_diff(line_of(token.range.start)) > 1
                && !"()[]{}".contains(token.text) =>
        {
            Some(format!("the error is far away: {}", error.message))
        }
        _ => following.iter().find(|statement| !is_kept(statement.range)).map(|lost| {
            format!("`{}` is lost: {:?}", lost.range.of(part.text()), errors.first().map(|error| &error.message))
        }),
    }
}
