//! B and B^MV: Prolog programs whose solutions are the laws of a transition theory.

mod boolean;
mod checks;
mod completion;
mod flaws;
mod ground;
mod locate;
mod multivalued;
mod reader;
mod symbols;
mod vocabulary;

use std::path::Path;

use crate::analysis::{Analysis, Budget, Cancelled, Meaning};
use crate::clauses::{self, Predicates};
use crate::diagnostic::Diagnostic;
use crate::encoding::Target;
use crate::ide::{Cursor, EntryPoint, Expectation, Inquiry, Symbols, Template};
use crate::language::{Frontend, Language};
use crate::program::Program;
use crate::source::{FileId, TextRange};
use crate::syntax::{Prolog, Statement, Syntax};
use vocabulary::{LAW_PREDICATES, Law, LawPredicate};

pub(crate) const FRONTEND: &dyn Frontend = &B;

struct B;

/// A theory need not use every kind of law, so calling one that it lacks is no mistake.
fn predicates(program: &Program) -> Predicates<'_> {
    Predicates::new(program, LAW_PREDICATES.iter().map(LawPredicate::signature).collect())
}

impl Frontend for B {
    fn syntax(&self) -> &'static dyn Syntax {
        &Prolog
    }

    fn likeness(&self, path: &Path, text: &str) -> u8 {
        let starts_law =
            |line: &str| ["fluent(", "causes(", "caused(", "executable("].iter().any(|law| line.starts_with(law));
        match path.extension() {
            Some(extension) if extension == "bmv" => 90,
            _ if text.contains(" executable_if ") || text.split(['\r', '\n']).any(starts_law) => 60,
            _ => 0,
        }
    }

    fn dialect(&self, program: &Program, named: Option<Language>) -> Language {
        named.unwrap_or_else(|| dialect_of(program))
    }

    fn includes(&self, statement: &Statement) -> Vec<(TextRange, String)> {
        clauses::includes(statement)
    }

    fn takes_constants_as_facts(&self) -> bool {
        true
    }

    fn check_names(&self, program: &Program) -> Vec<Diagnostic> {
        checks::of_names(&predicates(program))
    }

    fn analyse(&self, program: &Program, budget: &Budget) -> Result<Analysis, Cancelled> {
        let grounding = ground::ground(program, budget)?;
        let diagnostics = checks::all(&predicates(program), &grounding, budget)?;
        Ok(Analysis { diagnostics, meaning: Box::new(grounding.theory), instances: grounding.instances })
    }

    fn entry_points(&self, program: &Program, file: FileId) -> Vec<EntryPoint> {
        let statements = &program.file(file).statements;
        let is_goal = |statement: &&Statement| Law::stated_by(statement, program.language) == Some(Law::Goal);
        let run = statements.iter().skip_while(|statement| !is_goal(statement)).take_while(is_goal);
        let goal = run.map(|statement| statement.range).reduce(|first, last| TextRange::new(first.start, last.end));
        let range = goal.or(statements.first().map(|first| first.range));
        range
            .map(|range| EntryPoint { inquiry: Inquiry::Plan, title: "Find plan", range, query: None })
            .into_iter()
            .collect()
    }

    fn targets(&self, program: &Program) -> Vec<Target> {
        match program.language {
            Language::Bmv => vec![Target::Asp, Target::Smt, Target::Clpfd],
            Language::Defaults => vec![Target::Asp, Target::Defaults, Target::Smt, Target::Clpfd, Target::Pddl],
            Language::Prioritized => vec![Target::Asp],
            _ => vec![Target::Asp, Target::Smt, Target::Clpfd, Target::Defaults, Target::Pddl],
        }
    }

    fn is_fragment(&self, program: &Program) -> bool {
        let predicates = predicates(program);
        let has = |law| {
            predicates
                .clauses
                .keys()
                .any(|&signature| LawPredicate::find(signature, program.language).is_some_and(|own| own.law == law))
        };
        ![Law::Fluent, Law::Action, Law::Goal].into_iter().all(has)
            || predicates.callers.keys().any(|&called| predicates.is_undefined(called))
    }

    fn symbols(&self, program: &Program, meaning: Option<&dyn Meaning>) -> Symbols {
        symbols::collect(program, meaning.and_then(|meaning| meaning.get()))
    }

    fn templates(&self, program: &Program) -> Vec<Template> {
        completion::templates(program.language)
    }

    fn expectation(&self, program: &Program, cursor: &Cursor) -> Expectation {
        completion::expectation(program.language, cursor)
    }
}

/// The dialect that more of the program's statements are written in.
fn dialect_of(program: &Program) -> Language {
    let mut lean = 0;
    for head in program.statements().filter_map(|(.., statement)| statement.head()) {
        lean += match head.as_apply() {
            Some(("fluent", [_])) => -2,
            Some(("fluent", [_, _] | [_, _, _])) => 2,
            Some(("initially" | "goal", [part]) | ("causes", [_, part, _]) | ("caused", [_, part])) => {
                match part.as_apply() {
                    Some((name, [_, _])) if vocabulary::relation(name).is_some() => 1,
                    Some(("neg", [inner]))
                        if inner.signature().is_some_and(|(name, _)| vocabulary::relation(name).is_some()) =>
                    {
                        1
                    }
                    Some(("and" | "or", _)) | None => 0,
                    Some(_) => -1,
                }
            }
            _ => 0,
        };
    }
    if lean > 0 { Language::Bmv } else { Language::B }
}
