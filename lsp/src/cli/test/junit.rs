//! The report that CI systems read. An undecided expectation is an `error`, as they would take `skipped` for a success.

use actlang_lang::diagnostic::Diagnostic;
use itertools::Itertools;

use super::suites::Suite;
use crate::report::{Tally, Test, TestVerdict, full_message};

#[derive(Default)]
pub struct Document {
    /// The elements so far.
    suites: String,
    tally: Tally,
    seconds: f64,
}

impl Document {
    pub fn add_suite(&mut self, suite: &Suite, tests: &[Test]) {
        let cases = tests.iter().map(|test| case(suite, test)).collect();
        self.add(&suite.name, Tally::of(tests), tests.iter().map(|test| test.seconds).sum(), cases);
    }

    /// Those that belong to no suite, so that a run that could not start does not look like a success.
    pub fn add_mistakes(&mut self, mistakes: &[Diagnostic]) {
        let case = |mistake| {
            let message = escaped(&full_message(mistake));
            format!(
                "    <testcase classname=\"actlang\" name=\"{message}\" time=\"0\">\n      \
                 <error type=\"invalid-input\" message=\"{message}\"/>\n    </testcase>\n"
            )
        };
        if !mistakes.is_empty() {
            let tally = Tally { undecided: mistakes.len(), ..Tally::default() };
            self.add("actlang", tally, 0.0, mistakes.iter().map(case).collect());
        }
    }

    fn add(&mut self, name: &str, tally: Tally, seconds: f64, cases: String) {
        let (name, counts) = (escaped(name), counts(tally, seconds));
        self.suites += &format!("  <testsuite name=\"{name}\" {counts}>\n{cases}  </testsuite>\n");
        self.tally += tally;
        self.seconds += seconds;
    }

    pub fn text(&self) -> String {
        let (counts, suites) = (counts(self.tally, self.seconds), &self.suites);
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"actlang\" {counts}>\n{suites}</testsuites>\n"
        )
    }
}

fn counts(tally: Tally, seconds: f64) -> String {
    let Tally { failed, undecided, .. } = tally;
    format!("tests=\"{}\" failures=\"{failed}\" errors=\"{undecided}\" time=\"{seconds:.3}\"", tally.total())
}

fn case(suite: &Suite, test: &Test) -> String {
    let (path, line) = suite.place_of(test);
    let message = escaped(&test.message);
    let details = std::iter::once(test.sentence()).chain(test.details(&suite.program));
    let details = details.map(|line| escaped(&line)).join("\n");
    let content = match test.verdict {
        TestVerdict::Passed => format!("<system-out>{details}</system-out>"),
        TestVerdict::Failed => format!("<failure type=\"failed\" message=\"{message}\">{details}</failure>"),
        TestVerdict::Undecided => {
            let kind = if test.is_invalid { "invalid-input" } else { "undecided" };
            format!("<error type=\"{kind}\" message=\"{message}\">{details}</error>")
        }
    };
    // CI systems tell tests apart by name, and the same words may be expected of two queries.
    let query = test.query.as_ref().map(|label| format!(" (query {label})")).unwrap_or_default();
    let [class, name, file] = [&suite.name, &(test.expectation.clone() + &query), &path].map(|text| escaped(text));
    format!(
        "    <testcase classname=\"{class}\" name=\"{name}\" file=\"{file}\" line=\"{line}\" time=\"{:.3}\">\n      \
         {content}\n    </testcase>\n",
        test.seconds
    )
}

/// For text and for attributes. XML has no way at all to write most control characters.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        '\t' | '\n' | '\r' => format!("&#{};", u32::from(character)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.into(),
        _ => character.into(),
    };
    text.chars().map(escape).collect()
}
