//! Verdicts for people.

use std::io::{self, Write};

use actlang_lang::wording::printable;
use anstream::stdout;
use clap::builder::styling::AnsiColor;

use super::suites::Suite;
use crate::report::{Tally, Test, TestVerdict, sentence};

pub fn heading(suite: &Suite) -> io::Result<()> {
    let parts = if suite.parts.is_empty() { String::new() } else { format!(", with {}", suite.parts.join(", ")) };
    suite.domain().map_or(Ok(()), |domain| writeln!(stdout(), "{}", printable(&format!("{domain}{parts}"))))
}

pub fn verdict(test: &Test, suite: &Suite) -> io::Result<()> {
    let mut output = stdout().lock();
    let indent = if suite.domain().is_some() { "  " } else { "" };
    let colour = match test.verdict {
        TestVerdict::Passed => AnsiColor::Green,
        TestVerdict::Failed => AnsiColor::Red,
        TestVerdict::Undecided => AnsiColor::Yellow,
    };
    let (style, word) = (colour.on_default().bold(), test.verdict.word());
    let (path, line) = suite.place_of(test);
    let (place, expectation) = (printable(&format!("{path}:{line}")), printable(&test.expectation));
    writeln!(output, "{indent}{place}: {style}{word}{style:#}: {expectation}")?;
    let details = if test.verdict == TestVerdict::Passed { Vec::new() } else { test.details(&suite.program) };
    let mut lines = std::iter::once(test.sentence()).chain(details);
    lines.try_for_each(|line| writeln!(output, "{indent}  {}", printable(&line)))
}

/// `marks` are by domain, and `total` is of all.
pub fn summary(marks: &[(String, Tally)], total: &str) -> io::Result<()> {
    let mut output = stdout().lock();
    writeln!(output)?;
    marks.iter().try_for_each(|(domain, tally)| writeln!(output, "{}: {tally}", printable(domain)))?;
    writeln!(output, "{}", sentence(total))
}
