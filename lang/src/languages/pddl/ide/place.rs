//! Where a cursor is in a section that is still being typed.

use super::lists::{self, Written, binds_parameters, head, is_keyword, items, typed_list};
use crate::base::source::TextRange;
use crate::languages::pddl::syntax::lexer::{self, Kind, Lexeme, is_in_name};
use crate::languages::pddl::syntax::{starts_define, terms};
use crate::syntax::{ParsedFile, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Definition {
    Domain,
    Problem,
}

pub struct Place<'a> {
    pub text: &'a str,
    /// The word that the cursor is in or touches, with its `?` or `:`; empty if there is none.
    pub word: TextRange,
    /// The one that the last header before the cursor starts.
    pub definition: Option<Definition>,
    /// The section as far as `word`.
    section: Option<Term>,
    /// How many of its lists are open there.
    depth: usize,
}

impl<'a> Place<'a> {
    /// Gives nothing inside a comment, or inside a header.
    pub fn new(file: &'a ParsedFile, offset: usize) -> Option<Self> {
        let text = &**file.text();
        if file.comments.iter().any(|comment| comment.start < offset && offset <= comment.end) {
            return None;
        }
        let word = word_at(text, offset);
        let before =
            &file.statements[..file.statements.partition_point(|statement| statement.range.start < word.start)];
        let header =
            before.iter().rfind(|statement| starts_define(text, statement.range) && statement.head().is_some());
        if header.is_some_and(|header| word.start < header.range.end) {
            return None;
        }
        let definition = header.and_then(|header| lexer::code(text, header.range).nth(3));
        let definition =
            definition.map(|kind| if kind.is("domain", text) { Definition::Domain } else { Definition::Problem });
        let start = before.last().map_or(0, |last| last.range.start).max(header.map_or(0, |header| header.range.end));
        let mut lexemes: Vec<Lexeme> = Vec::new();
        let mut depth = 0;
        for lexeme in lexer::code(text, TextRange::new(start, word.start)) {
            if depth == 0 && lexeme.kind == Kind::Open {
                lexemes.clear();
            }
            lexemes.push(lexeme);
            depth = usize::saturating_add_signed(depth, lexeme.nesting());
        }
        let section = if depth == 0 { None } else { Some(terms::list(text, &lexemes).ok()?) };
        Some(Self { text, word, definition, section, depth })
    }

    /// The items so far of each, from the section inwards. Each list is the last item of the one before.
    pub fn open_lists(&self) -> Vec<&[Term]> {
        let lists = std::iter::successors(self.section.as_ref(), |list| items(list).last());
        lists.take(self.depth).map(items).collect()
    }

    /// Whether the innermost list is a condition, an effect, a fact or a cost, and declares nothing.
    pub fn is_in_formula(&self) -> bool {
        let lists = self.open_lists();
        let declares = |pair: &[&[Term]]| match pair[0] {
            [.., keyword, _] if binds_parameters(keyword) => true,
            outer => outer.len() == 2 && matches!(head(outer), Some("forall" | "exists" | ":derived")),
        };
        let section = lists.first().and_then(|section| head(section));
        let has_formulas = matches!(section, Some(":action" | ":derived" | ":init" | ":goal" | ":metric"));
        has_formulas && lists.len() > 1 && !lists.windows(2).any(declares)
    }

    /// Whether the innermost list is changed by an action, and not asked for.
    pub fn is_in_effect(&self) -> bool {
        let lists = self.open_lists();
        let part = lists.first().and_then(|section| section.iter().rfind(|item| is_keyword(item)));
        let is_condition = |outer: &&[Term]| head(outer) == Some("when") && outer.len() == 2;
        part.and_then(lists::word) == Some(":effect") && !lists[..lists.len() - 1].iter().any(is_condition)
    }

    /// Those in scope, innermost first.
    pub fn variables(&self) -> Vec<Written> {
        let lists = self.open_lists();
        let binders = lists.iter().rev().map(|list| match (head(list), list.get(1)) {
            (Some("forall" | "exists" | ":derived"), Some(variables)) => items(variables),
            _ => lists::parameters(list),
        });
        let variables = binders.flat_map(typed_list).filter(|typed| typed.name.as_variable().is_some());
        variables.map(|typed| typed.written(self.text)).collect()
    }
}

fn word_at(text: &str, offset: usize) -> TextRange {
    let before = text[..offset].trim_end_matches(is_in_name);
    let start = match before.strip_suffix(['?', ':']) {
        Some(before_sign) => before_sign.len(),
        // The dash of `?x -block` is no part of the type.
        None => offset - text[before.len()..offset].trim_start_matches('-').len(),
    };
    TextRange::new(start, text.len() - text[offset..].trim_start_matches(is_in_name).len())
}
