//! Source files, and places in them.

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// The position of a file among those of one program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct FileId(pub u32);

/// The position of a statement in the order of reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(pub u32);

/// A half-open range of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TextRange {
    pub start: usize,
    pub end: usize,
}

impl TextRange {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub fn empty(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// Whether a cursor at `offset` is in the range or at one of its ends.
    pub fn touches(self, offset: usize) -> bool {
        self.start <= offset && offset <= self.end
    }

    pub fn covers(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
    }

    pub fn shifted(self, by: isize) -> Self {
        Self::new(self.start.wrapping_add_signed(by), self.end.wrapping_add_signed(by))
    }

    pub fn in_file(self, file: FileId) -> Span {
        Span { file, range: self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Span {
    pub file: FileId,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}

impl TextEdit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(TextRange::empty(offset), text)
    }

    /// The one smallest edit that turns `old` into `new`.
    pub fn between(old: &str, new: &str) -> Self {
        // Whole blocks compare many times faster than their bytes.
        const BLOCK: usize = 256;
        fn equal<T: PartialEq>(pairs: impl Iterator<Item = (T, T)>) -> usize {
            pairs.take_while(|(a, b)| a == b).count()
        }
        let before = old.as_bytes();
        let after = new.as_bytes();
        let mut start = BLOCK * equal(before.chunks_exact(BLOCK).zip(after.chunks_exact(BLOCK)));
        start += equal(before[start..].iter().zip(&after[start..]));
        while !old.is_char_boundary(start) {
            start -= 1;
        }
        let before = &before[start..];
        let after = &after[start..];
        let mut kept = BLOCK * equal(before.rchunks_exact(BLOCK).zip(after.rchunks_exact(BLOCK)));
        kept += equal(before.iter().rev().skip(kept).zip(after.iter().rev().skip(kept)));
        while !old.is_char_boundary(old.len() - kept) {
            kept -= 1;
        }
        Self::replace(TextRange::new(start, old.len() - kept), &new[start..new.len() - kept])
    }

    /// Where `range` is after the edit, unless the edit changed what it holds.
    pub fn carry(&self, range: TextRange) -> Option<TextRange> {
        if range.end <= self.range.start {
            Some(range)
        } else if self.range.end <= range.start {
            Some(range.shifted(self.text.len() as isize - (self.range.end - self.range.start) as isize))
        } else {
            None
        }
    }

    /// Applies edits that do not overlap.
    pub fn apply_all(text: &str, edits: &[Self]) -> String {
        let mut edits: Vec<_> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.range);
        let mut result = String::new();
        let mut done = 0;
        for edit in edits {
            result.push_str(&text[done..edit.range.start]);
            result.push_str(&edit.text);
            done = edit.range.end;
        }
        result + &text[done..]
    }
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    /// The path as the user or the including file gave it.
    pub path: PathBuf,
    pub text: Arc<str>,
    line_starts: Vec<usize>,
}

impl SourceFile {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<Arc<str>>) -> Self {
        let text = text.into();
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let line_starts = std::iter::once(0).chain(ends.map(|at| at + 1)).collect();
        Self { path: path.into(), text, line_starts }
    }

    /// The line of `offset`, from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// A line without its line end; past the last line, the end of the text.
    pub fn line(&self, line: usize) -> TextRange {
        let start = |line: usize| self.line_starts.get(line).copied().unwrap_or(self.text.len());
        let content = self.text[start(line)..start(line + 1)].trim_end_matches(['\r', '\n']);
        TextRange::new(start(line), start(line) + content.len())
    }

    /// The line and the column in characters, both from 1.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let line = self.line_of(offset);
        (line + 1, self.text[self.line_starts[line]..offset].chars().count() + 1)
    }

    /// The line end that text added to this file should use. Of several kinds it is the last, which formatting keeps.
    pub fn line_end(&self) -> &str {
        let ended = self.line_starts.len().checked_sub(2);
        ended.map_or("\n", |line| &self.text[self.line(line).end..self.line_starts[line + 1]])
    }
}
