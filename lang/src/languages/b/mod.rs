//! B, B^MV, B with defaults, AL, and default theories: Prolog programs whose solutions are the laws of a theory.

mod boolean;
mod checks;
mod claims;
mod completion;
mod connectives;
mod dialect;
mod flaws;
mod ground;
mod keywords;
mod locate;
mod meaning;
mod multivalued;
mod prioritized;
mod qualified_names;
mod reader;
mod spellings;
mod static_cycles;
mod symbols;
mod vocabulary;

use std::path::Path;

use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::source::{FileId, TextRange};
use crate::ide::{Analysis, Cursor, EntryPoint, Expectation, Inquiry, Meaning, Symbols, Template};
use crate::languages::Frontend;
use crate::languages::clauses::{self, Predicates};
use crate::syntax::{Program, Prolog, Statement, Syntax};
use crate::targets::encoding::Target;
use crate::theories::defaults::DefaultTheory;
use vocabulary::{Law, LawPredicate};

pub(crate) const FRONTEND: &dyn Frontend = &B;

struct B;

/// A theory need not use every kind of law, so calling one that it lacks is no mistake.
fn predicates(program: &Program) -> Predicates<'_> {
    Predicates::new(program, LawPredicate::all(program.language).map(LawPredicate::signature).collect())
}

impl Frontend for B {
    fn languages(&self) -> &'static [Language] {
        &[Language::B, Language::Bmv, Language::Defaults, Language::Prioritized, Language::Al]
    }

    fn syntax(&self) -> &'static dyn Syntax {
        &Prolog
    }

    fn likeness(&self, path: &Path, text: &str) -> u8 {
        let starts_law = |line: &str| {
            ["fluent(", "causes(", "caused(", "executable(", "default(", "prefer("]
                .iter()
                .any(|law| line.starts_with(law))
        };
        if self.languages().iter().any(|language| language.is_extension_of(path)) {
            90
        } else if text.contains(" executable_if ") || text.split(['\r', '\n']).any(starts_law) {
            60
        } else {
            0
        }
    }

    fn dialect(&self, program: &Program, named: Option<Language>) -> Language {
        dialect::of(program, named)
    }

    fn includes(&self, statement: &Statement) -> Vec<(TextRange, String)> {
        clauses::includes(statement)
    }

    fn takes_constants_as_facts(&self) -> bool {
        true
    }

    fn query_statement(&self, goal: &str) -> Option<String> {
        Some(format!("query {}.", goal.trim().trim_end_matches('.')))
    }

    fn check_names(&self, program: &Program) -> Vec<Diagnostic> {
        checks::of_names(&predicates(program))
    }

    fn analyse(&self, program: &Program, budget: &Budget) -> Result<Analysis, Cancelled> {
        let grounding = ground::ground(program, budget)?;
        let predicates = predicates(program);
        let mut diagnostics = checks::all(&predicates, &grounding, budget)?;
        // After an error, what an annotation names may only be missing for that.
        if !diagnostics.iter().any(Diagnostic::is_error) && predicates.broken.is_empty() {
            diagnostics.extend(claims::check(&predicates, &grounding.theory, budget)?);
        }
        let meaning: Box<dyn Meaning> = match program.language {
            Language::Prioritized => {
                Box::new(DefaultTheory { terms: grounding.theory.terms, ..grounding.default_theory })
            }
            _ => Box::new(grounding.theory),
        };
        Ok(Analysis { diagnostics, meaning, instances: grounding.instances })
    }

    fn entry_points(&self, program: &Program, file: FileId) -> Vec<EntryPoint> {
        let statements = &program.file(file).statements;
        let states = |law| move |statement: &&Statement| Law::stated_by(statement, program.language) == Some(law);
        let run = statements.iter().skip_while(|statement| !states(Law::Goal)(statement)).take_while(states(Law::Goal));
        let goal = run.map(|statement| statement.range).reduce(|first, last| TextRange::new(first.start, last.end));
        let main = goal.or(statements.first().map(|first| first.range)).map(|range| match program.language {
            Language::Prioritized => {
                EntryPoint { inquiry: Inquiry::Models, title: "Show conclusions", range, query: None }
            }
            _ => EntryPoint { inquiry: Inquiry::Plan, title: "Find plan", range, query: None },
        });
        let queries = program.statements().filter(|(.., statement)| states(Law::Query)(statement)).zip(1..);
        let queries =
            queries.filter(|((_, its_file, _), _)| *its_file == file).map(|((.., statement), number): (_, u32)| {
                EntryPoint {
                    inquiry: Inquiry::Query,
                    title: "Run query",
                    range: statement.range,
                    query: Some(number.to_string()),
                }
            });
        main.into_iter().chain(queries).collect()
    }

    fn targets(&self, program: &Program) -> Vec<Target> {
        match program.language {
            Language::Bmv => vec![Target::Asp, Target::Smt, Target::Clpfd],
            Language::Defaults => vec![Target::Asp, Target::Defaults, Target::Smt, Target::Clpfd, Target::Pddl],
            Language::Al => vec![Target::Asp, Target::Smt, Target::Clpfd, Target::Pddl],
            Language::Prioritized => vec![Target::Asp],
            _ => vec![Target::Asp, Target::Smt, Target::Clpfd, Target::Defaults, Target::Pddl],
        }
    }

    fn has_goal(&self, program: &Program) -> bool {
        program.statements().any(|(.., statement)| Law::stated_by(statement, program.language) == Some(Law::Goal))
    }

    fn has_actions(&self, program: &Program) -> bool {
        let mut laws = program.statements().filter_map(|(.., statement)| Law::stated_by(statement, program.language));
        laws.any(|law| law.is_declaration() || matches!(law, Law::Causes | Law::Executable))
    }

    fn is_fragment(&self, program: &Program) -> bool {
        let predicates = predicates(program);
        let has = |law| {
            predicates
                .clauses
                .keys()
                .any(|&signature| LawPredicate::find(signature, program.language).is_some_and(|found| found.law == law))
        };
        let needed: &[_] = if program.language == Language::Prioritized {
            &[Law::Fact, Law::Default]
        } else {
            &[Law::Fluent, Law::Action, Law::Goal]
        };
        !needed.iter().copied().all(has) || predicates.callers.keys().any(|&called| predicates.is_undefined(called))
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

    fn is_keyword(&self, word: &str) -> bool {
        completion::is_keyword(word)
    }
}
