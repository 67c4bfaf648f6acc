//! FLUX: Prolog programs for agents that reason with incomplete states. They run on the Prolog evaluator,
//! to which `kernel` adds the constraints on states.

mod agent;
mod checks;
mod hover;
mod kernel;
mod names;
mod queries;
mod recognition;
mod vocabulary;

use std::path::Path;

use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::source::{FileId, TextRange};
use crate::ide::annotations::unmatched;
use crate::ide::{Analysis, Cursor, EntryPoint, Expectation, Inquiry, Meaning, Symbols, Template};
use crate::languages::{Frontend, clauses};
use crate::syntax::{ParsedFile, Program, Prolog, Statement, Syntax};
use crate::targets::encoding::Target;
pub use agent::{Agent, Answer, Binding, Run};
pub use checks::evaluation::diagnostic_of;
pub use kernel::{Knowledge, Step, agent_predicates};
use names::Names;
pub use queries::Query;

pub(crate) static FRONTEND: &dyn Frontend = &Flux;

struct Flux;

impl Frontend for Flux {
    fn languages(&self) -> &'static [Language] {
        &[Language::Flux]
    }

    fn syntax(&self) -> &'static dyn Syntax {
        &Prolog
    }

    fn likeness(&self, _: &Path, text: &str) -> u8 {
        recognition::likeness(text)
    }

    fn dialect(&self, _: &Program, _: Option<Language>) -> Language {
        Language::Flux
    }

    fn includes(&self, statement: &Statement) -> Vec<(TextRange, String)> {
        recognition::includes(statement)
    }

    fn is_built_in(&self, name: &str, found: Option<&ParsedFile>) -> bool {
        recognition::is_kernel(name, found)
    }

    fn further_predicates(&self) -> Vec<(&'static str, usize)> {
        agent_predicates().iter().copied().collect()
    }

    fn takes_constants_as_facts(&self) -> bool {
        true
    }

    fn check_names(&self, program: &Program) -> Vec<Diagnostic> {
        let mut diagnostics = checks::of_names(&Names::new(program));
        diagnostics.extend(unmatched::without_states(program));
        diagnostics
    }

    fn analyse(&self, program: &Program, budget: &Budget) -> Result<Analysis, Cancelled> {
        let names = Names::new(program);
        let mut diagnostics = checks::of_names(&names);
        diagnostics.extend(unmatched::without_states(program));
        let initial = checks::initial_state::check(&names, budget, &mut diagnostics)?;
        Ok(Analysis { diagnostics, meaning: Box::new(hover::AgentProgram { initial }), instances: Default::default() })
    }

    fn entry_points(&self, program: &Program, file: FileId) -> Vec<EntryPoint> {
        let lens = |(query, number): (Query, usize)| {
            let range = query.span.filter(|span| span.file == file)?.range;
            Some(EntryPoint { inquiry: Inquiry::Query, title: "Run", range, query: Some(number.to_string()) })
        };
        Query::all(program).zip(1..).filter_map(lens).collect()
    }

    fn targets(&self, _: &Program) -> Vec<Target> {
        Vec::new()
    }

    fn is_fragment(&self, program: &Program) -> bool {
        let predicates = names::predicates(program);
        Query::all(program).next().is_none() || predicates.callers.keys().any(|&called| predicates.is_undefined(called))
    }

    fn symbols(&self, program: &Program, _: Option<&dyn Meaning>) -> Symbols {
        names::symbols(program)
    }

    fn templates(&self, _: &Program) -> Vec<Template> {
        vocabulary::templates()
    }

    fn expectation(&self, _: &Program, cursor: &Cursor) -> Expectation {
        clauses::expectation(&vocabulary::Kernel, cursor)
    }

    fn is_keyword(&self, word: &str) -> bool {
        clauses::KEYWORDS.contains(&word) || matches!(word, "eq" | "neq")
    }
}
