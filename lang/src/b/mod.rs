//! B and B^MV: Prolog programs whose solutions are the laws of a transition theory.

mod boolean;
mod checks;
mod completion;
mod flaws;
mod ground;
mod locate;
mod multivalued;
mod predicates;
mod reader;
mod symbols;
mod vocabulary;

use crate::analysis::{Analysis, Budget, Cancelled};
use crate::diagnostic::Diagnostic;
use crate::ide::{Cursor, Expectation, Symbols, Template};
use crate::language::{Frontend, Language};
use crate::program::Program;
use crate::source::{FileId, TextRange};
use crate::syntax::Statement;
use crate::theory::Theory;
use predicates::Predicates;
use vocabulary::Law;

pub struct B;

impl Frontend for B {
    fn check_names(&self, program: &Program) -> Vec<Diagnostic> {
        checks::of_names(&Predicates::new(program))
    }

    fn analyse(&self, program: &Program, budget: &Budget) -> Result<Analysis, Cancelled> {
        let predicates = Predicates::new(program);
        let grounding = ground::ground(program, budget)?;
        let diagnostics = checks::all(&predicates, &grounding, budget)?;
        Ok(Analysis { diagnostics, theory: grounding.theory, instances: grounding.instances })
    }

    fn goal(&self, program: &Program, file: FileId) -> Option<TextRange> {
        let is_goal = |statement: &&Statement| Law::stated_by(statement, program.language) == Some(Law::Goal);
        let run = program.file(file).statements.iter().skip_while(|statement| !is_goal(statement)).take_while(is_goal);
        run.map(|statement| statement.range).reduce(|first, last| TextRange::new(first.start, last.end))
    }

    fn is_fragment(&self, program: &Program) -> bool {
        let predicates = Predicates::new(program);
        let has = |law| {
            predicates.clauses.keys().any(|&signature| predicates.law(signature).is_some_and(|own| own.law == law))
        };
        ![Law::Fluent, Law::Action, Law::Goal].into_iter().all(has)
            || predicates.callers.keys().any(|&called| predicates.is_undefined(called))
    }

    fn symbols(&self, program: &Program, theory: Option<&Theory>) -> Symbols {
        symbols::collect(program, theory)
    }

    fn templates(&self, program: &Program) -> Vec<Template> {
        completion::templates(program.language)
    }

    fn expectation(&self, program: &Program, cursor: &Cursor) -> Expectation {
        completion::expectation(program.language, cursor)
    }
}

/// The dialect that more of the program's statements are written in.
pub fn dialect_of(program: &Program) -> Language {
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
