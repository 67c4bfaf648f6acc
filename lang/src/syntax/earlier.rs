//! The sentences that an earlier version of a file has already parsed.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Sentence, Statement};
use crate::base::source::TextRange;

/// After so many sentences in a row that are not where they were, all are indexed by their text.
const NEARBY: usize = 8;

pub struct Earlier<'a> {
    text: &'a str,
    sentences: &'a [Sentence],
    /// Owned ones are moved out, and leave a broken statement.
    statements: Cow<'a, [Statement]>,
    /// Most sentences follow the one that they followed before.
    next: usize,
    misses: usize,
    by_text: Option<FxHashMap<&'a str, usize>>,
}

impl<'a> Earlier<'a> {
    pub fn new(text: &'a str, sentences: &'a [Sentence], statements: Cow<'a, [Statement]>) -> Self {
        Self { text, sentences, statements, next: 0, misses: 0, by_text: None }
    }

    /// Adds the statements of `sentence`, which is now at `start`, if they are known and have no error.
    pub fn reuse(&mut self, sentence: &str, start: usize, statements: &mut Vec<Statement>) -> bool {
        let Some((range, indices)) = self.find(sentence).filter(|(_, indices)| {
            self.statements[indices.clone()].iter().all(|statement| statement.error.is_none() && !statement.is_broken())
        }) else {
            return false;
        };
        statements.extend(indices.clone().map(|index| {
            let mut statement = match &mut self.statements {
                Cow::Borrowed(all) => all[index].clone(),
                Cow::Owned(all) => std::mem::replace(&mut all[index], Statement::broken(TextRange::default(), None)),
            };
            statement.shift(start as isize - range.start as isize);
            statement
        }));
        true
    }

    fn find(&mut self, sentence: &str) -> Option<&'a Sentence> {
        let text = self.text;
        let sentences = self.sentences;
        let texts = |first| (first..sentences.len()).map(|index| (sentences[index].0.of(text), index));
        let mut found = texts(self.next).take(NEARBY).find(|&(text, _)| text == sentence).map(|(_, index)| index);
        self.misses = if found.is_some() { 0 } else { self.misses + 1 };
        if self.misses > NEARBY {
            found = self.by_text.get_or_insert_with(|| texts(0).collect()).get(sentence).copied();
        }
        self.next = found? + 1;
        Some(&sentences[found?])
    }
}
