//! Functional logic programs and their actions, after Cabalar, "A Functional Action Language Front-End".

mod checks;
mod claims;
mod completion;
mod lower;
mod meaning;
mod resolve;
mod seeking;
mod spellings;
mod syntax;

use std::path::Path;

use itertools::Itertools;

use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::language::Language;
use crate::base::source::{FileId, TextRange};
use crate::ide::{Analysis, Cursor, EntryPoint, Expectation, Inquiry, Meaning, SymbolKind, Symbols, Template};
use crate::languages::Frontend;
use crate::syntax::{Program, Statement, StatementKind, Syntax};
use crate::targets::encoding::Target;
use crate::theories::functional::{dependence, idleness, measure};
use resolve::{Resolved, resolve};

pub(crate) const FRONTEND: &dyn Frontend = &Functional;

struct Functional;

impl Frontend for Functional {
    fn languages(&self) -> &'static [Language] {
        &[Language::Functional]
    }

    fn syntax(&self) -> &'static dyn Syntax {
        &syntax::Notation
    }

    fn likeness(&self, path: &Path, text: &str) -> u8 {
        if Language::Functional.is_extension_of(path) { 95 } else { syntax::likeness(text) }
    }

    fn dialect(&self, _: &Program, _: Option<Language>) -> Language {
        Language::Functional
    }

    fn includes(&self, _: &Statement) -> Vec<(TextRange, String)> {
        Vec::new()
    }

    fn takes_constants_as_facts(&self) -> bool {
        false
    }

    fn check_names(&self, program: &Program) -> Vec<Diagnostic> {
        distinct(checked(program).0.diagnostics)
    }

    fn analyse(&self, program: &Program, budget: &Budget) -> Result<Analysis, Cancelled> {
        let (Resolved { mut theory, mut diagnostics, has_all_definitions, .. }, graph) = checked(program);
        if theory.is_well_formed {
            measure::measure(&mut theory, &graph, budget)?;
            idleness::find_significant_values(&mut theory);
            diagnostics.extend(checks::large_intervals::check(&theory));
            // A set that could not be read would put every value outside it.
            if has_all_definitions {
                diagnostics.extend(checks::out_of_domain::check(program, &theory, budget)?);
                diagnostics.extend(claims::check(program, &mut theory, budget)?);
            }
            // A statement that could not be read may be the one that gives the value.
            let is_read = program.statements().all(|(.., statement)| statement.error.is_none());
            if is_read && !diagnostics.iter().any(Diagnostic::is_error) {
                diagnostics.extend(checks::no_initial_value::check(&theory));
            }
        }
        Ok(Analysis { diagnostics: distinct(diagnostics), meaning: Box::new(theory), instances: Default::default() })
    }

    fn entry_points(&self, program: &Program, file: FileId) -> Vec<EntryPoint> {
        let statements = &program.file(file).statements;
        let is_other = |statement: &&Statement| keyword(statement) != Some("goal");
        let goals = statements.iter().skip_while(is_other).take_while(|statement| !is_other(statement));
        let goal = goals.map(|statement| statement.range).reduce(|first, last| TextRange::new(first.start, last.end));
        let (inquiry, title) = match resolve(program).theory.has_time() {
            true => (Inquiry::Plan, "Find plan"),
            false => (Inquiry::Models, "Show models"),
        };
        let range = goal.or(statements.first().map(|first| first.range));
        Vec::from_iter(range.map(|range| EntryPoint { inquiry, title, range, query: None }))
    }

    fn targets(&self, _: &Program) -> Vec<Target> {
        vec![Target::Asp]
    }

    fn has_states_to_list(&self, program: &Program) -> bool {
        resolve(program).theory.entanglement().is_none()
    }

    fn has_goal(&self, program: &Program) -> bool {
        program.statements().any(|(.., statement)| keyword(statement) == Some("goal"))
    }

    fn has_actions(&self, program: &Program) -> bool {
        self.symbols(program, None).all.iter().any(|symbol| symbol.kind == SymbolKind::Action)
    }

    fn is_fragment(&self, program: &Program) -> bool {
        resolve(program).diagnostics.iter().any(|diagnostic| diagnostic.code == Code::UndeclaredName)
    }

    fn symbols(&self, program: &Program, _: Option<&dyn Meaning>) -> Symbols {
        resolve(program).symbols
    }

    fn templates(&self, _: &Program) -> Vec<Template> {
        completion::templates()
    }

    fn expectation(&self, _: &Program, cursor: &Cursor) -> Expectation {
        completion::expectation(cursor)
    }

    fn is_keyword(&self, word: &str) -> bool {
        self.syntax().spells_out(word) || completion::templates().iter().any(|template| template.name == word)
    }
}

fn keyword(statement: &Statement) -> Option<&str> {
    if let StatementKind::Directive(term) = &statement.kind { Some(term.as_apply()?.0) } else { None }
}

/// With the checks that evaluate no set.
fn checked(program: &Program) -> (Resolved, dependence::Graph) {
    let mut resolved = resolve(program);
    let graph = resolved.theory.dependence_graph();
    let cycles = checks::well_formedness::check(program, &resolved.theory, &graph);
    resolved.theory.is_well_formed = cycles.is_empty();
    resolved.diagnostics.extend(cycles);
    resolved.diagnostics.extend(checks::tightness::check(&resolved.theory));
    resolved.diagnostics.extend(checks::no_goal::check(program, &resolved.theory));
    (resolved, graph)
}

/// The set of a `var` is part of many rules, and a name that lacks its declaration may be used in many.
fn distinct(diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut kept: Vec<Diagnostic> = Vec::new();
    let mut undeclared = rustc_hash::FxHashMap::<String, usize>::default();
    let all = diagnostics
        .into_iter()
        .sorted_by_key(|diagnostic| diagnostic.span)
        .unique_by(|diagnostic| (diagnostic.span, diagnostic.message.clone()));
    for diagnostic in all {
        if diagnostic.code == Code::UndeclaredName {
            let first = *undeclared.entry(diagnostic.message.clone()).or_insert(kept.len());
            if let Some((first, span)) = kept.get_mut(first).zip(diagnostic.span) {
                first.related.push(crate::base::diagnostic::Related { span, message: "also used here".into() });
                for (fix, further) in
                    first.fixes.iter_mut().zip(diagnostic.fixes).filter(|(fix, further)| fix.file == further.file)
                {
                    fix.edits.extend(further.edits);
                }
                continue;
            }
        }
        kept.push(diagnostic);
    }
    kept
}
