//! The goals that can be run.

use super::Run;
use super::names::Names;
use crate::base::budget::Budget;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{SourceFile, Span};
use crate::languages::clauses;
use crate::syntax::{GOAL_OPTION, OperatorTable, ParsedFile, Program, Prolog, Term, TermKind};

pub struct Query {
    /// The goal as written.
    pub text: String,
    /// Of the statement; absent for a goal that is in no file.
    pub span: Option<Span>,
    goal: Term,
}

impl Query {
    /// Each `?- Goal.` in the files, but for those that only load a file.
    pub fn all(program: &Program) -> impl Iterator<Item = Self> {
        program.statements().filter_map(|(_, file, statement)| {
            let text = program.file(file).text();
            let goal = clauses::query(statement, text)?;
            let written = statement.range.of(text).trim_start_matches("?-");
            let text = written.strip_suffix('.').unwrap_or(written).trim().to_owned();
            let is_loading =
                |goal: &Term| matches!(goal.kind, TermKind::List { .. }) || super::recognition::is_accepted(goal);
            (!goal.chain(",").all(is_loading)).then(|| Self {
                text,
                span: Some(statement.range.in_file(file)),
                goal: goal.clone(),
            })
        })
    }

    /// Reads the value of `--goal`.
    pub fn parse(written: &str) -> Result<Self, Box<Diagnostic>> {
        Self::read(written, OperatorTable::default())
    }

    /// Reads the value of `--goal`, with the operators that the program declares.
    pub fn parse_for(program: &Program, written: &str) -> Result<Self, Box<Diagnostic>> {
        Self::read(written, program.operators.clone())
    }

    fn read(written: &str, operators: OperatorTable) -> Result<Self, Box<Diagnostic>> {
        let text = written.trim().trim_start_matches("?-").trim_start();
        let text = text.strip_suffix('.').unwrap_or(text);
        let source = SourceFile::new(GOAL_OPTION, format!("?- {text}\n."));
        let file = ParsedFile::with_operators(&Prolog, source, operators);
        let error = file.statements.iter().find_map(|statement| statement.error.as_ref());
        if let ([only], None) = (&file.statements[..], error)
            && let Some(goal) = clauses::query(only, file.text())
        {
            return Ok(Self { text: text.to_owned(), span: None, goal: goal.clone() });
        }
        let reason =
            error.map_or("it has more than one statement", |error| &error.message).replace(" and `.`", " and the end");
        Err(Diagnostic::unlocated(Code::InvalidOption, format!("`--goal {written}` is not a goal: {reason}")).into())
    }

    /// Each run starts afresh, so that a query has one answer, alone or after others.
    pub fn run_all<'a>(queries: &'a [Self], program: &'a Program, budget: &'a Budget) -> impl Iterator<Item = Run> {
        let names = Names::new(program);
        queries.iter().map(move |query| names.agent().run(&query.goal, query.span.map(|span| span.file), budget))
    }
}
