//! A theory in another tool's language.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::base::source::StatementId;
use crate::syntax::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Target {
    Asp,
    Smt,
    Clpfd,
    Defaults,
    Pddl,
}

impl Target {
    pub const ALL: &[Self] = &[Self::Asp, Self::Smt, Self::Clpfd, Self::Defaults, Self::Pddl];

    /// Its name in `--to`, its title, and the extension of its files.
    fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Asp => ("asp", "ASP", "lp"),
            Self::Smt => ("smt", "SMT", "smt2"),
            Self::Clpfd => ("clpfd", "CLP(FD)", "pl"),
            Self::Defaults => ("defaults", "default theory", "act"),
            Self::Pddl => ("pddl", "PDDL", "pddl"),
        }
    }

    pub fn name(self) -> &'static str {
        self.words().0
    }

    pub fn title(self) -> &'static str {
        self.words().1
    }

    pub fn extension(self) -> &'static str {
        self.words().2
    }

    /// What starts a comment that runs to the end of the line.
    pub fn comment(self) -> &'static str {
        if matches!(self, Self::Smt | Self::Pddl) { ";" } else { "%" }
    }
}

/// What an encoding is to have as its solutions.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Scope {
    /// The plans of exactly this length.
    pub length: Option<u32>,
    pub max_length: Option<u32>,
    /// For clingo's incremental mode.
    pub incremental: bool,
    /// The label of a C+ query.
    pub query: Option<String>,
}

impl Scope {
    /// For a target that can only say "exactly so many steps".
    pub const DEFAULT_LENGTH: u32 = 5;

    pub fn exact_length(&self) -> u32 {
        self.length.or(self.max_length).unwrap_or(Self::DEFAULT_LENGTH)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Encoding {
    pub text: String,
    /// The lines, from 0, that each statement gave. A statement may have several stretches.
    pub mappings: Vec<(StatementId, Range<usize>)>,
}

/// Builds an [`Encoding`] from whole lines.
#[derive(Default)]
pub struct Lines {
    encoding: Encoding,
    count: usize,
}

impl Lines {
    /// `text` ends with a line end, and came from `source`.
    pub fn push(&mut self, source: Option<StatementId>, text: &str) {
        let start = self.count;
        self.encoding.text.push_str(text);
        self.count += text.bytes().filter(|&byte| byte == b'\n').count();
        match (self.encoding.mappings.last_mut(), source) {
            (Some((last, lines)), Some(source)) if *last == source && lines.end == start => lines.end = self.count,
            (_, Some(source)) if self.count > start => self.encoding.mappings.push((source, start..self.count)),
            _ => {}
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn finish(self) -> Encoding {
        self.encoding
    }
}

/// Why an encoder or an engine cannot take a theory.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{reason}")]
pub struct Refusal {
    pub reason: String,
    pub source_statement: Option<StatementId>,
}

impl Refusal {
    pub fn new(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), source_statement: None }
    }

    pub fn at(statement: StatementId, reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), source_statement: Some(statement) }
    }
}

/// Which laws to write.
#[derive(Clone, Copy, Debug, Default)]
pub struct Selection {
    /// Only this statement's, and none of the rules that every theory has.
    pub statement: Option<StatementId>,
    /// At most so many instances of each statement.
    pub instances: Option<usize>,
    /// An encoding that repeats its laws for each step is refused if it has more lines.
    pub most_lines: Option<usize>,
}

/// Lays out an encoding with `%` comments in which each statement's instances follow each other.
pub struct Listing<'a> {
    program: &'a Program,
    selection: Selection,
    lines: Lines,
    /// The statement being written, and how many of its instances have come.
    current: Option<(StatementId, usize)>,
}

impl<'a> Listing<'a> {
    pub fn new(program: &'a Program, selection: Selection) -> Self {
        Self { program, selection, lines: Lines::default(), current: None }
    }

    /// Lines that come from no one statement.
    pub fn general(&mut self, text: &str) {
        if self.selection.statement.is_none() {
            self.lines.push(None, text);
        }
    }

    /// The lines of one instance, if it is selected.
    pub fn instance(&mut self, source: StatementId, text: impl FnOnce() -> String) {
        let earlier = self.current.filter(|&(current, _)| current == source).map_or(0, |(_, count)| count);
        self.current = Some((source, earlier + 1));
        if self.selection.statement.is_none() && earlier == 0 {
            self.lines.push(None, "\n");
            self.lines.push(Some(source), &format!("% {}\n", self.program.citation(source)));
        }
        if self.selection.statement.is_none_or(|only| only == source)
            && self.selection.instances.is_none_or(|most| earlier < most)
        {
            self.lines.push(Some(source), &text());
        }
    }

    pub fn finish(self) -> Encoding {
        self.lines.finish()
    }
}
