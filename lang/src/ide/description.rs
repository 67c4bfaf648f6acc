//! What hovers have in common in all languages.

use itertools::Itertools;

use super::Paragraph;
use crate::base::source::{Span, StatementId, TextRange};
use crate::ide::Meaning;
use crate::syntax::Program;
use crate::targets::encoding::{Scope, Selection, Target};

const INSTANCES_SHOWN: usize = 5;
const LINES_SHOWN: usize = 20;

/// The start of what a statement gives in each of `targets`.
pub fn translations(
    meaning: &dyn Meaning,
    program: &Program,
    statement: StatementId,
    targets: &[Target],
) -> Vec<Paragraph> {
    let of_target = |&target: &Target| {
        let encode = |instances| {
            meaning.encode(
                program,
                target,
                &Scope::default(),
                Selection { statement: Some(statement), instances: Some(instances), most_lines: None },
            )
        };
        match encode(INSTANCES_SHOWN) {
            Ok(encoding) if encoding.text.is_empty() => Vec::new(),
            Ok(encoding) => {
                let has_more = encoding.text.lines().count() > LINES_SHOWN
                    || encode(INSTANCES_SHOWN + 1).is_ok_and(|more| more.text != encoding.text);
                let more = format!("{} …", target.comment());
                let text = encoding.text.lines().take(LINES_SHOWN).chain(has_more.then_some(&*more)).join("\n");
                let language = if target == Target::Defaults { "actlang" } else { target.name() };
                vec![Paragraph::Text(format!("As {}:", target.title())), Paragraph::Code { language, text }]
            }
            Err(refusal) => vec![Paragraph::Text(format!("Not as {}: {refusal}.", target.title()))],
        }
    };
    targets.iter().flat_map(of_target).collect()
}

/// The text of the comments directly above a statement and after it on its line.
pub fn comment_on(program: &Program, statement: StatementId) -> Option<String> {
    comment_at(program, program.span(statement))
}

/// The same for any part of a file.
pub fn comment_at(program: &Program, span: Span) -> Option<String> {
    let file = program.file(span.file);
    let text = &**program.file(span.file).text();
    let line_of = |offset| file.source.line_of(offset);
    let starts_line =
        |comment: &TextRange| text[file.source.line(line_of(comment.start)).start..comment.start].trim().is_empty();
    let (before, after) =
        file.comments.split_at(file.comments.partition_point(|comment| comment.start < span.range.start));
    let mut line = line_of(span.range.start);
    let is_attached = |comment: &&TextRange| {
        starts_line(comment) && line_of(comment.end) + 1 >= std::mem::replace(&mut line, line_of(comment.start))
    };
    let above = before.iter().rev().take_while(is_attached).count();
    let beside = after
        .iter()
        .find(|comment| comment.start >= span.range.end)
        .filter(|comment| line_of(comment.start) == line_of(span.range.end));
    let is_prose = |comment: &&TextRange| file.annotations().iter().all(|annotation| annotation.range != **comment);
    let comments = before[before.len() - above..].iter().chain(beside).filter(is_prose);
    let lines = comments.flat_map(|comment| comment.of(text).split(['\r', '\n']));
    let markers = program.language.comment_marks();
    let words =
        lines.map(|line| line.trim_matches(|character: char| character.is_whitespace() || markers.contains(character)));
    Some(words.filter(|line| line.contains(char::is_alphanumeric)).join("\n")).filter(|text| !text.is_empty())
}
