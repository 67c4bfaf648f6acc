//! The interface of a language in which a file needs another, and names what that defines in place of its path.

use std::sync::Arc;

use crate::base::source::TextRange;
use crate::syntax::ParsedFile;

pub(crate) trait Pairing: Sync {
    /// What the needed file defines. A file of just this name is the usual place for it.
    fn noun(&self) -> &'static str;

    /// The words in a file's name that only say which of the two it is.
    fn filler_words(&self) -> &'static [&'static str];

    fn part(&self, file: &ParsedFile) -> Part;

    /// By the first lines of a file alone, which is much quicker than reading it. Gives nothing if they do not tell.
    fn part_by_start(&self, start: &str) -> Option<Part>;
}

/// A file's part in a pair.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Offers(Arc<str>),
    Wants {
        name: Arc<str>,
        range: TextRange,
    },
    /// It is whole by itself, or too broken to tell.
    Neither,
}
