//! Files in an action language that actlang does not read. Each gets one diagnostic that names its language, in place of
//! an error on every line.

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::source::{FileId, TextRange};
use crate::syntax::{ParsedFile, Program, Statement};

struct Dialect {
    name: &'static str,
    help: &'static str,
    /// The part of a line that gives it away. The line has no comment, and no blanks at its ends.
    sign: fn(&str) -> Option<&str>,
}

const PLAIN_ASP: Dialect = Dialect {
    name: "plain ASP",
    help: "run the file with clingo; for a domain written in AL, `actlang translate --to asp` makes such a program",
    sign: |line| {
        first_word(line, &[":~", "#const", "#show", "#program", "#external", "#minimize", "#maximize", "#defined"])
    },
};

const DIALECTS: &[Dialect] = &[
    Dialect {
        name: "the input language of coala",
        help: "write the laws in BC, in a file named `.bc`, or in B or AL",
        sign: coala,
    },
    Dialect {
        name: "mA*, the language for the beliefs of several agents",
        help: "for what one agent knows and senses there is FLUX; for a domain without beliefs, B or AL",
        sign: ma_star,
    },
    Dialect {
        name: "ALM, the modular action language",
        help: "write the laws in AL, in a file named `.al`",
        sign: alm,
    },
    Dialect {
        name: "online BC+",
        help: "declare it an `exogenousAction` or an exogenous fluent, and give its values in the query",
        sign: |line| words(line).find(|word| matches!(*word, "externalAction" | "externalFluent")),
    },
    Dialect {
        name: "the language AR",
        help: "in C+ and BC+, `a may cause f. a may cause -f.` lets `f` take either value after `a`",
        sign: |line| infix_word(line, &["releases"]),
    },
    PLAIN_ASP,
];

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|character: char| !character.is_alphanumeric() && character != '_').filter(|word| !word.is_empty())
}

fn first_word<'a>(line: &'a str, keywords: &[&str]) -> Option<&'a str> {
    line.split([' ', '\t', '.', '{']).next().filter(|first| keywords.contains(first))
}

/// A keyword between two terms, as in `toss releases heads`.
fn infix_word<'a>(line: &'a str, keywords: &[&str]) -> Option<&'a str> {
    let is_name = |character: char| character.is_alphanumeric() || character == '_';
    let is_keyword = |(before, word, after): &(&str, &str, &str)| {
        let follows_term = before.ends_with(|last| is_name(last) || last == ')');
        keywords.contains(word) && follows_term && after.starts_with(|first| is_name(first) || "-~(".contains(first))
    };
    // The keyword comes first in its law, so what follows another one is a name.
    let subject =
        line.split_whitespace().take_while(|word| !matches!(*word, "causes" | "caused" | "if" | "fluent" | "action"));
    subject.tuple_windows().find(is_keyword).map(|(_, word, _)| word)
}

fn coala(line: &str) -> Option<&str> {
    const TAGS: &[&str] =
        &["<fluent>", "<action>", "<causes>", "<caused>", "<inertial>", "<nonexecutable>", "<default>"];
    let tag = TAGS.iter().find_map(|tag| line.matches(tag).next());
    let lists_values = line.split_once('=').is_some_and(|(_, values)| values.trim_start().starts_with('('));
    tag.or((first_word(line, &["fluent"]).is_some() && lists_values && !line.contains(":-")).then_some(line))
}

fn ma_star(line: &str) -> Option<&str> {
    let statement = line.strip_suffix([';', '.'])?;
    let names_agents = first_word(statement, &["agent"])
        .filter(|_| statement.split_whitespace().nth(1).is_some_and(|next| next.starts_with(char::is_alphanumeric)));
    names_agents.or(infix_word(statement, &["observes", "determines", "announces", "aware_of"]))
}

/// Its headings are a keyword and a name, alone on a line.
fn alm(line: &str) -> Option<&str> {
    let (keyword, name) = line.rsplit_once([' ', '\t'])?;
    let keyword = keyword.trim_end();
    (matches!(keyword, "system description" | "theory" | "module") && words(name).eq([name])).then_some(keyword)
}

/// Leaves the `diagnostics` as they are unless a file is in such a language. Only a statement with an error can show
/// that, but for a choice rule, which Prolog would take for a clause.
pub fn replace(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    let errors = errors.filter_map(|diagnostic| diagnostic.span).sorted().collect_vec();
    let of_file = |(id, file): (u32, &ParsedFile)| {
        let has_error = |statement: &&Statement| {
            let next =
                errors.partition_point(|span| (span.file, span.range.start) < (FileId(id), statement.range.start));
            let is_within =
                errors.get(next).is_some_and(|span| span.file == FileId(id) && span.range.start < statement.range.end);
            is_within || statement.error.is_some()
        };
        let mut faulty = file.statements.iter().filter(has_error);
        let found = faulty.find_map(|statement| sign_in(file, statement));
        let (dialect, range, what) =
            found.or_else(|| Some((&PLAIN_ASP, choice_rule(file)?, "a choice rule".to_owned())))?;
        let message = format!("{what} belongs to {}, which actlang does not read", dialect.name);
        let severity = if errors.is_empty() { Severity::Warning } else { Severity::Error };
        Some(
            Diagnostic::new(Code::Unsupported, range.in_file(FileId(id)), message)
                .severity(severity)
                .help(dialect.help),
        )
    };
    let named = (0..).zip(program.files.iter().map(|file| &**file)).filter_map(of_file).collect_vec();
    if !named.is_empty() {
        *diagnostics = named;
    }
}

/// The dialect, the place of its sign, and the words for that.
fn sign_in(file: &ParsedFile, statement: &Statement) -> Option<(&'static Dialect, TextRange, String)> {
    let text = &**file.text();
    let lines = file.source.line_of(statement.range.start)..=file.source.line_of(statement.range.end);
    lines.map(|line| file.source.line(line)).find_map(|line| {
        let code = line.of(text).split('%').next()?.trim_matches([' ', '\t', '\u{feff}']);
        DIALECTS.iter().find_map(|dialect| {
            let sign = (dialect.sign)(code)?;
            let start = line.start + line.of(text).find(sign)?;
            let range = TextRange::new(start, start + sign.len());
            let is_comment = file.comments.iter().any(|comment| comment.covers(range));
            (!is_comment).then(|| (dialect, range, format!("`{}`", crate::base::wording::abridged(sign))))
        })
    })
}

/// The brace of the first statement that starts as `{a}` or `1 {a}` does, in a file of Prolog clauses.
fn choice_rule(file: &ParsedFile) -> Option<TextRange> {
    let mut statements = file.statements.iter().filter(|_| file.syntax.has_operator_table());
    statements.find_map(|statement| {
        let rest =
            statement.range.of(file.text()).trim_start_matches(|first: char| first.is_ascii_digit() || first == ' ');
        let start = statement.range.end - rest.len();
        let starts_line = file.source.line(file.source.line_of(statement.range.start)).start == statement.range.start;
        (rest.starts_with('{') && starts_line).then(|| TextRange::new(start, start + 1))
    })
}
